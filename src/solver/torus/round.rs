//! One round of the iteration for the Fourier terms.
//!
//! 1. Evaluate each G on the grid, and take its FFT. Set δ_X = Im(⟨G_X⟩ conj⟨X⟩)/|⟨X⟩|², where ⟨⟩ is the mean.
//! 2. Divide the term (j, k) of G_X − i δ_X X by i [j + k + j δ_ζ + k (δ_a + δ_b)].
//! 3. Choose the constant term so that X has its starting value at φ₁ = φ₂ = 0.
//!
//! The terms with j + k = 0 have a *long period*: their divisor is only the rate of the periapsis. The others have a *short period*.

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use super::fft::{Fft, Table, harmonic_at};
use super::grid::Grid;
use super::unknowns::{self, A, B, COUNT, Each, P_AND_TIME, Units, ZETA};
use crate::arithmetic::row::{Row, RowLanes, chunks};
use crate::arithmetic::{Complex, Real};
use crate::solver::elements::{OrbitConstants, SlowElements};

/// A mean below this is taken as rounding, and tells nothing of its δ.
const ROUNDING_OF_MEAN: f64 = 1e-14;
/// A mean tells its δ only if it is above this share of the terms' last change.
const ERROR_OVER_CHANGE: f64 = 0.01;

/// The unknowns on one grid, as the rounds improve them.
pub(super) struct Approximation<'a> {
    arch: Arch,
    pub constants: &'a OrbitConstants<'a>,
    pub units: Units,
    /// The unknowns at φ₁ = φ₂ = 0.
    start: Each<Complex<f64>>,
    pub grid: Grid,
    fft: Fft,
    /// The constant terms ⟨X⟩.
    pub means: Each<Complex<f64>>,
    /// All other terms.
    pub terms: Each<Table>,
    /// The frequencies δ_X.
    pub deltas: Each<f64>,
    /// ⟨G_X⟩ − i δ_X ⟨X⟩. That of the time is its mean rate, and all others end at 0.
    pub drifts: Each<Complex<f64>>,
    /// The terms of G, times the number of points.
    rates: Each<Table>,
}

impl<'a> Approximation<'a> {
    /// The unknowns on a grid of these `sizes`, equal to their values at the `start`.
    pub fn new(
        arch: Arch,
        constants: &'a OrbitConstants<'a>,
        start: &SlowElements<f64>,
        sizes: [usize; 2],
    ) -> Self {
        let grid = Grid::new(sizes);
        Self {
            arch,
            constants,
            units: Units::new(constants, start),
            start: unknowns::at_start(start),
            fft: Fft::new(arch, sizes[0], sizes[1]),
            means: unknowns::at_start(start),
            terms: from_fn(|_| grid.no_terms()),
            deltas: [0.0; COUNT],
            drifts: [Complex::ZERO; COUNT],
            rates: from_fn(|_| grid.no_terms()),
            grid,
        }
    }

    /// Moves the terms to a finer grid, of these `sizes`.
    pub fn refine(&mut self, sizes: [usize; 2]) {
        let finer = Grid::new(sizes);
        for terms in &mut self.terms {
            let coarse = std::mem::replace(terms, finer.no_terms());
            for k in self.grid.second.harmonics() {
                for j in self.grid.first.harmonics() {
                    finer.set_term(terms, j, k, self.grid.term(&coarse, j, k));
                }
            }
        }
        self.rates = from_fn(|_| finer.no_terms());
        self.fft = Fft::new(self.arch, sizes[0], sizes[1]);
        self.grid = finer;
    }

    /// Step 1: finds the terms of each G, and each δ. The norm of the terms' `last_change` tells how far to trust them.
    pub fn find_rates(&mut self, last_change: f64) {
        for (values, terms) in self.rates.iter_mut().zip(&self.terms) {
            values.copy_from(terms);
            self.fft.backward(values);
        }
        self.arch.dispatch(EvaluateRates(self));
        for rates in &mut self.rates {
            self.fft.forward(rates);
        }

        // The formula for δ divides by |⟨X⟩|², which is 0 on a frozen or an equatorial orbit. So it is written as a correction
        // to the last δ, with error² added to its divisor. Where ⟨X⟩ is below its own error, δ then keeps its value.
        let error = (ERROR_OVER_CHANGE * last_change).max(ROUNDING_OF_MEAN);
        for unknown in [ZETA, A, B] {
            let mean = self.means[unknown];
            let excess = (self.drift(unknown) * mean.conj()).im;
            self.deltas[unknown] += excess / (mean.norm_squared() + error.squared());
        }
        self.drifts = from_fn(|unknown| self.drift(unknown));
    }

    /// The term (j, k) of the G of an `unknown`.
    fn rate(&self, unknown: usize, j: isize, k: isize) -> Complex<f64> {
        self.grid.term(&self.rates[unknown], j, k).scaled((self.grid.points() as f64).recip())
    }

    /// ⟨G⟩ − iδ ⟨X⟩ of an `unknown`.
    fn drift(&self, unknown: usize) -> Complex<f64> {
        self.rate(unknown, 0, 0) - self.means[unknown].times_i().scaled(self.deltas[unknown])
    }

    /// Step 2, for the short-period terms. Gives the norm of their change.
    pub fn integrate_short_period(&mut self) -> f64 {
        self.arch.dispatch(IntegrateShortPeriod(self))
    }

    /// Step 2, for the long-period terms. Gives their next values, in the order of [`long_period_terms`](Self::long_period_terms).
    pub fn integrate_long_period(&self) -> Vec<Complex<f64>> {
        let delta_of_periapsis = self.deltas[A] + self.deltas[B] - self.deltas[ZETA];
        let next = |(unknown, j): (usize, isize)| {
            let term = self.grid.term(&self.terms[unknown], j, -j);
            let rate = self.rate(unknown, j, -j) - term.times_i().scaled(self.deltas[unknown]);
            // Without zonals, or with J2 alone on the equator, both the rate and its divisor may be 0.
            if rate.norm_squared() == 0.0 {
                return Complex::ZERO;
            }
            rate.times_i().scaled((j as f64 * delta_of_periapsis).recip())
        };
        self.long_period_places().map(next).collect()
    }

    /// The unknown and the j of each long-period term.
    fn long_period_places(&self) -> impl Iterator<Item = (usize, isize)> + use<> {
        self.grid.long_period_harmonics().flat_map(|j| (0..COUNT).map(move |unknown| (unknown, j)))
    }

    /// The long-period terms of all unknowns.
    pub fn long_period_terms(&self) -> Vec<Complex<f64>> {
        self.long_period_places().map(|(unknown, j)| self.grid.term(&self.terms[unknown], j, -j)).collect()
    }

    /// Replaces the [long-period terms](Self::long_period_terms) by these `values`.
    pub fn set_long_period_terms(&mut self, values: &[Complex<f64>]) {
        for ((unknown, j), value) in self.long_period_places().zip(values) {
            self.grid.set_term(&mut self.terms[unknown], j, -j, *value);
        }
    }

    /// Step 3: chooses the constant terms.
    pub fn match_start(&mut self) {
        for unknown in 0..COUNT {
            let mut sums = Complex::ZEROS;
            for block in &self.terms[unknown].blocks {
                for place in 0..Row::LENGTH {
                    sums.re.0[place] += block.re.0[place];
                    sums.im.0[place] += block.im.0[place];
                }
            }
            self.means[unknown] = self.start[unknown] - Complex { re: sums.re.sum(), im: sums.im.sum() };
        }
    }

    /// The values of an `unknown` at all points of the grid.
    pub fn values(&mut self, unknown: usize) -> Vec<Complex<f64>> {
        let mut periodic = self.terms[unknown].clone();
        self.fft.backward(&mut periodic);
        let mut values = Vec::with_capacity(self.grid.points());
        for Complex { re: Row(re), im: Row(im) } in periodic.blocks {
            values.extend(
                (0..Row::LENGTH).map(|place| Complex { re: re[place], im: im[place] } + self.means[unknown]),
            );
        }
        values
    }

    /// The norm of the drifts that a solution does not have, which are all but that of the time.
    pub fn forbidden_drift(&self) -> f64 {
        let [zeta, a, b, _] = self.drifts.map(Complex::norm_squared);
        (zeta + a + b + self.drifts[P_AND_TIME].re.squared()).sqrt()
    }
}

/// Replaces the values of the unknowns, less their means, by their G. It is a type, since a closure cannot be generic over the instructions.
struct EvaluateRates<'r, 'a>(&'r mut Approximation<'a>);

impl WithSimd for EvaluateRates<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Approximation { constants, units, grid, means, rates: tables, .. } = self.0;
        let zero = RowLanes::splat(simd, 0.0);
        let width = grid.cos_phi2.len();
        for row in 0..grid.first.size {
            let exp_i_phi1 = grid.first.exp_i_phi[row].in_lanes(zero);
            for block in 0..width {
                let index = row * width + block;
                for chunk in chunks::<S>() {
                    let exp_i_phi2 = Complex {
                        re: grid.cos_phi2[block].load(simd, chunk),
                        im: grid.sin_phi2[block].load(simd, chunk),
                    };
                    let mut values = [exp_i_phi1; COUNT];
                    for unknown in 0..COUNT {
                        values[unknown] =
                            tables[unknown].blocks[index].load(simd, chunk) + means[unknown].in_lanes(zero);
                    }
                    let rates = unknowns::rates(constants, *units, values, exp_i_phi1, exp_i_phi2);
                    for unknown in 0..COUNT {
                        tables[unknown].blocks[index].store(chunk, rates[unknown]);
                    }
                }
            }
        }
    }
}

/// The work of [`Approximation::integrate_short_period`].
struct IntegrateShortPeriod<'r, 'a>(&'r mut Approximation<'a>);

impl WithSimd for IntegrateShortPeriod<'_, '_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Approximation { grid, terms, deltas, rates, .. } = self.0;
        let over_points = (grid.points() as f64).recip();
        let width = grid.j.len();
        let mut squared_changes = Row::ZERO;
        for row in 0..grid.second.size {
            let k = harmonic_at(row, grid.second.size);
            if k < -grid.second.highest() {
                continue;
            }
            let k = k as f64;
            for block in 0..width {
                let index = row * width + block;
                for chunk in chunks::<S>() {
                    let j = grid.j[block].load(simd, chunk);
                    let divisor = (j + k) + j.mul_add(deltas[ZETA], k * (deltas[A] + deltas[B]));
                    // The factor is 0 for a long-period term, and for j = −size/2, which the grid cannot resolve. Those stay as they are.
                    let factor = (j + k).abs().if_less(0.5, 0.0, 1.0 / divisor);
                    let factor = j.if_less(-grid.first.highest() as f64, 0.0, factor);

                    let mut squared_change = j.constant(0.0);
                    for unknown in 0..COUNT {
                        // (G − iδX)/(i divisor) − X = [−iG − (δ + divisor) X]/divisor
                        let term = terms[unknown].blocks[index].load(simd, chunk);
                        let rate = rates[unknown].blocks[index].load(simd, chunk);
                        let of_rate = rate.times_i().scaled(j.constant(-over_points));
                        let change = (of_rate - term.scaled(divisor + deltas[unknown])).scaled(factor);
                        terms[unknown].blocks[index].store(chunk, term + change);
                        squared_change = squared_change + change.norm_squared();
                    }
                    squared_changes.add(simd, chunk, squared_change);
                }
            }
        }
        squared_changes.sum().sqrt()
    }
}
