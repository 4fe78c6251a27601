//! The powers of z, e^{2iθ}, f and z z̄ at one point. Each comes from the one before by a product.

use std::f64::consts::TAU;

use crate::arithmetic::elementary::{arg, turns};
use crate::arithmetic::{Complex, Real};

/// The room for the powers of each of z, e^{2iθ} and z z̄, and for those of f.
const POWERS: usize = 16;
const SECULAR_POWERS: usize = 8;
// `exponent as usize % POWERS` counts a negative exponent from the end only for a power of two.
const _: () = assert!(POWERS.is_power_of_two());

/// The largest value of each exponent over a table's terms.
#[derive(Debug, PartialEq)]
pub(super) struct Degrees {
    z_power: usize,
    /// Of |k|/2.
    half_k: usize,
    m: usize,
    b: usize,
    minus_b: usize,
}

impl Degrees {
    /// From each term's exponents of z, e^{2iθ}, f and z z̄. It panics unless [`Powers`] has room for all.
    pub fn of(terms: &[[i8; 4]]) -> Self {
        let largest = |of: fn(&[i8; 4]) -> i8| terms.iter().map(of).fold(0, i8::max) as usize;
        let (z_power, half_k, m) =
            (largest(|[l, ..]| *l), largest(|[_, k, ..]| k.abs()), largest(|[_, _, m, _]| *m));
        let (b, minus_b) = (largest(|[.., b]| *b), largest(|[.., b]| -b));
        assert!(
            z_power < POWERS && 2 * half_k < POWERS && m < SECULAR_POWERS && b + minus_b < POWERS,
            "the series has an exponent outside the tables of powers"
        );
        Self { z_power, half_k, m, b, minus_b }
    }

    /// Whether any term has a negative power of e² = z z̄.
    pub fn divides_by_e(&self) -> bool {
        self.minus_b > 0
    }
}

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
    /// Of all the values arg z + 2πk, f is the nearest to this.
    pub branch: T,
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
            branch: like.constant(0.0),
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, degrees: &Degrees, z: Complex<T>, theta: Complex<T>) {
        self.fill_radial(degrees, z);
        self.exp_2i_theta.fill(theta * theta, 1, degrees.half_k);
        for exponent in 1..degrees.half_k as i8 + 1 {
            self.exp_2i_theta.set(-exponent, self.exp_2i_theta.get(exponent).conj());
        }
    }

    /// All but the powers of e^{2iθ}.
    #[inline(always)]
    pub fn fill_radial(&mut self, degrees: &Degrees, z: Complex<T>) {
        let e2 = z.re.mul_add(z.re, z.im * z.im);
        self.z.fill(z, 1, degrees.z_power);
        self.e2.fill(e2, 1, degrees.b);
        if degrees.divides_by_e() {
            self.e2.fill(1.0 / e2, -1, degrees.minus_b);
        }
        if degrees.m > 0 {
            let f = arg(z);
            self.f.fill(turns(self.branch - f).mul_add(TAU, f), 1, degrees.m);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponent_outside_its_table_is_refused() {
        let term = [15, -7, 7, 8];
        assert_eq!(
            Degrees::of(&[term, [15, -7, 7, -7]]),
            Degrees { z_power: 15, half_k: 7, m: 7, b: 8, minus_b: 7 }
        );
        for other in [[15, -7, 8, 8], [15, -8, 7, 8], [16, -7, 7, 8], [15, -7, 7, -8]] {
            assert!(std::panic::catch_unwind(|| Degrees::of(&[term, other])).is_err(), "{other:?}");
        }
    }
}
