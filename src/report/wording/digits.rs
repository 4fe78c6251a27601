//! Which digits of a number are shown.

use std::ops::RangeInclusive;

use crate::comparison::Measured;
use crate::text::{superscript, to_digits};

/// The powers of ten at which a number that is no error is written out.
const WRITTEN_OUT_EXPONENTS: RangeInclusive<i32> = -4..=6;

/// An error as a table or a sentence shows it.
#[derive(Clone, Copy)]
pub(in crate::report) struct RoundedError {
    /// Whether the value is an upper bound, since the error is not resolved.
    pub is_upper_bound: bool,
    /// Whether it may be the theory's rounding in double precision.
    pub may_be_rounding: bool,
    pub value: f64,
    /// How many significant digits of the value are shown.
    pub digit_count: usize,
}

impl RoundedError {
    /// A resolved error keeps the digits that are above its floor, three at most. Any other is shown as
    /// its upper bound, rounded up to two digits so that it is still one.
    pub fn new(error: Measured) -> Self {
        if error.resolved {
            let digit_count = (1.0 + (error.value.abs() / error.floor).log10()).min(3.0) as usize;
            let may_be_rounding = error.may_be_rounding();
            return Self { is_upper_bound: false, may_be_rounding, value: error.value, digit_count };
        }
        let second_digit = 10_f64.powf(error.bound().log10().floor() - 1.0);
        let value =
            if second_digit > 0.0 { (error.bound() / second_digit).ceil() * second_digit } else { 0.0 };
        Self { is_upper_bound: true, may_be_rounding: false, value, digit_count: 2 }
    }

    /// Rounds an `error` that cannot exceed the `largest`, so that it does not seem to.
    ///
    /// Rounded by itself, 16.95 could become 20 beside a largest of 19.46 that becomes 19.
    pub fn at_most(error: Measured, largest: Self, floor_of_largest: f64) -> Self {
        let alone = Self::new(error);
        if alone.is_upper_bound || largest.is_upper_bound {
            return alone;
        }
        let decade = |rounded: Self| rounded.value.log10().floor();
        if error.floor == floor_of_largest && decade(alone) == decade(largest) {
            Self { digit_count: largest.digit_count, ..alone }
        } else if alone.shown_value() > largest.shown_value() {
            Self { value: largest.value, digit_count: largest.digit_count, ..alone }
        } else {
            alone
        }
    }

    /// The number that a reader sees.
    fn shown_value(self) -> f64 {
        to_digits(self.value, self.digit_count)
    }

    /// The sign before an upper bound, with its space. Empty for a resolved error.
    pub fn less_than_sign(self) -> &'static str {
        if self.is_upper_bound { "< " } else { "" }
    }

    /// Whether writing it out would take many zeros, or zeros that look like digits of it.
    pub fn needs_power(self) -> bool {
        let (_, exponent) = scientific(self.value, self.digit_count);
        let highest_written_out = (self.digit_count as i32 - 1).max(1);
        !(-2..=highest_written_out).contains(&exponent)
    }
}

/// How all the numbers of one column are written.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::report) enum ColumnNotation {
    /// In the form 0.00345.
    WrittenOut,
    /// In the form 3.45×10⁻³. The power 10⁰ is left out.
    WithPower,
}

impl ColumnNotation {
    /// `value` to this many significant digits.
    fn write(self, value: f64, digit_count: usize) -> String {
        match self {
            Self::WrittenOut => written_out_within(value, digit_count, i32::MIN..=i32::MAX),
            Self::WithPower => written_out_within(value, digit_count, 0..=0),
        }
    }

    /// An `error` without its unit, and with `<` if it is an upper bound.
    pub fn write_error(self, error: RoundedError) -> String {
        format!("{}{}", error.less_than_sign(), self.write(error.value, error.digit_count))
    }

    /// `value` with all its digits, as suits a number that the case gives.
    pub fn write_in_full(self, value: f64) -> String {
        // Adding 0 turns −0 into 0.
        self.write(value + 0.0, exact_digit_count(value))
    }
}

/// How many significant digits it takes to write `value` so that it reads back the same.
pub(super) fn exact_digit_count(value: f64) -> usize {
    let text = format!("{value:e}");
    let mantissa = text.bytes().take_while(|byte| *byte != b'e');
    mantissa.filter(u8::is_ascii_digit).count().max(1)
}

/// Whether `value`, with all its digits, is too large or too small to write out.
pub(in crate::report) fn needs_power_in_full(value: f64) -> bool {
    let (_, exponent) = scientific(value, exact_digit_count(value));
    !WRITTEN_OUT_EXPONENTS.contains(&exponent)
}

/// The mantissa of `value` to this many digits, with a point after the first, and its power of ten.
pub(super) fn scientific(value: f64, digit_count: usize) -> (String, i32) {
    let text = format!("{value:.*e}", digit_count - 1);
    match text.split_once('e') {
        Some((mantissa, exponent)) => (mantissa.to_owned(), exponent.parse().unwrap_or(0)),
        None => (text, 0),
    }
}

/// A number in the form 3.45×10⁻⁶.
pub(super) fn with_power(mantissa: &str, exponent: i32) -> String {
    format!("{mantissa}×10{}", superscript(exponent))
}

/// `value` to this many significant digits, written out unless it is very large or small.
pub(in crate::report) fn significant(value: f64, digit_count: usize) -> String {
    written_out_within(value, digit_count, WRITTEN_OUT_EXPONENTS)
}

/// `value` to this many significant digits, written out if its power of ten is one of the `exponents`.
pub(super) fn written_out_within(value: f64, digit_count: usize, exponents: RangeInclusive<i32>) -> String {
    let (mantissa, exponent) = scientific(value, digit_count);
    if !exponents.contains(&exponent) {
        return with_power(&mantissa, exponent);
    }
    let decimals = (digit_count as i32 - 1 - exponent).max(0) as usize;
    format!("{:.decimals$}", to_digits(value, digit_count))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_rounded_like_its_whole_and_never_above_it() {
        let shown = |[part, whole]: [Measured; 2]| {
            RoundedError::at_most(part, RoundedError::new(whole), whole.floor).shown_value()
        };
        let row =
            [19.46, 16.95, 11.74].map(|value| shown([value, 19.46].map(|value| Measured::new(value, 1.8))));
        assert_eq!(row, [19.0, 17.0, 12.0]);
        let sizes = || (0..150).map(|step| 3.1 * 1.04_f64.powi(step));
        for whole in sizes().map(|value| Measured::new(value, 1.0)) {
            for part in sizes().take_while(|value| *value <= whole.value) {
                for floor in [0.01, 0.5, 1.0] {
                    assert!(
                        shown([Measured::new(part, floor), whole]) <= RoundedError::new(whole).shown_value(),
                        "{part} of {whole:?}"
                    );
                }
            }
        }
    }
}
