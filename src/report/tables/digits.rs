//! Which digits of a number are shown.

use std::ops::RangeInclusive;

use crate::comparison::Measured;
use crate::text::{superscript, to_digits};

/// What a table shows of an error.
#[derive(Clone, Copy)]
pub(in crate::report) struct Shown {
    /// Whether the value is an upper bound, since the error is not resolved.
    pub is_bound: bool,
    pub may_be_rounding: bool,
    pub value: f64,
    pub digits: usize,
}

impl Shown {
    /// A resolved error keeps the digits that are above its floor, three at most. Any other is shown as
    /// its upper bound, rounded up so that it is still one.
    pub fn new(error: Measured) -> Self {
        if error.resolved {
            let digits = (1.0 + (error.value.abs() / error.floor).log10()).min(3.0) as usize;
            return Self {
                is_bound: false,
                may_be_rounding: error.may_be_rounding(),
                value: error.value,
                digits,
            };
        }
        let unit = 10_f64.powf(error.bound().log10().floor() - 1.0);
        let value = if unit > 0.0 { (error.bound() / unit).ceil() * unit } else { 0.0 };
        Self { is_bound: true, may_be_rounding: false, value, digits: 2 }
    }

    /// For an `error` that cannot exceed another, which is shown as `largest` and has this `floor`.
    ///
    /// Rounded by itself, 16.95 could become 20 beside a largest of 19.46 that becomes 19.
    pub fn within(error: Measured, largest: Self, floor: f64) -> Self {
        let own = Self::new(error);
        if own.is_bound || largest.is_bound {
            return own;
        }
        let decade = |shown: Self| shown.value.log10().floor();
        if error.floor == floor && decade(own) == decade(largest) {
            Self { digits: largest.digits, ..own }
        } else if own.rounded() > largest.rounded() {
            Self { value: largest.value, digits: largest.digits, ..own }
        } else {
            own
        }
    }

    fn rounded(self) -> f64 {
        to_digits(self.value, self.digits)
    }

    pub fn mark(self) -> &'static str {
        if self.is_bound { "< " } else { "" }
    }

    /// Whether writing it out would take many zeros, or zeros that look like digits of it.
    pub fn needs_power(self) -> bool {
        let (_, exponent) = scientific(self.value, self.digits);
        !(-2..=(self.digits as i32 - 1).max(1)).contains(&exponent)
    }
}

/// How all the numbers of one column are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    WrittenOut,
    WithPower,
}

impl Notation {
    /// `value` to `count` significant digits. The power 10⁰ is left out.
    pub fn write(self, value: f64, count: usize) -> String {
        match self {
            Self::WrittenOut => written_within(value, count, i32::MIN..=i32::MAX),
            Self::WithPower => written_within(value, count, 0..=0),
        }
    }

    /// A number that the case gives, with all its digits. Adding 0 turns −0 into 0.
    pub fn write_given(self, value: f64) -> String {
        self.write(value + 0.0, digits_of(value))
    }
}

/// The significant digits of a number that the case gives.
pub(super) fn digits_of(value: f64) -> usize {
    let text = format!("{value:e}");
    text.bytes().take_while(|byte| *byte != b'e').filter(u8::is_ascii_digit).count().max(1)
}

/// The powers of ten at which a number that is no error is written out.
pub(super) const WRITTEN_OUT: RangeInclusive<i32> = -4..=6;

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
    written_within(value, count, WRITTEN_OUT)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_rounded_like_its_whole_and_never_above_it() {
        let shown =
            |[part, whole]: [Measured; 2]| Shown::within(part, Shown::new(whole), whole.floor).rounded();
        let row =
            [19.46, 16.95, 11.74].map(|value| shown([value, 19.46].map(|value| Measured::new(value, 1.8))));
        assert_eq!(row, [19.0, 17.0, 12.0]);
        let sizes = || (0..150).map(|step| 3.1 * 1.04_f64.powi(step));
        for whole in sizes().map(|value| Measured::new(value, 1.0)) {
            for part in sizes().take_while(|value| *value <= whole.value) {
                for floor in [0.01, 0.5, 1.0] {
                    assert!(
                        shown([Measured::new(part, floor), whole]) <= Shown::new(whole).rounded(),
                        "{part} of {whole:?}"
                    );
                }
            }
        }
    }
}
