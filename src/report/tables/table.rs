//! A table, apart from how it is set.

use crate::comparison::Measured;

pub(in crate::report) enum Cell {
    Text(String),
    /// A value that is no error, already rounded.
    Number(String),
    Error(Measured),
    Missing,
}

pub(in crate::report) struct Table {
    pub caption: String,
    /// Each heading with its unit, if it has one.
    pub columns: Vec<(String, &'static str)>,
    pub rows: Vec<Vec<Cell>>,
    /// What sets some rows apart.
    pub remarks: Vec<String>,
}

impl Table {
    /// What the marks that appear in the table mean, and its remarks.
    pub fn notes(&self) -> Vec<&str> {
        let has = |test: fn(&Cell) -> bool| self.rows.iter().flatten().any(test);
        let notes = [
            (
                has(|cell| matches!(cell, Cell::Error(error) if !error.resolved)),
                "< marks an upper bound: the reference does not resolve the error.",
            ),
            (
                has(|cell| matches!(cell, Cell::Error(error) if error.may_be_rounding())),
                "† may be the closed form's f64 rounding, not its truncation.",
            ),
            (
                has(|cell| matches!(cell, Cell::Missing)),
                "n/a: the theory does not apply, or the figure is not defined for it.",
            ),
        ];
        notes
            .into_iter()
            .filter_map(|(used, note)| used.then_some(note))
            .chain(self.remarks.iter().map(String::as_str))
            .collect()
    }
}

pub(in crate::report) fn columns<const N: usize>(
    columns: [(&str, &'static str); N],
) -> Vec<(String, &'static str)> {
    columns.map(|(heading, unit)| (heading.to_owned(), unit)).into()
}

pub(in crate::report) fn cell(error: Option<Measured>) -> Cell {
    error.map_or(Cell::Missing, Cell::Error)
}

pub(in crate::report) fn row(name: &str, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Text(name.to_owned())].into_iter().chain(cells).collect()
}
