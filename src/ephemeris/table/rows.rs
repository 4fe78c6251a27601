//! From the rows of a table to times and states.

use super::cell::CellColumns;
use super::fields::Delimiter;
use super::label::COLUMNS;
use super::layout::{Clock, Layout};
use super::line::Line;
use crate::ephemeris::{Digits, Row, number};
use crate::frame::{Epoch, Seconds};
use crate::orbit::State;
use crate::orbit::limits::{COORDINATE, TIME};
use crate::sequence::median;
use crate::text::{Error, counted, excerpt, plain};

const LEAVE_OUT: &str = "if the theory has no result for a cell, leave its rows out";

/// The file's decimal mark: that of its first number which can be read in only one way.
pub(super) fn decimal_mark<'a>(
    rows: impl Iterator<Item = Line<'a>>,
    delimiter: Delimiter,
    layout: &Layout,
) -> Result<char, Error> {
    let (mut comma, mut point) = (None, false);
    for line in rows {
        let fields = delimiter.split(line.text);
        for field in layout.columns.iter().filter_map(|(index, _)| fields.get(*index)) {
            if let Some(mark) = number::decimal_mark(field) {
                return Ok(mark);
            }
            comma = comma.or(field.contains(',').then_some((line, *field)));
            point |= field.contains('.');
        }
    }
    match comma {
        None => Ok('.'),
        Some(_) if delimiter == Delimiter::Mark(';') && !point => Ok(','),
        Some((line, field)) => {
            let cause = "is ambiguous: its comma may be a decimal mark or a thousands separator";
            let error = line.error_at(field, format!("`{}` {cause}", excerpt(field, 40)));
            Err(error.hint("write decimal points and no separators"))
        }
    }
}

/// The seconds from t = 0 of a `field` whose unit has `factor` seconds, or why it has none.
fn time(field: &str, decimal: char, factor: f64, clock: Clock) -> Result<f64, &'static str> {
    let value = || number::parse(field, decimal).ok_or_else(|| number::fault(field, decimal));
    match clock {
        Clock::Elapsed => Ok(factor * value()?),
        Clock::Offset(zero) => {
            let rounded = factor * value()?;
            let exact = number::plain_form(field, decimal).and_then(|text| Seconds::parse(&text));
            Ok(exact.map_or(rounded, |exact| (exact.times(factor as u32) - zero).to_f64()))
        }
        Clock::Dates(scale, calendar) => Ok(calendar.time_of(&Epoch::parse(field, scale)?)),
    }
}

pub(super) fn row(
    line: &Line,
    delimiter: Delimiter,
    decimal: char,
    layout: &Layout,
    cell_columns: Option<&CellColumns>,
) -> Result<Row, Error> {
    let mut fields = delimiter.split(line.text);
    if matches!(delimiter, Delimiter::Mark(mark) if line.text.trim_end_matches(' ').ends_with(mark))
        && fields.len() < layout.width
    {
        fields.resize(layout.width, "");
    }
    // With a delimiter, the last fields may be empty if they are not needed. Blanks cannot show which one is missing.
    let needed = layout.columns.iter().map(|(index, _)| index + 1).max().filter(|_| !delimiter.is_blanks());
    if !(needed.unwrap_or(layout.width)..=layout.width).contains(&fields.len()) {
        let hint = match (delimiter, fields.len() > layout.width) {
            (Delimiter::Mark(','), true) => "decimal commas need semicolons or tabs between the values",
            (_, true) => "every row needs the same columns as the header or the first row",
            (_, false) => {
                "the row is cut short or wrapped, or its values run together; start the line with # if it is a comment"
            }
        };
        return Err(line
            .error(format!("the row has {}, but must have {}", counted(fields.len(), "column"), layout.width))
            .hint(hint));
    }
    let (mut values, mut digits) = ([0.0; 7], Digits::default());
    for (quantity, &(index, factor)) in layout.columns.iter().enumerate() {
        let (field, name) = (fields[index], COLUMNS[quantity]);
        let refuse = |cause: &str| {
            let (column, shown) = (index + 1, excerpt(field, 40));
            line.error_at(field, format!("{name} (column {column}) is `{shown}`: {cause}"))
        };
        let value = match quantity.checked_sub(1) {
            None => time(field, decimal, factor, layout.clock),
            Some(component) => {
                digits.include(component, field);
                number::parse(field, decimal)
                    .map(|value| factor * value)
                    .ok_or_else(|| number::fault(field, decimal))
            }
        };
        values[quantity] = value.map_err(|cause| refuse(cause).hints(cell_columns.map(|_| LEAVE_OUT)))?;
        let allowed = if quantity == 0 { TIME } else { COORDINATE };
        if !allowed.contains(&values[quantity]) {
            return Err(refuse(&format!("it is beyond the limit of ±{}", plain(*allowed.end()))));
        }
    }
    let [t_s, state @ ..] = values;
    let cell = cell_columns.map(|columns| columns.read(line, &fields, decimal)).transpose()?;
    Ok(Row { cell, t_s, state: State::from_array(state), digits })
}

/// The error for a `row` on this `line` whose time has another state on the `earlier` line.
pub(super) fn second_state(row: &Row, line: &Line, earlier: u32) -> Error {
    let error = line.error(format!("t_s = {} has another state on line {earlier}", plain(row.t_s)));
    match row.cell {
        Some(cell) => error
            .hint(format!("cell {cell} needs one trajectory, with enough digits to tell its times apart")),
        None => error
            .hint("a file holds one trajectory, with enough digits to tell its times apart")
            .hint("to score one for each cell, the case needs a [sweep], and the header a column `cell`"),
    }
}

/// Whether the velocities of the `rows` are per `unit` seconds and not per second.
///
/// The two are at least sixty times apart, so the distance between successive rows tells.
pub(super) fn is_speed_per(unit: f64, rows: &[Row]) -> bool {
    let ratios = rows.windows(2).filter(|pair| pair[0].cell == pair[1].cell).map(|pair| {
        let chord = (pair[1].state.position_km - pair[0].state.position_km).norm();
        pair[0].state.velocity_km_s.norm() * (pair[1].t_s - pair[0].t_s).abs() / chord
    });
    median(ratios.filter(|ratio| ratio.is_finite())).is_some_and(|ratio| ratio > unit.sqrt())
}
