//! Holds a signal back while a report is written, so that it cannot leave half of one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
pub(super) struct Signals {
    /// While set, a signal has its usual effect at once.
    at_once: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
    pub stop: Arc<AtomicBool>,
}

impl Signals {
    pub fn install() -> std::io::Result<Self> {
        let signals = Self { at_once: Arc::new(true.into()), ..Self::default() };
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, signals.at_once.clone())?;
            flag::register_usize(signal, signals.received.clone(), signal as usize)?;
            flag::register(signal, signals.stop.clone())?;
        }
        // With a handler, a file over the size limit is a failed write and not the end of the process.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(signals)
    }

    /// Runs `work`, which should watch [`stop`](Self::stop), and only then obeys a signal.
    pub fn deferred<T>(&self, work: impl FnOnce() -> T) -> T {
        self.at_once.store(false, Ordering::SeqCst);
        let result = work();
        self.at_once.store(true, Ordering::SeqCst);
        if let signal @ 1.. = self.received.load(Ordering::SeqCst) {
            // It returns only for a signal that it does not know.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
        result
    }
}
