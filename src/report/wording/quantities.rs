//! Numbers with their units, as plain text.

use super::digits::{
    RoundedError, exact_digit_count, scientific, significant, with_power, written_out_within,
};
use crate::comparison::Measured;

/// Whether a `unit` can have an SI prefix. One would be squared with a unit such as m².
pub(in crate::report) fn takes_prefix(unit: &str) -> bool {
    !unit.contains('²')
}

/// `value` to this many significant digits, with an SI prefix if one suits it.
fn with_prefix(value: f64, digit_count: usize, unit: &str) -> String {
    if !takes_prefix(unit) {
        return format!("{} {unit}", written_out_within(value, digit_count, -2..=3));
    }
    let (mantissa, exponent) = scientific(value, digit_count);
    let (prefix, prefix_exponent) = match exponent {
        -11..=-7 => ("n", -9),
        -6..=-4 => ("µ", -6),
        -3..=-1 => ("m", -3),
        0..=2 => ("", 0),
        3..=7 if unit.starts_with('m') => ("k", 3),
        _ => return format!("{} {unit}", with_power(&mantissa, exponent)),
    };
    let shift = exponent - prefix_exponent;
    let scaled: f64 = format!("{mantissa}e{shift}").parse().unwrap_or(value);
    let decimals = (digit_count as i32 - 1 - shift).max(0) as usize;
    format!("{scaled:.decimals$} {prefix}{unit}")
}

/// `value` to three digits, with an SI prefix.
pub(in crate::report) fn three_digits(value: f64, unit: &str) -> String {
    with_prefix(value, 3, unit)
}

/// A `number` with its `unit`, which may be empty.
pub(in crate::report) fn with_unit(number: &str, unit: &str) -> String {
    let space = if ["", "°"].contains(&unit) { "" } else { " " };
    format!("{number}{space}{unit}")
}

/// `value` with all its digits, as suits a number that the case gives.
pub(in crate::report) fn in_full(value: f64, unit: &str) -> String {
    // Adding 0 turns −0 into 0.
    with_unit(&significant(value + 0.0, exact_digit_count(value)), unit)
}

/// An `error` with an SI prefix, or its upper bound if it is not resolved.
pub(in crate::report) fn error_or_bound(error: Measured, unit: &str) -> String {
    rounded_error(RoundedError::new(error), unit)
}

/// An `error` that is already rounded, with an SI prefix, and with `<` if it is an upper bound.
pub(in crate::report) fn rounded_error(error: RoundedError, unit: &str) -> String {
    format!("{}{}", error.less_than_sign(), with_prefix(error.value, error.digit_count, unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_into_the_prefix_and_a_bound_rounds_up() {
        let texts = [999.6, -0.047_64, 3.44e-5, 1.76e7, 2e-20, 0.0].map(|value| three_digits(value, "m"));
        assert_eq!(texts, ["1.00 km", "-47.6 mm", "34.4 µm", "17600 km", "2.00×10⁻²⁰ m", "0.00 m"]);
        assert_eq!(
            [33.3e-6, -8.2e-6].map(|value| error_or_bound(Measured::new(value, 1.4e-6), "m")),
            ["33 µm", "-8 µm"]
        );
        let odd = [(3.45, "m²/s²"), (-2.5e-7, "m²/s²"), (4e-15, "rad"), (4.4e-10, "m/s")]
            .map(|(value, unit)| three_digits(value, unit));
        assert_eq!(odd, ["3.45 m²/s²", "-2.50×10⁻⁷ m²/s²", "4.00×10⁻¹⁵ rad", "0.440 nm/s"]);
        assert_eq!(
            [1e-15, 577_000.0, 0.125, -0.0].map(|value| in_full(value, "")),
            ["1×10⁻¹⁵", "577000", "0.125", "0"]
        );
        assert_eq!(error_or_bound(Measured::new(1e-6, 2.01e-6), "m"), "< 6.1 µm");
        assert_eq!(error_or_bound(Measured::new(5.9e-6, 2.01e-6), "m"), "< 8.0 µm");
    }
}
