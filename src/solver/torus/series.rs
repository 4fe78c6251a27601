//! A finished Fourier series in two angles, without its negligible terms.

use super::fft::Table;
use super::grid::Grid;
use crate::arithmetic::{Complex, Dispatch, Real};

/// A smaller term is dropped.
const SMALLEST_TERM: f64 = 1e-17;

/// Something for each harmonic of one angle, as far on each side as any is needed.
#[derive(Clone, Debug)]
struct ByHarmonic<X> {
    /// For 0, 1, 2, …
    upward: Vec<X>,
    /// For −1, −2, …
    downward: Vec<X>,
}

impl<X> ByHarmonic<X> {
    /// The `item` of each harmonic up to the `highest`. On each side it ends with the last that `is_needed`.
    #[inline(always)]
    fn new(highest: isize, item: impl Fn(isize) -> X, is_needed: impl Fn(&X) -> bool) -> Self {
        let mut upward: Vec<_> = (0..=highest).map(&item).collect();
        let mut downward: Vec<_> = (1..=highest).map(|harmonic| item(-harmonic)).collect();
        for side in [&mut upward, &mut downward] {
            side.truncate(side.iter().rposition(&is_needed).map_or(0, |last| last + 1));
            side.shrink_to_fit();
        }
        Self { upward, downward }
    }

    fn is_empty(&self) -> bool {
        self.upward.is_empty() && self.downward.is_empty()
    }

    /// Each harmonic with its item, from the lowest to the highest.
    fn iter(&self) -> impl Iterator<Item = (isize, &X)> {
        (-self.downward.len().cast_signed()..).zip(self.downward.iter().rev().chain(&self.upward))
    }

    /// Σ cₘ exp(imφ), where `coefficient` gives the cₘ of an item. Horner's rule sums each side.
    #[inline(always)]
    fn sum<T: Real>(&self, exp_i_phi: Complex<T>, coefficient: impl Fn(&X) -> Complex<T>) -> Complex<T> {
        let mut upward = Complex::ZERO.in_lanes(exp_i_phi.re);
        let mut downward = upward;
        for item in self.upward.iter().rev() {
            upward = upward.mul_add(exp_i_phi, coefficient(item));
        }
        for item in self.downward.iter().rev() {
            downward = downward.mul_add(exp_i_phi.conj(), coefficient(item));
        }
        downward.mul_add(exp_i_phi.conj(), upward)
    }
}

/// mean + Σ cⱼₖ exp(i (jφ₁ + kφ₂)).
#[derive(Clone, Debug)]
pub(super) struct FourierSeries {
    /// The constant term. It is added last, so that the sum's rounding is that of the small terms.
    pub mean: Complex<f64>,
    /// cⱼₖ, by j and then by k.
    terms: ByHarmonic<ByHarmonic<Complex<f64>>>,
}

impl FourierSeries {
    /// The series of a `mean` and a table of `terms` on a `grid`.
    #[inline(always)]
    pub fn new(grid: &Grid, mean: Complex<f64>, terms: &Table) -> Self {
        let of_j = |j: isize| {
            let term = |k: isize| {
                let term = grid.term(terms, j, k);
                if term.rough_norm() < SMALLEST_TERM { Complex::ZERO } else { term }
            };
            ByHarmonic::new(grid.second.highest(), term, |term| !term.is_zero())
        };
        Self { mean, terms: ByHarmonic::new(grid.first.highest(), of_j, |of_j| !of_j.is_empty()) }
    }

    /// The j, the k and the coefficient of each term but the constant one.
    pub fn periodic_terms(&self) -> impl Iterator<Item = (isize, isize, Complex<f64>)> {
        let all = self.terms.iter().flat_map(|(j, of_j)| of_j.iter().map(move |(k, term)| (j, k, *term)));
        all.filter(|(_, _, term)| !term.is_zero())
    }

    /// The sum, where the two angles have these exponentials.
    #[inline(never)]
    pub fn sum<T: Dispatch>(&self, exp_i_phi1: Complex<T>, exp_i_phi2: Complex<T>) -> Complex<T> {
        let like = exp_i_phi1.re;
        like.dispatch(
            #[inline(always)]
            || {
                let periodic = self.terms.sum(
                    exp_i_phi1,
                    #[inline(always)]
                    |of_j| {
                        of_j.sum(
                            exp_i_phi2,
                            #[inline(always)]
                            |term| term.in_lanes(like),
                        )
                    },
                );
                periodic + self.mean.in_lanes(like)
            },
        )
    }
}
