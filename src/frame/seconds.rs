//! Exact times. An `f64` of seconds since 2000 resolves only 0.1 µs, in which a spacecraft moves a millimetre.

use std::ops::{Add, Sub};

const PLACES: i32 = 18;

/// A time in whole attoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Seconds(i128);

impl Seconds {
    const ONE: i128 = 10_i128.pow(PLACES as u32);
    /// Far beyond any time of a case, and small enough for any sum, and for a product with 86400.
    const LIMIT: i128 = 10_i128.pow(15) * Self::ONE;

    pub const fn whole(seconds: i64) -> Self {
        Self(seconds as i128 * Self::ONE)
    }

    pub const fn milli(milliseconds: i64) -> Self {
        Self(milliseconds as i128 * (Self::ONE / 1000))
    }

    /// A decimal number such as `-1.25e3`. Digits beyond the attosecond are dropped.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let kept = whole.len() as i64 + i64::from(exponent.parse::<i16>().ok()?) + i64::from(PLACES);
        let mut padded = digits().chain(std::iter::repeat(b'0')).take(kept.max(0) as usize);
        let size = padded.try_fold(0, |size: i128, digit| {
            Some(10 * size + i128::from(digit - b'0')).filter(|size| *size <= Self::LIMIT)
        })?;
        Some(Self(if mantissa.starts_with('-') { -size } else { size }))
    }

    /// The shortest decimal that reads back as `seconds`, which is how that number was typed.
    pub fn from_f64(seconds: f64) -> Option<Self> {
        Self::parse(&format!("{seconds:e}"))
    }

    /// A correction of at most a few minutes, to the nearest picosecond.
    pub fn of_correction(seconds: f64) -> Self {
        Self((seconds * 1e12).round() as i128 * (Self::ONE / 1_000_000_000_000))
    }

    /// The nearest `f64`. A division would round twice.
    pub fn to_f64(self) -> f64 {
        format!("{}e-{PLACES}", self.0).parse().unwrap_or_default()
    }

    /// For a time in a larger unit, of at most a day.
    pub fn times(self, seconds_in_unit: u32) -> Self {
        Self(self.0 * i128::from(seconds_in_unit))
    }

    /// The whole `units` of so many seconds, rounded down, and the rest.
    pub(super) fn split(self, unit: i64) -> (i64, Self) {
        let unit = Self::whole(unit).0;
        (self.0.div_euclid(unit) as i64, Self(self.0.rem_euclid(unit)))
    }

    /// The decimals of the second, without the zeros at their end.
    pub(super) fn decimals(self) -> String {
        format!("{:018}", self.split(1).1.0).trim_end_matches('0').to_owned()
    }
}

impl Add for Seconds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Seconds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}
