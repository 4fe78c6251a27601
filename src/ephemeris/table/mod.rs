//! Reads a table of states as programs and spreadsheets write it.
//!
//! Lines before the first row are titles, comments, a header or units. From that row on, every
//! line must be a row, a comment, a ruled line, one of those first lines again or empty. Any other is refused.

mod cell;
mod claims;
mod damage;
mod dates;
mod ecsv;
mod fields;
mod header;
mod label;
mod labelled;
mod layout;
mod line;
mod preamble;
mod rows;

use super::rows::Rows;
use super::{Ephemeris, Request, dated, outside_window};
use crate::frame::Epoch;
use crate::orbit::limits::{MAX_ROWS_OF_CELLS, MAX_SAMPLES};
use crate::text::{Error, Source};
use cell::CellColumns;
use damage::{cut_off, dashed_rows};
use fields::{comment, is_blank};
use label::COLUMNS;
pub use labelled::{Column, state_columns, time_unit_s};
use layout::Clock;
use line::Line;
use preamble::Preamble;
use rows::{decimal_mark, is_speed_per, row, second_state};

const NO_VELOCITY: &str = "no velocity is read from its file: if its other columns hold one, name them vx, vy and vz, in its header or in `columns`, with their unit";

/// A line's text, without what may differ where it is repeated.
fn bare(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim()
}

pub(super) fn parse(mut source: Source, request: &Request) -> Result<Ephemeris, Error> {
    let numbered =
        source.text.lines().zip(1..).map(|(text, number)| Line { file: &source.name, number, text });
    dated::check_line_lengths(&source).map_err(|error| error.hint("write one row for each time"))?;
    let lines = numbered.clone().filter(|line| !is_blank(line.text));
    let Preamble { first, delimiter, mut layout, header, titles } =
        preamble::read(&source.name, lines.clone(), request)?;

    // A header may return with its titles and units on every page, and where two files were joined.
    let above: rustc_hash::FxHashSet<_> = titles.iter().map(|line| bare(line.text).to_owned()).collect();
    let header = header.map(|line| bare(line.text).to_owned());
    let is_repeated = |line: &Line| {
        let text = bare(line.text);
        above.contains(text)
            || header.as_ref().is_some_and(|header| header.split_whitespace().eq(text.split_whitespace()))
    };
    let first_number = lines.clone().nth(first).map_or(0, |line| line.number);
    let body = lines.skip(first).filter(|line| !is_repeated(line));
    if let Some(line) =
        body.clone().find(|line| comment(line.text).is_some() && preamble::is_other_header(line, &layout))
    {
        return Err(line
            .error("this comment gives other columns or units than the rows above it have")
            .hint("put each table in a file of its own"));
    }
    let is_row = |line: &Line| {
        line.number >= first_number
            && !is_blank(line.text)
            && !is_repeated(line)
            && comment(line.text).is_none()
    };
    let rows = numbered.clone().filter(is_row);
    let cell_columns = request.cells.and_then(|cells| CellColumns::new(&layout, cells));
    let most = if cell_columns.is_some() { MAX_ROWS_OF_CELLS } else { MAX_SAMPLES };
    let count = rows.clone().count();
    if count > most
        && let Some(extra) = rows.clone().nth(most)
    {
        return Err(extra.error(format!("the ephemeris has more rows than the limit of {most} samples")));
    }
    let decimal = decimal_mark(rows.clone(), delimiter, &layout)?;

    let has_velocity = layout.columns.len() == COLUMNS.len();
    let spare = layout.width - cell_columns.as_ref().map_or(0, CellColumns::count);
    let unread = (!has_velocity && spare >= COLUMNS.len() && request.table.columns.is_none())
        .then(|| NO_VELOCITY.into());
    let cut = cut_off(&source, rows.clone().skip(count.saturating_sub(9)), delimiter, &layout);
    let dashed = rows.clone().next().and_then(|first| dashed_rows(numbered, first.number));
    let mut warnings = std::mem::take(&mut layout.warnings);
    warnings.extend([unread, cut, dashed].into_iter().flatten());
    let is_dated = matches!(layout.clock, Clock::Dates(..));
    if let Clock::Dates(scale, _) = layout.clock {
        let warning = |line: Line| {
            Epoch::parse(delimiter.split(line.text).get(layout.columns[0].0)?, scale).ok()?.warning()
        };
        warnings.extend(rows.clone().find_map(warning).map(|warning| format!("its date {warning}")));
    } else {
        let ends = rows.clone().take(1).chain(rows.clone().skip(1).last());
        warnings.extend(dates::contradicted(ends, (delimiter, decimal), &layout, request));
    }
    let axes = request.table.axes.unwrap_or(request.frame.axes);
    let of_position = layout.labels.get(layout.columns[1].0).map(String::as_str);
    let texts = of_position.into_iter().chain(titles.iter().map(|line| line.text));
    warnings.extend(claims::contradicted(texts, axes, request));

    let mut rows = Rows::with_capacity(count);
    line::consume(&mut source, |line| {
        if !is_row(line) {
            return Ok(());
        }
        let row = row(line, delimiter, decimal, &layout, cell_columns.as_ref())?;
        rows.add(row, line.number).map_err(|earlier| second_state(&row, line, earlier))
    })?;
    let mut rows = rows.by_cell();
    if let Some(unit) = layout.speeds_may_be_per.filter(|unit| is_speed_per(*unit, &rows)) {
        rows.iter_mut().for_each(|row| row.state.velocity_km_s /= unit);
    }
    if !rows.iter().any(|row| request.window.contains(row.t_s)) {
        return Err(outside_window(&source.name, rows.iter().map(|row| row.t_s)));
    }
    rows.retain(|row| request.window.contains(row.t_s));
    let rotation = request.frame.rotation(axes, request.frame.axes).unwrap_or_default();
    let is_scaled = layout.columns.iter().any(|(_, factor)| *factor != 1.0);
    Ok(Ephemeris { is_table: true, is_dated, is_scaled, ..Ephemeris::new(&rows, has_velocity, warnings) }
        .turned(&rotation))
}
