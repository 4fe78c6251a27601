//! An ephemeris that a program gives as numbers. It has the limits of a plain table.

use std::ops::RangeInclusive;

use super::digits::Digits;
use super::distinct_rows::DistinctRows;
use super::{Ephemeris, StateRow};
use crate::orbit::State;
use crate::orbit::limits::{COORDINATE, MAX_ROWS_OF_CELLS, MAX_SAMPLES, TIME};
use crate::text::{counted, plain};

/// The digits of an `f64`, which a number in memory has in full.
const ALL_DIGITS: Digits = Digits { position: 17, velocity: 17 };

impl Ephemeris {
    /// The `states` that a theory gave at these `times`, so that they can be checked as a file's are.
    pub fn of_function(times: &[f64], states: &[State], has_velocity: bool) -> Self {
        Self {
            times: times.into(),
            states: states.into(),
            has_velocity,
            is_of_function: true,
            digits: vec![ALL_DIGITS; times.len()],
            ..Self::default()
        }
    }

    /// An ephemeris of these rows, once they are checked. The error says what is wrong.
    ///
    /// For a sweep, `cells` has each row's cell, and the number of cells.
    pub fn of_rows(
        times: &[f64],
        states: &[State],
        has_velocity: bool,
        cells: Option<(&[usize], usize)>,
    ) -> Result<Self, String> {
        let most = if cells.is_some() { MAX_ROWS_OF_CELLS } else { MAX_SAMPLES };
        if !(1..=most).contains(&times.len()) {
            return Err(format!("it has {} times, but must have 1 to {most}", times.len()));
        }
        check_length(states.len(), "state", times)?;
        if let Some((cells, _)) = cells {
            check_length(cells.len(), "cell", times)?;
        }

        let mut rows = DistinctRows::with_capacity(times.len());
        for (index, (&t_s, &state)) in times.iter().zip(states).enumerate() {
            check_number("t_s", index, t_s, TIME)?;
            for (name, value) in State::NAMES.into_iter().zip(state.to_array()) {
                check_number(name, index, value, COORDINATE)?;
            }
            let cell = match cells {
                Some((cells, count)) => Some(checked_cell(cells[index], index, count)?),
                None => None,
            };
            rows.add(StateRow { cell, t_s, state, digits: ALL_DIGITS }, index).map_err(|first| {
                format!("t_s = {} has two states, at the indices {first} and {index}", plain(t_s))
            })?;
        }
        Ok(Self::new(&rows.sorted_by_cell(), has_velocity, Vec::new()))
    }
}

/// Refuses a list of this `length` unless it has one `noun` for each of the `times`.
fn check_length(length: usize, noun: &str, times: &[f64]) -> Result<(), String> {
    if length == times.len() {
        return Ok(());
    }
    Err(format!("it has {} for {}", counted(length, noun), counted(times.len(), "time")))
}

/// Refuses the `value` of the column `name` in the row at this `index`, unless it is `allowed`.
fn check_number(name: &str, index: usize, value: f64, allowed: RangeInclusive<f64>) -> Result<(), String> {
    if allowed.contains(&value) {
        return Ok(());
    }
    let limit = plain(*allowed.end());
    Err(format!("{name} at index {index} is {value:?}, but must be finite and within ±{limit}"))
}

/// The `cell` of the row at this `index`, if a sweep of `count` cells has it.
fn checked_cell(cell: usize, index: usize, count: usize) -> Result<u32, String> {
    let last = count - 1;
    if cell > last {
        return Err(format!("the cell at index {index} is {cell}, but this sweep has the cells 0 to {last}"));
    }
    Ok(cell as u32)
}
