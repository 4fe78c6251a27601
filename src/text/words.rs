//! Numbers and users' text as they appear in messages.

/// A number as a person would type it.
pub(crate) fn plain(value: f64) -> String {
    if value == 0.0 || (1e-2..1e8).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// `value` rounded to `digits` significant digits.
pub(crate) fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A computed number in a message, to so many significant `digits`: 23.04, and not 2.304e1.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    plain(to_digits(value, digits))
}

/// An `exponent` in raised characters, as ⁻¹⁵.
pub(crate) fn superscript(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    exponent.to_string().chars().map(raised).collect()
}

/// A `number` in lowered characters, as ₁₅.
pub(crate) fn subscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// `text` with a capital first letter.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let Some(first) = letters.next() else { return String::new() };
    first.to_uppercase().chain(letters).collect()
}

/// The unit of the last digit of a number of this `size` that is written with so many significant `digits`.
pub(crate) fn last_digit(size: f64, digits: f64) -> f64 {
    10_f64.powf(size.log10().floor() + 1.0 - digits)
}

/// A `count` with its `noun`, as "1 cell" or "2 cells".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The `items` in a sentence, as "a", "a and b" or "a, b and c".
pub(crate) fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    match &items[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// The `items`, or if there are more than `most`, the first ones and a count of the others, such as "7 more".
pub(crate) fn first_few(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        let others = items.split_off(most - 1);
        items.push(format!("{} more", others.len()));
    }
    items
}

/// At most `limit` characters of `text`, and an ellipsis if it has more.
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
