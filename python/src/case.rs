//! Bodies, states and cases, each read by `CaseBuilder` from the tables of a case file.

use std::path::{Path, PathBuf};

use numpy::{PyArray1, PyUntypedArrayMethods};
use oblate::{CaseBuilder, ExternalStates};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};
use toml::{Table, Value};

use crate::arrays::{self, Given};
use crate::errors::of_case;
use crate::function;
use crate::supervisor::supervise;

pub type Vector<'py> = Bound<'py, PyArray1<f64>>;

/// The `_inputs` module has left nothing but these types, and has limited their depth.
fn value(object: &Bound<PyAny>) -> PyResult<Value> {
    Ok(if let Ok(dict) = object.cast::<PyDict>() {
        Value::Table(table(dict)?)
    } else if let Ok(list) = object.cast::<PyList>() {
        Value::Array(list.iter().map(|item| value(&item)).collect::<PyResult<_>>()?)
    } else if object.is_instance_of::<PyString>() {
        Value::String(object.extract()?)
    } else if object.is_instance_of::<PyBool>() {
        Value::Boolean(object.extract()?)
    } else if object.is_instance_of::<PyFloat>() {
        Value::Float(object.extract()?)
    } else {
        Value::Integer(object.extract()?)
    })
}

fn table(dict: &Bound<PyDict>) -> PyResult<Table> {
    dict.iter().map(|(key, item)| Ok((key.extract()?, value(&item)?))).collect()
}

fn builder(tables: &Bound<PyDict>) -> PyResult<CaseBuilder> {
    Ok(table(tables)?.iter().fold(oblate::Case::builder(), |builder, (key, value)| builder.set(key, value)))
}

#[pyclass(frozen, module = "oblate._core")]
pub struct Body(pub oblate::Body);

#[pymethods]
impl Body {
    /// With its warnings.
    #[staticmethod]
    fn read(tables: &Bound<PyDict>) -> PyResult<(Self, Vec<String>)> {
        builder(tables)?.build_body().map(|(body, warnings)| (Self(body), warnings)).map_err(of_case)
    }

    /// μ, the radius, and the zonals from J2 on.
    fn constants(&self) -> Vec<f64> {
        let zonals = (2..=self.0.degree()).map(|degree| self.0.zonal(degree));
        [self.0.mu_km3_s2(), self.0.radius_km()].into_iter().chain(zonals).collect()
    }
}

/// With its warnings.
#[pyfunction]
pub fn state<'py>(tables: &Bound<'py, PyDict>) -> PyResult<(Vector<'py>, Vec<String>)> {
    let (py, builder) = (tables.py(), builder(tables)?);
    let (state, warnings) = py.detach(|| builder.build_state()).map_err(of_case)?;
    Ok((PyArray1::from_slice(py, &state.to_array()), warnings))
}

/// A family, with the order in it.
type Family = Option<(String, usize)>;

/// Its name, its function, its family, and whether it serves any time.
type Function = (String, Py<PyAny>, Family, bool);

/// Its name, its times, its states, their cells and its family.
type External<'py> = (String, Given<'py>, Given<'py>, Option<Vec<usize>>, Family);

fn external((name, times, states, cells, family): External) -> PyResult<ExternalStates> {
    let times =
        arrays::shaped(&times, &format!("the first array of {name}"), times.ndim() == 1, "(N,): its times")?;
    let (states, has_velocity) = arrays::rows(&states, &format!("the second array of {name}"), times.len())?;
    let mut external = match has_velocity {
        true => ExternalStates::new(name, times, states),
        false => ExternalStates::of_positions(name, times, states.iter().map(|state| state.position_km)),
    };
    if let Some(cells) = cells {
        external = external.in_cells(cells);
    }
    if let Some((family, order)) = family {
        external = external.in_family(family, order);
    }
    Ok(external)
}

#[pyclass(frozen, module = "oblate._core")]
pub struct Case(pub oblate::Case);

#[pymethods]
impl Case {
    #[new]
    fn new(
        path: Option<PathBuf>,
        tables: &Bound<PyDict>,
        contents: Vec<(PathBuf, Vec<u8>)>,
        functions: Vec<Function>,
        externals: Vec<External>,
    ) -> PyResult<Self> {
        let mut builder = builder(tables)?;
        if let Some(path) = path {
            builder = builder.file(path);
        }
        for (path, content) in contents {
            builder = builder.content(path, content);
        }
        for (name, call, family, serves_any_time) in functions {
            let model = function::model(name, call, serves_any_time);
            builder = builder.compare(match family {
                Some((family, order)) => model.in_family(family, order),
                None => model,
            });
        }
        for given in externals {
            builder = builder.external(external(given)?);
        }
        supervise(tables.py(), None, || Ok(()), |_| builder.build())?.map(Self).map_err(of_case)
    }

    fn title(&self) -> &str {
        self.0.title()
    }

    fn body(&self) -> Body {
        Body(*self.0.body())
    }

    /// In the case's axes.
    fn state<'py>(&self, py: Python<'py>) -> Vector<'py> {
        PyArray1::from_slice(py, &self.0.frame().to_case_axes(self.0.initial_state()).to_array())
    }

    fn times<'py>(&self, py: Python<'py>) -> Vector<'py> {
        PyArray1::from_slice(py, self.0.times_s())
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn input_files(&self) -> Vec<&Path> {
        self.0.input_files().collect()
    }
}
