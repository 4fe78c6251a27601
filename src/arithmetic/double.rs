//! Double-double numbers over any [`Real`]: about 32 digits, as the sum of two `f64`.
//!
//! The error of a sum is about 1e-32 of its operands, which is more than that of the sum if they cancel.

use std::ops::{Add, Mul, Sub};

use super::real::{Operand, Real};

/// The number `high` + `low`, where `high` is that number rounded to `f64`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Double<T = f64> {
    pub high: T,
    pub low: T,
}

impl<T: Real> Double<T> {
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self { high: value, low: value.constant(0.0) }
    }

    /// a + b, exactly (Knuth's two-sum).
    #[inline(always)]
    pub fn sum(a: T, b: T) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// self · factor + term. To keep a long sum cheap, `low` may outgrow the last bit of `high`:
    /// end the sum with [`normalized`](Self::normalized).
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        let product = self.product(factor);
        let sum = Self::sum(product.high, term.high);
        Self { high: sum.high, low: (product.low + sum.low) + term.low }
    }

    /// self · other, not yet [`normalized`](Self::normalized).
    #[inline(always)]
    fn product(self, other: Self) -> Self {
        let high = self.high * other.high;
        let lost = self.high.mul_add(other.high, -high);
        Self { high, low: self.high.mul_add(other.low, self.low.mul_add(other.high, lost)) }
    }

    /// Moves as much of the number into `high` as fits there.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        let high = self.high + self.low;
        Self { high, low: self.low - (high - self.high) }
    }

    /// The product with a `factor` of ordinary precision.
    #[inline(always)]
    pub fn times(self, factor: impl Operand<T>) -> Self {
        let factor = factor.like(self.high);
        let high = self.high * factor;
        let lost = self.high.mul_add(factor, -high);
        Self { high, low: self.low.mul_add(factor, lost) }.normalized()
    }

    /// The product with a `power` of two, which is exact.
    #[inline(always)]
    pub fn scaled(self, power: f64) -> Self {
        Self { high: self.high * power, low: self.low * power }
    }

    /// The quotient by a `divisor` of ordinary precision.
    #[inline(always)]
    pub fn over(self, divisor: f64) -> Self {
        let high = self.high / divisor;
        let residual = high.mul_add(-divisor, self.high) + self.low;
        Self { high, low: residual / divisor }.normalized()
    }

    /// 1/self, by a step of Newton's method from the `f64` result.
    #[inline(always)]
    pub fn recip(self) -> Self {
        let high = 1.0 / self.high;
        let residual = (-high).mul_add(self.high, 1.0) - high * self.low;
        Self { high, low: high * residual }.normalized()
    }

    /// √self, by a step of Newton's method from the `f64` result.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let high = self.high.sqrt();
        let residual = (-high).mul_add(high, self.high) + self.low;
        Self { high, low: residual / (high + high) }.normalized()
    }
}

impl Double {
    /// The cosine and the sine of an `angle` of a few radians, from their Taylor series.
    #[inline(always)]
    pub fn cos_and_sin(angle: f64) -> (Self, Self) {
        let mut cos = Self::new(1.0);
        let mut sin = Self::new(angle);
        let mut term = sin;
        for n in (2..50).step_by(2).map(f64::from) {
            term = term.times(-angle).over(n);
            cos = cos + term;
            term = term.times(angle).over(n + 1.0);
            sin = sin + term;
        }
        (cos, sin)
    }
}

impl<T: Real> Add for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = Self::sum(self.high, other.high);
        Self { high: sum.high, low: sum.low + (self.low + other.low) }.normalized()
    }
}

impl<T: Real> Sub for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + Self { high: -other.high, low: -other.low }
    }
}

impl<T: Real> Mul for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.product(other).normalized()
    }
}

#[cfg(test)]
mod tests {
    use qd::Quad;

    use super::*;

    #[test]
    fn every_operation_has_the_31_digits_of_another_library() {
        let number = |k: i32| Quad::from(f64::from(k).exp()) / Quad::from(f64::from(2 * k + 1));
        for (a, b) in (-20..20).map(|k| (number(k), number(3 - 2 * k))) {
            let [x, y] = [a, b].map(|Quad(high, low)| Double { high, low });
            let larger = a.0.abs().max(b.0.abs());
            let results = [
                (x + y, a.add_accurate(b), larger),
                (x - y, a.sub_accurate(b), larger),
                (x.mul_add(x, y).normalized(), (a * a).add_accurate(b), b.0.abs().max(a.0 * a.0)),
                (x * y, a * b, 0.0),
                (x.times(b.0), a * Quad::from(b.0), 0.0),
                (x.over(b.0), a / Quad::from(b.0), 0.0),
                (x.recip(), a.recip(), 0.0),
                ((x * x).sqrt(), a.abs(), 0.0),
            ];
            for (operation, (ours, theirs, operands)) in results.into_iter().enumerate() {
                let error = Quad(ours.high, ours.low).sub_accurate(theirs).0.abs();
                assert!(error < 1e-31 * theirs.0.abs().max(operands), "{operation} on {a:?}: {error:e}");
                assert_eq!(ours.high + ours.low, ours.high);
            }
        }
    }

    #[test]
    fn the_cosine_and_the_sine_are_those_of_the_platform_and_lie_on_the_circle_to_30_digits() {
        for angle in (-40..=40).map(|k| 0.08 * f64::from(k)) {
            let (cos, sin) = Double::cos_and_sin(angle);
            assert!((cos.high - angle.cos()).hypot(sin.high - angle.sin()) < 2e-16, "{angle}");
            assert!((cos * cos + sin * sin - Double::new(1.0)).high.abs() < 1e-30, "{angle}");
        }
    }
}
