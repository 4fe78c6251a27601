//! Runs the library on threads of its own, while the calling thread stays with Python.
//!
//! That thread watches for Ctrl-C, and makes every call of a user's function. So such a function need not be safe for
//! threads, and an interrupt or a debugger reaches it as it would any other.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::errors::Error;

/// How often the calling thread looks for a signal, and reports progress.
pub const BEAT: Duration = Duration::from_millis(50);

/// An error from it ends the work at once.
type Job = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

enum Message {
    Run(Job),
    Done,
}

thread_local! {
    /// From a worker to the thread that supervises it.
    static LINE: OnceCell<Sender<Message>> = const { OnceCell::new() };
}

/// Has the supervising thread run a `job`. `None` if the work has been stopped.
pub fn ask<T: Send + 'static>(job: impl FnOnce(Python) -> PyResult<T> + Send + 'static) -> Option<T> {
    let (reply, answer) = mpsc::channel();
    let job: Job = Box::new(move |py| job(py).map(|value| _ = reply.send(value)));
    LINE.with(|line| line.get()?.send(Message::Run(job)).ok())?;
    answer.recv().ok()
}

/// Tells the supervisor that the work has ended, even if that was by a panic.
struct Farewell(Sender<Message>);

impl Drop for Farewell {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Done);
    }
}

/// Runs `work` on so many `threads`, or on one for each core. It is given a flag that asks it to stop.
///
/// Meanwhile `on_beat` is called now and then. An error from that, or from a signal's handler, is returned once the work has stopped.
pub fn supervise<T: Send>(
    py: Python,
    threads: Option<usize>,
    mut on_beat: impl FnMut() -> PyResult<()>,
    work: impl FnOnce(Arc<AtomicBool>) -> T + Send,
) -> PyResult<T> {
    let ((sender, receiver), stop) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
    let (farewell, flag) = (Farewell(sender.clone()), stop.clone());
    // Each call has its own pool. The threads of a lasting one would be missing in a forked process, which would then hang.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(8 << 20)
        .start_handler(move |_| LINE.with(|line| _ = line.set(sender.clone())))
        .build()
        .map_err(|error| Error::new_err(format!("cannot start the threads: {error}")))?;

    let (mut result, mut outcome, mut beat) = (None, Ok(()), Instant::now());
    pool.in_place_scope(|scope| {
        // It is moved here, so that after a panic no worker is left waiting for an answer.
        let receiver = Mutex::new(receiver);
        scope.spawn(|_| {
            let _farewell = farewell;
            result = Some(work(flag));
        });
        loop {
            match py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(BEAT)) {
                Ok(Message::Done) | Err(RecvTimeoutError::Disconnected) => break,
                // Once the work is to stop, a job is dropped. That tells its worker.
                _ if outcome.is_err() => continue,
                Ok(Message::Run(job)) => outcome = job(py),
                Err(RecvTimeoutError::Timeout) => (),
            }
            if outcome.is_ok() && beat.elapsed() >= BEAT {
                outcome = py.check_signals().and_then(|()| on_beat());
                beat = Instant::now();
            }
            stop.store(outcome.is_err(), Ordering::Relaxed);
        }
    });
    outcome.and_then(|()| result.ok_or_else(|| Error::new_err("the work ended with no result")))
}
