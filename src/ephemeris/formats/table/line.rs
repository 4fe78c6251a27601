//! What a line of a table's file holds.

use super::fields::{BestSplit, are_default_names, comment, is_date};
pub(super) use crate::text::Line;
use crate::text::{Error, Source};

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        comment(self.text).is_some()
    }

    /// The text, without the mark if it is a comment.
    pub fn content(&self) -> &str {
        comment(self.text).unwrap_or(self.text)
    }

    /// The whole number that stands alone on the line.
    pub fn lone_integer(&self) -> Option<usize> {
        self.text.trim().parse().ok()
    }

    /// Whether numbers make up at least half of the line, as they do even in a damaged row.
    pub fn looks_like_row(&self) -> bool {
        let BestSplit { delimiter, numbers } = BestSplit::of_line(self.text);
        let fields = delimiter.split(self.text);
        let filled = fields.iter().filter(|field| !field.is_empty()).count();
        let is_title = self.is_comment() || is_date(self.text.trim());
        !is_title && !are_default_names(&fields) && numbers >= 2 && (numbers >= 7 || 2 * numbers >= filled)
    }
}

/// Every line of the `source`, the empty ones too.
pub(super) fn numbered_lines(source: &Source) -> impl Iterator<Item = Line<'_>> + Clone {
    source.text.lines().zip(1..).map(|(text, number)| Line { file: &source.name, number, text })
}

/// Visits every line of the `source`, and frees its text on the way. So a large table is not held twice, as text and as numbers.
pub(super) fn consume_lines(
    source: &mut Source,
    mut visit: impl FnMut(&Line) -> Result<(), Error>,
) -> Result<(), Error> {
    // The text is freed in some sixteen pieces, each of which ends with a line.
    let piece_length = source.text.len() / 16;
    let mut number = 0;
    while !source.text.is_empty() {
        let from = source.text.floor_char_boundary(piece_length);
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
