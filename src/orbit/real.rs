//! The arithmetic that one number and a vector of numbers share, so that a formula is written once.
//!
//! Every operation rounds as IEEE 754 prescribes, so all implementations give the same results.
//! Generic code is `#[inline(always)]`: only inlined code gets the instructions chosen at run time.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// One `f64`, or several that are worked on together.
pub(crate) trait Real:
    Copy + Neg<Output = Self> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// A constant of the same type as `self`.
    fn constant(self, value: f64) -> Self;
    /// self · factor + term, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// `less` where self < bound, and `otherwise` elsewhere, NaN included.
    fn if_less(self, bound: Self, less: Self, otherwise: Self) -> Self;
    /// Whether self < bound in every lane.
    fn all_less(self, bound: f64) -> bool;
    /// k and 2ᵏ, where 2ᵏ ≤ self < 2ᵏ⁺¹.
    fn binade(self) -> (Self, Self);
    /// Changes the bits of every lane.
    fn map_bits(self, change: impl Fn(u64) -> u64) -> Self;

    #[inline(always)]
    fn plus(self, term: f64) -> Self {
        self + self.constant(term)
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self * self.constant(factor)
    }

    /// self · factor + term for two constants.
    #[inline(always)]
    fn affine(self, factor: f64, term: f64) -> Self {
        self.mul_add(self.constant(factor), self.constant(term))
    }

    #[inline(always)]
    fn recip(self) -> Self {
        self.constant(1.0) / self
    }

    /// `self`, negated where `sign` is negative.
    #[inline(always)]
    fn times_sign_of(self, sign: Self) -> Self {
        sign.if_less(sign.constant(0.0), -self, self)
    }
}

impl Real for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        f64::mul_add(self, factor, term)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    #[inline(always)]
    fn if_less(self, bound: Self, less: Self, otherwise: Self) -> Self {
        if self < bound { less } else { otherwise }
    }

    #[inline(always)]
    fn all_less(self, bound: f64) -> bool {
        self < bound
    }

    #[inline(always)]
    fn binade(self) -> (Self, Self) {
        let bits = self.to_bits() & f64::INFINITY.to_bits();
        (f64::from((bits >> 52) as i32 - 1023), f64::from_bits(bits))
    }

    #[inline(always)]
    fn map_bits(self, change: impl Fn(u64) -> u64) -> Self {
        f64::from_bits(change(self.to_bits()))
    }
}

/// A complex number. An angle is carried as cos + i sin, so that turning it needs no trigonometry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phasor<T> {
    pub re: T,
    pub im: T,
}

impl<T: Real> Phasor<T> {
    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }
}

impl Phasor<f64> {
    /// The same number in every lane of `like`.
    #[inline(always)]
    pub fn splat<T: Real>(self, like: T) -> Phasor<T> {
        Phasor { re: like.constant(self.re), im: like.constant(self.im) }
    }

    pub fn from_angle(angle: f64) -> Self {
        let (im, re) = angle.sin_cos();
        Self { re, im }
    }

    pub fn angle(self) -> f64 {
        self.im.atan2(self.re)
    }
}

impl<T: Real> Mul for Phasor<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, -(self.im * other.im)),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}
