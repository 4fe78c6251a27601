//! A line of a table, which knows its place in the file.

use super::fields::{Delimiter, comment, is_date};
use super::header::default_names;
use crate::text::{Error, Source};

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub file: &'a str,
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.error_at(self.text.trim(), message)
    }

    /// An error about a `field` that was cut from this line. One that was not is taken to be missing at its end.
    pub fn error_at(&self, field: &str, message: impl Into<String>) -> Error {
        let start = field.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len());
        Error::on_line(self.file, self.number, self.text, start..start + field.len(), message)
    }

    /// The text, without the mark if it is a comment.
    pub fn content(&self) -> &str {
        comment(self.text).unwrap_or(self.text)
    }

    /// The whole number that stands alone on the line.
    pub fn count(&self) -> Option<usize> {
        self.text.trim().parse().ok()
    }

    /// Whether numbers make up at least half of the line, as they do even in a damaged row.
    pub fn looks_like_row(&self) -> bool {
        let (delimiter, numbers) = Delimiter::of_row(self.text);
        let fields = delimiter.split(self.text);
        let filled = fields.iter().filter(|field| !field.is_empty()).count();
        let is_names = default_names(&fields).is_some();
        let is_title = comment(self.text).is_some() || is_date(self.text.trim());
        !is_title && !is_names && numbers >= 2 && (numbers >= 7 || 2 * numbers >= filled)
    }
}

/// Visits every line of the `source`, and frees its text on the way. So a large table is not held twice, as text and as numbers.
pub(super) fn consume(
    source: &mut Source,
    mut visit: impl FnMut(&Line) -> Result<(), Error>,
) -> Result<(), Error> {
    let (piece, mut number) = (source.text.len() / 16, 0);
    while !source.text.is_empty() {
        let from = source.text.floor_char_boundary(piece);
        let end = source.text[from..].find('\n').map_or(source.text.len(), |offset| from + offset + 1);
        for text in source.text[..end].lines() {
            number += 1;
            visit(&Line { file: &source.name, number, text })?;
        }
        source.text.drain(..end);
        source.text.shrink_to_fit();
    }
    Ok(())
}
