//! Reads a file line by line, for one that is too large to hold.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Decoder, UTF_8};

use super::binary;
use super::encoding::unmarked_utf16;
use super::error::Error;
use super::source::{LONGEST_LINE, not_text, open, unreadable};

/// How many bytes are read at a time.
const BLOCK_BYTES: u64 = 1 << 16;

/// One line of a file, without its end.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// What errors call the file.
    pub file: &'a str,
    /// The number of the line, from 1.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    /// An error about a `part` that was cut from the line. One that was not is taken to be missing at its end.
    pub fn error_at(&self, part: &str, message: impl Into<String>) -> Error {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len());
        Error::on_line(self.file, self.number, self.text, start..start + part.len(), message)
    }

    /// An error about the whole line.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.error_at(self.text.trim(), message)
    }
}

/// The lines of a file in UTF-8 or UTF-16, with any line ends. A byte that is neither becomes U+FFFD.
pub(crate) struct LineStream<'a> {
    file: String,
    reader: Box<dyn Read + 'a>,
    decoder: Decoder,
    /// Decoded text, of which the first `taken` bytes have been given as lines.
    text: String,
    taken: usize,
    /// Whether `text` reaches the end of the file.
    is_at_end: bool,
    lines_given: usize,
}

impl<'a> LineStream<'a> {
    /// Opens the file at `path`, or takes its `content` if that is given. A file that is not text is refused.
    pub fn open(path: &Path, content: Option<&'a [u8]>) -> Result<Self, Error> {
        let file = path.display().to_string();
        let (reader, _) = open(&file, path, content)?;
        let decoder = UTF_8.new_decoder();
        let mut stream =
            Self { file, reader, decoder, text: String::new(), taken: 0, is_at_end: false, lines_given: 0 };

        let first_block = stream.read_block()?;
        binary::check_mark(&first_block).map_err(|reason| not_text(&stream.file, reason))?;
        if let Some(encoding) = unmarked_utf16(&first_block) {
            stream.decoder = encoding.new_decoder();
        }
        stream.decode(&first_block);
        binary::check_characters(&stream.text).map_err(|reason| not_text(&stream.file, reason))?;
        Ok(stream)
    }

    /// The next line, unless the file has ended.
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, Error> {
        let (length, length_of_end) = loop {
            let rest = &self.text[self.taken..];
            match first_line(rest, self.is_at_end) {
                Some(lengths) => break lengths,
                None if self.is_at_end => return Ok(None),
                None if rest.len() > LONGEST_LINE => {
                    let message = format!("line {} has over {LONGEST_LINE} bytes", self.lines_given + 1);
                    return Err(Error::in_file(&self.file, message));
                }
                None => {
                    let block = self.read_block()?;
                    self.decode(&block);
                }
            }
        };
        // 0x1A is the end-of-file mark that old Windows programs append.
        let text = self.text[self.taken..][..length].trim_matches(['\u{1a}', '\u{feff}']);
        self.taken += length + length_of_end;
        self.lines_given += 1;
        Ok(Some(Line { file: &self.file, number: self.lines_given, text }))
    }

    /// The next bytes of the file. There are none at its end.
    fn read_block(&mut self) -> Result<Vec<u8>, Error> {
        let mut block = Vec::with_capacity(BLOCK_BYTES as usize);
        let read = (&mut self.reader).take(BLOCK_BYTES).read_to_end(&mut block);
        read.map_err(|error| unreadable(&self.file, &error))?;
        Ok(block)
    }

    /// Drops the text that has been given, and adds that of the next `block`.
    fn decode(&mut self, block: &[u8]) {
        self.text.drain(..self.taken);
        self.taken = 0;
        self.is_at_end = block.is_empty();
        self.text.reserve(self.decoder.max_utf8_buffer_length(block.len()).unwrap_or(0));
        _ = self.decoder.decode_to_string(block, &mut self.text, self.is_at_end);
    }
}

/// The lengths of the first line of `text` and of its end, if both are whole. Unless the text `is_last`, more will follow it.
fn first_line(text: &str, is_last: bool) -> Option<(usize, usize)> {
    let Some(length) = text.bytes().position(|byte| byte == b'\n' || byte == b'\r') else {
        return (is_last && !text.is_empty()).then_some((text.len(), 0));
    };
    match text.as_bytes()[length..] {
        [b'\r', b'\r', b'\n', ..] => Some((length, 3)),
        [b'\r', b'\n', ..] => Some((length, 2)),
        [b'\r'] | [b'\r', b'\r'] if !is_last => None,
        _ => Some((length, 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lines_are_the_same_wherever_a_block_ends() {
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            for shortfall in 0..6 {
                let first = "x".repeat(BLOCK_BYTES as usize - shortfall);
                let expected = [&first, "éa", "", "last"];
                let content = expected.join(end);
                let mut stream = LineStream::open(Path::new("file"), Some(content.as_bytes())).unwrap();
                for (number, text) in (1..).zip(expected) {
                    let line = stream.next_line().unwrap().unwrap();
                    assert_eq!((line.number, line.text), (number, text), "{end:?}, {shortfall}");
                }
                assert!(stream.next_line().unwrap().is_none());
            }
        }
    }
}
