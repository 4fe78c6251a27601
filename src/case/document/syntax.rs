//! Parses TOML, and explains what people type that is not TOML.

use toml::Spanned;
use toml::de::DeTable;

use crate::orbit::limits::MAX_SAMPLES;
use crate::text::{Error, Source};

/// The document in `source`, with the place of each key and value.
pub(crate) fn parse(source: &Source) -> Result<Spanned<DeTable<'_>>, Error> {
    check_size(source)?;
    DeTable::parse(&source.text).map_err(|error| explain(source, &error))
}

/// The parser's `error` in a user's terms, where its cause can be guessed.
fn explain(source: &Source, error: &toml::de::Error) -> Error {
    let is_fence = |line: &&str| line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
    if let Some(fence) = source.text.lines().find(is_fence) {
        return source
            .error_at(fence, "this is not valid TOML: the case was pasted with its Markdown fence")
            .hint("keep only the lines between the two fences");
    }

    let span = error.span().unwrap_or(0..0);
    let line = without_comment(source.line_at(span.start));
    // In Shift JIS and its kin, the second byte of a character can be a backslash.
    if source.is_code_page_guessed && line.contains('\\') && !line.is_ascii() {
        return source
            .error(span, "this is not valid TOML when read as Windows-1252")
            .hint("save the file as UTF-8");
    }
    match usual_mistake(line) {
        Some(Mistake { cause, cure }) => {
            source.error(span, format!("this is not valid TOML: {cause}")).hint(cure)
        }
        None => source.error(span, format!("this is not valid TOML: {}", error.message())),
    }
}

/// Rough counts of what the parser would have to store.
#[derive(Default)]
struct TokenCounts {
    /// Commas, which stand for the values of lists.
    values: usize,
    /// Equals signs and opening brackets.
    keys: usize,
    /// Punctuation, runs of blanks, and line ends.
    marks: usize,
}

impl TokenCounts {
    fn add_line(&mut self, line: &str) {
        let mut follows_blank = false;
        for byte in without_comment(line).bytes() {
            match byte {
                b',' => self.values += 1,
                b'=' | b'[' | b'{' => self.keys += 1,
                _ => (),
            }
            let is_blank = byte.is_ascii_whitespace();
            let continues_blank = is_blank && follows_blank;
            let is_in_word = byte.is_ascii_alphanumeric() || b"+-_".contains(&byte);
            if !continues_blank && !is_in_word {
                self.marks += 1;
            }
            follows_blank = is_blank;
        }
        self.marks += 1;
    }
}

/// Refuses a file with too many tokens. The parser needs about a hundred bytes of memory for each.
fn check_size(source: &Source) -> Result<(), Error> {
    let mut counts = TokenCounts::default();
    let mut offset = 0;
    for line in source.text.split('\n') {
        counts.add_line(line);
        // These limits leave room for the longest `times_s`, written one value a line, and a sweep's list as long.
        if counts.values > 2 * MAX_SAMPLES {
            let message = format!("the lists are too long: the limit is {MAX_SAMPLES} samples");
            return Err(source.error(offset..offset, message));
        }
        if counts.keys > MAX_SAMPLES / 10 || counts.marks > 7 * MAX_SAMPLES {
            let message = "the file has more keys, brackets or lines than a case can have";
            return Err(source.error(offset..offset, message));
        }
        offset += line.len() + 1;
    }
    Ok(())
}

/// The `line` up to its comment.
fn without_comment(line: &str) -> &str {
    let mut is_quoted = false;
    for (offset, character) in line.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            '#' if !is_quoted => return &line[..offset],
            _ => (),
        }
    }
    line
}

/// Something that people type which is not TOML.
struct Mistake {
    cause: &'static str,
    cure: &'static str,
}

fn mistake(cause: &'static str, cure: &'static str) -> Option<Mistake> {
    Some(Mistake { cause, cure })
}

/// The usual mistake that a `line` shows, if it shows one.
fn usual_mistake(line: &str) -> Option<Mistake> {
    if let Some(mistake) = pasted_character(line) {
        return Some(mistake);
    }

    let value = line.split_once('=').map_or(line, |(_, value)| value).trim();
    if value.starts_with('"') && value.contains('\\') {
        return mistake(
            "a backslash in double quotes starts an escape",
            "write a Windows path with / or in single quotes: 'C:\\runs\\a.csv'",
        );
    }
    if value.contains('"') {
        return None;
    }

    // A bare value is one that is no text, list or table.
    let is_bare = line.contains('=') && !value.contains(['"', '\'', '[', '{']);
    if is_bare && has_after_digit(value, &[','], is_digit) {
        mistake(
            "the number has a decimal comma or a thousands separator",
            "use a decimal point and no separator: 1.8135, 43200",
        )
    } else if let Some(mistake) = malformed_number(value) {
        Some(mistake)
    } else if is_bare && value.ends_with([';', ',']) {
        mistake("a semicolon or comma ends the line", "delete it")
    } else if is_bare && value.starts_with(char::is_alphabetic) {
        mistake("text needs quotes", "write it as \"earth\"")
    } else if line.trim_start().starts_with(['%', '!', ';', '/']) {
        mistake("this is not a TOML comment", "start a comment with #")
    } else {
        None
    }
}

/// The mistake, if the `line` has a character that only looks like one on the keyboard.
fn pasted_character(line: &str) -> Option<Mistake> {
    let unquoted: String = line.split('"').step_by(2).collect();
    let has_open_quote = line.matches('"').count() % 2 == 1;
    let is_invisible = |c: char| (c.is_whitespace() && !c.is_ascii()) || c == '\u{200b}' || c == '\u{feff}';

    if unquoted.contains(['“', '”', '„', '‘', '’']) || (line.contains(['“', '”']) && has_open_quote)
    {
        mistake(
            "it has curly quotes, as pasted from a PDF or a word processor",
            "type straight quotes: \"earth\"",
        )
    } else if unquoted.contains(['−', '–', '—', '‐', '‑']) {
        mistake(
            "it has a Unicode minus or dash, as pasted from a PDF",
            "type the keyboard's hyphen-minus: -43200",
        )
    } else if unquoted.contains(is_invisible) {
        mistake(
            "it has a no-break or invisible space, as pasted from a PDF or a web page",
            "delete it, or type a plain space",
        )
    } else {
        None
    }
}

/// The mistake, if something in `value` starts as a number but is not written as one.
fn malformed_number(value: &str) -> Option<Mistake> {
    let items = value.split([',', '[', ']', '{', '}', '=']);
    let unsigned = items.map(|item| item.trim().trim_start_matches(['-', '+']));
    let numbers: Vec<_> = unsigned.filter(|item| item.starts_with(|c| is_digit(c) || c == '.')).collect();
    let any = |test: fn(&str) -> bool| numbers.iter().any(|number| test(number));

    if any(|number| has_after_digit(number, &['D', 'd'], |c| is_digit(c) || c == '-' || c == '+')) {
        mistake("the number has a Fortran exponent (D)", "write the exponent with e: 1.08e-3")
    } else if any(|number| number.contains(['×', '*', '^', '/']) && !has_letter_besides(number, "xe")) {
        mistake("a value cannot be a formula", "write one number, with e for a power of ten: 1.08e-3")
    } else if any(|number| has_letter_besides(number, "eE") || number.contains('°')) {
        mistake(
            "a unit or other text follows the number",
            "write the number alone: its unit is part of the key",
        )
    } else if any(|number| {
        number.starts_with('.') || number.ends_with('.') || number.to_lowercase().contains(".e")
    }) {
        mistake("a decimal point needs a digit on each side", "write 0.5 and 5.0")
    } else if any(|number| number.starts_with('0') && number[1..].starts_with(is_digit)) {
        mistake("a number cannot start with a zero", "write 88, not 088")
    } else if any(|number| {
        has_after_digit(number, &[' ', '\t', ';', '\''], |c| is_digit(c) || c == '-' || c == ' ')
    }) {
        mistake(
            "numbers are split by a space, a semicolon or an apostrophe",
            "write 43200 in one piece, and a list as [1.0, 2.0, 3.0]",
        )
    } else {
        None
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// Whether `text` has a letter that is not one of the `allowed`.
fn has_letter_besides(text: &str, allowed: &str) -> bool {
    text.contains(|c: char| c.is_alphabetic() && !allowed.contains(c))
}

/// Whether `text` has one of the `marks` between a digit (or a point) and a character that `can_follow`.
fn has_after_digit(text: &str, marks: &[char], can_follow: fn(char) -> bool) -> bool {
    text.match_indices(marks).any(|(offset, mark)| {
        let before = &text[..offset];
        let after = &text[offset + mark.len()..];
        before.ends_with(|c| is_digit(c) || c == '.') && after.starts_with(can_follow)
    })
}
