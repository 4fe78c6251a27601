//! The generator V that turns the zonal problem M + Σ Jₙ Zₙ into the Main Problem M, term by term.
//!
//! In the units of `bracket.rs`, Zₙ = Θ^(−2n−2) (1 + x)ⁿ⁺¹ Pₙ(s sin θ), and M = H₀ + J2 Z₂. V is a sum over
//! products of zonal coefficients. A product whose degrees add up to σ has the term Θ^(1−2σ) v.

use std::sync::OnceLock;

use crate::orbit::Body;
use crate::solver::lie::MAX_ORDER;
use crate::solver::lie::bracket::Inclination::Sine;
use crate::solver::lie::bracket::{BracketWith, Gradient, number, without_p_over_r_squared, x};
use crate::solver::lie::series::{Monomial, ONE, Series};

/// The degrees of the coefficients in each product. A higher zonal counts as of order 2 in J2.
#[rustfmt::skip]
const PRODUCTS: [&[usize]; 33] = [
    // Order 2: Jₙ
    &[3], &[4], &[5], &[6], &[7], &[8], &[9], &[10], &[11], &[12],
    // Order 3: J2 Jₙ
    &[2, 3], &[2, 4], &[2, 5], &[2, 6], &[2, 7], &[2, 8], &[2, 9], &[2, 10], &[2, 11], &[2, 12],
    // Order 4: J2² Jₙ and Jₙ Jₘ, for σ ≤ 10
    &[2, 2, 3], &[2, 2, 4], &[2, 2, 5], &[2, 2, 6],
    &[3, 3], &[3, 4], &[3, 5], &[3, 6], &[3, 7], &[4, 4], &[4, 5], &[4, 6], &[5, 5],
];

/// How many of the [`PRODUCTS`] each order takes.
const COUNTS: [usize; MAX_ORDER + 1] = [0, 0, 10, 20, PRODUCTS.len()];

/// The products through `order` whose zonals the body has.
pub(super) fn in_use(body: &Body, order: usize) -> impl Iterator<Item = &'static [usize]> {
    PRODUCTS.into_iter().take(COUNTS[order]).filter(|degrees| degrees.iter().all(|&n| body.zonal(n) != 0.0))
}

/// Zₙ, without its power of Θ.
fn zonal(degree: usize) -> Series {
    // The sine of the latitude is s sin θ = i s (e^{−iθ} − e^{iθ})/2.
    let half = |k, sign| Series::of(Monomial { k, j: 1, i: 1, ..ONE }) * Series::ratio(sign, 2);
    let (u, p_over_r) = (half(-1, 1) + half(1, -1), number(1) + x());
    // n Pₙ = (2n − 1) u Pₙ₋₁ − (n − 1) Pₙ₋₂
    let (mut lower, mut legendre, mut radial) = (Series::default(), number(1), p_over_r.clone());
    for n in 1..=degree as i128 {
        let next = &u * &legendre * Series::ratio(2 * n - 1, n) - lower * Series::ratio(n - 1, n);
        (lower, legendre, radial) = (legendre, next, radial * &p_over_r);
    }
    radial * legendre
}

/// The series v of all [`PRODUCTS`], each derived when it is first needed.
pub(super) struct Generator([OnceLock<Series>; PRODUCTS.len()]);

/// The one that the theories share.
pub(super) static GENERATOR: Generator = Generator::new();

impl Generator {
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; _])
    }

    /// v, for the product with these `degrees`.
    pub fn series(&self, degrees: &[usize]) -> &Series {
        let place = PRODUCTS.iter().position(|other| *other == degrees).expect("the product is listed");
        self.0[place].get_or_init(|| self.derive(degrees))
    }

    fn derive(&self, degrees: &[usize]) -> Series {
        // (1 + x)² D v is Zₙ, or a bracket with a term of a lower order.
        let d_v = match *degrees {
            [n] => without_p_over_r_squared(&zonal(n)),
            [2, ref rest @ ..] => self.bracket(2, rest),
            [n, m] if n == m => self.bracket(n, &[n]) * Series::ratio(1, 2),
            [n, m] => (self.bracket(n, &[m]) + self.bracket(m, &[n])) * Series::ratio(1, 2),
            _ => unreachable!("no other kind of product is listed"),
        };
        d_v.integral()
    }

    /// {Zₙ, V}/(1 + x)², for the term V of the product with these `degrees`.
    fn bracket(&self, n: usize, degrees: &[usize]) -> Series {
        let beta = 1 - 2 * degrees.iter().sum::<usize>() as i128;
        // {Zₙ, V} = {V, −Zₙ}. In that form (1 + x)² can be divided out of Zₙ, which has far fewer terms than the result.
        let with_zonal = BracketWith::new(&Gradient::new(&-&zonal(n), -2 * n as i128 - 2, Sine));
        with_zonal.without_p_over_r_squared().of(&Gradient::new(self.series(degrees), beta, Sine))
    }
}

#[cfg(test)]
mod tests;
