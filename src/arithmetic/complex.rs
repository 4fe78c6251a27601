//! Complex numbers over any [`Real`].

use std::ops::{Add, Mul, Sub};

use super::real::Real;

/// A complex number. Angles are kept in this form too, as cos + i sin, so that adding two needs no trigonometry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Complex<T> {
    pub re: T,
    pub im: T,
}

impl<T: Real> Complex<T> {
    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    /// z times a real `factor`.
    #[inline(always)]
    pub fn scaled(self, factor: T) -> Self {
        Self { re: factor * self.re, im: factor * self.im }
    }

    /// i z.
    #[inline(always)]
    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    /// z · `factor` + `term`.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self {
            re: self.re.mul_add(factor.re, (-self.im).mul_add(factor.im, term.re)),
            im: self.re.mul_add(factor.im, self.im.mul_add(factor.re, term.im)),
        }
    }

    /// |z|².
    #[inline(always)]
    pub fn norm_squared(self) -> T {
        self.re.mul_add(self.re, self.im * self.im)
    }

    /// |z|.
    #[inline(always)]
    pub fn norm(self) -> T {
        self.norm_squared().sqrt()
    }
}

impl Complex<f64> {
    pub const ZERO: Self = Self { re: 0.0, im: 0.0 };

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    /// |Re z| + |Im z|, which is at most √2 |z| and takes no root.
    #[inline(always)]
    pub fn rough_norm(self) -> f64 {
        self.re.abs() + self.im.abs()
    }

    /// A copy of the number in every lane of `like`.
    #[inline(always)]
    pub fn in_lanes<T: Real>(self, like: T) -> Complex<T> {
        Complex { re: like.constant(self.re), im: like.constant(self.im) }
    }

    /// e^{i `angle`}, by the platform's sine and cosine.
    pub fn from_angle(angle: f64) -> Self {
        let (im, re) = angle.sin_cos();
        Self { re, im }
    }

    /// arg z from −π to π, by the platform's arctangent.
    pub fn angle(self) -> f64 {
        self.im.atan2(self.re)
    }
}

impl<T: Real> Add for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<T: Real> Sub for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<T: Real> Mul for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, -(self.im * other.im)),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}
