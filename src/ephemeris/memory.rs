//! An ephemeris that a program gives as numbers. It has the limits of a plain table.

use super::rows::Rows;
use super::{Digits, Ephemeris, Row};
use crate::orbit::State;
use crate::orbit::limits::{COORDINATE, MAX_ROWS_OF_CELLS, MAX_SAMPLES, TIME};
use crate::text::{counted, plain};

/// What a number in memory has.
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

    /// `cells` has each row's cell, and the number of cells in the sweep. The error says what is wrong.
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
        let lengths =
            [(states.len(), "state"), (cells.map_or(times.len(), |(cells, _)| cells.len()), "cell")];
        if let Some((length, noun)) = lengths.into_iter().find(|(length, _)| *length != times.len()) {
            return Err(format!("it has {} for {}", counted(length, noun), counted(times.len(), "time")));
        }
        let row = |index: usize| {
            let (t_s, state) = (times[index], states[index]);
            let components =
                State::NAMES.into_iter().zip(state.to_array()).map(|(name, value)| (name, value, COORDINATE));
            let mut numbers = [("t_s", t_s, TIME)].into_iter().chain(components);
            if let Some((name, value, allowed)) = numbers.find(|(_, value, allowed)| !allowed.contains(value))
            {
                let limit = plain(*allowed.end());
                return Err(format!(
                    "{name} at index {index} is {value:?}, but must be finite and within ±{limit}"
                ));
            }
            let cell = match cells.map(|(cells, count)| (cells[index], count - 1)) {
                Some((cell, last)) if cell > last => {
                    return Err(format!(
                        "the cell at index {index} is {cell}, but this sweep has the cells 0 to {last}"
                    ));
                }
                cell => cell.map(|(cell, _)| cell as u32),
            };
            Ok(Row { cell, t_s, state, digits: ALL_DIGITS })
        };
        let mut rows = Rows::with_capacity(times.len());
        for (index, t_s) in times.iter().enumerate() {
            rows.add(row(index)?, index).map_err(|first| {
                format!("t_s = {} has two states, at the indices {first} and {index}", plain(*t_s))
            })?;
        }
        Ok(Self::new(&rows.by_cell(), has_velocity, Vec::new()))
    }
}
