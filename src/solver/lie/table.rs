//! The exact series of a map, rounded and laid out for evaluation.

use std::collections::BTreeMap;
use std::ops::Range;

use super::MAX_ORDER;
use super::derivation::Order;
use super::harmonic::harmonics;

/// One number for each of δr/p, δR p/Θ, δθ, δν/c and d = δΘ/(Θ s²).
pub(super) type Five<T> = [T; 5];

/// Which of the five keep their sign when time is reversed (θ → −θ, f → −f).
pub(super) const EVEN: Five<bool> = [true, false, false, false, true];

/// The number of factors ηⁿ c^(2j) with 1 ≤ n ≤ `MAX_ORDER` and 0 ≤ j ≤ n.
pub(super) const WEIGHTS: usize = MAX_ORDER * (MAX_ORDER + 3) / 2;

/// The index of ηⁿ c^(2j).
pub(super) const fn weight_index(n: usize, j: usize) -> usize {
    (n - 1) * (n + 2) / 2 + j
}

/// The rows that share z^d e^{ikθ} f^m.
#[derive(Debug)]
pub(super) struct Group {
    pub d: usize,
    /// k/2.
    pub turns: i8,
    pub m: usize,
    pub rows: Range<usize>,
}

/// The terms of a group that share (z z̄)^b.
#[derive(Debug)]
pub(super) struct Row {
    /// b − `Table::lowest`.
    pub power: usize,
    pub entries: Range<usize>,
}

/// The coefficients of one weight ηⁿ c^(2j) in one row.
#[derive(Debug)]
pub(super) struct Entry {
    pub weight: usize,
    pub coefficients: Five<f64>,
}

/// All orders of one map. The five series share their harmonics: where the even ones have a
/// cosine the odd ones have a sine, and the other way round.
#[derive(Debug, Default)]
pub(super) struct Table {
    pub order: usize,
    pub groups: Vec<Group>,
    pub rows: Vec<Row>,
    pub entries: Vec<Entry>,
    /// −b at its lowest, and the largest b, d, |k|/2 and m.
    pub lowest: usize,
    pub highest: usize,
    pub degree: usize,
    pub turns: usize,
    pub secular: usize,
}

impl Table {
    /// The map exp(sign · L), cut after the last of `orders`.
    pub fn new(orders: &[&Order], sign: i128) -> Self {
        type Rows = BTreeMap<i8, BTreeMap<usize, Five<f64>>>;
        let mut groups = BTreeMap::<(i8, i8, i8), Rows>::new();
        for (n, order) in (1..).zip(orders) {
            for (output, series) in order.reduced_corrections(sign).iter().enumerate() {
                for (term, polynomial) in harmonics(series) {
                    assert_eq!(
                        term.sine,
                        EVEN[output] == (term.m % 2 == 1),
                        "the problem is reversible in time"
                    );
                    let row = groups.entry((term.m, term.k, term.d)).or_default().entry(term.b).or_default();
                    for (j, q) in polynomial {
                        assert!(j % 2 == 0 && (0..=2 * n as i8).contains(&j), "order n has degree n in c²");
                        row.entry(weight_index(n, j as usize / 2)).or_default()[output] =
                            *q.numer() as f64 / *q.denom() as f64;
                    }
                }
            }
        }

        let lowest = groups.values().flat_map(|rows| rows.keys()).fold(0, |low, &b| b.min(low));
        let mut table = Self { order: orders.len(), lowest: -lowest as usize, ..Self::default() };
        for ((m, k, d), rows) in groups {
            let first = table.rows.len();
            for (b, entries) in rows {
                let first = table.entries.len();
                table
                    .entries
                    .extend(entries.into_iter().map(|(weight, coefficients)| Entry { weight, coefficients }));
                table.rows.push(Row { power: (b - lowest) as usize, entries: first..table.entries.len() });
                table.highest = table.highest.max(b.max(0) as usize);
            }
            table.groups.push(Group {
                d: d as usize,
                turns: k / 2,
                m: m as usize,
                rows: first..table.rows.len(),
            });
            table.degree = table.degree.max(d as usize);
            table.turns = table.turns.max(usize::from(k.unsigned_abs() / 2));
            table.secular = table.secular.max(m as usize);
        }
        table
    }
}
