//! Reads a table of states as programs and spreadsheets write it.
//!
//! Lines before the first row are titles, comments, a header or units. From that row on, every
//! line must be a row, a comment or empty: nothing is skipped in silence.

mod fields;
mod header;
mod number;
mod preamble;

use super::keys::{COORDINATE, TIME};
use super::source::Source;
use super::{Error, MAX_SAMPLES, counted, excerpt, plain};
use crate::orbit::State;
use fields::{Delimiter, comment, is_blank, is_dashes};
use header::{COLUMNS, Layout};
use preamble::Start;

const LONGEST_LINE: usize = 100_000;

const NO_VELOCITY: &str = "no velocity is read from its file: if its other columns hold one, name them vx_km_s, vy_km_s and vz_km_s";

#[derive(Clone, Copy)]
struct Line<'a> {
    file: &'a str,
    number: usize,
    text: &'a str,
}

impl Line<'_> {
    fn error(&self, message: impl Into<String>) -> Error {
        Error::on_line(self.file, self.number, self.text, message)
    }
}

pub(super) struct Ephemeris {
    pub times: Vec<f64>,
    pub states: Vec<State>,
    pub has_velocity: bool,
    pub position_digits: usize,
    pub velocity_digits: Option<usize>,
    pub warnings: Vec<String>,
}

pub(super) fn parse(source: &Source) -> Result<Ephemeris, Error> {
    let numbered =
        source.text.lines().zip(1..).map(|(text, number)| Line { file: &source.name, number, text });
    if let Some(line) = numbered.clone().find(|line| line.text.len() > LONGEST_LINE) {
        return Err(line
            .error(format!("the line is longer than {LONGEST_LINE} bytes"))
            .hint("write one row for each time"));
    }
    let lines = numbered.clone().filter(|line| !is_blank(line.text));
    let Start { first, delimiter, layout, header } = preamble::read(&source.name, lines.clone())?;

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
    let mut digits = [0; 3];
    let values: Vec<_> = rows
        .clone()
        .map(|line| row(&line, delimiter, decimal, &layout, &mut digits))
        .collect::<Result<_, _>>()?;
    let has_velocity = layout.columns.len() == COLUMNS.len();
    let unread = (!has_velocity && layout.width >= COLUMNS.len()).then(|| NO_VELOCITY.into());
    let cut = cut_off(source, rows.clone().skip(values.len().saturating_sub(9)), delimiter, &layout);
    let (times, states) = without_repeats(&values, rows)?.into_iter().unzip();
    let [_, position_digits, velocity_digits] = digits;
    Ok(Ephemeris {
        times,
        states,
        has_velocity,
        position_digits,
        velocity_digits: has_velocity.then_some(velocity_digits),
        warnings: [unread, cut, dashed_rows(numbered)].into_iter().flatten().collect(),
    })
}

/// A warning, if rows have dashes in place of their numbers. Right under a header, that is a ruled line.
fn dashed_rows<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> Option<String> {
    let is_heading =
        |line: &Line| !is_blank(line.text) && comment(line.text).is_none() && !line.looks_like_row();
    let above = [None].into_iter().chain(lines.clone().map(Some));
    let dashed = lines
        .zip(above)
        .filter(|(line, above)| is_dashes(line.text) && !above.as_ref().is_some_and(is_heading));
    let numbers: Vec<_> = dashed.map(|(line, _)| line.number).collect();
    let place = match numbers[..] {
        [] => return None,
        [only] => format!("on line {only}"),
        [first, .., last] => format!("from line {first} to line {last}"),
    };
    Some(format!(
        "its file has {} of dashes, {place}: a row without numbers is not scored",
        counted(numbers.len(), "row")
    ))
}

/// A warning, if the file seems to end within the last value of its last `rows`: what is left is still a number.
fn cut_off<'a>(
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
    (ends_file && number::is_cut_short(last, &above)).then(|| {
        format!(
            "its file seems to be cut off: on line {}, {} is `{}`, shorter than the values above it, and no line end follows",
            line.number,
            COLUMNS[quantity],
            excerpt(last, 40)
        )
    })
}

/// The file's decimal mark: that of its first number which can be read in only one way.
fn decimal_mark<'a>(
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
        Some((line, field)) => Err(line
            .error(format!(
                "`{}` is ambiguous: its comma may be a decimal mark or a thousands separator",
                excerpt(field, 40)
            ))
            .hint("write decimal points and no separators")),
    }
}

/// Reads a row, and raises the `digits` of the time, the position and the velocity to its own.
fn row(
    line: &Line,
    delimiter: Delimiter,
    decimal: char,
    layout: &Layout,
    digits: &mut [usize; 3],
) -> Result<(f64, State), Error> {
    let mut fields = delimiter.split(line.text);
    if matches!(delimiter, Delimiter::Mark(mark) if line.text.trim_end_matches(' ').ends_with(mark))
        && fields.len() < layout.width
    {
        fields.resize(layout.width, "");
    }
    // With a delimiter, the last fields may be empty if they are not needed. Blanks cannot show which one is missing.
    let needed =
        layout.columns.iter().map(|(index, _)| index + 1).max().filter(|_| delimiter != Delimiter::Blanks);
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
    let mut values = [0.0; 7];
    for (quantity, &(index, factor)) in layout.columns.iter().enumerate() {
        let refuse = |cause: &str| {
            line.error(format!(
                "{} (column {}) is `{}`: {cause}",
                COLUMNS[quantity],
                index + 1,
                excerpt(fields[index], 40)
            ))
        };
        values[quantity] = factor
            * number::parse(fields[index], decimal)
                .ok_or_else(|| refuse(number::fault(fields[index], decimal)))?;
        let most = &mut digits[quantity.div_ceil(3)];
        *most = number::significant_digits(fields[index]).max(*most);
        let allowed = if quantity == 0 { TIME } else { COORDINATE };
        if !allowed.contains(&values[quantity]) {
            return Err(refuse(&format!("it is beyond the limit of ±{}", plain(*allowed.end()))));
        }
    }
    let [t, state @ ..] = values;
    Ok((t, State::from_array(state)))
}

/// Drops a row that repeats another, as where a backward and a forward run meet.
fn without_repeats<'a>(
    values: &[(f64, State)],
    lines: impl Iterator<Item = Line<'a>>,
) -> Result<Vec<(f64, State)>, Error> {
    let mut seen = rustc_hash::FxHashMap::default();
    let mut kept = Vec::with_capacity(values.len());
    for (&(t, state), line) in values.iter().zip(lines) {
        // Adding 0 turns −0 into 0.
        let (index, number) = *seen.entry((t + 0.0).to_bits()).or_insert((kept.len(), line.number));
        if index == kept.len() {
            kept.push((t, state));
        } else if kept[index].1 != state {
            let error = line.error(format!("t_s = {} has another state on line {number}", plain(t)));
            return Err(error.hint("a file holds one trajectory, with enough digits to tell its times apart"));
        }
    }
    Ok(kept)
}
