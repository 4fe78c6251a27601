//! The lines above the first row other than the header: units, titles, and what is only mistaken for a title.

use super::find_columns::FoundColumns;
use super::{FirstRow, NAME_THEM};
use crate::ephemeris::formats::table::header::HeaderLine;
use crate::ephemeris::formats::table::layout::Layout;
use crate::ephemeris::formats::table::line::Line;
use crate::ephemeris::notation::number;
use crate::text::Error;

/// Gives the `found` columns the units on any line `above` the first `row`, and refuses a line that is a damaged row.
///
/// Returns the lines that are neither the header nor units.
pub(super) fn take_units_and_check<'a>(
    above: &[Line<'a>],
    row: &FirstRow,
    found: &mut FoundColumns,
) -> Result<Vec<Line<'a>>, Error> {
    let mut titles = Vec::new();
    for (index, line) in above.iter().enumerate() {
        if Some(index) == found.header_index {
            continue;
        }
        // With no header, every line counts as below it.
        let is_below_header = found.header_index.is_none_or(|header| index > header);
        if is_below_header && let Some(sizes) = found.columns.units_on(line.content()) {
            found.columns.set_units(&sizes);
            continue;
        }
        if !line.is_comment() {
            check_title(line, is_below_header, row, found)?;
        }
        titles.push(*line);
    }
    Ok(titles)
}

/// Refuses a `line` above the first `row` that is more likely a row, a header or units than a title.
fn check_title(
    line: &Line,
    is_below_header: bool,
    row: &FirstRow,
    found: &FoundColumns,
) -> Result<(), Error> {
    let has_header = found.header_index.is_some();
    let fields = row.delimiter.split(line.text);
    let numbers =
        fields.iter().filter(|field| number::is_numeric(field) || field.eq_ignore_ascii_case("nan")).count();

    if is_below_header && (has_header || numbers == fields.len()) {
        let mut error = line.error("this line is not a row of numbers, nor of units that are known");
        if line.lone_integer().is_some() {
            error = error.hint("if it counts the rows, it is wrong: the file may be cut short");
        }
        return Err(error.hint(
            "start it with # if it is a comment; if it holds units, they must then be stated under [[external]]",
        ));
    }
    if fields.len() != row.fields.len() {
        return Ok(());
    }
    if 2 * numbers >= fields.len() {
        return Err(line
            .error("a row of numbers stands before the header")
            .hint("start it with # if it is a comment"));
    }

    // Between blanks, a title can have as many words as the table has columns. A row starts with its time.
    let starts_with_time = fields.first().is_some_and(|field| number::is_numeric(field));
    let is_prose = row.delimiter.is_blanks()
        && HeaderLine::new(line.text).known == 0
        && numbers <= 1
        && !starts_with_time;
    if has_header || is_prose {
        return Ok(());
    }
    let mut error = line.error("this is a damaged row, or a header whose names are not known");
    if !found.are_stated {
        error = error.hint(NAME_THEM);
    }
    Err(error.hint("start it with # if it is a title"))
}

/// Whether the `line` is a whole header that says something else than the `layout`.
pub(in crate::ephemeris::formats::table) fn is_other_header(line: &Line, layout: &Layout) -> bool {
    let header = HeaderLine::new(line.content());
    if !header.is_plausible(layout.width) {
        return false;
    }
    let is_comment = true;
    let Ok(columns) = header.columns_for(layout.width, is_comment) else { return false };
    columns.width == layout.width && layout.differs_from(&columns)
}

/// A warning, if one of the `titles` looks like a header and was not followed. `is_order_assumed` if nothing names the columns.
pub(super) fn unread_header(titles: &[Line], layout: &Layout, is_order_assumed: bool) -> Option<String> {
    if let Some(line) = titles.iter().find(|line| is_other_header(line, layout)) {
        return Some(format!(
            "line {} of its file gives other columns or units than those that are read: check which is right",
            line.number
        ));
    }
    if !is_order_assumed {
        return None;
    }
    let last_number = titles.last()?.number;
    let looks_like_header = |line: &&Line| {
        HeaderLine::new(line.content()).known >= 3
            || (line.number == last_number && HeaderLine::of_width(line.content(), layout.width).is_some())
    };
    let line = titles.iter().rfind(looks_like_header)?;
    Some(format!(
        "line {} of its file looks like a header, but is not understood, so the columns are read as t, x, y and z in s and km: to confirm or change that, {NAME_THEM}",
        line.number
    ))
}
