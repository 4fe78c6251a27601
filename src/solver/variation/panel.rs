//! The elements over one stretch of τ, a *panel*, as Legendre series.

#![expect(
    clippy::needless_range_loop,
    reason = "`zip` is not always inlined, and a call empties the vector registers"
)]

use pulp::{Arch, Simd, WithSimd};

use super::iteration::{Convergence, Hazards, Iteration};
use super::quadrature::{GAUSS, NODES, apply, integrals};
use crate::arithmetic::row::{Row, chunks};
use crate::arithmetic::{Complex, Real};
use crate::solver::elements::{ConicElements, ELEMENT_COUNT, OrbitConstants, SlowElements};

/// The elements from τ = `start_tau` to `start_tau` + 2 `half_width`.
#[derive(Clone, Debug)]
pub(super) struct Panel<'a> {
    pub arch: Arch,
    pub constants: &'a OrbitConstants<'a>,
    pub start_tau: f64,
    /// Half the panel's length in τ. It is negative if the panel leads back in time.
    pub half_width: f64,
    pub start_elements: SlowElements<f64>,
    /// About ϖ, with its whole turns.
    pub rough_apse: f64,
    /// The size of the series' last terms, as a share of the orbit's size. It is infinite if the iteration has failed.
    pub truncation: f64,
    /// The factor by which the iteration's last round shrank its error.
    contraction: f64,
    /// About the most that the elements change in a radian, as a share of the orbit's size.
    pub largest_rate: f64,
    /// What the iteration has found at the nodes.
    pub hazards: Hazards,
    /// The Legendre coefficients of each element's rate, in an x that goes from −1 to 1 across the panel.
    pub series: [Row; ELEMENT_COUNT],
}

impl<'a> Panel<'a> {
    /// A panel of no length, at τ = 0.
    #[inline]
    pub fn empty(arch: Arch, constants: &'a OrbitConstants<'a>, start_elements: SlowElements<f64>) -> Self {
        Self {
            arch,
            constants,
            start_tau: 0.0,
            half_width: 0.0,
            start_elements,
            rough_apse: 0.0,
            truncation: 0.0,
            contraction: 0.0,
            largest_rate: 0.0,
            hazards: Hazards::default(),
            series: [Row::ZERO; ELEMENT_COUNT],
        }
    }

    /// Moves the panel's start to its end, where ϖ is `apse`. It must then be [solved](Self::solve) again.
    #[inline(always)]
    pub fn advance(&mut self, apse: f64) {
        self.start_elements = self.end_elements();
        self.start_tau = self.end_tau();
        self.rough_apse = apse;
    }

    /// Finds the panel's series, from its start and its width.
    pub fn solve(&mut self) {
        self.solve_from(None);
    }

    /// Finds the panel's series. If it is a half, the series that it holds are the whole panel's, and the matrix `to_half` starts from them.
    #[inline(never)]
    fn solve_from(&mut self, to_half: Option<&'static [Row; NODES]>) {
        self.arch.dispatch(Solve { panel: self, to_half });
    }

    /// The half of the panel that is at its start, solved.
    pub fn half_at_start(&self) -> Self {
        let mut part = Self { half_width: 0.5 * self.half_width, ..*self };
        part.solve_from(Some(&GAUSS.legendre_to_first_half));
        part
    }

    /// The half of the panel that is at its end. It is solved backward from there, since only a panel's ends are exact.
    pub fn half_at_end(&self) -> Self {
        let mut part = Self {
            start_tau: self.end_tau(),
            half_width: -0.5 * self.half_width,
            start_elements: self.end_elements(),
            ..*self
        };
        part.solve_from(Some(&GAUSS.legendre_to_second_half));
        part
    }

    /// The τ in the middle of the panel.
    #[inline(always)]
    pub fn middle_tau(&self) -> f64 {
        self.start_tau + self.half_width
    }

    /// The τ at which the panel ends.
    #[inline(always)]
    pub fn end_tau(&self) -> f64 {
        self.start_tau + 2.0 * self.half_width
    }

    /// The elements at the panel's end.
    #[inline(always)]
    pub fn end_elements(&self) -> SlowElements<f64> {
        let mut values = self.start_elements.to_array();
        for index in 0..ELEMENT_COUNT {
            // Over the whole panel only P₀ has an integral.
            let Row([mean_rate, ..]) = self.series[index];
            values[index] += 2.0 * self.half_width * mean_rate;
        }
        SlowElements::from_array(values)
    }

    /// The elements of the conic in the middle of the panel.
    #[inline(always)]
    pub fn middle_conic(&self) -> ConicElements<f64> {
        let changes = integrals(&self.series, 0.0);
        let mut values = self.start_elements.to_array();
        for index in 0..ELEMENT_COUNT {
            values[index] = changes[index].mul_add(self.half_width, values[index]);
        }
        SlowElements::from_array(values).of_conic(self.rough_apse)
    }

    /// The [`largest_rate`](Self::largest_rate) of the stored series.
    #[inline(always)]
    fn size_of_first_terms(&self, weights: &[f64; ELEMENT_COUNT]) -> f64 {
        let mut sum = 0.0;
        for index in 0..ELEMENT_COUNT {
            let Row([constant, linear, quadratic, ..]) = self.series[index];
            sum += weights[index] * (constant.abs() + linear.abs() + quadratic.abs());
        }
        sum / self.half_width.abs()
    }

    /// Stores the Legendre series of the `rates` at the nodes.
    #[inline(always)]
    fn store_series<S: Simd>(&mut self, simd: S, rates: &[Row; ELEMENT_COUNT]) {
        for chunk in chunks::<S>() {
            let series = apply::<S, ELEMENT_COUNT, _>(simd, &GAUSS.to_legendre, rates, chunk);
            for index in 0..ELEMENT_COUNT {
                self.series[index].store(chunk, series[index]);
            }
        }
    }

    /// The [`truncation`](Self::truncation) of the stored series.
    #[inline(always)]
    fn size_of_last_terms(&self, weights: &[f64; ELEMENT_COUNT]) -> f64 {
        // Either of the last two terms may be 0 by symmetry.
        let mut sum = 0.0;
        for index in 0..ELEMENT_COUNT {
            let Row([.., second_last, last]) = self.series[index];
            sum += weights[index] * (last.abs() + 0.25 * second_last.abs());
        }
        // The integral of Pₖ is of the size 1/2k.
        if sum.is_finite() { sum / (2 * NODES) as f64 } else { f64::INFINITY }
    }

    /// For each element, about how far a rate of 1 over half the panel moves the body, as a share of its distance.
    #[inline(always)]
    fn weights(&self) -> [f64; ELEMENT_COUNT] {
        let SlowElements { p, z, .. } = self.start_elements;
        let half_width = self.half_width.abs();
        let one_plus_e = 1.0 + z.norm();
        let weights = SlowElements {
            p: half_width / p,
            z: Complex { re: half_width / one_plus_e, im: half_width / one_plus_e },
            frame: [2.0 * half_width; 4],
            // At pericentre dτ/dt = (1 + e)² √(μ/p³).
            time: half_width * one_plus_e.squared() * (self.constants.body.mu_km3_s2() / p).sqrt() / p,
        };
        weights.to_array()
    }
}

/// The work of [`Panel::solve_from`]. It is a type, since a closure cannot be generic over the instructions.
struct Solve<'p, 'a> {
    panel: &'p mut Panel<'a>,
    to_half: Option<&'static [Row; NODES]>,
}

impl WithSimd for Solve<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { panel, to_half } = self;
        let mut iteration =
            Iteration::new(simd, panel.constants, panel.start_elements, panel.middle_tau(), panel.half_width);
        if let Some(matrix) = to_half {
            let of_whole_panel = Convergence { error: panel.truncation, contraction: panel.contraction };
            iteration.start_from(&panel.series, matrix, of_whole_panel);
        }

        let weights = panel.weights();
        if let Some(hazards) = iteration.run(&weights) {
            panel.store_series(simd, &iteration.rates);
            panel.truncation = panel.size_of_last_terms(&weights);
            panel.largest_rate = panel.size_of_first_terms(&weights);
            panel.contraction = iteration.convergence.map_or(0.0, |last| last.contraction);
            panel.hazards = hazards;
        } else {
            panel.truncation = f64::INFINITY;
            panel.hazards = Hazards::default();
        }
    }
}
