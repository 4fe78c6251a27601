//! Signs that a table which can be read is not whole.

use super::fields::{Delimiter, comment, is_blank, is_dashes};
use super::label::COLUMNS;
use super::layout::Layout;
use super::line::Line;
use crate::ephemeris::number;
use crate::text::{Source, counted, excerpt};

/// A warning, if rows have dashes in place of their numbers. The first row of numbers is on line `first_row`.
pub(super) fn dashed_rows<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    first_row: usize,
) -> Option<String> {
    // Above the table, a comment can be the header.
    let is_heading = |line: &Line| match comment(line.text) {
        Some(_) => line.number < first_row,
        None => !is_blank(line.text) && !line.looks_like_row(),
    };
    let above = [None].into_iter().chain(lines.clone().map(Some));
    let dashed = lines.zip(above).filter(|(line, above)| {
        is_blank(line.text) && is_dashes(line.text, above.as_ref().is_some_and(is_heading))
    });
    let numbers: Vec<_> = dashed.map(|(line, _)| line.number).collect();
    let place = match numbers[..] {
        [] => return None,
        [only] => format!("on line {only}"),
        [first, .., last] => format!("from line {first} to line {last}"),
    };
    let rows = counted(numbers.len(), "row");
    Some(format!("its file has {rows} of dashes, {place}: a row without numbers is not scored"))
}

/// A warning, if the file seems to end in the middle of a number. What is left of it would still be read.
///
/// `rows` are the last few rows, whose final values are compared in length.
pub(super) fn cut_off<'a>(
    source: &Source,
    rows: impl Iterator<Item = Line<'a>>,
    delimiter: Delimiter,
    layout: &Layout,
) -> Option<String> {
    let quantity = layout.columns.iter().position(|(index, _)| index + 1 == layout.width)?;
    let mut column: Vec<_> =
        rows.filter_map(|line| Some((line, *delimiter.split(line.text).get(layout.width - 1)?))).collect();
    let (line, last) = column.pop()?;
    let above: Vec<_> = column.into_iter().map(|(_, field)| field).collect();
    let ends_file = source.text.ends_with(line.text) && line.text.ends_with(last);
    (ends_file && above.len() >= 3 && number::is_cut_short(last, &above)).then(|| {
let (number, name, value) = (line.number, COLUMNS[quantity], excerpt(last, 40));
        format!("its file seems to be cut off: on line {number}, {name} is `{value}`, shorter than the values above it, and no line end follows")
    })
}
