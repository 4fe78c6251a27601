//! The exact series of a map, rounded and laid out for evaluation.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::derivation::Order;
use super::harmonic::harmonics;

/// One number for each of δr/p, δR r²/(pΘ), d = δΘ/(Θ s²), δθ and δν/c.
pub(super) type Five<T> = [T; 5];

/// Which of the five keep their sign when time is reversed (θ → −θ, f → −f).
pub(super) const EVEN: Five<bool> = [true, false, true, false, false];

/// The rows of a block. Their 40 coefficients fill whole vector registers.
pub(super) const BLOCK: usize = 8;

/// The room for the powers of each of z, e^{2iθ} and z z̄, and for those of f.
pub(super) const POWERS: usize = 16;
pub(super) const SECULAR_POWERS: usize = 8;
// Only then does a negative exponent, cast and reduced, count from the end.
const _: () = assert!(POWERS.is_power_of_two());

/// The coefficients of a block's rows: of one ηⁿ c^(2j), or summed over all.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Layer(pub [Five<f64>; BLOCK]);

/// The basis function z^d e^{ikθ} f^m (z z̄)^b. The five series share it: where the even ones take
/// its real part the odd ones take its imaginary part, and the other way round for odd m.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row {
    pub m: i8,
    /// k/2.
    pub turns: i8,
    pub d: i8,
    pub b: i8,
    /// Whether m, k or d differs from the row before.
    pub new_wave: bool,
    /// Which of the five series have this term.
    pub used: Five<bool>,
}

/// A row's coefficients under the (n, j) of their ηⁿ c^(2j).
type Polynomial = BTreeMap<(usize, usize), Five<f64>>;

#[derive(Debug)]
pub(super) struct Block {
    pub rows: Vec<Row>,
    /// For each n from 1, the layers for j from 0 to n; or none if ηⁿ does not occur.
    pub orders: Vec<Vec<Layer>>,
}

/// All orders of one map.
#[derive(Debug)]
pub(in crate::solver) struct Table {
    pub(super) order: usize,
    pub(super) blocks: Vec<Block>,
    /// The largest d, |k|/2, m, b and −b.
    pub(super) reach: [usize; 5],
}

impl Table {
    /// The map exp(sign · L), cut after the last of `orders`.
    pub(super) fn new(orders: &[&Order], sign: i128) -> Self {
        let mut terms = BTreeMap::<Row, Polynomial>::new();
        for (n, order) in (1..).zip(orders) {
            for (output, series) in order.reduced_corrections(sign).iter().enumerate() {
                for (term, polynomial) in harmonics(series) {
                    assert_eq!(
                        term.sine,
                        EVEN[output] == (term.m % 2 == 1),
                        "the problem is reversible in time"
                    );
                    let row = terms
                        .entry(Row {
                            m: term.m,
                            turns: term.k / 2,
                            d: term.d,
                            b: term.b,
                            new_wave: true,
                            used: [false; 5],
                        })
                        .or_default();
                    for (j, q) in polynomial {
                        assert!(j % 2 == 0 && (0..=2 * n as i8).contains(&j), "order n has degree n in c²");
                        row.entry((n, j as usize / 2)).or_default()[output] =
                            *q.numer() as f64 / *q.denom() as f64;
                    }
                }
            }
        }

        // Rows that start at the same order share blocks. The smallest come first, which rounds best.
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|(_, polynomial)| Reverse(polynomial.keys().next().map(|(n, _)| *n)));
        for index in 1..terms.len() {
            let wave = |index: usize| Row { b: 0, new_wave: true, ..terms[index].0 };
            terms[index].0.new_wave = wave(index) != wave(index - 1);
        }
        for (row, polynomial) in &mut terms {
            row.used =
                std::array::from_fn(|q| polynomial.values().any(|coefficients| coefficients[q] != 0.0));
        }
        Self {
            order: orders.len(),
            blocks: terms.chunks(BLOCK).map(Block::new).collect(),
            reach: reach(&terms.iter().map(|(row, _)| *row).collect::<Vec<_>>()),
        }
    }
}

/// The largest d, |k|/2, m, b and −b. It panics if two powers would share a place in the sums.
fn reach(rows: &[Row]) -> [usize; 5] {
    let largest = |of: fn(&Row) -> i8| rows.iter().map(of).fold(0, i8::max) as usize;
    let (degree, turns, secular) =
        (largest(|row| row.d), largest(|row| row.turns.abs()), largest(|row| row.m));
    let (up, down) = (largest(|row| row.b), largest(|row| -row.b));
    assert!(
        degree < POWERS && 2 * turns < POWERS && secular < SECULAR_POWERS && up + down < POWERS,
        "the series has an exponent outside the tables of powers"
    );
    [degree, turns, secular, up, down]
}

impl Block {
    fn new(terms: &[(Row, Polynomial)]) -> Self {
        let used = || terms.iter().flat_map(|(_, polynomial)| polynomial.keys().map(|(n, _)| *n));
        let coefficients =
            |row: usize, key| terms.get(row).and_then(|(_, polynomial)| polynomial.get(&key).copied());
        let layer = |n, j| Layer(std::array::from_fn(|row| coefficients(row, (n, j)).unwrap_or_default()));
        let layers = |n| (0..=n).filter(|_| used().any(|used| used == n)).map(|j| layer(n, j)).collect();
        Self {
            rows: terms.iter().map(|(row, _)| *row).collect(),
            orders: (1..=used().max().unwrap_or(0)).map(layers).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponent_outside_its_table_is_refused() {
        let row = Row { m: 7, turns: -7, d: 15, b: 8, new_wave: true, used: [true; 5] };
        assert_eq!(reach(&[row, Row { b: -7, ..row }]), [15, 7, 7, 8, 7]);
        for other in
            [Row { m: 8, ..row }, Row { turns: -8, ..row }, Row { d: 16, ..row }, Row { b: -8, ..row }]
        {
            assert!(std::panic::catch_unwind(|| reach(&[row, other])).is_err(), "{other:?}");
        }
    }
}
