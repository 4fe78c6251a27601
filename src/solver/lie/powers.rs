//! The powers of z, e^{2iθ}, f and z z̄ at one point. Each comes from the one before by a product.

use std::f64::consts::TAU;

use crate::arithmetic::elementary::{arg, turns};
use crate::arithmetic::{Complex, Real};

/// The room for the powers of each of z, e^{2iθ} and z z̄.
const POWERS: usize = 16;
/// The room for the powers of f.
const POWERS_OF_F: usize = 8;
// `exponent as usize % POWERS` counts a negative exponent from the end only for a power of two.
const _: () = assert!(POWERS.is_power_of_two());

/// The exponents of one term.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exponents {
    /// The power of z.
    pub z_power: i8,
    /// The power of e^{2iθ}.
    pub half_k: i8,
    /// The power of f.
    pub m: i8,
    /// The power of z z̄.
    pub b: i8,
}

/// The largest value of each of the [`Exponents`] over a table's terms.
#[derive(Debug, PartialEq)]
pub(super) struct Degrees {
    z_power: usize,
    /// The largest |k|/2.
    half_k: usize,
    m: usize,
    b: usize,
    /// The largest −b.
    minus_b: usize,
}

impl Degrees {
    /// The degrees of these `terms`. It panics unless [`Powers`] has room for all.
    pub fn new(terms: &[Exponents]) -> Self {
        let largest = |exponent: fn(&Exponents) -> i8| terms.iter().map(exponent).fold(0, i8::max) as usize;
        let z_power = largest(|term| term.z_power);
        let half_k = largest(|term| term.half_k.abs());
        let m = largest(|term| term.m);
        let b = largest(|term| term.b);
        let minus_b = largest(|term| -term.b);
        assert!(
            z_power < POWERS && 2 * half_k < POWERS && m < POWERS_OF_F && b + minus_b < POWERS,
            "the series has an exponent outside the tables of powers"
        );
        Self { z_power, half_k, m, b, minus_b }
    }

    /// Whether any term has a negative power of e² = z z̄.
    pub fn divides_by_e(&self) -> bool {
        self.minus_b > 0
    }
}

/// The powers of one base. A negative exponent counts from the end. `Degrees::new` has checked that all fit.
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

/// The powers at one point, or at one in each lane. It is made once, and filled again for every sample.
pub(super) struct Powers<T> {
    pub z: PowersOf<Complex<T>, POWERS>,
    pub exp_2i_theta: PowersOf<Complex<T>, POWERS>,
    pub f: PowersOf<T, POWERS_OF_F>,
    /// The powers of e² = z z̄.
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
            f: PowersOf([one; POWERS_OF_F]),
            e2: PowersOf([one; POWERS]),
            branch: like.constant(0.0),
        }
    }

    /// Fills in all powers through these `degrees`, where `theta` is e^{iθ}.
    #[inline(always)]
    pub fn fill(&mut self, degrees: &Degrees, z: Complex<T>, theta: Complex<T>) {
        self.fill_radial(degrees, z);
        self.exp_2i_theta.fill(theta * theta, 1, degrees.half_k);
        for exponent in 1..degrees.half_k as i8 + 1 {
            self.exp_2i_theta.set(-exponent, self.exp_2i_theta.get(exponent).conj());
        }
    }

    /// Fills in the powers of z, z z̄ and f through these `degrees`.
    #[inline(always)]
    pub fn fill_radial(&mut self, degrees: &Degrees, z: Complex<T>) {
        let e2 = z.norm_squared();
        self.z.fill(z, 1, degrees.z_power);
        self.e2.fill(e2, 1, degrees.b);
        if degrees.divides_by_e() {
            self.e2.fill(1.0 / e2, -1, degrees.minus_b);
        }
        if degrees.m > 0 {
            let wrapped_f = arg(z);
            let f = turns(self.branch - wrapped_f).mul_add(TAU, wrapped_f);
            self.f.fill(f, 1, degrees.m);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponent_outside_its_table_is_refused() {
        let term = Exponents { z_power: 15, half_k: -7, m: 7, b: 8 };
        assert_eq!(
            Degrees::new(&[term, Exponents { b: -7, ..term }]),
            Degrees { z_power: 15, half_k: 7, m: 7, b: 8, minus_b: 7 }
        );
        for other in [
            Exponents { m: 8, ..term },
            Exponents { half_k: -8, ..term },
            Exponents { z_power: 16, ..term },
            Exponents { b: -8, ..term },
        ] {
            assert!(std::panic::catch_unwind(|| Degrees::new(&[term, other])).is_err(), "{other:?}");
        }
    }
}
