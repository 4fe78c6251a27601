//! Bodies and states, each read by `CaseBuilder` from the tables of a case file.

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::Vector;
use crate::errors::case_exception;
use crate::tables::builder_with;

/// The library's body, which the Python class `oblate.Body` wraps.
#[pyclass(frozen, module = "oblate._core")]
pub struct Body {
    pub inner: oblate::Body,
}

#[pymethods]
impl Body {
    /// The body that `[body]` in these `tables` gives, with its warnings.
    #[staticmethod]
    fn read(tables: &Bound<PyDict>) -> PyResult<(Self, Vec<String>)> {
        let builder = builder_with(tables)?;
        let (inner, warnings) = tables.py().detach(|| builder.build_body()).map_err(case_exception)?;
        Ok((Self { inner }, warnings))
    }

    /// μ, the radius, and the zonals from J2 on.
    fn constants(&self) -> Vec<f64> {
        let body = &self.inner;
        [&[body.mu_km3_s2(), body.radius_km()], body.zonals()].concat()
    }
}

/// The state at t = 0 that these `tables` give, in the body's axes, with its warnings.
#[pyfunction]
pub fn state<'py>(tables: &Bound<'py, PyDict>) -> PyResult<(Vector<'py>, Vec<String>)> {
    let py = tables.py();
    let builder = builder_with(tables)?;
    let (state, warnings) = py.detach(|| builder.build_state()).map_err(case_exception)?;
    Ok((PyArray1::from_slice(py, &state.to_array()), warnings))
}
