//! The columns that tie a row to a cell of a sweep: `cell`, and any of the cell's numbers that the table repeats.

use crate::ephemeris::formats::table::layout::Layout;
use crate::ephemeris::formats::table::line::Line;
use crate::ephemeris::notation::number;
use crate::ephemeris::request::SweepCells;
use crate::text::{Error, excerpt, last_digit, plain};

/// The advice for a table of another sweep. A refused case writes nothing, so its `cells.csv` is as old as the table.
const STALE: &str = "if the sweep has changed, run the case without this [[external]] and its bounds to renew \
                     cells.csv, and then make the table again";

/// The columns of a table that tell a row's cell.
pub(super) struct CellColumns<'a> {
    cells: SweepCells<'a>,
    /// The field of the column `cell`.
    field: usize,
    /// The places among the names of [`SweepCells`] of the numbers that the table repeats.
    repeated: Vec<usize>,
    /// The field of each of those.
    repeated_fields: Vec<usize>,
}

impl<'a> CellColumns<'a> {
    /// `None` unless the table has a column `cell`.
    pub fn new(layout: &Layout, cells: SweepCells<'a>) -> Option<Self> {
        let field = layout.field_named("cell")?;
        let names = cells.names.iter().enumerate();
        let (repeated, repeated_fields) =
            names.filter_map(|(index, name)| Some((index, layout.field_named(name)?))).unzip();
        Some(Self { cells, field, repeated, repeated_fields })
    }

    /// How many columns these are, with `cell` itself.
    pub fn count(&self) -> usize {
        1 + self.repeated.len()
    }

    /// The cell of the row that has these `fields`. Many programs write every column as a float, so `3.0e+00` is cell 3.
    pub fn read(&self, line: &Line, fields: &[&str], decimal: char) -> Result<u32, Error> {
        let last = self.cells.count - 1;
        let is_cell = |value: &f64| value.fract() == 0.0 && (0.0..=last as f64).contains(value);
        let text = text_of(fields, self.field);
        let Some(cell) = number::parse(text, decimal).filter(is_cell) else {
            return Err(refusal(
                line,
                "cell",
                self.field,
                text,
                &format!("this sweep has the cells 0 to {last}"),
            )
            .hint("copy the numbers from the column `cell` of this case's cells.csv")
            .hint(STALE));
        };
        let cell = cell as u32;
        if !self.repeated.is_empty() {
            self.check_repeated(cell, line, fields, decimal)?;
        }
        Ok(cell)
    }

    /// Refuses a row whose numbers are not those of its `cell`.
    ///
    /// In a sweep over J2 all cells start from one state, so only this check can tell that the rows are another sweep's.
    fn check_repeated(&self, cell: u32, line: &Line, fields: &[&str], decimal: char) -> Result<(), Error> {
        let values = (self.cells.values)(cell as usize, &self.repeated);
        for ((&index, &field), exact) in self.repeated.iter().zip(&self.repeated_fields).zip(values) {
            let name = self.cells.names[index];
            let text = text_of(fields, field);
            let Some(value) = number::parse(text, decimal) else {
                return Err(refusal(line, name, field, text, "must be a number, as in cells.csv"));
            };
            if !is_rounding_of(exact, value, text) {
                let cause = format!("cell {cell} of this sweep has {}", plain(exact));
                return Err(refusal(line, name, field, text, &cause)
                    .hint(STALE)
                    .hint("if the number is rounded, write more digits; if it means something else, rename its column"));
            }
        }
        Ok(())
    }
}

/// The text in this `field`, which is empty if the row ends before it.
fn text_of<'a>(fields: &[&'a str], field: usize) -> &'a str {
    fields.get(field).copied().unwrap_or_default()
}

/// The refusal of the `text` in the `field` that holds the number `name`. The `cause` follows "but".
fn refusal(line: &Line, name: &str, field: usize, text: &str, cause: &str) -> Error {
    line.error_at(text, format!("{name} (column {}) is `{}`, but {cause}", field + 1, excerpt(text, 40)))
}

/// Whether `text`, which reads as `value`, is the `exact` number in single precision, or rounded to its digits.
///
/// A number with under four digits is more likely round than rounded, so it is taken to be followed by zeros.
fn is_rounding_of(exact: f64, value: f64, text: &str) -> bool {
    let digits = match number::significant_digits(text) {
        0..4 => 17,
        digits => digits,
    };
    (value - exact).abs() <= 0.5 * last_digit(value.abs(), digits as f64) + 1e-7 * exact.abs()
}
