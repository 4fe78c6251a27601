//! Finds the header among the lines above the first row, and the columns that it or the case gives.

use super::{FirstRow, NAME_THEM};
use crate::ephemeris::formats::table::columns::Columns;
use crate::ephemeris::formats::table::fields::{are_default_names, leading_empty};
use crate::ephemeris::formats::table::header::HeaderLine;
use crate::ephemeris::formats::table::line::Line;
use crate::ephemeris::formats::table::quantity::Quantity;
use crate::ephemeris::notation::number;
use crate::text::{Error, counted};

/// A table's columns, and where they come from.
pub(super) struct FoundColumns {
    pub columns: Columns,
    /// The index of the header among the lines above the first row, if there is one.
    pub header_index: Option<usize>,
    /// Whether the case states the columns.
    pub are_stated: bool,
    /// The warning for a header that disagrees with the case.
    pub warning: Option<String>,
}

/// The columns that the case gives these `names`, with the labels and units of any header `above` the first `row`.
pub(super) fn from_case(above: &[Line], row: &FirstRow, names: &[&str]) -> Result<FoundColumns, Error> {
    let width = row.fields.len();
    if width != names.len() {
        let message =
            format!("the row has {}, but `columns` names {}", counted(width, "column"), names.len());
        return Err(row
            .line
            .error(message)
            .hint("name every column, with \"-\" for one that is to be ignored"));
    }
    let columns = Columns::stated(names);

    // The header is the line that names the most quantities, or else the last line above any units.
    let last_above_units = above.iter().rposition(|line| columns.units_on(line.content()).is_none());
    let could_be_names = |line: &Line| {
        let fields = row.delimiter.split(line.text);
        let starts_with_number = fields.first().is_some_and(|field| number::is_numeric(field));
        !starts_with_number || are_default_names(&fields)
    };
    let candidates = above.iter().enumerate().filter_map(|(index, line)| {
        let header = HeaderLine::of_width(line.content(), width)?;
        let may_be_header = header.known >= 2 || (Some(index) == last_above_units && could_be_names(line));
        may_be_header.then_some((index, header))
    });
    let best = candidates.max_by_key(|(index, header)| (header.known, !above[*index].is_comment()));

    let mut found = FoundColumns { columns, header_index: None, are_stated: true, warning: None };
    if let Some((index, header)) = best {
        found.header_index = Some(index);
        found.warning = header.apply_to(&mut found.columns);
    }
    Ok(found)
}

/// The columns that a header `above` the first `row` gives, or else those of the documented order.
pub(super) fn from_table(above: &[Line], row: &FirstRow) -> Result<FoundColumns, Error> {
    let width = row.fields.len();
    // Take the line that names the most quantities, and of equals the last. Take a comment only if no other line serves.
    let headers = above.iter().map(|line| HeaderLine::new(line.content())).enumerate();
    let best = headers
        .filter(|(_, header)| header.is_plausible(width))
        .max_by_key(|(index, header)| (!above[*index].is_comment(), header.known));

    let (mut columns, header_index) = match best {
        Some((index, header)) => {
            let line = &above[index];
            let columns = header.columns_for(width, line.is_comment());
            (columns.map_err(|message| line.error(message).hint(NAME_THEM))?, Some(index))
        }
        None => {
            // A line of default names says nothing of the quantities, but shows any index columns before them.
            let index = above.iter().position(|line| are_default_names(&row.delimiter.split(line.text)));
            let telling_line = index.map_or(row.line, |index| above[index]);
            (in_documented_order(&row.delimiter.split(telling_line.text), &row.line)?, index)
        }
    };

    // R quotes the name of each row, and gives that column no heading.
    if width == columns.width + 1 && row.line.text.starts_with("\"1\"") {
        columns.skip_row_name();
    }
    Ok(FoundColumns { columns, header_index, are_stated: false, warning: None })
}

/// The columns of a table without known names, whose lines have such `fields`. An error points at the `first_row`.
fn in_documented_order(fields: &[&str], first_row: &Line) -> Result<Columns, Error> {
    let skipped = leading_empty(fields);
    let count = fields.len() - skipped;
    let fits = |count: usize| count == Quantity::REQUIRED.len() || count == Quantity::ALL.len();
    if fits(count) {
        return Ok(Columns::documented(skipped, fields.len()));
    }

    let mut error = first_row.error(format!(
        "the file has no header whose names are known, so it must have 4 or 7 columns, but has {count}"
    ));
    if count < Quantity::ALL.len() {
        error = error.hint(
            "if its rows are wrapped over several lines, as Fortran’s `print *` does, write each on one line",
        );
    }
    if count >= Quantity::REQUIRED.len() {
        error = error.hint(NAME_THEM);
    }
    let has_one_more = count > 0 && fits(count - 1);
    if has_one_more {
        error = error.hint(
            "a table for a sweep needs a header that names its column `cell`, or \"cell\" in `columns`",
        );
    }
    Err(error)
}
