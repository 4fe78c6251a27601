//! A Python function as a theory.

use std::cell::Cell;
use std::sync::Arc;

use numpy::PyArray1;
use oblate::solver::{Error, Failure};
use oblate::{Body, Model, State, Theory};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::arrays::{self, InputArray, Rows};
use crate::errors::NotApplicable;
use crate::{body, direct, supervisor};

/// A user's theory in Python.
struct Function {
    name: String,
    /// A callable that takes a body, a state and times, and returns an array of `f64`.
    call: Py<PyAny>,
    serves_any_time: bool,
}

impl Function {
    /// Calls the function, and checks the shape of its result.
    fn rows(&self, py: Python, body: Body, state: State, times_s: Vec<f64>) -> PyResult<Rows> {
        let count = times_s.len();
        let body = body::Body { inner: body };
        let state = PyArray1::from_slice(py, &state.to_array());
        let times_s = PyArray1::from_vec(py, times_s);
        let result = direct::silenced(|| self.call.bind(py).call1((body, state, times_s)))?;
        arrays::rows(
            &result.extract::<InputArray>()?,
            &format!("the result of the theory {}", self.name),
            count,
        )
    }
}

/// The library's error for what a function has `raised`.
///
/// What is no `Exception`, such as Ctrl-C, stays Python's. It ends the study at once, and must not wait for the earlier cells.
fn as_theory_error(py: Python, raised: PyErr) -> PyResult<Error> {
    if raised.is_instance_of::<NotApplicable>(py) {
        Ok(Error::Other(raised.value(py).to_string()))
    } else if raised.is_instance_of::<PyException>(py) {
        Ok(Error::Failed(Failure::new(raised)))
    } else {
        Err(raised)
    }
}

/// A user's function on one orbit.
struct FunctionOnOrbit {
    function: Arc<Function>,
    body: Body,
    state: State,
    /// Whether every result so far has had velocities.
    has_velocity: Cell<bool>,
}

impl Theory for FunctionOnOrbit {
    fn new(_: &Body, _: &State) -> Result<Self, Error> {
        Err(Error::Other("it needs its function, which `model` gives it".into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Ok(self.states_at(&[t_s])?[0])
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let Self { body, state, .. } = *self;
        let function = self.function.clone();
        let times_s = times_s.to_vec();
        let answer = supervisor::ask(move |py| match function.rows(py, body, state, times_s) {
            Ok(rows) => Ok(Ok(rows)),
            Err(raised) => as_theory_error(py, raised).map(Err),
        });

        let Some(rows) = answer else { return Err(Error::Failed(Failure::new("the study was stopped"))) };
        let Rows { states, has_velocity } = rows?;
        if !has_velocity {
            self.has_velocity.set(false);
        }
        Ok(states)
    }

    fn has_velocity(&self) -> bool {
        self.has_velocity.get()
    }

    fn serves_any_time(&self) -> bool {
        self.function.serves_any_time
    }
}

/// The theory that this Python `call` computes. It can run only under [`supervise`](supervisor::supervise).
pub fn model(name: String, call: Py<PyAny>, serves_any_time: bool) -> Model {
    let function = Arc::new(Function { name: name.clone(), call, serves_any_time });
    Model::from_fn(name, move |&body, &state| {
        Ok(FunctionOnOrbit { function: function.clone(), body, state, has_velocity: Cell::new(true) })
    })
}
