//! The columns that tie a row to a cell of a sweep: `cell`, and any of the cell's numbers that the table repeats.

use super::layout::Layout;
use super::line::Line;
use crate::ephemeris::{Cells, number};
use crate::text::{Error, excerpt, last_digit, plain};

/// A refused case writes nothing, so its `cells.csv` is as old as the table.
const STALE: &str = "if the sweep has changed, run the case without this [[external]] and its bounds to renew \
                     cells.csv, and then make the table again";

pub(super) struct CellColumns<'a> {
    cells: Cells<'a>,
    field: usize,
    /// Each number that has a column: its place among the cells' names, and its field.
    repeated: Vec<(usize, usize)>,
}

impl<'a> CellColumns<'a> {
    /// `None` unless the table has a column `cell`.
    pub fn new(layout: &Layout, cells: Cells<'a>) -> Option<Self> {
        let repeated =
            cells.names.iter().enumerate().filter_map(|(place, name)| Some((place, layout.field_of(name)?)));
        Some(Self { cells, field: layout.field_of("cell")?, repeated: repeated.collect() })
    }

    pub fn count(&self) -> usize {
        1 + self.repeated.len()
    }

    /// The cell of a row. Many programs write every column as a float, so `3.0e+00` is cell 3.
    pub fn read(&self, line: &Line, fields: &[&str], decimal: char) -> Result<u32, Error> {
        let text = |field: usize| fields.get(field).copied().unwrap_or_default();
        let refuse = |name: &str, field: usize, cause: String| {
            let (column, shown) = (field + 1, excerpt(text(field), 40));
            line.error_at(text(field), format!("{name} (column {column}) is `{shown}`, but {cause}"))
        };
        let last = self.cells.count - 1;
        let is_cell = |value: &f64| value.fract() == 0.0 && (0.0..=last as f64).contains(value);
        let cell = number::parse(text(self.field), decimal).filter(is_cell).ok_or_else(|| {
            refuse("cell", self.field, format!("this sweep has the cells 0 to {last}"))
                .hint("copy the numbers from the column `cell` of this case's cells.csv")
                .hint(STALE)
        })? as u32;

        // In a sweep over J2 all cells start from one state, so only this check can tell that the rows are another sweep's.
        let values = if self.repeated.is_empty() { Vec::new() } else { (self.cells.values)(cell as usize) };
        for (place, field, own) in
            self.repeated.iter().filter_map(|&(place, field)| Some((place, field, *values.get(place)?)))
        {
            let name = self.cells.names[place];
            let value = number::parse(text(field), decimal)
                .ok_or_else(|| refuse(name, field, "must be a number, as in cells.csv".into()))?;
            if !is_written(own, value, text(field)) {
                return Err(refuse(name, field, format!("cell {cell} of this sweep has {}", plain(own)))
                    .hint(STALE)
                    .hint("if the number is rounded, write more digits; if it means something else, rename its column"));
            }
        }
        Ok(cell)
    }
}

/// Whether `text`, which reads as `value`, is the `exact` number in single precision, or rounded to its digits.
///
/// A number with under four digits is more likely round than rounded, so it is taken to be followed by zeros.
fn is_written(exact: f64, value: f64, text: &str) -> bool {
    let digits = Some(number::significant_digits(text)).filter(|digits| *digits >= 4).unwrap_or(17) as f64;
    (value - exact).abs() <= 0.5 * last_digit(value.abs(), digits) + 1e-7 * exact.abs()
}
