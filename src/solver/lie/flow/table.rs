//! A generator's series, rounded and laid out for evaluation.
//!
//! A monomial's angle is l f + k θ. The addition theorems split it, so that the generator becomes
//!
//! ```text
//! v = Σ (a row's function of z) · (a coefficient) · (a column's function of p and the pole)
//! ```

use std::collections::BTreeMap;

use super::matrix::{Matrix, block_order, places};
use super::pole;
use crate::solver::lie::harmonic::{Harmonic, harmonics};
use crate::solver::lie::powers::Degrees;
use crate::solver::lie::series::{Series, to_f64};

/// The function (z z̄)^b f^m times the real or the imaginary part of z^l, with l = `z_power`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row {
    pub m: i8,
    pub z_power: i8,
    pub is_imaginary: bool,
    pub b: i8,
}

/// One of the table's products of Jₙ (Rₑ/p)ⁿ, times the function of the pole at this [place](pole::place).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Column {
    pub product: usize,
    pub place: usize,
}

/// The terms of a generator. They serve every body, since the values of the Jₙ enter only when they are summed.
#[derive(Debug)]
pub(in crate::solver::lie) struct Table {
    /// Each product's degrees and their sum σ. The list is sorted by σ.
    pub products: Vec<(Vec<usize>, usize)>,
    /// The highest σ. No function of the pole has a higher degree.
    pub sigma: usize,
    pub degrees: Degrees,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    pub(super) coefficients: Matrix,
    pub(super) transposed: Matrix,
}

impl Table {
    /// From the degrees in each term's product, and the term's series.
    pub fn new<'a>(terms: impl Iterator<Item = (Vec<usize>, &'a Series)>) -> Self {
        let mut terms: Vec<_> =
            terms.map(|(degrees, series)| (degrees.iter().sum(), degrees, series)).collect();
        terms.sort_by_key(|(sigma, ..)| *sigma);
        let mut entries = Vec::new();
        for (product, (.., series)) in terms.iter().enumerate() {
            let own = split(series).into_iter().filter(|(_, value)| *value != 0.0);
            entries.extend(own.map(|((row, place), value)| (row, Column { product, place }, value)));
        }
        let rows = block_order(entries.iter().map(|&(row, column, _)| (row, column)));
        let columns = block_order(entries.iter().map(|&(row, column, _)| (column, row)));
        let (row_places, column_places) = (places(&rows), places(&columns));
        let placed: Vec<_> = entries
            .iter()
            .map(|(row, column, value)| (row_places[row], column_places[column], *value))
            .collect();
        Self {
            sigma: terms.last().map_or(0, |(sigma, ..)| *sigma),
            degrees: Degrees::of(&rows.iter().map(|row| [row.z_power, 0, row.m, row.b]).collect::<Vec<_>>()),
            coefficients: Matrix::new(placed.iter().copied()),
            transposed: Matrix::new(placed.iter().map(|&(row, column, value)| (column, row, value))),
            products: terms.into_iter().map(|(sigma, degrees, _)| (degrees, sigma)).collect(),
            rows,
            columns,
        }
    }
}

/// A series' coefficient for each row and each function of the pole.
fn split(series: &Series) -> BTreeMap<(Row, usize), f64> {
    let mut coefficients = BTreeMap::new();
    for (Harmonic { m, k, z_power, b, sine }, polynomial) in harmonics(series) {
        // sin(lf + kθ) = sin lf cos kθ + cos lf sin kθ,  cos(lf + kθ) = cos lf cos kθ − sin lf sin kθ
        let sign = f64::from(k.signum());
        let parts = match sine {
            true => [(true, false, 1.0), (false, true, sign)],
            false => [(false, false, 1.0), (true, true, -sign)],
        };
        for (is_imaginary, has_sin_theta, sign) in parts {
            if sign == 0.0 || (is_imaginary && z_power == 0) {
                continue;
            }
            for &(j, q) in &polynomial {
                let key = (Row { m, z_power, is_imaginary, b }, pole::place(j, k.abs(), has_sin_theta));
                *coefficients.entry(key).or_default() += sign * to_f64(q);
            }
        }
    }
    coefficients
}
