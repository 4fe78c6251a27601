//! The library's errors as the package's exceptions.

use oblate::{comparison, reference, report, solver};
use pyo3::exceptions::PyOSError;
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(oblate._errors, Error);
import_exception!(oblate._errors, InputError);
import_exception!(oblate._errors, CaseError);
import_exception!(oblate._errors, NotApplicable);
import_exception!(oblate._errors, NotFitted);
import_exception!(oblate._errors, OblateWarning);

/// The exception for a case that is refused.
pub fn case_exception(error: oblate::case::Error) -> PyErr {
    CaseError::new_err(error.to_string())
}

/// The exception for an `error` of the theory or the reference of this `name`. The `warnings` about the orbit may name the cause.
pub fn solver_exception(name: &str, error: solver::Error, warnings: &[String]) -> PyErr {
    let hints: String = warnings.iter().map(|warning| format!("\n  hint: {warning}")).collect();
    match error {
        solver::Error::Orbit(error) => InputError::new_err(error.to_string()),
        solver::Error::NotFitted(cause) => {
            NotFitted::new_err(format!("{name} is not fitted: {cause}{hints}"))
        }
        reason => NotApplicable::new_err(format!("{name} does not apply: {reason}{hints}")),
    }
}

/// A reference's `error` as a theory's, so that a direct call treats the two alike.
pub fn as_solver_error(error: reference::Error) -> solver::Error {
    match error {
        reference::Error::Orbit(error) => error.into(),
        other => solver::Error::Other(other.to_string()),
    }
}

/// The exception for a fit that has failed. What a Python function has raised goes on as the same object.
pub fn fit_exception(py: Python, name: &str, error: solver::Error) -> PyErr {
    if let solver::Error::Failed(failure) = &error
        && let Some(raised) = failure.cause().downcast_ref::<PyErr>()
    {
        return raised.clone_ref(py);
    }
    solver_exception(name, error, &[])
}

/// The exception for a study that has failed. What a Python function has raised goes on as the same object, with its traceback.
pub fn study_exception(py: Python, error: comparison::Error) -> PyErr {
    if let comparison::Error::Theory { name, cell, failure, .. } = &error
        && let Some(raised) = failure.cause().downcast_ref::<PyErr>()
    {
        let place = cell.map_or(String::new(), |cell| format!(", in cell {cell} of the sweep"));
        let note = format!("It comes from the theory {name}{place}.");
        // Python 3.10 has no notes.
        let _ = raised.value(py).call_method1("add_note", (note,));
        return raised.clone_ref(py);
    }
    match error {
        comparison::Error::Input(error) => case_exception(error),
        other => Error::new_err(other.to_string()),
    }
}

/// The exception for a report that cannot be made. A failed write is an `OSError`.
pub fn report_exception(error: report::Error) -> PyErr {
    match &error {
        report::Error::Write { source, .. } => match source.raw_os_error() {
            // Windows has its own codes, which go fourth. Python then finds the errno itself.
            Some(code) if cfg!(windows) => PyOSError::new_err((0, error.to_string(), None::<String>, code)),
            Some(number) => PyOSError::new_err((number, error.to_string())),
            None => PyOSError::new_err(error.to_string()),
        },
        _ => Error::new_err(error.to_string()),
    }
}

/// `value` as JSON, which the Python side turns into dicts.
pub fn json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| Error::new_err(error.to_string()))
}
