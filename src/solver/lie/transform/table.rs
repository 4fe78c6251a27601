//! The exact series of a map, rounded and laid out for evaluation.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::derivation::TransformOrder;
use crate::solver::lie::algebra::harmonic::{Harmonic, harmonics};
use crate::solver::lie::algebra::series::to_f64;
use crate::solver::lie::powers::{Degrees, Exponents};

/// How many series a map has.
pub(super) const SERIES_COUNT: usize = 5;

/// One number for each of a map's series: δr/p, δR r²/(pΘ), d = δΘ/(Θ s²), δθ and δν/c.
pub(super) type PerSeries<T> = [T; SERIES_COUNT];

/// Which of the five series keep their sign when time is reversed (θ → −θ, f → −f).
pub(super) const IS_EVEN: PerSeries<bool> = [true, false, true, false, false];

/// How many terms a block has. Their 40 coefficients fill whole vector registers.
pub(super) const TERMS_PER_BLOCK: usize = 8;

/// A number for each series and each term of a block: its coefficient of one ηⁿ c^(2j), or the
/// value of its whole polynomial in η and c².
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct BlockCoefficients(pub [PerSeries<f64>; TERMS_PER_BLOCK]);

/// The basis function z^l e^{ikθ} f^m (z z̄)^b, with l = `z_power`. The five series share it. For even m, the series
/// that are even in time take its real part and the others its imaginary part. For odd m they swap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BasisTerm {
    pub m: i8,
    /// k/2.
    pub half_k: i8,
    pub z_power: i8,
    pub b: i8,
    /// Whether m, k or l differs from the term before.
    pub is_new_harmonic: bool,
    /// Which of the five series have this term.
    pub is_used: PerSeries<bool>,
}

/// A term's polynomials in η and c²: the key (n, j) holds the coefficients of ηⁿ c^(2j).
type TermPolynomials = BTreeMap<(usize, usize), PerSeries<f64>>;

/// Up to [`TERMS_PER_BLOCK`] terms, with their coefficients side by side.
#[derive(Debug)]
pub(super) struct TermBlock {
    pub terms: Vec<BasisTerm>,
    /// For each n from 1, the coefficients of ηⁿ c^(2j) for j from 0 to n; or none if ηⁿ does not occur.
    pub orders: Vec<Vec<BlockCoefficients>>,
}

/// All orders of one map.
#[derive(Debug)]
pub(in crate::solver) struct SeriesTable {
    pub(super) order: usize,
    pub(super) blocks: Vec<TermBlock>,
    pub(super) degrees: Degrees,
}

impl SeriesTable {
    /// The map exp(sign · L), cut after the last of `orders`.
    pub(super) fn new(orders: &[&TransformOrder], sign: i128) -> Self {
        let mut terms: Vec<_> = rounded_terms(orders, sign).into_iter().collect();

        // Terms that first appear at the same order share blocks. The highest orders, which are the
        // smallest, are added first: that rounds least.
        terms.sort_by_key(|(_, polynomials)| Reverse(orders_in(polynomials).next()));

        let mut previous_harmonic = None;
        for (term, polynomials) in &mut terms {
            let harmonic = Some((term.m, term.half_k, term.z_power));
            term.is_new_harmonic = harmonic != previous_harmonic;
            previous_harmonic = harmonic;
            term.is_used =
                from_fn(|series| polynomials.values().any(|coefficients| coefficients[series] != 0.0));
        }

        let exponents: Vec<_> = terms.iter().map(|(term, _)| term.exponents()).collect();
        let blocks = terms.chunks(TERMS_PER_BLOCK).map(TermBlock::new).collect();
        Self { order: orders.len(), blocks, degrees: Degrees::new(&exponents) }
    }
}

/// The terms of the map exp(sign · L), each with its polynomials. The flags of a term are not yet set.
fn rounded_terms(orders: &[&TransformOrder], sign: i128) -> BTreeMap<BasisTerm, TermPolynomials> {
    let mut terms = BTreeMap::<BasisTerm, TermPolynomials>::new();
    for (n, order) in (1..).zip(orders) {
        for (index, series) in order.reduced_corrections(sign).iter().enumerate() {
            for (Harmonic { m, k, z_power, b, is_sine, .. }, polynomial) in harmonics(series) {
                // A sine and f are each odd in time.
                let must_be_sine = IS_EVEN[index] == (m % 2 == 1);
                assert_eq!(is_sine, must_be_sine, "the problem is reversible in time");
                let term =
                    BasisTerm { m, half_k: k / 2, z_power, b, is_new_harmonic: true, is_used: [false; _] };
                let coefficients = terms.entry(term).or_default();
                for (j, q) in polynomial {
                    assert!(j % 2 == 0 && (0..=2 * n as i8).contains(&j), "order n has degree n in c²");
                    coefficients.entry((n, j as usize / 2)).or_default()[index] = to_f64(q);
                }
            }
        }
    }
    terms
}

/// The power n of η in each monomial of a term's `polynomials`, from the lowest up.
fn orders_in(polynomials: &TermPolynomials) -> impl Iterator<Item = usize> {
    polynomials.keys().map(|&(n, _)| n)
}

impl BasisTerm {
    fn exponents(self) -> Exponents {
        Exponents { z_power: self.z_power, half_k: self.half_k, m: self.m, b: self.b }
    }
}

impl TermBlock {
    fn new(terms: &[(BasisTerm, TermPolynomials)]) -> Self {
        let used_orders: BTreeSet<_> =
            terms.iter().flat_map(|(_, polynomials)| orders_in(polynomials)).collect();
        let highest_order = used_orders.last().copied().unwrap_or(0);
        let of_order = |n: usize| {
            if used_orders.contains(&n) {
                (0..=n).map(|j| BlockCoefficients::of_monomial(terms, n, j)).collect()
            } else {
                Vec::new()
            }
        };
        Self {
            terms: terms.iter().map(|(term, _)| *term).collect(),
            orders: (1..=highest_order).map(of_order).collect(),
        }
    }
}

impl BlockCoefficients {
    /// The coefficients of ηⁿ c^(2j) in the `terms` of one block. They are 0 where a term has none, and after the last term.
    fn of_monomial(terms: &[(BasisTerm, TermPolynomials)], n: usize, j: usize) -> Self {
        let mut block = Self::default();
        for (coefficients, (_, polynomials)) in block.0.iter_mut().zip(terms) {
            *coefficients = polynomials.get(&(n, j)).copied().unwrap_or_default();
        }
        block
    }
}
