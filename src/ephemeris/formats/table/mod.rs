//! Reads a table of states as programs and spreadsheets write it.
//!
//! Lines before the first row are titles, comments, a header or units. From that row on, every
//! line must be a row, a comment, a ruled line, one of those first lines again or empty. Any other is refused.
//!
//! [`preamble`] reads the lines before the first row. Their [`header`] gives the [`columns`], which the case's keys
//! complete to a [`layout`]. With that, [`body`] reads the rows.

mod body;
mod columns;
mod fields;
mod header;
mod in_memory;
mod label;
mod layout;
mod line;
mod preamble;
mod quantity;

pub use in_memory::{Column, state_columns, time_unit_s};

use crate::ephemeris::notation::lines::check_line_lengths;
use crate::ephemeris::request::Request;
use crate::ephemeris::trajectory::Ephemeris;
use crate::text::{Error, Source};
use body::TableBody;
use preamble::Preamble;

/// The rows of the table in the `source`, in the axes of the request's frame and within its window.
pub(super) fn read(mut source: Source, request: &Request) -> Result<Ephemeris, Error> {
    check_line_lengths(&source).map_err(|error| error.hint("write one row for each time"))?;
    let axes = request.table.axes.unwrap_or(request.frame.axes);

    // Everything that needs the whole text comes first, since the text is freed as the rows are read.
    let preamble = Preamble::read(&source, request)?;
    let mut warnings = preamble.warnings.clone();
    let contradicted_claims = preamble.contradicted_claims(axes, request);
    let body = TableBody::new(&source, preamble, request)?;
    warnings.extend(body.warnings(&source, request));
    warnings.extend(contradicted_claims);

    let mut rows = body.read_rows(&mut source)?;
    request.window.require_any(&source.name, rows.iter().map(|row| row.t_s))?;
    rows.retain(|row| request.window.contains(row.t_s));

    let layout = body.layout();
    let ephemeris = Ephemeris {
        is_table: true,
        is_dated: layout.is_dated(),
        is_scaled: layout.is_scaled(),
        ..Ephemeris::new(&rows, layout.has_velocity(), warnings)
    };
    let rotation = request.frame.rotation(axes, request.frame.axes).unwrap_or_default();
    Ok(ephemeris.turned(&rotation))
}
