//! A table, apart from how it is set.

use super::digits::{Notation, Shown, WRITTEN_OUT, digits_of, scientific};
use crate::comparison::Measured;
use crate::report::place::Question;

pub(in crate::report) enum Cell {
    /// It may be the user's, and is set as it is.
    Text(String),
    /// Our own, which is set as mathematics.
    Symbol(String),
    /// A value that is no error, already rounded.
    Number(String),
    /// A number that the case gives, with all its digits.
    Given(f64),
    Error(Shown),
    Missing,
}

#[derive(Default)]
pub(in crate::report) struct Table {
    /// For its file and its label.
    pub name: &'static str,
    pub question: Question,
    /// Whether the page folds it away.
    pub is_folded: bool,
    /// With no full stop, and without the [setting](crate::report::setting).
    pub caption: String,
    /// Each heading with its unit, if it has one. A symbol in a heading or in the caption stands between two `$`.
    pub columns: Vec<(String, &'static str)>,
    pub rows: Vec<Vec<Cell>>,
    /// What sets some rows apart.
    pub remarks: Vec<String>,
}

impl Table {
    /// The name of the file that has it alone.
    pub fn file(&self) -> String {
        format!("table-{}.tex", self.name)
    }

    /// For each column. If one of its numbers needs a power of ten, all get one.
    pub(super) fn notations(&self) -> Vec<Notation> {
        let needs_power = |cell: &Cell| match *cell {
            Cell::Error(shown) => shown.needs_power(),
            Cell::Given(value) => !WRITTEN_OUT.contains(&scientific(value, digits_of(value)).1),
            _ => false,
        };
        let of_column =
            |column: usize| match self.rows.iter().filter_map(|row| row.get(column)).any(needs_power) {
                true => Notation::WithPower,
                false => Notation::WrittenOut,
            };
        (0..self.columns.len()).map(of_column).collect()
    }

    /// What the marks that appear in the table mean, and its remarks.
    pub fn notes(&self) -> Vec<&str> {
        let has = |test: fn(&Cell) -> bool| self.rows.iter().flatten().any(test);
        let mut notes = Vec::new();
        if has(|cell| matches!(cell, Cell::Error(error) if error.is_bound)) {
            notes.push("< marks an upper bound: the reference does not resolve the error.");
        }
        if has(|cell| matches!(cell, Cell::Error(error) if error.may_be_rounding)) {
            notes.push("† may be the theory’s rounding in double precision, not its truncation.");
        }
        if has(|cell| matches!(cell, Cell::Missing)) {
            notes.push("n/a: the theory does not apply, or the figure is not defined for it.");
        }
        notes.into_iter().chain(self.remarks.iter().map(String::as_str)).collect()
    }
}

/// From each heading and its unit.
pub(in crate::report) fn columns(columns: &[(&str, &'static str)]) -> Vec<(String, &'static str)> {
    columns.iter().map(|&(heading, unit)| (heading.to_owned(), unit)).collect()
}

pub(in crate::report) fn cell(error: Option<Measured>) -> Cell {
    error.map_or(Cell::Missing, |error| Cell::Error(Shown::new(error)))
}

/// For an `error` that cannot exceed the `largest`. It is rounded so that it does not seem to.
pub(in crate::report) fn cell_within(error: Option<Measured>, largest: Option<Measured>) -> Cell {
    match error.zip(largest) {
        Some((error, largest)) => Cell::Error(Shown::within(error, Shown::new(largest), largest.floor)),
        None => cell(error),
    }
}

/// For a median, a 95th percentile and a greatest value. Each is rounded so that it does not exceed the next.
pub(in crate::report) fn percentile_cells(percentiles: [Option<Measured>; 3]) -> [Cell; 3] {
    let [Some(median), Some(p95), Some(worst)] = percentiles else { return percentiles.map(cell) };
    let of_worst = Shown::new(worst);
    let of_p95 = Shown::within(p95, of_worst, worst.floor);
    [Shown::within(median, of_p95, p95.floor), of_p95, of_worst].map(Cell::Error)
}

pub(in crate::report) fn row(name: &str, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Text(name.to_owned())].into_iter().chain(cells).collect()
}
