//! Bad input, with its place in the file.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::words::{excerpt, printable};

/// The most characters that are shown of what is marked, and of the line on each side of it.
const MARKED: usize = 60;
const CONTEXT: usize = 40;

/// Why a case or an ephemeris was refused: the file, the line, the cause, and hints at the cure.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    file: String,
    place: Option<Box<Place>>,
    message: String,
    hints: Vec<String>,
}

/// A part of a line.
#[derive(Clone, Debug, PartialEq)]
struct Place {
    line: usize,
    /// Counted in characters, from 1.
    column: usize,
    /// The line, shortened if it is long, and the bytes of it that are at fault.
    text: String,
    marked: Range<usize>,
}

impl Error {
    pub(crate) fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), place: None, message: message.into(), hints: Vec::new() }
    }

    /// About the `bytes` of the `text` of a line.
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
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let [before, marked, after] =
            [before, excerpt(marked, MARKED), excerpt(after, CONTEXT)].map(|part| printable(&part));
        let range = before.len()..before.len() + marked.len();
        let place = Place { line, column, text: before + &marked + &after, marked: range };
        Self { place: Some(Box::new(place)), ..Self::in_file(file, message) }
    }

    /// Another message about the same place.
    pub(crate) fn saying(&self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self.clone() }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub(crate) fn hints(self, hints: impl IntoIterator<Item = impl Into<String>>) -> Self {
        hints.into_iter().fold(self, Self::hint)
    }

    /// The number of the line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The character of that line at which the fault starts, from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl Place {
    /// The line, with carets under the part at fault.
    fn snippet(&self) -> String {
        let label = format!("line {}, column {}", self.line, self.column);
        let mark = AnnotationKind::Primary.span(self.marked.clone()).label(label);
        let snippet = Snippet::source(&self.text).line_start(self.line).annotation(mark);
        // The line is already short enough, so the renderer need not cut it.
        let renderer = Renderer::plain().term_width(10 * MARKED);
        renderer.render(&[Group::with_level(Level::ERROR).element(snippet)])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, message) = (printable(&self.file), printable(&self.message));
        match &self.place {
            Some(place) => write!(formatter, "{file}:{}: {message}\n{}", place.line, place.snippet())?,
            None => write!(formatter, "{file}: {message}")?,
        }
        self.hints.iter().try_for_each(|hint| write!(formatter, "\n  hint: {}", printable(hint)))
    }
}

impl std::error::Error for Error {}
