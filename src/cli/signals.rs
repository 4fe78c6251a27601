//! Holds a signal back while a report is written, so that it cannot leave half of one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::{consts, flag, low_level};

/// The signals by which a user, a terminal or a job's scheduler ends a process.
#[cfg(unix)]
const ENDING_SIGNALS: &[i32] = &[
    consts::SIGINT,
    consts::SIGTERM,
    consts::SIGHUP,
    consts::SIGQUIT,
    consts::SIGXCPU,
    consts::SIGALRM,
    consts::SIGUSR1,
    consts::SIGUSR2,
];
#[cfg(not(unix))]
const ENDING_SIGNALS: &[i32] = &[consts::SIGINT, consts::SIGTERM];

/// The signals that the process was told to ignore, as under `nohup` or in a script's background job: bit n − 1 stands for signal n.
///
/// Asking the system itself takes unsafe code, so this is known only where there is a `/proc`, as on Linux.
fn ignored_mask() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// The signals to hold back. A handler would make an ignored one end the process.
fn signals_to_hold() -> Vec<i32> {
    match ignored_mask() {
        Some(mask) => {
            ENDING_SIGNALS.iter().copied().filter(|signal| mask & (1 << (signal - 1)) == 0).collect()
        }
        // SIGHUP is left alone, so that `nohup` works.
        None => vec![consts::SIGINT, consts::SIGTERM],
    }
}

/// The flags that the process's signal handlers share with the command.
#[derive(Default)]
pub(super) struct Signals {
    /// While set, a signal has its usual effect at once.
    acts_at_once: Arc<AtomicBool>,
    /// The number of the last signal that was held back, or 0.
    received: Arc<AtomicUsize>,
    /// Set by a signal, to ask the work to stop.
    pub stop: Arc<AtomicBool>,
}

impl Signals {
    /// Registers the handlers. A signal keeps its usual effect, except during [`held_back_during`](Self::held_back_during).
    pub fn install() -> std::io::Result<Self> {
        let signals = Self { acts_at_once: Arc::new(true.into()), ..Self::default() };
        for signal in signals_to_hold() {
            flag::register_conditional_default(signal, signals.acts_at_once.clone())?;
            flag::register_usize(signal, signals.received.clone(), signal as usize)?;
            flag::register(signal, signals.stop.clone())?;
        }
        // With a handler, a file over the size limit is a failed write and not the end of the process.
        #[cfg(unix)]
        flag::register(consts::SIGXFSZ, Arc::default())?;
        Ok(signals)
    }

    /// Runs `work`, which should watch [`stop`](Self::stop), and only then obeys a signal.
    pub fn held_back_during<T>(&self, work: impl FnOnce() -> T) -> T {
        self.acts_at_once.store(false, Ordering::SeqCst);
        let result = work();
        self.acts_at_once.store(true, Ordering::SeqCst);

        let signal = self.received.load(Ordering::SeqCst);
        if signal != 0 {
            // It returns only for a signal that it does not know.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
        result
    }
}
