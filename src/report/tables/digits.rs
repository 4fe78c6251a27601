//! Which digits of a number are shown.

use std::ops::RangeInclusive;

use crate::comparison::Measured;
use crate::text::{superscript, to_digits};

/// What a table shows of an error.
pub(super) struct Shown {
    /// "< " for an upper bound.
    pub mark: &'static str,
    pub value: f64,
    pub digits: usize,
}

/// A resolved error keeps the digits that are above its floor, three at most. Any other is shown as
/// its upper bound, rounded up so that it is still one.
pub(super) fn shown(error: Measured) -> Shown {
    if error.resolved {
        let digits = (1.0 + (error.value.abs() / error.floor).log10()).min(3.0) as usize;
        return Shown { mark: "", value: error.value, digits };
    }
    let unit = 10_f64.powf(error.bound().log10().floor() - 1.0);
    let value = if unit > 0.0 { (error.bound() / unit).ceil() * unit } else { 0.0 };
    Shown { mark: "< ", value, digits: 2 }
}

/// The digits of `value` to `count` places, with a point after the first, and its power of ten.
pub(super) fn scientific(value: f64, count: usize) -> (String, i32) {
    let text = format!("{value:.*e}", count - 1);
    text.split_once('e')
        .map_or((text.clone(), 0), |(digits, exponent)| (digits.to_owned(), exponent.parse().unwrap_or(0)))
}

/// As 3.45×10⁻⁶.
pub(super) fn with_power(digits: &str, exponent: i32) -> String {
    format!("{digits}×10{}", superscript(exponent))
}

/// `value` to `count` significant digits, written out unless it is very large or small.
pub(in crate::report) fn significant(value: f64, count: usize) -> String {
    written_within(value, count, -4..=6)
}

/// The same, written out if its power of ten is one of the `exponents`.
pub(super) fn written_within(value: f64, count: usize, exponents: RangeInclusive<i32>) -> String {
    match scientific(value, count) {
        (_, exponent) if exponents.contains(&exponent) => {
            let rounded = to_digits(value, count);
            format!("{rounded:.*}", (count as i32 - 1 - exponent).max(0) as usize)
        }
        (digits, exponent) => with_power(&digits, exponent),
    }
}
