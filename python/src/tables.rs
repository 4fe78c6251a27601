//! From Python's dicts to the tables of a case file, which `CaseBuilder` reads.

use oblate::CaseBuilder;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};
use toml::{Table, Value};

/// A builder that has each of these `tables` set.
pub fn builder_with(tables: &Bound<PyDict>) -> PyResult<CaseBuilder> {
    let mut builder = oblate::Case::builder();
    for (key, value) in to_table(tables)? {
        builder = builder.set(&key, value);
    }
    Ok(builder)
}

fn to_table(dict: &Bound<PyDict>) -> PyResult<Table> {
    dict.iter().map(|(key, item)| Ok((key.extract()?, to_value(&item)?))).collect()
}

/// A Python `object` as a TOML value. `_tables.py` has left nothing but these types, and has limited their depth.
fn to_value(object: &Bound<PyAny>) -> PyResult<Value> {
    Ok(if let Ok(dict) = object.cast::<PyDict>() {
        Value::Table(to_table(dict)?)
    } else if let Ok(list) = object.cast::<PyList>() {
        Value::Array(list.iter().map(|item| to_value(&item)).collect::<PyResult<_>>()?)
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
