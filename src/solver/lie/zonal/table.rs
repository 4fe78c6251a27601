//! The generator's series, rounded and laid out for evaluation.
//!
//! A monomial's angle is l f + k θ. The addition theorems split it, so that the generator becomes
//!
//! ```text
//! v = Σ (a row's function of z) · (a coefficient) · (a column's function of p and the pole)
//! ```

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::generator::{GENERATOR, Generator, in_use};
use super::matrix::{Matrix, block_order, places};
use super::pole;
use crate::orbit::Body;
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

/// The terms of one order, for every body that has the same set of zonals.
#[derive(Debug)]
pub(super) struct Table {
    /// Each product's degrees and their sum σ. The list is sorted by σ.
    pub products: Vec<(&'static [usize], usize)>,
    /// The highest σ. No function of the pole has a higher degree.
    pub sigma: usize,
    pub degrees: Degrees,
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    pub coefficients: Matrix,
    pub transposed: Matrix,
}

impl Table {
    /// The table of `order` 2, 3 or 4 for this body, made on first use.
    #[inline]
    pub fn get(body: &Body, order: usize) -> &'static Self {
        const SETS: usize = 1 << (Body::MAX_DEGREE - 1);
        static TABLES: [[OnceLock<Box<Table>>; SETS]; 3] = [const { [const { OnceLock::new() }; SETS] }; 3];
        // One bit for each zonal that the body has.
        let set: usize = (2..=body.degree()).map(|n| usize::from(body.zonal(n) != 0.0) << (n - 2)).sum();
        TABLES[order - 2][set].get_or_init(|| Box::new(Self::new(&GENERATOR, body, order)))
    }

    pub fn new(generator: &Generator, body: &Body, order: usize) -> Self {
        let mut products: Vec<_> =
            in_use(body, order).map(|degrees| (degrees, degrees.iter().sum())).collect();
        products.sort_by_key(|(_, sigma)| *sigma);
        let mut entries = Vec::new();
        for (product, (degrees, _)) in products.iter().enumerate() {
            let own = split(generator.series(degrees)).into_iter().filter(|(_, value)| *value != 0.0);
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
            sigma: products.last().map_or(0, |(_, sigma)| *sigma),
            degrees: Degrees::of(&rows.iter().map(|row| [row.z_power, 0, row.m, row.b]).collect::<Vec<_>>()),
            coefficients: Matrix::new(placed.iter().copied()),
            transposed: Matrix::new(placed.iter().map(|&(row, column, value)| (column, row, value))),
            products,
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
