//! Exact times. An `f64` of seconds since 2000 resolves only 0.1 µs, in which a spacecraft moves a millimetre.

use std::ops::{Add, Sub};

/// The decimal places of a second that are kept.
const PLACES: i32 = 18;

/// An exact time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Seconds {
    attoseconds: i128,
}

impl Seconds {
    /// The attoseconds in one second.
    const ONE: i128 = 10_i128.pow(PLACES as u32);
    /// The most attoseconds that are parsed. It is far beyond any time of a case, and small enough for any sum, and for a product with 86400.
    const LIMIT: i128 = 10_i128.pow(15) * Self::ONE;

    /// So many whole `seconds`.
    pub const fn whole(seconds: i64) -> Self {
        Self { attoseconds: seconds as i128 * Self::ONE }
    }

    /// So many `milliseconds`.
    pub const fn milli(milliseconds: i64) -> Self {
        Self { attoseconds: milliseconds as i128 * (Self::ONE / 1000) }
    }

    /// Reads a decimal number such as `-1.25e3`. Digits beyond the attosecond are dropped.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return None;
        }

        // The digits down to the attosecond, with zeros where the text has no more.
        let exponent: i16 = exponent.parse().ok()?;
        let kept_digits = whole.len() as i64 + i64::from(exponent) + i64::from(PLACES);
        let mut size: i128 = 0;
        for digit in digits().chain(std::iter::repeat(b'0')).take(kept_digits.max(0) as usize) {
            size = 10 * size + i128::from(digit - b'0');
            if size > Self::LIMIT {
                return None;
            }
        }
        Some(Self { attoseconds: if mantissa.starts_with('-') { -size } else { size } })
    }

    /// The shortest decimal that reads back as `seconds`, which is how that number was typed.
    pub fn from_f64(seconds: f64) -> Option<Self> {
        Self::parse(&format!("{seconds:e}"))
    }

    /// A correction of at most a few minutes, to the nearest picosecond.
    pub fn of_correction(seconds: f64) -> Self {
        let picoseconds = (seconds * 1e12).round() as i128;
        Self { attoseconds: picoseconds * (Self::ONE / 1_000_000_000_000) }
    }

    /// The nearest `f64`. A division would round twice.
    pub fn to_f64(self) -> f64 {
        format!("{}e-{PLACES}", self.attoseconds).parse().unwrap_or_default()
    }

    /// The seconds in a time that was read in a larger unit, of at most a day.
    pub fn times(self, seconds_in_unit: u32) -> Self {
        Self { attoseconds: self.attoseconds * i128::from(seconds_in_unit) }
    }

    /// The whole units of `unit_s` seconds in this time, rounded down, and the rest.
    pub(super) fn split(self, unit_s: i64) -> (i64, Self) {
        let unit = Self::whole(unit_s).attoseconds;
        let units = self.attoseconds.div_euclid(unit) as i64;
        let rest = Self { attoseconds: self.attoseconds.rem_euclid(unit) };
        (units, rest)
    }

    /// The decimals of the second, without the zeros at their end.
    pub(super) fn decimals(self) -> String {
        let (_, fraction) = self.split(1);
        format!("{:018}", fraction.attoseconds).trim_end_matches('0').to_owned()
    }
}

impl Add for Seconds {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { attoseconds: self.attoseconds + other.attoseconds }
    }
}

impl Sub for Seconds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { attoseconds: self.attoseconds - other.attoseconds }
    }
}
