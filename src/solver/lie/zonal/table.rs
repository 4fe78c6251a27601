//! One term of the generator, rounded and laid out for evaluation.
//!
//! A monomial's angle is l f + k θ. The addition theorems split it, so that the series becomes a sum of
//! [`Row`]s: each is a function of z times a polynomial in the pole's components ξ = s sin θ and χ = s cos θ.

use std::collections::BTreeMap;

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

#[derive(Debug)]
pub(super) struct Table {
    /// σ, the sum of the product's degrees. No polynomial has a higher degree.
    pub sigma: usize,
    /// Each row with the number of its entries.
    pub rows: Vec<(Row, usize)>,
    /// The rows' polynomials, one after the other: the [place](pole::place) of each function, and its coefficient.
    pub entries: Vec<(usize, f64)>,
    pub degrees: Degrees,
}

impl Table {
    pub fn new(series: &Series, sigma: usize) -> Self {
        let mut rows = BTreeMap::<Row, BTreeMap<usize, f64>>::new();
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
                let row = rows.entry(Row { m, z_power, is_imaginary, b }).or_default();
                for &(j, q) in &polynomial {
                    assert!(j as usize <= sigma, "the power of s is at most σ");
                    *row.entry(pole::place(j, k.abs(), has_sin_theta)).or_default() += sign * to_f64(q);
                }
            }
        }
        rows.values_mut().for_each(|row| row.retain(|_, coefficient| *coefficient != 0.0));
        rows.retain(|_, row| !row.is_empty());
        Self {
            sigma,
            degrees: Degrees::of(rows.keys().map(|row| [row.z_power, 0, row.m, row.b])),
            rows: rows.iter().map(|(row, entries)| (*row, entries.len())).collect(),
            entries: rows.into_values().flatten().collect(),
        }
    }
}
