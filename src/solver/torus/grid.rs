//! The grid in φ₁ and φ₂, and the harmonics (j, k) that it resolves.
//!
//! A table of values has a row for each φ₁, and a column for each φ₂. A table of terms has a row for each k, and a column for each j.

use std::array::from_fn;

use super::fft::{Table, harmonic_at, place_of, roots_of_unity};
use crate::arithmetic::Complex;
use crate::arithmetic::row::Row;

/// The points along one angle.
pub(super) struct Axis {
    pub size: usize,
    /// exp(iφ) at each point.
    pub exp_i_phi: Vec<Complex<f64>>,
}

impl Axis {
    fn new(size: usize) -> Self {
        Self { size, exp_i_phi: roots_of_unity(size) }
    }

    /// The highest harmonic that is held. The next one is left at 0, since the points cannot tell it from its opposite.
    #[inline(always)]
    pub fn highest(&self) -> isize {
        (self.size / 2).cast_signed() - 1
    }

    /// The harmonics that are held.
    pub fn harmonics(&self) -> std::ops::RangeInclusive<isize> {
        -self.highest()..=self.highest()
    }

    /// The last quarter of the harmonics, of both signs.
    pub fn tail(&self) -> impl Iterator<Item = isize> {
        ((3 * self.size / 8).cast_signed()..=self.highest()).flat_map(|harmonic| [harmonic, -harmonic])
    }

    /// A `number` for each place along the axis, in blocks of sixteen.
    fn in_rows(&self, number: impl Fn(usize) -> f64) -> Vec<Row> {
        (0..self.size)
            .step_by(Row::LENGTH)
            .map(|first| Row(from_fn(|offset| number(first + offset))))
            .collect()
    }
}

/// The two axes.
pub(super) struct Grid {
    /// Along φ₁, with the harmonics j.
    pub first: Axis,
    /// Along φ₂, with the harmonics k.
    pub second: Axis,
    /// cos φ₂ in each column of values.
    pub cos_phi2: Vec<Row>,
    /// sin φ₂ in each column of values.
    pub sin_phi2: Vec<Row>,
    /// The j of each column of terms.
    pub j: Vec<Row>,
}

impl Grid {
    /// The grid with these `sizes` along φ₁ and φ₂. Each is a power of two, and at least [`Row::LENGTH`].
    pub fn new(sizes: [usize; 2]) -> Self {
        let [first, second] = sizes.map(Axis::new);
        Self {
            cos_phi2: second.in_rows(|column| second.exp_i_phi[column].re),
            sin_phi2: second.in_rows(|column| second.exp_i_phi[column].im),
            j: first.in_rows(|column| harmonic_at(column, first.size) as f64),
            first,
            second,
        }
    }

    pub fn sizes(&self) -> [usize; 2] {
        [self.first.size, self.second.size]
    }

    #[inline(always)]
    pub fn points(&self) -> usize {
        self.first.size * self.second.size
    }

    /// A table of terms that are all 0.
    pub fn no_terms(&self) -> Table {
        Table::zeros(self.second.size, self.first.size)
    }

    /// The term (j, k) of a table of `terms`.
    #[inline(always)]
    pub fn term(&self, terms: &Table, j: isize, k: isize) -> Complex<f64> {
        terms.get(place_of(k, self.second.size), place_of(j, self.first.size))
    }

    /// Sets the term (j, k) of a table of `terms`.
    #[inline(always)]
    pub fn set_term(&self, terms: &mut Table, j: isize, k: isize, value: Complex<f64>) {
        terms.set(place_of(k, self.second.size), place_of(j, self.first.size), value);
    }

    /// The j of the long-period terms, which are those with k = −j.
    pub fn long_period_harmonics(&self) -> impl Iterator<Item = isize> + use<> {
        let highest = self.first.highest().min(self.second.highest());
        (-highest..=highest).filter(|&j| j != 0)
    }
}
