//! Runs the library on threads of its own, while the calling thread stays with Python.
//!
//! That thread watches for Ctrl-C, and makes every call of a user's function. So such a function need not be safe for
//! threads, and an interrupt or a debugger reaches it as it would any other.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::errors::Error;

/// How often the calling thread looks for a signal, and reports progress.
pub const BEAT: Duration = Duration::from_millis(50);

/// Something that a worker needs done in Python. An error from it ends the work at once.
type Job = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// What a worker tells the supervising thread.
enum Message {
    Run(Job),
    Done,
}

thread_local! {
    /// The channel from a worker to the thread that supervises it.
    static TO_SUPERVISOR: OnceCell<Sender<Message>> = const { OnceCell::new() };
}

/// Has the supervising thread run a `job`. `None` if the work has been stopped.
pub fn ask<T: Send + 'static>(job: impl FnOnce(Python) -> PyResult<T> + Send + 'static) -> Option<T> {
    let (reply, answer) = mpsc::channel();
    let job: Job = Box::new(move |py| {
        let _ = reply.send(job(py)?);
        Ok(())
    });
    TO_SUPERVISOR.with(|sender| sender.get()?.send(Message::Run(job)).ok())?;
    answer.recv().ok()
}

/// Tells the supervisor that the work has ended, even if that was by a panic.
struct DoneOnDrop {
    sender: Sender<Message>,
}

impl Drop for DoneOnDrop {
    fn drop(&mut self) {
        let _ = self.sender.send(Message::Done);
    }
}

/// A pool of so many `threads`, each of which can reach the supervisor through `sender`.
///
/// Each call has its own pool. The threads of a lasting one would be missing in a forked process, which would then hang.
fn worker_pool(threads: Option<usize>, sender: Sender<Message>) -> PyResult<rayon::ThreadPool> {
    let connect = move |_| {
        let _ = TO_SUPERVISOR.with(|cell| cell.set(sender.clone()));
    };
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(8 << 20)
        .start_handler(connect)
        .build()
        .map_err(|error| Error::new_err(format!("cannot start the threads: {error}")))
}

/// Runs the workers' jobs until the work is done. After an error it sets `stop`, and returns that error once the work has ended.
///
/// It owns the `receiver`, so that after a panic no worker is left waiting for an answer.
fn serve_workers(
    py: Python,
    receiver: Receiver<Message>,
    stop: &AtomicBool,
    on_beat: &mut dyn FnMut() -> PyResult<()>,
) -> PyResult<()> {
    let receiver = Mutex::new(receiver);
    let next_message = || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(BEAT);
    let mut outcome = Ok(());
    let mut last_beat = Instant::now();
    loop {
        match py.detach(next_message) {
            Ok(Message::Done) | Err(RecvTimeoutError::Disconnected) => return outcome,
            // Once the work is to stop, a job is dropped. That tells its worker.
            _ if outcome.is_err() => continue,
            Ok(Message::Run(job)) => outcome = job(py),
            Err(RecvTimeoutError::Timeout) => (),
        }
        if outcome.is_ok() && last_beat.elapsed() >= BEAT {
            outcome = py.check_signals().and_then(|()| on_beat());
            last_beat = Instant::now();
        }
        stop.store(outcome.is_err(), Ordering::Relaxed);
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
    let (sender, receiver) = mpsc::channel();
    let done = DoneOnDrop { sender: sender.clone() };
    let pool = worker_pool(threads, sender)?;
    let stop = Arc::new(AtomicBool::new(false));

    let mut result = None;
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            let _done = done;
            result = Some(work(stop.clone()));
        });
        serve_workers(py, receiver, &stop, &mut on_beat)
    })?;
    result.ok_or_else(|| Error::new_err("the work ended with no result"))
}
