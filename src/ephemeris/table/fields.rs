//! Splits a line into fields.

use crate::ephemeris::number;
use crate::frame::{Date, DateText};

/// The marks that start a comment in Python, MATLAB, Fortran and C.
const COMMENTS: [&str; 4] = ["#", "%", "!", "//"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Delimiter {
    Mark(char),
    Blanks,
    /// Blanks, except those within a calendar date. A time scale after it is a part of the date, or a column.
    BlanksAroundDates {
        with_scale: bool,
    },
}

/// In the order of preference where two fit a line equally well.
pub(super) const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Mark(';'),
    Delimiter::Mark('\t'),
    Delimiter::Mark('|'),
    Delimiter::Mark(','),
    Delimiter::Blanks,
];

/// What follows the mark, if the whole line is a comment. A spreadsheet's #N/A is a value, not a comment.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    let spreadsheet_error = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"]
        .iter()
        .any(|error| line.starts_with(error));
    let rest = COMMENTS.iter().find_map(|mark| line.strip_prefix(mark)).filter(|_| !spreadsheet_error)?;
    Some(rest.trim_start_matches(['#', '%', '!', '/']))
}

/// Whether the line is empty, an empty row of a spreadsheet, or a ruled line.
pub(super) fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || ",;|\"-=`".contains(c))
}

/// Whether a line that [`is_blank`] has dashes in place of a row's numbers, and is not a ruled line.
///
/// Both have four or more runs of dashes. A ruled line's runs are longer, and it often stands `under_heading`.
pub(super) fn is_dashes(line: &str, under_heading: bool) -> bool {
    let runs = || line.split(|c| c != '-').filter(|run| !run.is_empty());
    let longest_for_a_value = match (under_heading, line.contains('|')) {
        (true, true) => 0,
        (true, false) | (false, true) => 2,
        (false, false) if line.contains([',', ';']) => usize::MAX,
        (false, false) => 3,
    };
    runs().count() >= 4 && runs().all(|run| run.len() <= longest_for_a_value)
}

/// The `fields` of a `line`, with those of a date and its time joined into one.
fn join_dates<'a>(line: &'a str, mut fields: &[&'a str], with_scale: bool) -> Vec<&'a str> {
    let offset = |field: &str| field.as_ptr().addr() - line.as_ptr().addr();
    let mut joined = Vec::new();
    while let Some(first) = fields.first() {
        let has_time = |count: &usize| fields[..*count].iter().any(|field| field.contains(':'));
        let date = (2..=fields.len().min(5)).rev().filter(has_time).find_map(|count| {
            let text = &line[offset(first)..offset(fields[count - 1]) + fields[count - 1].len()];
            let written = DateText::new(text);
            (written.is_date() && (with_scale || written.scale.is_none())).then_some((count, text))
        });
        let (count, field) = date.unwrap_or((1, first));
        joined.push(field);
        fields = &fields[count..];
    }
    joined
}

/// A date in a time zone counts, so that it is refused as such.
pub(super) fn is_date(text: &str) -> bool {
    matches!(Date::parse(DateText::new(text).date), Ok(_) | Err(Date::ZONED))
}

impl Delimiter {
    pub fn is_blanks(self) -> bool {
        !matches!(self, Self::Mark(_))
    }

    /// The fields without their blanks and quotes, up to a comment, and without empty ones at the end.
    pub fn split(self, line: &str) -> Vec<&str> {
        // A spreadsheet that holds each line in one cell adds quotes around it, or delimiters after it.
        let bare = line.trim_end_matches([',', ';']);
        let unquoted = bare
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|inner| !inner.contains('"'));
        let line = unquoted.unwrap_or(if self.is_blanks() { bare } else { line });
        let end = [" #", "\t#", " %", " !", " //"]
            .iter()
            .filter_map(|mark| line.find(mark))
            .filter(|&at| comment(&line[at..]).is_some())
            .min();
        let mut quoted = false;
        let pieces = line[..end.unwrap_or(line.len())].split(|c: char| {
            quoted ^= c == '"';
            !quoted && if let Self::Mark(mark) = self { c == mark } else { c.is_whitespace() }
        });
        let kept = pieces.filter(|piece| !self.is_blanks() || !piece.is_empty());
        let mut fields: Vec<_> = kept
            .map(|field| field.trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\''))
            .collect();
        while fields.last() == Some(&"") {
            fields.pop();
        }
        match self {
            Self::BlanksAroundDates { with_scale } => join_dates(line, &fields, with_scale),
            _ => fields,
        }
    }

    /// The delimiter that finds a row of numbers in the line, with the count of numbers that it finds.
    pub fn of_row(line: &str) -> (Self, usize) {
        let fit = |delimiter: Self| {
            let fields = delimiter.split(line);
            let numbers = fields.iter().filter(|field| number::is_numeric(field)).count();
            // A field that still holds blanks or another delimiter shows that the line was cut in the wrong places.
            let miscut = fields.iter().any(|field| {
                !number::is_numeric(field)
                    && field.starts_with(|c: char| c.is_ascii_digit())
                    && field.contains([';', '\t', '|', ' '])
                    && !is_date(field)
            });
            (numbers >= 4 && !miscut, numbers)
        };
        let fits = DELIMITERS.map(|delimiter| (delimiter, fit(delimiter)));
        let best = fits
            .iter()
            .find(|(_, (clean, _))| *clean)
            .or(fits.iter().rev().max_by_key(|(_, (_, numbers))| *numbers));
        best.map_or((Self::Blanks, 0), |(delimiter, (_, numbers))| (*delimiter, *numbers))
    }
}
