//! A case, with the functions and the externals that Python adds to it.

use std::path::{Path, PathBuf};

use numpy::{PyArray1, PyUntypedArrayMethods};
use oblate::{ExternalStates, Model};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{self, InputArray, Rows, Vector};
use crate::body::Body;
use crate::errors::case_exception;
use crate::function;
use crate::supervisor::supervise;
use crate::tables::builder_with;

/// The name of a family and the order in it, if the user states them.
type FamilyTuple = Option<(String, usize)>;

/// A user's theory as `_case.py` passes it: the name, the function, the family, and whether it serves any time.
type FunctionTuple = (String, Py<PyAny>, FamilyTuple, bool);

/// An external as `_case.py` passes it: the name, the times, the states, their cells and the family.
type ExternalTuple<'py> = (String, InputArray<'py>, InputArray<'py>, Option<Vec<usize>>, FamilyTuple);

fn to_model((name, call, family, serves_any_time): FunctionTuple) -> Model {
    let model = function::model(name, call, serves_any_time);
    match family {
        Some((family, order)) => model.in_family(family, order),
        None => model,
    }
}

fn to_external((name, times, states, cells, family): ExternalTuple) -> PyResult<ExternalStates> {
    let is_list = times.ndim() == 1;
    let times = arrays::values(&times, &format!("the first array of {name}"), is_list, "(N,): its times")?;
    let Rows { states, has_velocity } =
        arrays::rows(&states, &format!("the second array of {name}"), times.len())?;

    let mut external = if has_velocity {
        ExternalStates::new(name, times, states)
    } else {
        ExternalStates::of_positions(name, times, states.iter().map(|state| state.position_km))
    };
    if let Some(cells) = cells {
        external = external.in_cells(cells);
    }
    if let Some((family, order)) = family {
        external = external.in_family(family, order);
    }
    Ok(external)
}

/// The library's case, which the Python class `oblate.Case` wraps.
#[pyclass(frozen, module = "oblate._core")]
pub struct Case {
    pub inner: oblate::Case,
}

#[pymethods]
impl Case {
    /// Reads the file at `path`, if there is one, with the `tables` set. The files in `contents` are not read from the disk.
    #[new]
    fn new(
        path: Option<PathBuf>,
        tables: &Bound<PyDict>,
        contents: Vec<(PathBuf, Vec<u8>)>,
        functions: Vec<FunctionTuple>,
        externals: Vec<ExternalTuple>,
    ) -> PyResult<Self> {
        let mut builder = builder_with(tables)?;
        if let Some(path) = path {
            builder = builder.file(path);
        }
        for (path, content) in contents {
            builder = builder.content(path, content);
        }
        for function in functions {
            builder = builder.compare(to_model(function));
        }
        for external in externals {
            builder = builder.external(to_external(external)?);
        }
        let built = supervise(tables.py(), None, || Ok(()), |_| builder.build())?;
        Ok(Self { inner: built.map_err(case_exception)? })
    }

    fn title(&self) -> &str {
        self.inner.title()
    }

    fn body(&self) -> Body {
        Body { inner: *self.inner.body() }
    }

    /// The state at t = 0, in the case's axes.
    fn state<'py>(&self, py: Python<'py>) -> Vector<'py> {
        let state = self.inner.frame().to_case_axes(self.inner.initial_state());
        PyArray1::from_slice(py, &state.to_array())
    }

    fn times<'py>(&self, py: Python<'py>) -> Vector<'py> {
        PyArray1::from_slice(py, self.inner.times_s())
    }

    fn to_toml(&self) -> String {
        self.inner.to_toml()
    }

    fn input_files(&self) -> Vec<&Path> {
        self.inner.input_files().collect()
    }

    /// The path of the gravity file, if there is one, with the digest that can stand for its content.
    fn gravity_digest(&self) -> Option<(&Path, Vec<u8>)> {
        self.inner.gravity_digest()
    }
}
