//! Bad input, with its place in the file.

use std::fmt;

/// Why a case or an ephemeris was refused: the file, the line, the cause, and hints at the cure.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    file: String,
    /// The line's number and its text.
    line: Option<(usize, String)>,
    message: String,
    hints: Vec<String>,
}

impl Error {
    pub(super) fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), line: None, message: message.into(), hints: Vec::new() }
    }

    pub(super) fn on_line(file: &str, number: usize, text: &str, message: impl Into<String>) -> Self {
        Self { line: Some((number, excerpt(text.trim(), 120))), ..Self::in_file(file, message) }
    }

    /// Another message about the same place.
    pub(crate) fn saying(&self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self.clone() }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub(super) fn hints(self, hints: impl IntoIterator<Item = impl Into<String>>) -> Self {
        hints.into_iter().fold(self, Self::hint)
    }

    /// The number of the line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line.as_ref().map(|(number, _)| *number)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, message) = (printable(&self.file), printable(&self.message));
        match &self.line {
            Some((number, text)) => {
                write!(formatter, "{file}:{number}: {message}\n  line {number}: {}", printable(text))?
            }
            None => write!(formatter, "{file}: {message}")?,
        }
        self.hints.iter().try_for_each(|hint| write!(formatter, "\n  hint: {}", printable(hint)))
    }
}

impl std::error::Error for Error {}

/// As "1 cell" or "2 cells".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `limit` characters of `text`.
pub(crate) fn excerpt(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` with a space for each character that would steer a terminal or break an XML file.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
