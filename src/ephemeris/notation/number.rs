//! Numbers as Fortran, MATLAB, Python and spreadsheets write them.

use crate::frame::Date;

/// Marks that only ever group thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The letters that start an exponent. Fortran writes D or Q for E.
const EXPONENTS: [char; 6] = ['e', 'E', 'd', 'D', 'q', 'Q'];

/// The value of `field` if `decimal` is its decimal mark. The other of `.` and `,` may group thousands.
pub(crate) fn parse(field: &str, decimal: char) -> Option<f64> {
    if decimal == '.'
        && let Ok(value) = field.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    plain_form(field, decimal)?.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The number in `field`, rewritten with a decimal point, an `e` and no grouping. `decimal` is its decimal mark.
pub(crate) fn plain_form(field: &str, decimal: char) -> Option<String> {
    let field = field.replace(['−', '–'], "-");
    let sign = if field.starts_with('-') { "-" } else { "" };
    let unsigned = field.strip_prefix(['-', '+']).unwrap_or(&field);
    let (mantissa, exponent) = split_exponent(unsigned, decimal);
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    if !is_digits(fraction) {
        return None;
    }
    Some(format!("{sign}{}.{fraction}e{exponent}", without_grouping(whole)?))
}

/// The mantissa and the exponent of an `unsigned` number.
fn split_exponent(unsigned: &str, decimal: char) -> (&str, &str) {
    if let Some(parts) = unsigned.split_once(EXPONENTS) {
        return parts;
    }
    // Fortran writes no letter before a three-digit exponent.
    match unsigned.find(['+', '-']) {
        Some(at) if unsigned.len() - at == "+123".len() && unsigned[..at].contains(decimal) => {
            unsigned.split_at(at)
        }
        _ => (unsigned, "0"),
    }
}

/// The digits of a `whole` number, if it has no marks, or only marks that group its thousands.
fn without_grouping(whole: &str) -> Option<String> {
    let groups: Vec<_> = whole.split(|c| c == '.' || c == ',' || SPACERS.contains(&c)).collect();
    let (leading, thousands) = groups.split_first()?;
    let is_grouped = (1..=3).contains(&leading.len())
        && !whole.starts_with('0')
        && thousands.iter().all(|group| group.len() == 3);
    let is_number = (thousands.is_empty() || is_grouped) && groups.iter().all(|group| is_digits(group));
    if is_number { Some(groups.concat()) } else { None }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn count_digits(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_digit).count()
}

/// Whether `field` is a number, with either decimal mark.
pub(crate) fn is_numeric(field: &str) -> bool {
    parse(field, '.').is_some() || parse(field, ',').is_some()
}

/// The decimal mark of `field`, if it is a number with one mark and not with the other.
pub(crate) fn decimal_mark(field: &str) -> Option<char> {
    match (parse(field, '.'), parse(field, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}

/// The digits that a number is written with, from the first that is not 0.
pub(crate) fn significant_digits(field: &str) -> usize {
    let from_first = field.trim_start_matches(|c: char| !matches!(c, '1'..='9') && !EXPONENTS.contains(&c));
    let mantissa = from_first.chars().take_while(|c| !EXPONENTS.contains(c) && !"+-".contains(*c));
    mantissa.filter(char::is_ascii_digit).count()
}

/// Whether `field` has fewer decimals, or fewer digits in its exponent, than the fields `above` it.
///
/// If those vary from `least` to `most`, it must fall short of `least` by more than that variation.
pub(crate) fn is_cut_short(field: &str, above: &[&str]) -> bool {
    let falls_short = |length: fn(&str) -> usize| {
        let lengths = || above.iter().map(|field| length(field));
        let (Some(least), Some(most)) = (lengths().min(), lengths().max()) else { return false };
        length(field) + (most - least) < least
    };
    // The shortest form that reads back to an f64 varies in length, but seldom has under 14 digits.
    let is_full = count_digits(field) >= 14;
    falls_short(exponent_length) || (falls_short(decimals_length) && !is_full)
}

/// The length of what stands between a number's decimal mark and its exponent.
fn decimals_length(field: &str) -> usize {
    let mantissa = field.split_once(EXPONENTS).map_or(field, |(mantissa, _)| mantissa);
    mantissa.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len())
}

/// How many digits a number's exponent has.
fn exponent_length(field: &str) -> usize {
    field.split_once(EXPONENTS).map_or(0, |(_, exponent)| count_digits(exponent))
}

/// Why `field` is no number, if `decimal` is its decimal mark.
pub(crate) fn why_unreadable(field: &str, decimal: char) -> &'static str {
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
