//! Signs that a table which can be read is not whole.

use super::row::RowReader;
use crate::ephemeris::formats::table::fields::{is_blank, is_dashes};
use crate::ephemeris::formats::table::line::{Line, numbered_lines};
use crate::ephemeris::notation::number;
use crate::text::{Source, counted, excerpt};

/// So many rows at the end of a table show whether its last value is cut off.
pub(super) const ROWS_COMPARED: usize = 9;

/// A warning, if rows have dashes in place of their numbers. The first row of numbers is on line `first_row`.
pub(super) fn dashed_rows(source: &Source, first_row: usize) -> Option<String> {
    let is_heading = |line: Line| {
        if line.is_comment() {
            // Above the table, a comment can be the header.
            line.number < first_row
        } else {
            !is_blank(line.text) && !line.looks_like_row()
        }
    };
    let mut dashed = Vec::new();
    let mut above = None;
    for line in numbered_lines(source) {
        if is_blank(line.text) && is_dashes(line.text, above.is_some_and(is_heading)) {
            dashed.push(line.number);
        }
        above = Some(line);
    }

    let place = match dashed[..] {
        [] => return None,
        [only] => format!("on line {only}"),
        [first, .., last] => format!("from line {first} to line {last}"),
    };
    let rows = counted(dashed.len(), "row");
    Some(format!("its file has {rows} of dashes, {place}: a row without numbers is not scored"))
}

/// A warning, if the file seems to end in the middle of a number. What is left of it would still be read.
///
/// The final values of the `last_rows` are compared in length.
pub(super) fn cut_off<'a>(
    source: &Source,
    last_rows: impl Iterator<Item = Line<'a>>,
    reader: &RowReader,
) -> Option<String> {
    let layout = &reader.layout;
    // A last column that is not read does no harm.
    let column = layout.columns.iter().find(|column| column.field + 1 == layout.width)?;
    let with_final_value =
        |line: Line<'a>| Some((line, *reader.delimiter.split(line.text).get(column.field)?));
    let mut rows: Vec<_> = last_rows.filter_map(with_final_value).collect();
    let (line, last) = rows.pop()?;
    let above: Vec<_> = rows.into_iter().map(|(_, value)| value).collect();

    let ends_file = source.text.ends_with(line.text) && line.text.ends_with(last);
    let is_cut_off = ends_file && above.len() >= 3 && number::is_cut_short(last, &above);
    if !is_cut_off {
        return None;
    }
    Some(format!(
        "its file seems to be cut off: on line {}, {} is `{}`, shorter than the values above it, and no line end follows",
        line.number,
        column.quantity.label(),
        excerpt(last, 40)
    ))
}
