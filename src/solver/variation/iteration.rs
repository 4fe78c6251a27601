//! Picard's iteration for the elements at the Gauss nodes of one stretch of τ.
//!
//! Each round evaluates the rates at all nodes, in vector lanes, and integrates them. It gains one order in J2.

#![expect(
    clippy::needless_range_loop,
    reason = "`zip` is not always inlined, and a call empties the vector registers"
)]

use pulp::Simd;

use super::quadrature::{GAUSS, NODES, apply};
use crate::arithmetic::elementary::{exp_i, rough_exp_i};
use crate::arithmetic::row::{Row, RowLanes, chunks};
use crate::arithmetic::{Complex, Real};
use crate::orbit::limits::IMPACT_RADII;
use crate::solver::elements::rates::RatesAtPoint;
use crate::solver::elements::{COUPLED_COUNT, ELEMENT_COUNT, OrbitConstants, SlowElements};

/// The iteration stops when the error that it is expected to leave is below this share of the orbit's size.
/// That error has the same sign in panel after panel, so it must be well below rounding.
const LARGEST_ERROR: f64 = 1e-18;
/// The error of a half panel is handed on to no other panel, so it need only be below rounding.
const LARGEST_ERROR_OF_HALF: f64 = 1e-16;
/// The iteration gives up unless its steps shrink by this factor in each round, on average. A shorter panel is then cheaper.
const SLOWEST_CONTRACTION: f64 = 0.35;

/// On a long arc, a larger |u| can make the motion chaotic, and rounding errors then grow without limit. Among 24,000 random orbits,
/// that began at |u| = 0.12. Over Saturn's equator |u| is 0.008.
pub(super) const LARGEST_SAFE_U: f64 = 0.05;

/// What at a panel's nodes can end the march, or shorten its panels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hazards {
    /// A node is below 0.9 of the body's radius.
    pub enters_body: bool,
    /// A node is within 2 % of the depth at which an arc enters the body, so the arc may dip below it between two nodes.
    pub is_low: bool,
    /// At a node, |u| is above [`LARGEST_SAFE_U`].
    pub is_strong: bool,
}

/// How far an iteration has come.
#[derive(Clone, Copy, Debug)]
pub(super) struct Convergence {
    /// About how far the elements at the nodes are off, as a share of the orbit's size.
    pub error: f64,
    /// The factor by which a round shrinks that error.
    pub contraction: f64,
}

/// The rates and their integrals at the nodes of one panel, as the rounds improve them.
pub(super) struct Iteration<'a, S> {
    simd: S,
    constants: &'a OrbitConstants<'a>,
    /// The elements at the panel's start.
    start: [f64; ELEMENT_COUNT],
    /// dτ/dx, where x goes from −1 to 1.
    half_width: f64,
    /// cos τ at the nodes.
    cos_tau: Row,
    /// sin τ at the nodes.
    sin_tau: Row,
    /// The rates at the nodes.
    pub rates: [Row; ELEMENT_COUNT],
    /// The integrals of the rates over x, from −1 to each node.
    integrals: [Row; COUPLED_COUNT],
    /// How far the `integrals` have come, unless nothing is known of them yet.
    pub convergence: Option<Convergence>,
}

impl<'a, S: Simd> Iteration<'a, S> {
    /// The iteration for τ within a `half_width` of at most 1.6 from `middle_tau`. At first, the elements keep their values at the `start`.
    #[inline(always)]
    pub fn new(
        simd: S,
        constants: &'a OrbitConstants<'a>,
        start: SlowElements<f64>,
        middle_tau: f64,
        half_width: f64,
    ) -> Self {
        // e^{iτ} is formed as a product, since a large τ would lose the digits of a node's offset.
        let Complex { re, im } = exp_i(middle_tau);
        let middle = Complex { re: RowLanes::splat(simd, re), im: RowLanes::splat(simd, im) };
        let mut cos_tau = Row::ZERO;
        let mut sin_tau = Row::ZERO;
        for chunk in chunks::<S>() {
            let exp_i_tau = middle * rough_exp_i(half_width * GAUSS.nodes.load(simd, chunk));
            cos_tau.store(chunk, exp_i_tau.re);
            sin_tau.store(chunk, exp_i_tau.im);
        }
        Self {
            simd,
            constants,
            start: start.to_array(),
            half_width,
            cos_tau,
            sin_tau,
            rates: [Row::ZERO; ELEMENT_COUNT],
            integrals: [Row::ZERO; COUPLED_COUNT],
            convergence: None,
        }
    }

    /// Starts from the Legendre `series` of a panel twice as long, which has this `convergence`. The `matrix` chooses its half.
    #[inline(always)]
    pub fn start_from(
        &mut self,
        series: &[Row; ELEMENT_COUNT],
        matrix: &[Row; NODES],
        convergence: Convergence,
    ) {
        for chunk in chunks::<S>() {
            let integrals = apply::<S, COUPLED_COUNT, _>(self.simd, matrix, series, chunk);
            for index in 0..COUPLED_COUNT {
                self.integrals[index].store(chunk, integrals[index]);
            }
        }
        self.convergence = Some(convergence);
    }

    /// Iterates until the rates are exact. `None` if it does not contract. The `weights` turn a rate into a share of the orbit's size.
    #[inline(always)]
    pub fn run(&mut self, weights: &[f64; ELEMENT_COUNT]) -> Option<Hazards> {
        let largest_error = if self.convergence.is_some() { LARGEST_ERROR_OF_HALF } else { LARGEST_ERROR };
        let mut last_step = None;
        let mut allowed_step = 1.0;
        loop {
            // The integrals of the next rates will be off by one more contraction than the elements are.
            let is_last =
                self.convergence.is_some_and(|known| known.error * known.contraction < largest_error);
            let is_contracting = last_step.is_none_or(|step| step < allowed_step);
            if !(is_last || is_contracting) {
                return None;
            }
            let hazards = self.evaluate_rates(is_last);
            if is_last {
                return Some(hazards);
            }

            let step = self.integrate_rates(weights);
            let contraction = match (last_step, self.convergence) {
                (Some(last_step), _) => step / last_step,
                (None, Some(of_whole_panel)) => of_whole_panel.contraction,
                // The first step is of order J2, as the contraction is. The factor errs on the safe side.
                (None, None) => 10.0 * step,
            };
            self.convergence = Some(Convergence { error: step * contraction, contraction });
            last_step = Some(step);
            allowed_step *= SLOWEST_CONTRACTION;
        }
    }

    /// Finds the rates at the nodes. Only the last round needs that of the time, and looks for hazards.
    #[inline(always)]
    fn evaluate_rates(&mut self, is_last: bool) -> Hazards {
        let simd = self.simd;
        let mut hazards = Hazards::default();
        for chunk in chunks::<S>() {
            let mut values = [RowLanes::splat(simd, 0.0); ELEMENT_COUNT];
            for index in 0..COUPLED_COUNT {
                values[index] =
                    self.integrals[index].load(simd, chunk).mul_add(self.half_width, self.start[index]);
            }
            let exp_i_tau =
                Complex { re: self.cos_tau.load(simd, chunk), im: self.sin_tau.load(simd, chunk) };
            let RatesAtPoint { rates, radius_over_r, u } =
                self.constants.rates(&SlowElements::from_array(values), exp_i_tau, is_last);
            let rates = rates.to_array();
            for index in 0..ELEMENT_COUNT {
                self.rates[index].store(chunk, rates[index]);
            }
            if is_last {
                hazards.enters_body |= !radius_over_r.all_less(IMPACT_RADII.recip());
                hazards.is_low |= !radius_over_r.all_less(0.98 / IMPACT_RADII);
                hazards.is_strong |= !u.abs().all_less(LARGEST_SAFE_U);
            }
        }
        hazards
    }

    /// Integrates the rates, and gives the size of the step that the elements take.
    #[inline(always)]
    fn integrate_rates(&mut self, weights: &[f64; ELEMENT_COUNT]) -> f64 {
        let simd = self.simd;
        let mut steps = Row::ZERO;
        for chunk in chunks::<S>() {
            let new = apply::<S, COUPLED_COUNT, _>(simd, &GAUSS.to_integrals, &self.rates, chunk);
            let mut step = RowLanes::splat(simd, 0.0);
            for index in 0..COUPLED_COUNT {
                let change = new[index] - self.integrals[index].load(simd, chunk);
                step = change.abs().mul_add(weights[index], step);
                self.integrals[index].store(chunk, new[index]);
            }
            steps.store(chunk, step);
        }
        // The steps grow along the nodes, but may pass through 0. Four of them are enough to tell their size:
        // where they grow in proportion to τ, 0.4 of this sum is about the last one.
        let Row(at_node) = &steps;
        ((at_node[4] + at_node[7]) + (at_node[10] + at_node[NODES - 1])) * 0.4
    }
}
