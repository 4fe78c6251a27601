//! A generator's series, rounded and laid out for evaluation.
//!
//! A monomial's angle is l f + k θ. The addition theorems split it, so that the generator becomes
//!
//! ```text
//! v = Σ (a row's function of z) · (a coefficient) · (a column's function of p and the pole)
//! ```

use std::collections::BTreeMap;

use super::matrix::{SparseMatrix, block_order, places};
use super::pole;
use crate::solver::lie::algebra::harmonic::{Harmonic, harmonics};
use crate::solver::lie::algebra::product::Product;
use crate::solver::lie::algebra::series::{PoissonSeries, to_f64};
use crate::solver::lie::powers::{Degrees, Exponents};
use crate::solver::lie::weights::{WeightedSeries, Weights};

/// The function (z z̄)^b f^m times the real or the imaginary part of z^l, with l = `z_power`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RowFunction {
    pub m: i8,
    pub z_power: i8,
    pub is_imaginary: bool,
    pub b: i8,
}

/// One of the table's weights, times the function of the pole at this [place](pole::place).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ColumnFunction {
    pub weight: usize,
    pub place: usize,
    /// The weight's power of Θ, which is β = 1 − 2σ.
    pub beta: i32,
    /// The weight's power of u = 1/d.
    pub over_d: i8,
}

/// The terms of a generator. They serve every body, since the values of the Jₙ enter only when they are summed.
#[derive(Debug)]
pub(in crate::solver::lie) struct GeneratorTable {
    pub weights: Weights,
    /// The highest degree of a function of the pole.
    pub pole_degree: usize,
    pub degrees: Degrees,
    pub(super) rows: Vec<RowFunction>,
    pub(super) columns: Vec<ColumnFunction>,
    /// The matrix C of the coefficient for each row and each column.
    pub(super) coefficients: SparseMatrix,
    /// Cᵀ, laid out for its products.
    pub(super) transposed: SparseMatrix,
}

impl GeneratorTable {
    /// The table of each term's product and series.
    pub fn new<'a>(terms: impl Iterator<Item = (Product, &'a PoissonSeries)>) -> Self {
        let (weights, terms) = Weights::new(terms);
        let entries: Vec<_> =
            terms.iter().flat_map(coefficients_of).filter(|(_, value)| *value != 0.0).collect();
        let rows = block_order(entries.iter().map(|&((row, column), _)| (row, column)));
        let columns = block_order(entries.iter().map(|&((row, column), _)| (column, row)));

        let row_places = places(&rows);
        let column_places = places(&columns);
        let placed: Vec<_> = entries
            .iter()
            .map(|((row, column), value)| (row_places[row], column_places[column], *value))
            .collect();

        let monomials = terms.iter().flat_map(|term| term.series.terms());
        let pole_degree = monomials.map(|(monomial, _)| monomial.j).fold(0, i8::max) as usize;
        let exponents: Vec<_> = rows
            .iter()
            .map(|row| Exponents { z_power: row.z_power, half_k: 0, m: row.m, b: row.b })
            .collect();
        Self {
            weights,
            pole_degree,
            degrees: Degrees::new(&exponents),
            coefficients: SparseMatrix::new(placed.iter().copied()),
            transposed: SparseMatrix::new(placed.iter().map(|&(row, column, value)| (column, row, value))),
            rows,
            columns,
        }
    }
}

/// One of the two products into which the addition theorems split the cosine or the sine of l f + k θ.
struct AngleProduct {
    /// Whether it has sin lf, and not cos lf.
    has_sin_f: bool,
    /// Whether it has sin |k|θ, and not cos kθ.
    has_sin_theta: bool,
    /// ±1, or 0 if the product vanishes because k = 0.
    sign: f64,
}

/// The two products that add up to the cosine or the sine of a `harmonic`.
fn angle_products(harmonic: Harmonic) -> [AngleProduct; 2] {
    let sign_of_k = f64::from(harmonic.k.signum());
    if harmonic.is_sine {
        // sin(lf + kθ) = sin lf cos kθ + cos lf sin kθ
        [
            AngleProduct { has_sin_f: true, has_sin_theta: false, sign: 1.0 },
            AngleProduct { has_sin_f: false, has_sin_theta: true, sign: sign_of_k },
        ]
    } else {
        // cos(lf + kθ) = cos lf cos kθ − sin lf sin kθ
        [
            AngleProduct { has_sin_f: false, has_sin_theta: false, sign: 1.0 },
            AngleProduct { has_sin_f: true, has_sin_theta: true, sign: -sign_of_k },
        ]
    }
}

/// The coefficient of one `term`'s series for each row and each column.
fn coefficients_of(term: &WeightedSeries) -> BTreeMap<(RowFunction, ColumnFunction), f64> {
    let beta = 1 - 2 * term.sigma as i32;
    let mut coefficients = BTreeMap::new();
    for (harmonic, polynomial) in harmonics(term.series) {
        let Harmonic { m, k, z_power, b, over_d, .. } = harmonic;
        let weight = term.first_weight + over_d as usize;
        for AngleProduct { has_sin_f, has_sin_theta, sign } in angle_products(harmonic) {
            let vanishes = sign == 0.0 || (has_sin_f && z_power == 0);
            if vanishes {
                continue;
            }
            let row = RowFunction { m, z_power, is_imaginary: has_sin_f, b };
            for &(j, q) in &polynomial {
                let column =
                    ColumnFunction { weight, place: pole::place(j, k.abs(), has_sin_theta), beta, over_d };
                *coefficients.entry((row, column)).or_default() += sign * to_f64(q);
            }
        }
    }
    coefficients
}
