//! The exact series of a map, rounded and laid out for evaluation.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::derivation::Order;
use super::harmonic::{Harmonic, harmonics};
use super::powers::Degrees;
use super::series::to_f64;

/// One number for each of δr/p, δR r²/(pΘ), d = δΘ/(Θ s²), δθ and δν/c.
pub(super) type Five<T> = [T; 5];

/// Which of the five keep their sign when time is reversed (θ → −θ, f → −f).
pub(super) const EVEN: Five<bool> = [true, false, true, false, false];

/// The terms of a block. Their 40 coefficients fill whole vector registers.
pub(super) const BLOCK: usize = 8;

/// A number for each series and each term of a block: its coefficient of one ηⁿ c^(2j), or the
/// value of its whole polynomial in η and c².
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct BlockCoefficients(pub [Five<f64>; BLOCK]);

/// The basis function z^l e^{ikθ} f^m (z z̄)^b, with l = `z_power`. The five series share it. For even m, the series
/// that are even in time take its real part and the others its imaginary part. For odd m they swap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub m: i8,
    /// k/2.
    pub half_k: i8,
    pub z_power: i8,
    pub b: i8,
    /// Whether m, k or l differs from the term before.
    pub is_new_harmonic: bool,
    /// Which of the five series have this term.
    pub is_used: Five<bool>,
}

/// A term's polynomials in η and c²: the key (n, j) holds the coefficients of ηⁿ c^(2j).
type Polynomial = BTreeMap<(usize, usize), Five<f64>>;

/// Up to [`BLOCK`] terms, with their coefficients side by side.
#[derive(Debug)]
pub(super) struct Block {
    pub terms: Vec<Term>,
    /// For each n from 1, the coefficients of ηⁿ c^(2j) for j from 0 to n; or none if ηⁿ does not occur.
    pub orders: Vec<Vec<BlockCoefficients>>,
}

/// All orders of one map.
#[derive(Debug)]
pub(in crate::solver) struct SeriesTable {
    pub(super) order: usize,
    pub(super) blocks: Vec<Block>,
    pub(super) degrees: Degrees,
}

impl SeriesTable {
    /// The map exp(sign · L), cut after the last of `orders`.
    pub(super) fn new(orders: &[&Order], sign: i128) -> Self {
        let mut terms = BTreeMap::<Term, Polynomial>::new();
        for (n, order) in (1..).zip(orders) {
            for (output, series) in order.reduced_corrections(sign).iter().enumerate() {
                for (harmonic, polynomial) in harmonics(series) {
                    let is_sine = EVEN[output] == (harmonic.m % 2 == 1);
                    assert_eq!(harmonic.sine, is_sine, "the problem is reversible in time");
                    let Harmonic { m, k, z_power, b, .. } = harmonic;
                    let term =
                        Term { m, half_k: k / 2, z_power, b, is_new_harmonic: true, is_used: [false; 5] };
                    let coefficients = terms.entry(term).or_default();
                    for (j, q) in polynomial {
                        assert!(j % 2 == 0 && (0..=2 * n as i8).contains(&j), "order n has degree n in c²");
                        coefficients.entry((n, j as usize / 2)).or_default()[output] = to_f64(q);
                    }
                }
            }
        }

        // Terms that first appear at the same order share blocks. The highest orders, which are the
        // smallest, are added first: that rounds least.
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|(_, polynomial)| Reverse(polynomial.keys().next().map(|(n, _)| *n)));
        for index in 1..terms.len() {
            let harmonic = |index: usize| Term { b: 0, is_new_harmonic: true, ..terms[index].0 };
            terms[index].0.is_new_harmonic = harmonic(index) != harmonic(index - 1);
        }
        for (term, polynomial) in &mut terms {
            term.is_used =
                std::array::from_fn(|q| polynomial.values().any(|coefficients| coefficients[q] != 0.0));
        }
        let exponents: Vec<_> =
            terms.iter().map(|(term, _)| [term.z_power, term.half_k, term.m, term.b]).collect();
        let blocks = terms.chunks(BLOCK).map(Block::new).collect();
        Self { order: orders.len(), blocks, degrees: Degrees::of(&exponents) }
    }
}

impl Block {
    fn new(terms: &[(Term, Polynomial)]) -> Self {
        let used = || terms.iter().flat_map(|(_, polynomial)| polynomial.keys().map(|(n, _)| *n));
        let coefficients =
            |place: usize, key| terms.get(place).and_then(|(_, polynomial)| polynomial.get(&key).copied());
        let of_monomial = |n, j| {
            BlockCoefficients(std::array::from_fn(|place| coefficients(place, (n, j)).unwrap_or_default()))
        };
        let of_order =
            |n| (0..=n).filter(|_| used().any(|used| used == n)).map(|j| of_monomial(n, j)).collect();
        Self {
            terms: terms.iter().map(|(term, _)| *term).collect(),
            orders: (1..=used().max().unwrap_or(0)).map(of_order).collect(),
        }
    }
}
