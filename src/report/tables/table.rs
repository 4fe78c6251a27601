//! A table, apart from how it is set.

use crate::case::{Case, Lineup};
use crate::comparison::Measured;
use crate::report::Topic;
use crate::report::wording::digits::{ColumnNotation, RoundedError, needs_power_in_full};
use crate::report::wording::starts;

/// What stands in one row and column of a table.
pub(in crate::report) enum TableEntry {
    /// Text that may be the user's, and is set as it is.
    Text(String),
    /// A symbol of our own, which is set as mathematics.
    Symbol(String),
    /// A value that is no error, already rounded.
    Number(String),
    /// A number that the case gives, with all its digits.
    InFull(f64),
    Error(RoundedError),
    /// Shown as "n/a".
    Missing,
}

impl TableEntry {
    /// The cell of an `error`, which is missing if there is none.
    pub fn error(error: Option<Measured>) -> Self {
        error.map_or(Self::Missing, |error| Self::Error(RoundedError::new(error)))
    }

    /// The cell of an `error` that cannot exceed the `largest`. It is rounded so that it does not seem to.
    pub fn error_at_most(error: Option<Measured>, largest: Option<Measured>) -> Self {
        match (error, largest) {
            (Some(error), Some(largest)) => {
                Self::Error(RoundedError::at_most(error, RoundedError::new(largest), largest.floor))
            }
            _ => Self::error(error),
        }
    }

    /// Whether it is a number that reads badly without a power of ten.
    fn needs_power(&self) -> bool {
        match *self {
            Self::Error(error) => error.needs_power(),
            Self::InFull(value) => needs_power_in_full(value),
            _ => false,
        }
    }
}

/// The cells of a theory's percentiles over a sweep. Each is rounded so that it does not exceed the next.
pub(super) struct PercentileCells {
    pub median: TableEntry,
    pub p95: TableEntry,
    pub worst: TableEntry,
}

impl PercentileCells {
    pub fn new([median, p95, worst]: [Option<Measured>; 3]) -> Self {
        let (Some(median), Some(p95), Some(worst)) = (median, p95, worst) else {
            return Self {
                median: TableEntry::error(median),
                p95: TableEntry::error(p95),
                worst: TableEntry::error(worst),
            };
        };
        let rounded_worst = RoundedError::new(worst);
        let rounded_p95 = RoundedError::at_most(p95, rounded_worst, worst.floor);
        let rounded_median = RoundedError::at_most(median, rounded_p95, p95.floor);
        Self {
            median: TableEntry::Error(rounded_median),
            p95: TableEntry::Error(rounded_p95),
            worst: TableEntry::Error(rounded_worst),
        }
    }
}

/// What stands above one column of a table.
pub(in crate::report) struct TableColumn {
    /// A symbol in it stands between two `$`.
    pub heading: String,
    /// Empty if the column has none.
    pub unit: &'static str,
}

impl TableColumn {
    pub fn new(heading: &str, unit: &'static str) -> Self {
        Self { heading: heading.to_owned(), unit }
    }
}

/// Rows of cells, with their headings, their caption and their place on the page.
#[derive(Default)]
pub(in crate::report) struct Table {
    /// The stem of its file and its LaTeX label. It is empty if the table has no file.
    pub name: String,
    pub topic: Topic,
    /// Whether the page folds it away.
    pub is_folded: bool,
    /// What it shows, with no full stop, and without [the orbits and the field](crate::report::wording::captions).
    /// A symbol stands between two `$`.
    pub caption: String,
    pub columns: Vec<TableColumn>,
    pub rows: Vec<Vec<TableEntry>>,
    /// What sets some rows apart.
    pub remarks: Vec<String>,
}

impl Table {
    /// Has the page fold the table away.
    pub fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    /// Names the starts of the `lineup` in the caption, and explains a fitted one.
    pub fn naming_starts(mut self, case: &Case, lineup: &Lineup) -> Self {
        self.caption += &starts::clause(case, lineup);
        self.remarks.extend(starts::fit_note(lineup).map(String::from));
        self
    }

    /// Names the starts of the `lineup`, and adds what a reader must know before ranking its theories.
    pub fn ranking(self, case: &Case, lineup: &Lineup) -> Self {
        let mut table = self.naming_starts(case, lineup);
        table.remarks.extend(starts::cautions(case, lineup).into_iter().map(String::from));
        table
    }

    /// The name of the LaTeX file that has this table alone.
    pub fn file_name(&self) -> String {
        format!("table-{}.tex", self.name)
    }

    /// The notation of each column. If one of its numbers needs a power of ten, all get one.
    pub(super) fn notations(&self) -> Vec<ColumnNotation> {
        let notation = |column: usize| {
            let needs_power = self.rows.iter().filter_map(|row| row.get(column)).any(TableEntry::needs_power);
            if needs_power { ColumnNotation::WithPower } else { ColumnNotation::WrittenOut }
        };
        (0..self.columns.len()).map(notation).collect()
    }

    /// What the marks that appear in the table mean, and its remarks.
    pub fn notes(&self) -> Vec<&str> {
        let cells = || self.rows.iter().flatten();
        let mut notes = Vec::new();
        if cells().any(|cell| matches!(cell, TableEntry::Error(error) if error.is_upper_bound)) {
            notes.push("< marks an upper bound: the reference does not resolve the error.");
        }
        if cells().any(|cell| matches!(cell, TableEntry::Error(error) if error.may_be_rounding)) {
            notes.push("† may be the theory’s rounding in double precision, not its truncation.");
        }
        if cells().any(|cell| matches!(cell, TableEntry::Missing)) {
            notes.push("n/a: the theory does not apply, or the figure is not defined for it.");
        }
        notes.extend(self.remarks.iter().map(String::as_str));
        notes
    }
}

/// A column for each heading and its unit.
pub(in crate::report) fn columns(headings_and_units: &[(&str, &'static str)]) -> Vec<TableColumn> {
    headings_and_units.iter().map(|&(heading, unit)| TableColumn::new(heading, unit)).collect()
}

/// A row of a `name` and then the `cells`.
pub(in crate::report) fn row(name: &str, cells: impl IntoIterator<Item = TableEntry>) -> Vec<TableEntry> {
    [TableEntry::Text(name.to_owned())].into_iter().chain(cells).collect()
}
