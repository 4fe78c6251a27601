//! A table, apart from how it is set.

use crate::comparison::Measured;
use crate::report::place::Question;

pub(in crate::report) enum Cell {
    /// It may be the user's, and is set as it is.
    Text(String),
    /// Our own, which is set as mathematics.
    Symbol(String),
    /// A value that is no error, already rounded.
    Number(String),
    Error(Measured),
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

    /// What the marks that appear in the table mean, and its remarks.
    pub fn notes(&self) -> Vec<&str> {
        let has = |test: fn(&Cell) -> bool| self.rows.iter().flatten().any(test);
        let mut notes = Vec::new();
        if has(|cell| matches!(cell, Cell::Error(error) if !error.resolved)) {
            notes.push("< marks an upper bound: the reference does not resolve the error.");
        }
        if has(|cell| matches!(cell, Cell::Error(error) if error.may_be_rounding())) {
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
    error.map_or(Cell::Missing, Cell::Error)
}

pub(in crate::report) fn row(name: &str, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Text(name.to_owned())].into_iter().chain(cells).collect()
}
