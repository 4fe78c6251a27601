//! What only the Fourier series of a bound orbit gives: its terms, and the frozen orbit beside it.
//!
//! Each call is given the theory's `name`, for its messages.

use oblate::{Theory, Torus, Warnings};
use pyo3::prelude::*;

use crate::arrays::{self, Array, InputArray};
use crate::body::Body;
use crate::direct;

/// The state of the frozen orbit beside `start`.
#[pyfunction]
pub fn frozen<'py>(name: &str, body: &Body, start: InputArray<'py>) -> PyResult<Array<'py>> {
    let py = start.py();
    let start = arrays::one_state(&start)?;
    let body = &body.inner;
    let state = direct::run_and_warn(py, name, &start, Warnings::new(body, None), |warnings| {
        let state = oblate::frozen(body, &start)?;
        warnings.check_revolution(&state);
        Ok(state)
    })?;
    arrays::array(py, state.to_array().to_vec(), &[6])
}

/// A term as Python gets it: the element's name, j, k, and the two parts of the coefficient.
type TermTuple = (&'static str, isize, isize, f64, f64);

/// δ_ζ, δ_a, δ_b and the mean rate of the time element, and then the terms, of the orbit through `start`.
#[pyfunction]
pub fn torus_series(name: &str, body: &Body, start: InputArray) -> PyResult<([f64; 4], Vec<TermTuple>)> {
    let py = start.py();
    let start = arrays::one_state(&start)?;
    let body = &body.inner;
    let series = direct::run_and_warn(py, name, &start, Warnings::new(body, None), |warnings| {
        let series = Torus::new(body, &start)?.series();
        warnings.check_revolution(&start);
        Ok(series)
    })?;
    let terms = series.terms.iter().map(|term| (term.element.name(), term.j, term.k, term.re, term.im));
    Ok(([series.delta_zeta, series.delta_a, series.delta_b, series.time_rate_s], terms.collect()))
}
