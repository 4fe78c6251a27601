//! Bad input, with its place in the file.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::words::{excerpt, printable};

/// The most characters that are shown of the part of a line that is at fault.
const MARKED_CHARS: usize = 60;
/// The most characters that are shown on each side of the part at fault.
const CONTEXT_CHARS: usize = 40;

/// Why a case or an ephemeris was refused: the file, the line, the cause, and hints at the cure.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    file: String,
    place: Option<Box<MarkedLine>>,
    message: String,
    hints: Vec<String>,
}

/// A line of a file, with the part of it that is at fault.
#[derive(Clone, Debug, PartialEq)]
struct MarkedLine {
    /// The number of the line, from 1.
    line: usize,
    /// Where the fault starts, counted in characters from 1.
    column: usize,
    /// The line, shortened if it is long.
    text: String,
    /// The bytes of `text` that are at fault.
    marked: Range<usize>,
}

impl Error {
    /// An error about a `file` as a whole.
    pub(crate) fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), place: None, message: message.into(), hints: Vec::new() }
    }

    /// An error about the `bytes` of the `text` of a line.
    pub(crate) fn on_line(
        file: &str,
        line: usize,
        text: &str,
        bytes: Range<usize>,
        message: impl Into<String>,
    ) -> Self {
        let (before, rest) = text.split_at(text.floor_char_boundary(bytes.start));
        let (marked, after) = rest.split_at(rest.floor_char_boundary(bytes.len()));
        let column = before.chars().count() + 1;

        let before = match before.char_indices().nth_back(CONTEXT_CHARS) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let before = printable(&before);
        let marked = printable(&excerpt(marked, MARKED_CHARS));
        let after = printable(&excerpt(after, CONTEXT_CHARS));

        let range = before.len()..before.len() + marked.len();
        let place = MarkedLine { line, column, text: before + &marked + &after, marked: range };
        Self { place: Some(Box::new(place)), ..Self::in_file(file, message) }
    }

    /// Another message about the same place.
    pub(crate) fn saying(&self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self.clone() }
    }

    /// Adds a hint, which is shown on a line of its own.
    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Adds each of the `hints`.
    pub(crate) fn hints(self, hints: impl IntoIterator<Item = impl Into<String>>) -> Self {
        hints.into_iter().fold(self, Self::hint)
    }

    /// The number of the line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The character of the line at which the fault starts, from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl MarkedLine {
    /// The line, with carets under the part at fault.
    fn snippet(&self) -> String {
        let label = format!("line {}, column {}", self.line, self.column);
        let mark = AnnotationKind::Primary.span(self.marked.clone()).label(label);
        let snippet = Snippet::source(&self.text).line_start(self.line).annotation(mark);
        // The line is already short enough, so the renderer need not cut it.
        let renderer = Renderer::plain().term_width(10 * MARKED_CHARS);
        renderer.render(&[Group::with_level(Level::ERROR).element(snippet)])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = printable(&self.file);
        let message = printable(&self.message);
        match &self.place {
            Some(place) => write!(formatter, "{file}:{}: {message}\n{}", place.line, place.snippet())?,
            None => write!(formatter, "{file}: {message}")?,
        }
        for hint in &self.hints {
            write!(formatter, "\n  hint: {}", printable(hint))?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}
