//! The labels of a table that a program holds in memory, such as a DataFrame. They mean what they would in a file's header.

use super::columns::QuantityColumn;
use super::header::HeaderLine;
use super::label::{self, Meaning, Unit};
use super::quantity::Quantity;
use crate::text::excerpt;

/// A label that starts with one of these words holds an orbital element.
const ELEMENT_WORDS: [&str; 8] =
    ["sma", "semi", "ecc", "eccentricity", "inc", "inclination", "raan", "periapsis"];

/// Where a table has one component of a state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// The column's index among the labels.
    pub place: usize,
    /// The size of its unit in km or km/s, if its label gives one.
    pub unit: Option<f64>,
}

/// The columns of x, y and z among these `labels`, followed by those of vx, vy and vz if there are any.
///
/// It is `None` if no label names one of those, so that only their order can tell.
///
/// ```
/// let columns = oblate::case::state_columns(&["t", "Z (m)", "Y (m)", "X (m)"])?.expect("they are named");
/// assert_eq!((columns.len(), columns[0].place, columns[0].unit), (3, 3, Some(1e-3)));
/// # Ok::<(), String>(())
/// ```
///
/// # Errors
/// If a component is missing, repeated or in a unit that is not known, or the labels are those of orbital elements.
pub fn state_columns(labels: &[&str]) -> Result<Option<Vec<Column>>, String> {
    let is_component =
        |label: &&str| Meaning::of_label(label).is_some_and(|meaning| meaning.quantity != Quantity::Time);
    if !labels.iter().any(is_component) {
        if are_orbital_elements(labels) {
            return Err(
                "its labels are those of orbital elements, but x, y, z, vx, vy and vz are needed".into()
            );
        }
        return Ok(None);
    }

    let header = HeaderLine::of_labels(labels.iter().map(|label| (*label).to_owned()).collect());
    let mut columns = Vec::new();
    for QuantityColumn { quantity, field, unit } in header.columns_from(Quantity::X)? {
        let unit = match unit {
            Unit::Unstated => None,
            Unit::Size(size) => Some(size),
            Unit::Unknown | Unit::Julian => {
                return Err(format!(
                    "the unit of column `{}` is not known: call it {}, if it holds that",
                    excerpt(labels[field], 40),
                    quantity.label()
                ));
            }
        };
        columns.push(Column { place: field, unit });
    }
    Ok(Some(columns))
}

fn are_orbital_elements(labels: &[&str]) -> bool {
    let first_words: Vec<_> =
        labels.iter().filter_map(|label| Some(label::words(label).first()?.to_lowercase())).collect();
    let starts_a_label = |word: &&str| first_words.iter().any(|first| first == word);
    ELEMENT_WORDS.iter().any(starts_a_label) || ["a", "e", "i"].iter().all(starts_a_label)
}

/// The size in seconds of the unit in the `label` of a column of times, such as `t_min` or `Time (days)`, if it has one.
pub fn time_unit_s(label: &str) -> Option<f64> {
    match Meaning::of_label(label)? {
        Meaning { quantity: Quantity::Time, unit: Unit::Size(size), .. } => Some(size),
        _ => None,
    }
}
