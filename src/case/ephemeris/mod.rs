//! Reads a table of states as programs and spreadsheets write it.
//!
//! Lines before the first row are titles, comments, a header or units. From that row on, every
//! line must be a row, a comment or empty: nothing is skipped in silence.

mod fields;
mod header;
mod number;

use super::keys::{COORDINATE, TIME};
use super::source::Source;
use super::{Error, MAX_SAMPLES, excerpt, plain};
use crate::orbit::State;
use fields::{Delimiter, comment, is_blank};
use header::{COLUMNS, Header, Layout, default_names};

const ORDER: &str = "name the columns t_s, x_km, y_km, z_km and optionally vx_km_s, vy_km_s, vz_km_s, or give just those, in that order, with no header";

/// The most lines that may stand before the first row.
const PREAMBLE: usize = 10_000;
const LONGEST_LINE: usize = 100_000;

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

    /// The text, without the mark if it is a comment.
    fn content(&self) -> &str {
        comment(self.text).unwrap_or(self.text)
    }

    /// Whether numbers make up at least half of the line, as they do even in a damaged row.
    fn looks_like_row(&self) -> bool {
        let (delimiter, numbers) = Delimiter::of_row(self.text);
        let filled = delimiter.split(self.text).into_iter().filter(|field| !field.is_empty()).count();
        let is_names = default_names(&delimiter.split(self.text)).is_some();
        comment(self.text).is_none() && !is_names && numbers >= 2 && (numbers >= 7 || 2 * numbers >= filled)
    }
}

/// The times, the states, and whether they have velocities.
pub(super) fn parse(source: &Source) -> Result<(Vec<f64>, Vec<State>, bool), Error> {
    let numbered =
        source.text.lines().zip(1..).map(|(text, number)| Line { file: &source.name, number, text });
    if let Some(line) = numbered.clone().find(|line| line.text.len() > LONGEST_LINE) {
        return Err(line
            .error(format!("the line is longer than {LONGEST_LINE} bytes"))
            .hint("write one row for each time"));
    }
    let lines = numbered.filter(|line| !is_blank(line.text));
    let head: Vec<_> = lines.clone().take(PREAMBLE).collect();
    let no_rows = || Error::in_file(&source.name, "the file has no row of numbers").hint(ORDER);

    // A title can be mostly numbers, such as a date, so a full header soon after it outranks it.
    let first_numbers = head.iter().position(Line::looks_like_row).ok_or_else(no_rows)?;
    let is_header = |line: &Line| Header::new(line.content()).layout().is_ok();
    let after_header = match head[..first_numbers].iter().any(is_header) {
        true => 0,
        false => head
            .iter()
            .take(first_numbers + 4)
            .position(|line| comment(line.text).is_none() && is_header(line))
            .unwrap_or(0),
    };
    let first =
        after_header + head[after_header..].iter().position(Line::looks_like_row).ok_or_else(no_rows)?;
    let (delimiter, _) = Delimiter::of_row(head[first].text);
    let (layout, header) = layout(&head[..first], &head[first], delimiter)?;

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
    let (times, states) = without_repeats(&values, rows)?.into_iter().unzip();
    Ok((times, states, layout.columns.len() == COLUMNS.len()))
}

/// The layout that the lines before the `first` row give, and the header among them.
fn layout<'a>(
    preamble: &[Line<'a>],
    first: &Line,
    delimiter: Delimiter,
) -> Result<(Layout, Option<Line<'a>>), Error> {
    let fields = delimiter.split(first.text);
    let width = fields.len();
    let headers = preamble.iter().map(|line| Header::new(line.content())).enumerate();
    // The fullest header wins, then the last; but a comment only counts where there is no other.
    let header = headers
        .filter(|(_, header)| header.is_plausible(width))
        .max_by_key(|(index, header)| (comment(preamble[*index].text).is_none(), header.known));
    let unnamed = preamble
        .iter()
        .enumerate()
        .find_map(|(index, line)| Some((index, default_names(&delimiter.split(line.text))?)));
    let (mut layout, index) = match (header, unnamed) {
        (Some((index, header)), _) => {
            let line = &preamble[index];
            let layout = header.layout_for(width, comment(line.text).is_some());
            (layout.map_err(|message| line.error(message).hint(ORDER))?, Some(index))
        }
        (None, Some((index, skipped))) => {
            (Layout::documented(skipped, delimiter.split(preamble[index].text).len()), Some(index))
        }
        (None, None) => {
            let skipped = fields.iter().take_while(|field| field.is_empty()).count();
            if ![4, 7].contains(&(width - skipped)) {
                return Err(first
                    .error(format!(
                        "the file has no header, so it must have 4 or 7 columns, but has {}",
                        width - skipped
                    ))
                    .hint(ORDER));
            }
            (Layout::documented(skipped, width), None)
        }
    };
    // R quotes the name of each row, and gives that column no heading.
    if width == layout.width + 1 && first.text.starts_with("\"1\"") {
        layout = layout.after_row_name();
    }
    for (position, line) in preamble.iter().enumerate() {
        let below_header = index.is_none_or(|index| position > index);
        if Some(position) == index
            || (below_header && layout.take_units(line.content()))
            || comment(line.text).is_some()
        {
            continue;
        }
        let fields = delimiter.split(line.text);
        let numeric = fields
            .iter()
            .filter(|field| number::is_numeric(field) || field.eq_ignore_ascii_case("nan"))
            .count();
        let full = fields.len() == width;
        if below_header && (index.is_some() || numeric == fields.len()) {
            return Err(line
                .error("this line is not a row of numbers, nor of units that are known")
                .hint("start it with # if it is a comment"));
        }
        if full && 2 * numeric >= width {
            return Err(line
                .error("a row of numbers stands before the header")
                .hint("start it with # if it is a comment"));
        }
        // Between blanks, a title can have as many words as the table has columns.
        let labelled = delimiter != Delimiter::Blanks || Header::new(line.text).known > 0 || numeric > 1;
        if index.is_none() && full && labelled {
            return Err(line
                .error("this is a damaged row, or a header whose names are not known")
                .hint(ORDER)
                .hint("start it with # if it is a title"));
        }
    }
    Ok((layout, index.map(|index| preamble[index])))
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

fn row(line: &Line, delimiter: Delimiter, decimal: char, layout: &Layout) -> Result<(f64, State), Error> {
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
            .error(format!("the row has {} columns, but must have {}", fields.len(), layout.width))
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
