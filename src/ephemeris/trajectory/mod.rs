//! The [`Ephemeris`] that every reader returns: its rows, their rounding, and how a program builds one in memory.

mod digits;
mod distinct_rows;
mod memory;
mod vector;

pub(crate) use digits::{Digits, fits_f32, single_precision};
pub(super) use distinct_rows::DistinctRows;
pub(crate) use vector::StateVector;

use crate::frame::Rotation;
use crate::orbit::State;

/// A trajectory in s from t = 0, km and km/s, or one for each cell of a sweep.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ephemeris {
    /// The time of each row. There is at least one. The times of one trajectory are all different, and in the file's order.
    pub times: Vec<f64>,
    /// The state of each row. The velocities are zero if the file has none.
    pub states: Vec<State>,
    /// The states in the file's own axes, if they have been turned since.
    pub(super) unturned: Option<Vec<State>>,
    pub has_velocity: bool,
    /// Whether it is a plain table, whose units and axes may be other than we take them to be.
    pub is_table: bool,
    /// Whether it holds the states that a user's theory gave, from the theories' start.
    pub is_of_function: bool,
    /// Whether its times come from dates, and so depend on the second that t counts.
    pub is_dated: bool,
    /// Whether it is a table in other units than s, km and km/s.
    pub(super) is_scaled: bool,
    /// The digits that each row is written with.
    pub digits: Vec<Digits>,
    /// Each row's cell, in rising order. It is empty if the file is one trajectory.
    pub cells: Vec<u32>,
    /// What is odd about the file, though it can be read.
    pub warnings: Vec<String>,
}

/// A state as the file gives it, at its time from t = 0.
#[derive(Clone, Copy)]
pub(super) struct StateRow {
    /// The cell of a sweep, unless the file is one trajectory.
    pub cell: Option<u32>,
    pub t_s: f64,
    pub state: State,
    pub digits: Digits,
}

impl Ephemeris {
    pub(super) fn new(rows: &[StateRow], has_velocity: bool, warnings: Vec<String>) -> Self {
        Self {
            times: rows.iter().map(|row| row.t_s).collect(),
            states: rows.iter().map(|row| row.state).collect(),
            has_velocity,
            digits: rows.iter().map(|row| row.digits).collect(),
            cells: rows.iter().filter_map(|row| row.cell).collect(),
            warnings,
            ..Self::default()
        }
    }

    /// The trajectory in the axes that this `rotation` leads to.
    pub fn turned(self, rotation: &Rotation) -> Self {
        if rotation.is_identity() {
            return self;
        }
        let states = self.states.iter().map(|state| rotation.rotate_state(state)).collect();
        Self { unturned: self.unturned.or(Some(self.states)), states, ..self }
    }

    /// The states whose components have the file's rounding.
    pub fn states_in_file_axes(&self) -> &[State] {
        self.unturned.as_ref().unwrap_or(&self.states)
    }

    /// Whether its numbers have been rounded again, on their way from other axes, other units or dates.
    pub fn is_converted(&self) -> bool {
        self.unturned.is_some() || self.is_scaled || self.is_dated
    }

    /// The vectors that the rows have: a position, and perhaps a velocity.
    pub fn vectors(&self) -> &'static [StateVector] {
        if self.has_velocity {
            &[StateVector::Position, StateVector::Velocity]
        } else {
            &[StateVector::Position]
        }
    }

    /// Whether the rows are shared out among the cells of a sweep.
    pub fn has_cells(&self) -> bool {
        !self.cells.is_empty()
    }

    /// The trajectory of one cell, if that has any row.
    pub fn of_cell(&self, cell: usize) -> Option<Self> {
        let first_row = |cell: usize| self.cells.partition_point(|&other| (other as usize) < cell);
        let rows = first_row(cell)..first_row(cell + 1);
        if rows.is_empty() {
            return None;
        }
        Some(Self {
            times: self.times[rows.clone()].into(),
            states: self.states[rows.clone()].into(),
            unturned: self.unturned.as_ref().map(|states| states[rows.clone()].into()),
            digits: self.digits[rows].into(),
            cells: Vec::new(),
            warnings: Vec::new(),
            ..*self
        })
    }
}
