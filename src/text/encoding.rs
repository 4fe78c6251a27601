//! From a file's bytes to its text, in any encoding and with any line ends.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many of a file's first bytes are looked at to recognise UTF-16 without a mark.
const SAMPLE_BYTES: usize = 4096;

/// The text of a file.
pub(super) struct Decoded {
    pub text: String,
    /// Whether the file was not Unicode, so that its code page had to be guessed.
    pub is_guessed: bool,
}

/// Decodes UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252. The error is a message.
pub(super) fn decode(bytes: Vec<u8>) -> Result<Decoded, String> {
    let unicode = |text| Decoded { text, is_guessed: false };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => return decode_utf32(&bytes, u32::from_le_bytes).map(unicode),
        [0, 0, 0xfe, 0xff, ..] => return decode_utf32(&bytes, u32::from_be_bytes).map(unicode),
        _ => (),
    }

    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(&bytes)) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        let text = text.ok_or_else(|| damaged(encoding.name()))?;
        return Ok(unicode(text.into_owned()));
    }

    Ok(match String::from_utf8(bytes) {
        Ok(text) => unicode(text),
        Err(error) => Decoded { text: decode_mixed(error.as_bytes()), is_guessed: true },
    })
}

/// The message for a file that is not valid in the `encoding` that it starts in.
fn damaged(encoding: &str) -> String {
    format!("the file starts as {encoding} but is not valid {encoding}: it is damaged or cut short")
}

/// Decodes UTF-32 in the byte order that `code_point` reads.
fn decode_utf32(bytes: &[u8], code_point: fn([u8; 4]) -> u32) -> Result<String, String> {
    let character = |chunk: &[u8]| char::from_u32(code_point(chunk.try_into().ok()?));
    let text: Option<String> = bytes.chunks(4).map(character).collect();
    text.ok_or_else(|| damaged("UTF-32"))
}

/// The byte order, if the `bytes` look like UTF-16 that has no mark.
///
/// It shows by the zero in every other byte of ASCII text. Binary data has zeros in the others too.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros_from = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);

    let stand_out = |zeros: usize, others: usize| zeros > sample.len() / 4 && zeros > 4 * others;
    if stand_out(odd_zeros, even_zeros) {
        Some(UTF_16LE)
    } else if stand_out(even_zeros, odd_zeros) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Decodes as Windows-1252 only the `bytes` that are not UTF-8, since an editor may have added a few such to a UTF-8 file.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::new();
    for piece in bytes.utf8_chunks() {
        let (guessed, _) = WINDOWS_1252.decode_without_bom_handling(piece.invalid());
        text += piece.valid();
        text += &guessed;
    }
    text
}

/// Turns CR CR LF, CR LF and CR into LF. It works in place, since a file can be large.
pub(super) fn with_line_feeds(text: String) -> String {
    let mut bytes = text.into_bytes();
    let mut kept = 0;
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
