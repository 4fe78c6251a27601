//! A Python function as a theory.

use std::cell::Cell;
use std::sync::Arc;

use numpy::PyArray1;
use oblate::solver::{Error, Failure};
use oblate::{Body, Model, State, Theory};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::arrays::{self, Given};
use crate::errors::NotApplicable;
use crate::{case, direct, supervisor};

struct Function {
    name: String,
    /// It takes a body, a state and times, and returns an array of `f64`.
    call: Py<PyAny>,
    serves_any_time: bool,
}

impl Function {
    fn states(
        &self,
        py: Python,
        body: Body,
        state: State,
        times_s: Vec<f64>,
    ) -> PyResult<(Vec<State>, bool)> {
        let count = times_s.len();
        let arguments =
            (case::Body(body), PyArray1::from_slice(py, &state.to_array()), PyArray1::from_vec(py, times_s));
        let result = direct::silenced(|| self.call.bind(py).call1(arguments))?;
        arrays::rows(&result.extract::<Given>()?, &format!("the result of the theory {}", self.name), count)
    }
}

/// The function on one orbit.
struct Started {
    function: Arc<Function>,
    body: Body,
    state: State,
    has_velocity: Cell<bool>,
}

impl Theory for Started {
    fn new(_: &Body, _: &State) -> Result<Self, Error> {
        Err(Error::Other("it needs its function, which `model` gives it".into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Ok(self.states_at(&[t_s])?[0])
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let (function, body, state, times_s) =
            (self.function.clone(), self.body, self.state, times_s.to_vec());
        let answer = supervisor::ask(move |py| match function.states(py, body, state, times_s) {
            Ok(states) => Ok(Ok(states)),
            Err(error) if error.is_instance_of::<NotApplicable>(py) => {
                Ok(Err(Error::Other(error.value(py).to_string())))
            }
            Err(error) if error.is_instance_of::<PyException>(py) => {
                Ok(Err(Error::Failed(Failure::new(error))))
            }
            // Such as Ctrl-C, which must not wait for the earlier cells.
            Err(error) => Err(error),
        });
        let (states, has_velocity) =
            answer.unwrap_or_else(|| Err(Error::Failed(Failure::new("the study was stopped"))))?;
        self.has_velocity.set(self.has_velocity.get() && has_velocity);
        Ok(states)
    }

    fn has_velocity(&self) -> bool {
        self.has_velocity.get()
    }

    fn serves_any_time(&self) -> bool {
        self.function.serves_any_time
    }
}

/// It can run only under [`supervise`](supervisor::supervise).
pub fn model(name: String, call: Py<PyAny>, serves_any_time: bool) -> Model {
    let function = Arc::new(Function { name: name.clone(), call, serves_any_time });
    Model::from_fn(name, move |&body, &state| {
        Ok(Started { function: function.clone(), body, state, has_velocity: true.into() })
    })
}
