//! What every call outside a study shares: it can be stopped by Ctrl-C, and it shows the library's warnings.

use std::cell::{Cell, RefCell};
use std::ffi::CString;
use std::rc::Rc;
use std::time::Instant;

use oblate::{State, Warnings, interruptible, solver};
use pyo3::prelude::*;

use crate::errors::{OblateWarning, solver_exception};
use crate::supervisor::BEAT;

/// Runs Python's signal handlers once in each beat, and keeps what they raise.
#[derive(Default)]
pub struct SignalWatch {
    last_check: Cell<Option<Instant>>,
    raised: RefCell<Option<PyErr>>,
}

impl SignalWatch {
    /// Whether a signal's handler has raised an exception.
    pub fn should_stop(&self) -> bool {
        if self.raised.borrow().is_some() {
            return true;
        }
        let now = Instant::now();
        match self.last_check.get() {
            Some(last) if now - last < BEAT => return false,
            Some(_) => {
                let raised = Python::try_attach(|py| py.check_signals().err());
                *self.raised.borrow_mut() = raised.flatten();
            }
            // A short call never has to take Python's lock.
            None => (),
        }
        self.last_check.set(Some(Instant::now()));
        self.raised.borrow().is_some()
    }
}

/// Does the `work` while other Python threads run. If a signal's handler raises an exception, the work stops and that is returned.
pub fn run<T: Send>(py: Python, work: impl FnOnce(&SignalWatch) -> T + Send) -> PyResult<T> {
    py.detach(|| {
        let watch = Rc::new(SignalWatch::default());
        let shared = Rc::clone(&watch);
        let result = interruptible(move || shared.should_stop(), || work(&watch));
        match watch.raised.take() {
            Some(raised) => Err(raised),
            None => Ok(result),
        }
    })
}

/// [Runs](run) some `work` of the theory or the reference of this `name`, on the orbit through `start`.
///
/// The work checks its own result with the `warnings`, and those are shown. If it fails, the start is checked instead,
/// and the exception has the findings as hints.
pub fn run_and_warn<T: Send>(
    py: Python,
    name: &str,
    start: &State,
    mut warnings: Warnings,
    work: impl FnOnce(&mut Warnings) -> Result<T, solver::Error> + Send,
) -> PyResult<T> {
    match run(py, |_| work(&mut warnings))? {
        Ok(result) => {
            warn(py, warnings.messages())?;
            Ok(result)
        }
        Err(error) => {
            warnings.check(start, &[], &[]);
            Err(solver_exception(name, error, &warnings.messages()))
        }
    }
}

thread_local! {
    /// Whether a user's theory is running on this thread.
    static IS_SILENCED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a user's theory with no warnings from the calls that it makes. Each cell would repeat them, and the study has its own.
pub fn silenced<T>(call: impl FnOnce() -> T) -> T {
    let was_silenced = IS_SILENCED.replace(true);
    let result = call();
    IS_SILENCED.set(was_silenced);
    result
}

/// Gives each of the `messages` as a warning, at the user's line that called the package.
pub fn warn(py: Python, messages: Vec<String>) -> PyResult<()> {
    if IS_SILENCED.get() {
        return Ok(());
    }
    for message in messages {
        PyErr::warn(py, &py.get_type::<OblateWarning>(), &CString::new(message)?, 2)?;
    }
    Ok(())
}
