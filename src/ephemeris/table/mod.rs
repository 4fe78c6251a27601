//! Reads a table of states as programs and spreadsheets write it.
//!
//! Lines before the first row are titles, comments, a header or units. From that row on, every
//! line must be a row, a comment, a ruled line, the header again or empty. Any other is refused.

mod damage;
mod fields;
mod header;
mod line;
mod number;
mod preamble;
mod rows;

use super::Ephemeris;
use crate::orbit::limits::MAX_SAMPLES;
use crate::text::{Error, Source};
use damage::{cut_off, dashed_rows};
use fields::{comment, is_blank};
use header::COLUMNS;
use line::Line;
use preamble::Preamble;
use rows::{decimal_mark, row, without_repeats};

const LONGEST_LINE: usize = 100_000;

const NO_VELOCITY: &str = "no velocity is read from its file: if its other columns hold one, name them vx_km_s, vy_km_s and vz_km_s";

pub(super) fn parse(source: &Source) -> Result<Ephemeris, Error> {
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
    if let Some(extra) = rows.clone().nth(MAX_SAMPLES) {
        return Err(
            extra.error(format!("the ephemeris has more rows than the limit of {MAX_SAMPLES} samples"))
        );
    }
    let decimal = decimal_mark(rows.clone(), delimiter, &layout)?;
    let values: Vec<_> =
        rows.clone().map(|line| row(&line, delimiter, decimal, &layout)).collect::<Result<_, _>>()?;
    let has_velocity = layout.columns.len() == COLUMNS.len();
    let unread = (!has_velocity && layout.width >= COLUMNS.len()).then(|| NO_VELOCITY.into());
    let cut = cut_off(source, rows.clone().skip(values.len().saturating_sub(9)), delimiter, &layout);
    let dashed = rows.clone().next().and_then(|first| dashed_rows(numbered, first.number));
    let rows = without_repeats(values, rows)?;
    Ok(Ephemeris {
        times: rows.iter().map(|row| row.t_s).collect(),
        states: rows.iter().map(|row| row.state).collect(),
        has_velocity,
        digits: rows.iter().map(|row| row.digits).collect(),
        warnings: [unread, cut, dashed].into_iter().flatten().collect(),
    })
}
