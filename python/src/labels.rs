//! The library's reading of the labels and the units of a table.

use oblate::case;
use pyo3::prelude::*;

use crate::errors::InputError;

/// A place among some labels, and the size of the unit that its label gives.
type LabelledColumn = (usize, Option<f64>);

/// The column of each component of a state. `name` is what an error calls the table.
#[pyfunction]
pub fn state_columns(labels: Vec<String>, name: &str) -> PyResult<Option<Vec<LabelledColumn>>> {
    let labels: Vec<_> = labels.iter().map(String::as_str).collect();
    let columns = case::state_columns(&labels)
        .map_err(|cause| InputError::new_err(format!("{name} cannot be read by its labels: {cause}")))?;
    Ok(columns.map(|columns| columns.iter().map(|column| (column.place, column.unit)).collect()))
}

/// The seconds in the unit of a column of times, if its `label` names one.
#[pyfunction]
pub fn time_unit_s(label: &str) -> Option<f64> {
    case::time_unit_s(label)
}

/// How many of the `wanted` unit one `unit` is, if the two can be converted.
#[pyfunction]
pub fn unit_ratio(unit: &str, wanted: &str) -> Option<f64> {
    case::unit_ratio(unit, wanted)
}
