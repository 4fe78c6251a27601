//! Splits a line into fields.

use crate::ephemeris::notation::number;
use crate::frame::{Date, DateText};

/// The marks that start a comment in Python, MATLAB, Fortran and C.
const COMMENTS: [&str; 4] = ["#", "%", "!", "//"];

/// The marks that start a comment after the fields of a line.
const TRAILING_COMMENTS: [&str; 5] = [" #", "\t#", " %", " !", " //"];

/// What a spreadsheet writes in place of a value that it cannot compute.
const SPREADSHEET_ERRORS: [&str; 6] = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"];

/// The most words of a calendar date with its time and its scale, as in `22 Jan 1998 19:23:00 UTC`.
const MOST_WORDS_OF_DATE: usize = 5;

/// What stands between the fields of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Delimiter {
    /// One such character.
    Mark(char),
    /// Any run of white space.
    Blanks,
    /// Blanks, except those within a calendar date. A time scale after it is a part of the date, or a column.
    BlanksAroundDates { with_scale: bool },
}

/// The delimiters that are tried, in the order of preference where two fit a line equally well.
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
    let rest = COMMENTS.iter().find_map(|mark| line.strip_prefix(mark))?;
    if SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error)) {
        return None;
    }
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
    let has_bars = line.contains('|');
    let longest_for_a_value = if under_heading && has_bars {
        0
    } else if under_heading || has_bars {
        2
    } else if line.contains([',', ';']) {
        usize::MAX
    } else {
        3
    };
    runs().count() >= 4 && runs().all(|run| run.len() <= longest_for_a_value)
}

/// Whether the `text` is a calendar date. A date in a time zone counts, so that it is refused as such.
pub(super) fn is_date(text: &str) -> bool {
    matches!(Date::parse(DateText::new(text).date), Ok(_) | Err(Date::HAS_ZONE_OFFSET))
}

/// How many of the `fields` at the start are empty, as the heading of an index column is.
pub(super) fn leading_empty(fields: &[&str]) -> usize {
    fields.iter().take_while(|field| field.is_empty()).count()
}

/// Whether the `fields`, after any empty ones, are the names that pandas, R or MATLAB give by default: 0, 1, …; V1, …; Var1, ….
pub(super) fn are_default_names(fields: &[&str]) -> bool {
    let names = &fields[leading_empty(fields)..];
    let count_up = |prefix: &str, first: usize| {
        names.iter().zip(first..).all(|(name, number)| *name == format!("{prefix}{number}"))
    };
    names.len() >= 4 && (count_up("", 0) || count_up("V", 1) || count_up("Var", 1))
}

impl Delimiter {
    pub fn is_blanks(self) -> bool {
        !matches!(self, Self::Mark(_))
    }

    /// The fields without their blanks and quotes, up to a comment, and without empty ones at the end.
    pub fn split(self, line: &str) -> Vec<&str> {
        let line = before_comment(self.without_cell_wrapping(line));

        let mut is_quoted = false;
        let pieces = line.split(|c: char| {
            if c == '"' {
                is_quoted = !is_quoted;
            }
            !is_quoted && self.matches(c)
        });
        let mut fields: Vec<_> = pieces
            .filter(|piece| !self.is_blanks() || !piece.is_empty())
            .map(|piece| piece.trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\''))
            .collect();
        while fields.last() == Some(&"") {
            fields.pop();
        }

        match self {
            Self::BlanksAroundDates { with_scale } => join_dates(line, &fields, with_scale),
            _ => fields,
        }
    }

    /// Whether a field ends at this character, outside quotes.
    fn matches(self, c: char) -> bool {
        match self {
            Self::Mark(mark) => c == mark,
            _ => c.is_whitespace(),
        }
    }

    /// The `line` without what a spreadsheet adds if it holds each line in one cell: quotes around it, or delimiters after it.
    fn without_cell_wrapping(self, line: &str) -> &str {
        let trimmed = line.trim_end_matches([',', ';']);
        match trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) if !inside.contains('"') => inside,
            _ if self.is_blanks() => trimmed,
            _ => line,
        }
    }
}

/// The `line` up to a comment that follows its fields.
fn before_comment(line: &str) -> &str {
    let marks = TRAILING_COMMENTS.iter().filter_map(|mark| line.find(mark));
    let end = marks.filter(|&at| comment(&line[at..]).is_some()).min();
    &line[..end.unwrap_or(line.len())]
}

/// The `fields` of a `line`, with those of a date and its time joined into one.
fn join_dates<'a>(line: &'a str, mut fields: &[&'a str], with_scale: bool) -> Vec<&'a str> {
    let mut joined = Vec::new();
    while let Some(first) = fields.first() {
        // The longest run that is a date is taken.
        let mut runs = (2..=fields.len().min(MOST_WORDS_OF_DATE)).rev().map(|count| &fields[..count]);
        let date = runs.find_map(|run| Some((run.len(), as_date(line, run, with_scale)?)));
        let (count, field) = date.unwrap_or((1, first));
        joined.push(field);
        fields = &fields[count..];
    }
    joined
}

/// The part of the `line` that a `run` of its fields covers, if that is a date with a time of day.
fn as_date<'a>(line: &'a str, run: &[&str], with_scale: bool) -> Option<&'a str> {
    let has_time = run.iter().any(|field| field.contains(':'));
    if !has_time {
        return None;
    }
    let offset = |field: &str| field.as_ptr().addr() - line.as_ptr().addr();
    let last = run.last()?;
    let text = &line[offset(run.first()?)..offset(last) + last.len()];
    let date = DateText::new(text);
    (date.is_date() && (with_scale || date.scale.is_none())).then_some(text)
}

/// The delimiter that best splits a line into numbers.
pub(super) struct BestSplit {
    pub delimiter: Delimiter,
    /// How many numbers it finds.
    pub numbers: usize,
}

impl BestSplit {
    /// The first delimiter that finds a clean row in the `line`, or else the first that finds the most numbers.
    pub fn of_line(line: &str) -> Self {
        let mut best = Self { delimiter: DELIMITERS[0], numbers: 0 };
        for delimiter in DELIMITERS {
            let fields = delimiter.split(line);
            let numbers = fields.iter().filter(|field| number::is_numeric(field)).count();
            if numbers >= 4 && !fields.iter().any(|field| is_miscut(field)) {
                return Self { delimiter, numbers };
            }
            if numbers > best.numbers {
                best = Self { delimiter, numbers };
            }
        }
        best
    }
}

/// Whether a `field` starts as a number, but still holds blanks or another delimiter. Then its line was cut in the wrong places.
fn is_miscut(field: &str) -> bool {
    !number::is_numeric(field)
        && field.starts_with(|c: char| c.is_ascii_digit())
        && field.contains([';', '\t', '|', ' '])
        && !is_date(field)
}
