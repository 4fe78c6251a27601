//! Reads a table of states as programs and spreadsheets write it.
//!
//! Lines before the first row are titles, comments, a header or units. From that row on, every
//! line must be a row, a comment, a ruled line, the header again or empty. Any other is refused.

mod cell;
mod damage;
mod fields;
mod header;
mod line;
mod number;
mod preamble;
mod rows;

use super::{Cells, Ephemeris};
use crate::orbit::limits::MAX_SAMPLES;
use crate::text::{Error, Source};
use cell::CellColumns;
use damage::{cut_off, dashed_rows};
use fields::{comment, is_blank};
use header::COLUMNS;
use line::Line;
use preamble::Preamble;
use rows::{decimal_mark, row, without_repeats};

const LONGEST_LINE: usize = 100_000;

/// The most rows of all cells together. With 17 digits, the limit on the file's size comes first.
const MAX_ROWS_OF_CELLS: usize = 5_000_000;

const NO_VELOCITY: &str = "no velocity is read from its file: if its other columns hold one, name them vx_km_s, vy_km_s and vz_km_s";

pub(super) fn parse(source: &Source, cells: Option<Cells>) -> Result<Ephemeris, Error> {
    let numbered =
        source.text.lines().zip(1..).map(|(text, number)| Line { file: &source.name, number, text });
    if let Some(line) = numbered.clone().find(|line| line.text.len() > LONGEST_LINE) {
        return Err(line
            .error(format!("the line is longer than {LONGEST_LINE} bytes"))
            .hint("write one row for each time"));
    }
    let lines = numbered.clone().filter(|line| !is_blank(line.text));
    let Preamble { first, delimiter, layout, header } = preamble::read(&source.name, lines.clone())?;

    // A header may return on every page, and where two files were joined.
    let repeats_header = |line: &Line| {
        header.is_some_and(|header| header.text.trim() == line.text.trim_start_matches('\u{feff}').trim())
    };
    let rows = lines.skip(first).filter(|line| comment(line.text).is_none() && !repeats_header(line));
    let cell_columns = cells.and_then(|cells| CellColumns::new(&layout, cells));
    let most = if cell_columns.is_some() { MAX_ROWS_OF_CELLS } else { MAX_SAMPLES };
    if let Some(extra) = rows.clone().nth(most) {
        return Err(extra.error(format!("the ephemeris has more rows than the limit of {most} samples")));
    }
    let decimal = decimal_mark(rows.clone(), delimiter, &layout)?;
    let values: Vec<_> = rows
        .clone()
        .map(|line| row(&line, delimiter, decimal, &layout, cell_columns.as_ref()))
        .collect::<Result<_, _>>()?;
    let has_velocity = layout.columns.len() == COLUMNS.len();
    let unread = (!has_velocity
        && layout.width - cell_columns.as_ref().map_or(0, CellColumns::count) >= COLUMNS.len())
    .then(|| NO_VELOCITY.into());
    let cut = cut_off(source, rows.clone().skip(values.len().saturating_sub(9)), delimiter, &layout);
    let dashed = rows.clone().next().and_then(|first| dashed_rows(numbered, first.number));
    let mut rows = without_repeats(values, rows)?;
    rows.sort_by_key(|row| row.cell);
    Ok(Ephemeris {
        times: rows.iter().map(|row| row.t_s).collect(),
        states: rows.iter().map(|row| row.state).collect(),
        has_velocity,
        digits: rows.iter().map(|row| row.digits).collect(),
        cells: rows.iter().filter_map(|row| row.cell).collect(),
        warnings: [unread, cut, dashed].into_iter().flatten().collect(),
    })
}
