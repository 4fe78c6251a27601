//! The labels of a table that a program holds in memory, such as a DataFrame. They mean what they would in a file's header.

use super::header::Header;
use super::label::{self, COLUMNS, Meaning, Unit};
use crate::text::excerpt;

/// A label that starts with one of these words holds an orbital element.
const ELEMENTS: [&str; 8] = ["sma", "semi", "ecc", "eccentricity", "inc", "inclination", "raan", "periapsis"];

/// Where a table has one component of a state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its place among the labels.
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
    let is_component = |label: &&str| Meaning::of(label).is_some_and(|meaning| meaning.quantity > 0);
    if !labels.iter().any(is_component) {
        return refuse_elements(labels).map(|()| None);
    }
    let fields =
        Header::of_labels(labels.iter().map(|label| (*label).to_owned()).collect()).fields_from(1)?;
    let column = |((place, unit), name): ((usize, Unit), &&str)| match unit {
        Unit::Unstated => Ok(Column { place, unit: None }),
        Unit::Size(size) => Ok(Column { place, unit: Some(size) }),
        Unit::Unknown | Unit::Julian => Err(format!(
            "the unit of column `{}` is not known: call it {name}, if it holds that",
            excerpt(labels[place], 40)
        )),
    };
    fields.into_iter().zip(&COLUMNS[1..]).map(column).collect::<Result<_, _>>().map(Some)
}

fn refuse_elements(labels: &[&str]) -> Result<(), String> {
    let first_words: Vec<_> =
        labels.iter().filter_map(|label| Some(label::words(label).first()?.to_lowercase())).collect();
    let has = |word: &&str| first_words.iter().any(|own| own == word);
    if ELEMENTS.iter().any(has) || ["a", "e", "i"].iter().all(has) {
        return Err("its labels are those of orbital elements, but x, y, z, vx, vy and vz are needed".into());
    }
    Ok(())
}

/// The size in seconds of the unit in the `label` of a column of times, such as `t_min` or `Time (days)`, if it has one.
pub fn time_unit_s(label: &str) -> Option<f64> {
    match Meaning::of(label)? {
        Meaning { quantity: 0, unit: Unit::Size(size), .. } => Some(size),
        _ => None,
    }
}
