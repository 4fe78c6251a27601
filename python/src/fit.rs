//! A fitted start, outside any study.

use numpy::{PyArray1, PyUntypedArrayMethods};
use oblate::Model;
use pyo3::prelude::*;

use crate::arrays::{self, InputArray, Vector};
use crate::body::Body;
use crate::errors::{InputError, fit_exception};
use crate::supervisor::supervise;
use crate::{direct, function};

/// The start from which a theory best meets the `positions`, with the RMS that is left and its floor.
///
/// The theory is this `function`, or else the built-in one of this `name`.
#[pyfunction]
pub fn fit<'py>(
    name: &str,
    function: Option<Py<PyAny>>,
    body: &Body,
    times: InputArray<'py>,
    positions: InputArray<'py>,
    guess: InputArray<'py>,
) -> PyResult<(Vector<'py>, f64, f64)> {
    // The derivatives, the residuals, and the states of a few trials.
    const BYTES_PER_TIME: usize = 1000;

    let py = times.py();
    let times_s = arrays::finite_values(&times, "times", times.ndim() == 1, "(N,)")?;
    arrays::check_room(times_s.len(), BYTES_PER_TIME)?;
    let rows = arrays::rows(&positions, "positions", times_s.len())?;
    arrays::check_finite(&positions, "positions")?;
    let positions_km: Vec<_> = rows.states.iter().map(|state| state.position_km).collect();
    let guess = arrays::one_state(&guess)?;

    let body = &body.inner;
    let search = |model: &Model| oblate::fit(model, body, times_s, &positions_km, &guess);
    let found = match function {
        Some(call) => {
            let model = function::model(name.to_owned(), call, false);
            supervise(py, Some(1), || Ok(()), |_| search(&model))?
        }
        None => {
            let model = Model::named(name).map_err(|unknown| InputError::new_err(unknown.to_string()))?;
            direct::run(py, |_| search(&model))?
        }
    };
    let found = found.map_err(|error| fit_exception(py, name, error))?;
    direct::warn(py, found.warnings)?;
    Ok((PyArray1::from_slice(py, &found.state.to_array()), found.rms_km, found.floor_km))
}
