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
use crate::solver::lie::product::Product;
use crate::solver::lie::series::{Series, to_f64};
use crate::solver::lie::weights::{Weighted, Weights};

/// The function (z z̄)^b f^m times the real or the imaginary part of z^l, with l = `z_power`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row {
    pub m: i8,
    pub z_power: i8,
    pub is_imaginary: bool,
    pub b: i8,
}

/// One of the table's weights, times the function of the pole at this [place](pole::place).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Column {
    pub weight: usize,
    pub place: usize,
    /// The weight's powers of Θ and of u. The first is β = 1 − 2σ.
    pub beta: i32,
    pub over_d: i8,
}

/// The terms of a generator. They serve every body, since the values of the Jₙ enter only when they are summed.
#[derive(Debug)]
pub(in crate::solver::lie) struct Table {
    pub weights: Weights,
    /// The highest degree of a function of the pole.
    pub pole_degree: usize,
    pub degrees: Degrees,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    pub(super) coefficients: Matrix,
    pub(super) transposed: Matrix,
}

impl Table {
    /// From each term's product and series.
    pub fn new<'a>(terms: impl Iterator<Item = (Product, &'a Series)>) -> Self {
        let (weights, terms) = Weights::new(terms);
        let entries = terms.iter().flat_map(split).filter(|(_, value)| *value != 0.0);
        let entries: Vec<_> = entries.map(|((row, column), value)| (row, column, value)).collect();
        let rows = block_order(entries.iter().map(|&(row, column, _)| (row, column)));
        let columns = block_order(entries.iter().map(|&(row, column, _)| (column, row)));
        let (row_places, column_places) = (places(&rows), places(&columns));
        let placed: Vec<_> = entries
            .iter()
            .map(|(row, column, value)| (row_places[row], column_places[column], *value))
            .collect();
        Self {
            weights,
            pole_degree: terms
                .iter()
                .flat_map(|term| term.series.terms())
                .fold(0, |j, (term, _)| term.j.max(j)) as usize,
            degrees: Degrees::of(&rows.iter().map(|row| [row.z_power, 0, row.m, row.b]).collect::<Vec<_>>()),
            coefficients: Matrix::new(placed.iter().copied()),
            transposed: Matrix::new(placed.iter().map(|&(row, column, value)| (column, row, value))),
            rows,
            columns,
        }
    }
}

/// A series' coefficient for each row and each column.
fn split(&Weighted { series, sigma, first }: &Weighted) -> BTreeMap<(Row, Column), f64> {
    let mut coefficients = BTreeMap::new();
    for (Harmonic { m, k, z_power, b, sine, over_d }, polynomial) in harmonics(series) {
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
                let (weight, place) = (first + over_d as usize, pole::place(j, k.abs(), has_sin_theta));
                let key = (
                    Row { m, z_power, is_imaginary, b },
                    Column { weight, place, beta: 1 - 2 * sigma as i32, over_d },
                );
                *coefficients.entry(key).or_default() += sign * to_f64(q);
            }
        }
    }
    coefficients
}
