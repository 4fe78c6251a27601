//! The Planetary Data System's SHADR table: a header row, and then rows `n, m, C, S, …`.
//!
//! The header has the radius in km, μ in km³/s², its uncertainty, the degree, the order, a flag for the normalisation,
//! and a reference longitude and latitude. A label may stand before it.

use super::{GravityFormat, Header, Row, normalisation_flag, parse, real_number, whole_number};
use crate::text::{Error, Line};

fn fields<'a>(line: &Line<'a>) -> impl Iterator<Item = &'a str> {
    let is_separator = |c: char| c == ',' || c.is_whitespace();
    line.text.split(is_separator).filter(|field| !field.is_empty())
}

pub(super) fn is_header(line: &Line) -> bool {
    let numbers: Option<Vec<_>> = fields(line).take(6).map(parse).collect();
    match numbers.as_deref() {
        Some([_, _, _, degree, order, flag]) => {
            *degree >= 2.0 && [degree, order, flag].iter().all(|number| number.fract() == 0.0)
        }
        _ => false,
    }
}

/// The header on a `line` that [is one](is_header).
pub(super) fn header(line: &Line) -> Result<Header, Error> {
    let [radius, mu, _, degree, _, flag, ..] = fields(line).collect::<Vec<_>>()[..] else {
        return Err(line.error("the header has too few numbers"));
    };
    Ok(Header {
        format: GravityFormat::Shadr,
        last_line: line.number,
        name: None,
        tide_system: None,
        mu_km3_s2: real_number(line, mu, "μ")?,
        radius_km: real_number(line, radius, "the radius")?,
        degree: whole_number(line, degree, "the degree")?,
        is_normalised: normalisation_flag(line, flag)?,
    })
}

pub(super) fn row(line: &Line) -> Result<Option<Row>, Error> {
    // A spreadsheet writes an empty row as its commas.
    if fields(line).next().is_none() {
        return Ok(None);
    }
    if line.text.contains(',') {
        // An empty field must not let the next take its place.
        Row::of_fields(line, line.text.split(',').map(str::trim)).map(Some)
    } else {
        Row::of_fields(line, fields(line)).map(Some)
    }
}
