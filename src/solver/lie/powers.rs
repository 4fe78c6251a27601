//! The powers of z, e^{2iθ}, f and z z̄ at one point. Each comes from the one before by a product.

use super::table::{Degrees, POWERS, SECULAR_POWERS};
use crate::orbit::complex::Complex;
use crate::orbit::real::Real;
use crate::solver::elementary::arg;

/// The powers of one base. A negative exponent counts from the end. `Degrees::of` has checked that all fit.
#[derive(Clone, Copy)]
pub(super) struct PowersOf<T, const N: usize>([T; N]);

impl<T: Copy + std::ops::Mul<Output = T>, const N: usize> PowersOf<T, N> {
    #[inline(always)]
    pub fn get(&self, exponent: i8) -> T {
        self.0[exponent as usize % N]
    }

    #[inline(always)]
    fn set(&mut self, exponent: i8, power: T) {
        self.0[exponent as usize % N] = power;
    }

    /// Stores `base`, `base`², … under the exponents 1, 2, … or, if `sign` is −1, under −1, −2, …
    #[inline(always)]
    fn fill(&mut self, base: T, sign: i8, count: usize) {
        let mut power = base;
        self.set(sign, power);
        for exponent in 2..count + 1 {
            power = power * base;
            self.set(sign * exponent as i8, power);
        }
    }
}

/// It is made once, and filled again for every sample.
pub(super) struct Powers<T> {
    pub z: PowersOf<Complex<T>, POWERS>,
    pub exp_2i_theta: PowersOf<Complex<T>, POWERS>,
    pub f: PowersOf<T, SECULAR_POWERS>,
    /// Of e² = z z̄.
    pub e2: PowersOf<T, POWERS>,
}

impl<T: Real> Powers<T> {
    #[inline(always)]
    pub fn new(like: T) -> Self {
        let one = like.constant(1.0);
        let complex_one = Complex { re: one, im: like.constant(0.0) };
        Self {
            z: PowersOf([complex_one; POWERS]),
            exp_2i_theta: PowersOf([complex_one; POWERS]),
            f: PowersOf([one; SECULAR_POWERS]),
            e2: PowersOf([one; POWERS]),
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, degrees: &Degrees, z: Complex<T>, theta: Complex<T>) {
        let e2 = z.re.mul_add(z.re, z.im * z.im);
        self.z.fill(z, 1, degrees.z_power);
        self.e2.fill(e2, 1, degrees.b);
        if degrees.minus_b > 0 {
            self.e2.fill(1.0 / e2, -1, degrees.minus_b);
        }
        if degrees.m > 0 {
            self.f.fill(arg(z), 1, degrees.m);
        }
        self.exp_2i_theta.fill(theta * theta, 1, degrees.half_k);
        for exponent in 1..degrees.half_k as i8 + 1 {
            self.exp_2i_theta.set(-exponent, self.exp_2i_theta.get(exponent).conj());
        }
    }
}
