//! Reads a file whole. Its text is kept, so that errors can point into it.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use super::binary::{self, NotText};
use super::encoding::{Decoded, decode, with_line_feeds};
use super::error::Error;
use super::words::excerpt;

/// The most bytes in a line of an ephemeris or a gravity file.
pub(crate) const LONGEST_LINE: usize = 100_000;

/// A file's decoded text, in which every kind of line end has become `\n`.
pub(crate) struct Source {
    /// What errors call the file.
    pub name: String,
    pub text: String,
    /// Whether the file was not Unicode, so that its code page had to be guessed.
    pub is_code_page_guessed: bool,
    /// Whether we wrote the text ourselves, from the keys that a program set. Its lines then mean nothing to the user.
    pub is_generated: bool,
}

impl Source {
    /// The source of a `text` that is already decoded.
    pub fn new(name: &str, mut text: String) -> Self {
        // 0x1A is the end-of-file mark that old Windows programs append.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        let byte_order_marks = text.len() - text.trim_start_matches('\u{feff}').len();
        text.drain(..byte_order_marks);
        if text.contains('\r') {
            text = with_line_feeds(text);
        }
        Self { name: name.to_owned(), text, is_code_page_guessed: false, is_generated: false }
    }

    /// Reads at most `limit_mb` · 2²⁰ bytes of UTF-8, UTF-16, UTF-32 or Windows-1252. If the file's `content` is given, it is not opened.
    pub fn read(path: &Path, content: Option<&[u8]>, limit_mb: u64) -> Result<Self, Error> {
        let name = path.display().to_string();
        let bytes = read_bytes(&name, path, content, limit_mb)?;
        let Decoded { text, is_guessed } = decode(bytes).map_err(|message| Error::in_file(&name, message))?;
        binary::check_characters(&text).map_err(|reason| not_text(&name, reason))?;

        let source = Self { is_code_page_guessed: is_guessed, ..Self::new(&name, text) };
        match source.text.find('\0') {
            Some(offset) => Err(source.error(
                offset..offset + 1,
                "this is not a text file, or it is damaged: it holds a zero byte",
            )),
            None => Ok(source),
        }
    }

    /// The line that holds byte `offset`.
    pub fn line_at(&self, offset: usize) -> &str {
        self.text[self.line_start(offset)..].lines().next().unwrap_or("")
    }

    /// The number of the line that holds byte `offset`, from 1.
    pub fn line_number(&self, offset: usize) -> usize {
        1 + self.text[..self.line_start(offset)].matches('\n').count()
    }

    /// The first byte of the line that holds byte `offset`.
    fn line_start(&self, offset: usize) -> usize {
        self.text[..self.text.floor_char_boundary(offset)].rfind('\n').map_or(0, |newline| newline + 1)
    }

    /// The dotted key of the line that holds byte `offset`, in generated TOML. That has one header or one key on each line.
    fn key_at(&self, offset: usize) -> Option<String> {
        let line = self.line_at(offset);
        let mut lines_above = self.text[..self.line_start(offset) + line.len()].lines().rev();
        let table = lines_above.find(|line| line.starts_with('[')).map(|line| line.trim_matches(['[', ']']));
        let key = line.split_once(" = ").map(|(key, _)| key);
        let parts: Vec<_> = table.into_iter().chain(key).collect();
        (!parts.is_empty()).then(|| excerpt(&parts.join("."), 60))
    }

    /// The bytes of a `part` that was cut from the text.
    pub fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len());
        start..start + part.len()
    }

    /// An error about a `part` that was cut from the text.
    pub fn error_at(&self, part: &str, message: impl Into<String>) -> Error {
        self.error(self.range_of(part), message)
    }

    /// An error about these `bytes` of the text, as far as they are on one line.
    pub fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> Error {
        if self.is_generated {
            let place = self.key_at(bytes.start).map_or(String::new(), |key| format!(", at `{key}`"));
            return Error::in_file(&format!("{}{place}", self.name), message);
        }
        let line_start = self.line_start(bytes.start);
        let within_line = bytes.start - line_start..bytes.end - line_start;
        Error::on_line(
            &self.name,
            self.line_number(bytes.start),
            self.line_at(bytes.start),
            within_line,
            message,
        )
    }
}

/// The error for the file of this `name`, which is not text.
pub(super) fn not_text(name: &str, reason: NotText) -> Error {
    Error::in_file(name, reason.cause).hint(reason.cure)
}

/// The error for the file of this `name`, which the system fails to read.
pub(super) fn unreadable(name: &str, error: &std::io::Error) -> Error {
    Error::in_file(name, format!("the file cannot be read: {error}"))
}

/// A reader of the file at `path`, or of its `content` if that is given, with its length in bytes.
pub(super) fn open<'a>(
    name: &str,
    path: &Path,
    content: Option<&'a [u8]>,
) -> Result<(Box<dyn Read + 'a>, u64), Error> {
    if let Some(content) = content {
        return Ok((Box::new(content), content.len() as u64));
    }
    let file = File::open(path).map_err(|error| unreadable(name, &error))?;
    let length = file.metadata().map_err(|error| unreadable(name, &error))?.len();
    Ok((Box::new(file), length))
}

/// The bytes of the file at `path`, or its `content` if that is given. A file that is too large or of a binary format is refused.
fn read_bytes(name: &str, path: &Path, content: Option<&[u8]>, limit_mb: u64) -> Result<Vec<u8>, Error> {
    let limit = limit_mb << 20;
    let failure = |error| unreadable(name, &error);
    let too_large = || Error::in_file(name, format!("the file is larger than the limit of {limit_mb} MB"));

    let (mut reader, length) = open(name, path, content)?;

    // A binary format is named even if the file is too large.
    let mut bytes = Vec::new();
    (&mut reader).take(32).read_to_end(&mut bytes).map_err(failure)?;
    binary::check_mark(&bytes).map_err(|reason| not_text(name, reason))?;
    if length > limit {
        return Err(too_large());
    }

    // A pipe or a device has no length to check in advance.
    reader.take(limit).read_to_end(&mut bytes).map_err(failure)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}
