//! The lines of a file of any format.

use crate::text::{Error, LONGEST_LINE, Source};

/// The lines that are not empty, without their outer blanks.
pub(crate) fn filled_lines(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// Refuses a file with a line that is longer than [`LONGEST_LINE`].
pub(crate) fn check_line_lengths(source: &Source) -> Result<(), Error> {
    match source.text.lines().find(|line| line.len() > LONGEST_LINE) {
        Some(line) => Err(source.error_at(line, format!("the line is longer than {LONGEST_LINE} bytes"))),
        None => Ok(()),
    }
}
