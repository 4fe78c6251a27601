//! Other programs' files of states. Each format has its own module, and none knows what a case is.

mod table;

use std::path::Path;

use crate::orbit::State;
use crate::text::{Error, Source};

const MAX_MB: u64 = 256;

/// A trajectory as a file gives it, in s, km and km/s, or one for each cell of a sweep.
#[derive(Clone, Debug)]
pub(crate) struct Ephemeris {
    /// Never empty. Those of one trajectory are all different, and in the file's order.
    pub times: Vec<f64>,
    /// Their velocities are zero if the file has none.
    pub states: Vec<State>,
    pub has_velocity: bool,
    pub digits: Vec<Digits>,
    /// Each row's cell, in rising order. It is empty if the file is one trajectory.
    pub cells: Vec<u32>,
    /// What is odd about the file, though it can be read.
    pub warnings: Vec<String>,
}

impl Ephemeris {
    pub fn has_cells(&self) -> bool {
        !self.cells.is_empty()
    }

    /// The trajectory of one cell, if that has any row.
    pub fn of_cell(&self, cell: usize) -> Option<Self> {
        let start = |cell: usize| self.cells.partition_point(|&own| (own as usize) < cell);
        let rows = start(cell)..start(cell + 1);
        (!rows.is_empty()).then(|| Self {
            times: self.times[rows.clone()].into(),
            states: self.states[rows.clone()].into(),
            has_velocity: self.has_velocity,
            digits: self.digits[rows].into(),
            cells: Vec::new(),
            warnings: Vec::new(),
        })
    }
}

/// The most significant digits that a row gives any coordinate, and any component of its velocity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Digits {
    pub position: u8,
    pub velocity: u8,
}

/// The cells of a sweep, which count from 0.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'a> {
    pub count: usize,
    /// The names of the numbers that define a cell, apart from its state.
    pub names: &'a [&'a str],
    /// Those numbers in one cell.
    pub values: &'a dyn Fn(usize) -> Vec<f64>,
}

/// Decodes the file and reads its states. A plain table is the one format that is known.
///
/// If there are `cells`, a column named `cell` shares the rows out among them. Otherwise that column is ignored.
pub(crate) fn read(path: &Path, cells: Option<Cells>) -> Result<Ephemeris, Error> {
    table::parse(&Source::read(path, MAX_MB)?, cells)
}
