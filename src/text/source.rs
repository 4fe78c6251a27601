//! The one place where files are read and decoded.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, binary, excerpt};

/// The most bytes in a line of an ephemeris.
pub(crate) const LONGEST_LINE: usize = 100_000;

/// A file's decoded text, in which every kind of line end has become `\n`.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// Whether the file was not Unicode, so that its code page had to be guessed.
    pub guessed: bool,
    /// Whether we wrote the text ourselves, from the keys that a program set. Its lines then mean nothing to the user.
    pub is_generated: bool,
}

impl Source {
    pub fn new(name: &str, mut text: String) -> Self {
        // 0x1A is the end-of-file mark that old Windows programs append.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        if text.contains('\r') {
            text = with_line_feeds(text);
        }
        Self { name: name.to_owned(), text, guessed: false, is_generated: false }
    }

    /// Reads at most `limit_mb` · 2²⁰ bytes of UTF-8, UTF-16, UTF-32 or Windows-1252. If the file's `content` is given, it is not opened.
    pub fn read(path: &Path, content: Option<&[u8]>, limit_mb: u64) -> Result<Self, Error> {
        let name = path.display().to_string();
        let refuse = |message: String| Error::in_file(&name, message);
        let unreadable = |error: std::io::Error| refuse(format!("the file cannot be read: {error}"));
        let too_large = || refuse(format!("the file is larger than the limit of {limit_mb} MB"));

        let (length, mut file): (u64, Box<dyn Read>) = match content {
            Some(bytes) => (bytes.len() as u64, Box::new(bytes)),
            None => {
                let file = File::open(path).map_err(unreadable)?;
                (file.metadata().map_err(unreadable)?.len(), Box::new(file))
            }
        };
        let not_text = |(cause, cure)| Err(refuse(cause).hint(cure));
        let (mut bytes, limit) = (Vec::new(), limit_mb << 20);
        (&mut file).take(32).read_to_end(&mut bytes).map_err(unreadable)?;
        binary::known(&bytes).map_or(Ok(()), not_text)?;
        if length > limit {
            return Err(too_large());
        }
        // A pipe or a device has no length to check in advance.
        file.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > limit {
            return Err(too_large());
        }
        let (text, guessed) = decode(bytes).map_err(refuse)?;
        binary::unknown(&text).map_or(Ok(()), not_text)?;
        let source = Self { guessed, ..Self::new(&name, text) };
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
        let (offset, start) = (bytes.start, self.line_start(bytes.start));
        let within_line = offset - start..bytes.end - start;
        Error::on_line(&self.name, self.line_number(offset), self.line_at(offset), within_line, message)
    }
}

/// Turns CR CR LF, CR LF and CR into LF. It works in place, since a file can be large.
fn with_line_feeds(text: String) -> String {
    let (mut bytes, mut kept) = (text.into_bytes(), 0);
    for next in 0..bytes.len() {
        bytes[kept] = match bytes[next..] {
            [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..] => continue,
            [b'\r', ..] => b'\n',
            _ => bytes[next],
        };
        kept += 1;
    }
    bytes.truncate(kept);
    String::from_utf8(bytes).expect("only ASCII bytes have changed")
}

/// The text, and whether its code page was guessed.
fn decode(bytes: Vec<u8>) -> Result<(String, bool), String> {
    let damaged = |encoding: &str| {
        format!("the file starts as {encoding} but is not valid {encoding}: it is damaged or cut short")
    };
    let utf32: Option<fn([u8; 4]) -> u32> = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => Some(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => Some(u32::from_be_bytes),
        _ => None,
    };
    if let Some(unit) = utf32 {
        let text: Option<String> =
            bytes.chunks(4).map(|chunk| char::from_u32(unit(chunk.try_into().ok()?))).collect();
        return Ok((text.ok_or_else(|| damaged("UTF-32"))?, false));
    }
    // Without a mark, UTF-16 shows by the zero in every other byte of ASCII text. Binary data has zeros in the others too.
    let zeros =
        |first: usize| bytes.iter().take(4096).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let unmarked = [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, first)| zeros(first) > (bytes.len().min(4096) / 4).max(4 * zeros(1 - first)));
    if let Some(encoding) =
        Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(unmarked.map(|(encoding, _)| encoding))
    {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        return Ok((text.ok_or_else(|| damaged(encoding.name()))?.into_owned(), false));
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        // Piece by piece, since an editor may have added a few such bytes to a UTF-8 file.
        Err(error) => {
            let guessed = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            let pieces = error.as_bytes().utf8_chunks();
            (pieces.flat_map(|piece| [piece.valid().into(), guessed(piece.invalid())]).collect(), true)
        }
    })
}
