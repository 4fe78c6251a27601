//! The arithmetic that one number and a vector of numbers share, so that a formula is written once.
//!
//! A [`Real`] has the ordinary operators, also with an `f64` on either side. Every operation rounds
//! as IEEE 754 prescribes, so all implementations give the same results.
//! Generic code is `#[inline(always)]`: only inlined code gets the instructions chosen at run time.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// One `f64`, or several that are worked on together, each in its own lane.
pub(crate) trait Real:
    Copy
    + Neg<Output = Self>
    + Arithmetic<Self, Self>
    + Arithmetic<f64, Self>
    + OnTheLeft<F64 = f64>
    + OnTheLeft<F64: Arithmetic<Self, Self> + Arithmetic<f64, f64> + Operand<Self>>
    + Operand<Self>
{
    /// A constant of the same type as `self`.
    fn constant(self, value: f64) -> Self;
    /// self · factor + term, rounded once.
    fn mul_add(self, factor: impl Operand<Self>, term: impl Operand<Self>) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// `less` where self < limit, and `otherwise` elsewhere, NaN included.
    fn if_less(
        self,
        limit: impl Operand<Self>,
        less: impl Operand<Self>,
        otherwise: impl Operand<Self>,
    ) -> Self;
    /// Whether self < limit in every lane.
    fn all_less(self, limit: f64) -> bool;
    /// k and 2ᵏ, where 2ᵏ ≤ self < 2ᵏ⁺¹.
    fn binade(self) -> (Self, Self);
    /// Changes the bits of every lane.
    fn map_bits(self, change: impl Fn(u64) -> u64) -> Self;

    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }

    /// The larger of the two, and `self` if either is NaN.
    ///
    /// Code that is not generic gets `f64::max` instead, which drops a NaN.
    #[inline(always)]
    fn max(self, other: impl Operand<Self>) -> Self {
        let other = other.like(self);
        self.if_less(other, other, self)
    }

    /// The smaller of the two, and `other` if either is NaN.
    ///
    /// Code that is not generic gets `f64::min` instead, which drops a NaN.
    #[inline(always)]
    fn min(self, other: impl Operand<Self>) -> Self {
        let other = other.like(self);
        self.if_less(other, self, other)
    }

    /// `self`, negated where `sign` is negative.
    #[inline(always)]
    fn times_sign_of(self, sign: Self) -> Self {
        sign.if_less(0.0, -self, self)
    }
}

/// The four operators, with an `R` on the right and an `O` as the result.
pub(crate) trait Arithmetic<R, O>:
    Add<R, Output = O> + Sub<R, Output = O> + Mul<R, Output = O> + Div<R, Output = O>
{
}

impl<L, R, O> Arithmetic<R, O> for L where
    L: Add<R, Output = O> + Sub<R, Output = O> + Mul<R, Output = O> + Div<R, Output = O>
{
}

/// Lets [`Real`] require `2.0 * x`. A `where f64: …` clause would have to be repeated on every generic function.
pub(crate) trait OnTheLeft {
    type F64;
}

impl<T> OnTheLeft for T {
    type F64 = f64;
}

/// A `T`, or an `f64` that stands for the same value in each of its lanes.
pub(crate) trait Operand<T> {
    /// The operand as a `T`. The `other` number only supplies the type and its instructions.
    fn like(self, other: T) -> T;
}

impl Operand<f64> for f64 {
    #[inline(always)]
    fn like(self, _: f64) -> f64 {
        self
    }
}

impl Real for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn mul_add(self, factor: impl Operand<Self>, term: impl Operand<Self>) -> Self {
        f64::mul_add(self, factor.like(self), term.like(self))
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
    fn if_less(
        self,
        limit: impl Operand<Self>,
        less: impl Operand<Self>,
        otherwise: impl Operand<Self>,
    ) -> Self {
        if self < limit.like(self) { less.like(self) } else { otherwise.like(self) }
    }

    #[inline(always)]
    fn all_less(self, limit: f64) -> bool {
        self < limit
    }

    #[inline(always)]
    fn binade(self) -> (Self, Self) {
        let bits = self.to_bits() & f64::INFINITY.to_bits();
        let exponent = (bits >> 52) as i32 - 1023;
        (f64::from(exponent), f64::from_bits(bits))
    }

    #[inline(always)]
    fn map_bits(self, change: impl Fn(u64) -> u64) -> Self {
        f64::from_bits(change(self.to_bits()))
    }
}
