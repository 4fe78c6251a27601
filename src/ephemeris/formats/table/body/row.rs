//! From one line of a table to a time and a state.

use super::cell::CellColumns;
use crate::ephemeris::formats::table::fields::Delimiter;
use crate::ephemeris::formats::table::layout::{Layout, ScaledColumn, TimeReading};
use crate::ephemeris::formats::table::line::Line;
use crate::ephemeris::formats::table::quantity::Quantity;
use crate::ephemeris::notation::number;
use crate::ephemeris::trajectory::{Digits, StateRow};
use crate::frame::{Epoch, Seconds};
use crate::orbit::State;
use crate::orbit::limits::{COORDINATE, TIME};
use crate::text::{Error, counted, excerpt, plain};

/// The advice for a value that cannot be read, in a table for a sweep.
const LEAVE_OUT: &str = "if the theory has no result for a cell, leave its rows out";

/// All that is needed to read a row.
pub(super) struct RowReader {
    pub delimiter: Delimiter,
    /// The decimal mark.
    pub decimal: char,
    pub layout: Layout,
}

impl RowReader {
    /// A reader for these `rows`, unless their decimal mark is unclear.
    pub fn new<'a>(
        rows: impl Iterator<Item = Line<'a>>,
        delimiter: Delimiter,
        layout: Layout,
    ) -> Result<Self, Error> {
        let decimal = decimal_mark(rows, delimiter, &layout)?;
        Ok(Self { delimiter, decimal, layout })
    }

    /// The row on this `line`. It has a cell if there are `cell_columns`.
    pub fn read(&self, line: &Line, cell_columns: Option<&CellColumns>) -> Result<StateRow, Error> {
        let fields = self.checked_fields(line)?;
        let mut values = [0.0; Quantity::ALL.len()];
        let mut digits = Digits::default();
        for (value, column) in values.iter_mut().zip(&self.layout.columns) {
            let text = fields[column.field];
            *value = match self.value(text, column) {
                Ok(value) => value,
                Err(cause) if cell_columns.is_some() => {
                    return Err(bad_value(line, text, column, cause).hint(LEAVE_OUT));
                }
                Err(cause) => return Err(bad_value(line, text, column, cause)),
            };
            let allowed = if column.quantity == Quantity::Time { TIME } else { COORDINATE };
            if !allowed.contains(value) {
                let cause = format!("it is beyond the limit of ±{}", plain(*allowed.end()));
                return Err(bad_value(line, text, column, &cause));
            }
            if let Some(vector) = column.quantity.vector() {
                digits.include(vector, text);
            }
        }

        let cell = match cell_columns {
            Some(columns) => Some(columns.read(line, &fields, self.decimal)?),
            None => None,
        };
        let [t_s, state @ ..] = values;
        Ok(StateRow { cell, t_s, state: State::from_array(state), digits })
    }

    /// The fields of a `line`, unless they are too many, or too few for the columns that are read.
    fn checked_fields<'a>(&self, line: &Line<'a>) -> Result<Vec<&'a str>, Error> {
        let width = self.layout.width;
        let mut fields = self.delimiter.split(line.text);
        // With a mark, the last fields may be empty if they are not needed. Blanks cannot show which one is missing.
        let mut needed = width;
        if let Delimiter::Mark(mark) = self.delimiter {
            needed = self.layout.columns.iter().map(|column| column.field + 1).max().unwrap_or(width);
            if fields.len() < width && line.text.trim_end_matches(' ').ends_with(mark) {
                fields.resize(width, "");
            }
        }
        if (needed..=width).contains(&fields.len()) {
            return Ok(fields);
        }

        let hint = if fields.len() <= width {
            "the row is cut short or wrapped, or its values run together; start the line with # if it is a comment"
        } else if self.delimiter == Delimiter::Mark(',') {
            "decimal commas need semicolons or tabs between the values"
        } else {
            "every row needs the same columns as the header or the first row"
        };
        let message = format!("the row has {}, but must have {width}", counted(fields.len(), "column"));
        Err(line.error(message).hint(hint))
    }

    /// The value of the `text` in this `column`, in km, km/s or seconds from t = 0, or why it has none.
    fn value(&self, text: &str, column: &ScaledColumn) -> Result<f64, &'static str> {
        let scaled = || match number::parse(text, self.decimal) {
            Some(value) => Ok(column.factor * value),
            None => Err(number::why_unreadable(text, self.decimal)),
        };
        if column.quantity != Quantity::Time {
            return scaled();
        }
        match &self.layout.time_reading {
            TimeReading::Elapsed => scaled(),
            TimeReading::Offset(zero) => {
                let rounded = scaled()?;
                // The offset may cancel most of the digits, so it is subtracted exactly.
                let exact = number::plain_form(text, self.decimal).and_then(|text| Seconds::parse(&text));
                Ok(exact.map_or(rounded, |exact| (exact.times(column.factor as u32) - *zero).to_f64()))
            }
            TimeReading::Dates(scale, calendar) => Ok(calendar.time_of(&Epoch::parse(text, *scale)?)),
        }
    }
}

/// The refusal, for this `cause`, of the `text` in a `column` of the `line`.
fn bad_value(line: &Line, text: &str, column: &ScaledColumn, cause: &str) -> Error {
    let name = column.quantity.label();
    line.error_at(text, format!("{name} (column {}) is `{}`: {cause}", column.field + 1, excerpt(text, 40)))
}

/// The decimal mark of the first number in the `rows` that can be read in only one way.
fn decimal_mark<'a>(
    rows: impl Iterator<Item = Line<'a>>,
    delimiter: Delimiter,
    layout: &Layout,
) -> Result<char, Error> {
    let mut first_with_comma = None;
    let mut has_point = false;
    for line in rows {
        let fields = delimiter.split(line.text);
        for &text in layout.columns.iter().filter_map(|column| fields.get(column.field)) {
            if let Some(mark) = number::decimal_mark(text) {
                return Ok(mark);
            }
            if first_with_comma.is_none() && text.contains(',') {
                first_with_comma = Some((line, text));
            }
            has_point = has_point || text.contains('.');
        }
    }

    let Some((line, text)) = first_with_comma else { return Ok('.') };
    if delimiter == Delimiter::Mark(';') && !has_point {
        return Ok(',');
    }
    let cause = "is ambiguous: its comma may be a decimal mark or a thousands separator";
    let error = line.error_at(text, format!("`{}` {cause}", excerpt(text, 40)));
    Err(error.hint("write decimal points and no separators"))
}
