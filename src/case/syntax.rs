//! Parses TOML, and explains what people type that is not TOML.

use toml::Spanned;
use toml::de::DeTable;

use crate::orbit::limits::MAX_SAMPLES;
use crate::text::{Error, Source};

pub(super) fn parse(source: &Source) -> Result<Spanned<DeTable<'_>>, Error> {
    check_size(source)?;
    DeTable::parse(&source.text).map_err(|error| {
        let is_fence =
            |line: &&str| line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        if let Some(fence) = source.text.lines().find(is_fence) {
            return source
                .error_at(fence, "this is not valid TOML: the case was pasted with its Markdown fence")
                .hint("keep only the lines between the two fences");
        }
        let span = error.span().unwrap_or(0..0);
        let line = code(source.line_at(span.start));
        let foreign = source.guessed && line.contains('\\') && !line.is_ascii();
        match usual_mistake(line) {
            // In Shift JIS and its kin, the second byte of a character can be a backslash.
            _ if foreign => source
                .error(span, "this is not valid TOML when read as Windows-1252")
                .hint("save the file as UTF-8"),
            Some((cause, cure)) => source.error(span, format!("this is not valid TOML: {cause}")).hint(cure),
            None => source.error(span, format!("this is not valid TOML: {}", error.message())),
        }
    })
}

/// Refuses a file with too many tokens. The parser needs about a hundred bytes of memory for each.
fn check_size(source: &Source) -> Result<(), Error> {
    let (mut values, mut keys, mut marks, mut offset) = (0, 0, 0, 0);
    for line in source.text.split('\n') {
        let mut blank = false;
        for byte in code(line).bytes() {
            values += usize::from(byte == b',');
            keys += usize::from(b"=[{".contains(&byte));
            let repeated = std::mem::replace(&mut blank, byte.is_ascii_whitespace()) && blank;
            marks += usize::from(!repeated && !byte.is_ascii_alphanumeric() && !b"+-_".contains(&byte));
        }
        marks += 1;
        // These limits leave room for the longest `times_s`, written one value a line, and a sweep's list as long.
        if values > 2 * MAX_SAMPLES {
            let message = format!("the lists are too long: the limit is {MAX_SAMPLES} samples");
            return Err(source.error(offset..offset, message));
        }
        if keys > MAX_SAMPLES / 10 || marks > 7 * MAX_SAMPLES {
            return Err(source
                .error(offset..offset, "the file has more keys, brackets or lines than a case can have"));
        }
        offset += line.len() + 1;
    }
    Ok(())
}

/// The line up to its comment.
fn code(line: &str) -> &str {
    let mut quoted = false;
    let comment = line.find(|c| {
        quoted ^= c == '"';
        c == '#' && !quoted
    });
    &line[..comment.unwrap_or(line.len())]
}

/// Whether `text` has `middle` between a digit (or a point) and a character that `follows`.
fn after_digit(text: &str, middle: &[char], follows: impl Fn(char) -> bool) -> bool {
    let chars = || text.chars();
    chars()
        .zip(chars().skip(1))
        .zip(chars().skip(2))
        .any(|((a, b), c)| (a.is_ascii_digit() || a == '.') && middle.contains(&b) && follows(c))
}

/// The cause and the cure, if the line shows a usual mistake.
fn usual_mistake(line: &str) -> Option<(&'static str, &'static str)> {
    let value = line.split_once('=').map_or(line, |(_, value)| value).trim();
    let unquoted: String = line.split('"').step_by(2).collect();
    let digit = |c: char| c.is_ascii_digit();
    let items =
        || value.split([',', '[', ']', '{', '}', '=']).map(|item| item.trim().trim_start_matches(['-', '+']));
    let numbers = || items().filter(|item| item.starts_with(|c: char| digit(c) || c == '.'));
    let plain = line.contains('=') && !value.contains(['"', '\'', '[', '{']);

    let is_curly = unquoted.contains(['“', '”', '„', '‘', '’'])
        || (line.contains(['“', '”']) && line.matches('"').count() % 2 == 1);
    let is_invisible = |c: char| (c.is_whitespace() && !c.is_ascii()) || c == '\u{200b}' || c == '\u{feff}';
    let is_fortran = |item| after_digit(item, &['D', 'd'], |c| digit(c) || c == '-' || c == '+');
    let has_letter = |item: &str, but: &str| item.contains(|c: char| c.is_alphabetic() && !but.contains(c));
    let lacks_digit =
        |item: &str| item.starts_with('.') || item.ends_with('.') || item.to_lowercase().contains(".e");
    let is_split = |item| after_digit(item, &[' ', '\t', ';', '\''], |c| digit(c) || c == '-' || c == ' ');
    Some(if is_curly {
        ("it has curly quotes, as pasted from a PDF or a word processor", "type straight quotes: \"earth\"")
    } else if unquoted.contains(['−', '–', '—', '‐', '‑']) {
        ("it has a Unicode minus or dash, as pasted from a PDF", "type the keyboard's hyphen-minus: -43200")
    } else if unquoted.contains(is_invisible) {
        (
            "it has a no-break or invisible space, as pasted from a PDF or a web page",
            "delete it, or type a plain space",
        )
    } else if value.starts_with('"') && value.contains('\\') {
        (
            "a backslash in double quotes starts an escape",
            "write a Windows path with / or in single quotes: 'C:\\runs\\a.csv'",
        )
    } else if value.contains('"') {
        return None;
    } else if plain && after_digit(value, &[','], digit) {
        (
            "the number has a decimal comma or a thousands separator",
            "use a decimal point and no separator: 1.8135, 43200",
        )
    } else if numbers().any(is_fortran) {
        ("the number has a Fortran exponent (D)", "write the exponent with e: 1.08e-3")
    } else if numbers().any(|item| item.contains(['×', '*', '^', '/']) && !has_letter(item, "xe")) {
        ("a value cannot be a formula", "write one number, with e for a power of ten: 1.08e-3")
    } else if numbers().any(|item| has_letter(item, "eE") || item.contains('°')) {
        ("a unit or other text follows the number", "write the number alone: its unit is part of the key")
    } else if numbers().any(lacks_digit) {
        ("a decimal point needs a digit on each side", "write 0.5 and 5.0")
    } else if numbers().any(|item| item.starts_with('0') && item[1..].starts_with(digit)) {
        ("a number cannot start with a zero", "write 88, not 088")
    } else if numbers().any(is_split) {
        (
            "numbers are split by a space, a semicolon or an apostrophe",
            "write 43200 in one piece, and a list as [1.0, 2.0, 3.0]",
        )
    } else if plain && value.ends_with([';', ',']) {
        ("a semicolon or comma ends the line", "delete it")
    } else if plain && value.starts_with(char::is_alphabetic) {
        ("text needs quotes", "write it as \"earth\"")
    } else if line.trim_start().starts_with(['%', '!', ';', '/']) {
        ("this is not a TOML comment", "start a comment with #")
    } else {
        return None;
    })
}
