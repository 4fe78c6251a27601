//! Numbers as Fortran, MATLAB, Python and spreadsheets write them.

use crate::frame::Date;

/// Marks that only ever group thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Fortran writes D or Q for E.
const EXPONENTS: [char; 6] = ['e', 'E', 'd', 'D', 'q', 'Q'];

/// The value of `field` if `decimal` is its decimal mark. The other of `.` and `,` may group thousands.
pub(super) fn parse(field: &str, decimal: char) -> Option<f64> {
    if decimal == '.'
        && let Ok(value) = field.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    plain_form(field, decimal)?.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The same number with a decimal point, an `e` and no grouping.
pub(super) fn plain_form(field: &str, decimal: char) -> Option<String> {
    let field = field.replace(['−', '–'], "-");
    let unsigned = field.strip_prefix(['-', '+']).unwrap_or(&field);
    // Fortran writes no letter before a three-digit exponent.
    let (mantissa, exponent) = match unsigned.find(EXPONENTS) {
        Some(at) => (&unsigned[..at], &unsigned[at + 1..]),
        None => match unsigned.find(['+', '-']) {
            Some(at) if unsigned.len() - at == 4 && unsigned[..at].contains(decimal) => unsigned.split_at(at),
            _ => (unsigned, "0"),
        },
    };
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split(|c| c == '.' || c == ',' || SPACERS.contains(&c)).collect();
    let grouped = (1..=3).contains(&groups[0].len())
        && !whole.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !((groups.len() == 1 || grouped) && groups.iter().all(|group| digits(group)) && digits(fraction)) {
        return None;
    }
    let sign = if field.starts_with('-') { "-" } else { "" };
    Some(format!("{sign}{}.{fraction}e{exponent}", groups.concat()))
}

pub(super) fn is_numeric(field: &str) -> bool {
    parse(field, '.').or_else(|| parse(field, ',')).is_some()
}

/// The decimal mark of `field`, if it is a number with one mark and not with the other.
pub(super) fn decimal_mark(field: &str) -> Option<char> {
    match (parse(field, '.'), parse(field, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}

/// The digits that a number is written with, from the first that is not 0.
pub(super) fn significant_digits(field: &str) -> usize {
    let from_first = field.trim_start_matches(|c: char| !matches!(c, '1'..='9') && !EXPONENTS.contains(&c));
    let mantissa = from_first.chars().take_while(|c| !EXPONENTS.contains(c) && !"+-".contains(*c));
    mantissa.filter(char::is_ascii_digit).count()
}

/// Whether `field` has fewer decimals, or fewer digits in its exponent, than the fields `above` it.
///
/// If those vary from `least` to `most`, it must fall short of `least` by more than that variation.
pub(super) fn is_cut_short(field: &str, above: &[&str]) -> bool {
    let lengths = |field: &str| {
        let (mantissa, exponent) = field.split_once(EXPONENTS).unwrap_or((field, ""));
        let decimals = mantissa.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        [decimals, exponent.bytes().filter(u8::is_ascii_digit).count()]
    };
    let is_short = |part: usize| {
        let usual = || above.iter().map(|field| lengths(field)[part]);
        usual().min().zip(usual().max()).is_some_and(|(least, most)| lengths(field)[part] + most < 2 * least)
    };
    // The shortest form that reads back to an f64 varies in length, but seldom has under 14 digits.
    let is_full = field.bytes().filter(u8::is_ascii_digit).count() >= 14;
    is_short(1) || (is_short(0) && !is_full)
}

/// Why `field` is no number.
pub(super) fn fault(field: &str, decimal: char) -> &'static str {
    let lower = field.to_lowercase();
    if field.is_empty() {
        "the value is missing"
    } else if field.contains('*') || field.starts_with("##") {
        "the value overflowed its field: write it with a wider format"
    } else if lower.contains("nan") || lower.contains("inf") || field.parse::<f64>().is_ok() {
        "the value is not finite"
    } else if is_numeric(field) && decimal == '.' {
        "it has a decimal comma, but other values have a decimal point"
    } else if is_numeric(field) {
        "it has a decimal point, but other values have a decimal comma"
    } else if Date::parse(field).is_ok() {
        "it is a calendar date, so the header must name its time scale, as `date_utc` does"
    } else {
        "it is not a number"
    }
}
