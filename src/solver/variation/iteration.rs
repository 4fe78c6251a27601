//! Picard's iteration for the elements at the Gauss nodes of one stretch of τ.
//!
//! Each round evaluates the rates at all nodes, in vector lanes, and integrates them. It gains one order in J2.

#![expect(
    clippy::needless_range_loop,
    reason = "`zip` is not always inlined, and a call empties the vector registers"
)]

use pulp::Simd;

use super::quadrature::{GAUSS, NODES, NodeLanes, Row, apply, chunks};
use super::rates::{COUNT, Constants, Elements};
use crate::arithmetic::elementary::exp_i;
use crate::arithmetic::{Complex, Real};
use crate::orbit::limits::IMPACT_RADII;

/// The iteration stops when the error that it is expected to leave is below this share of the orbit's size.
/// That error has the same sign in panel after panel, so it must be well below rounding.
const SETTLED: f64 = 1e-18;
/// It gives up unless its steps shrink by this factor in each round, on average. A shorter panel is then cheaper.
const SLOWEST: f64 = 0.35;

/// On a long arc, a larger |u| can make the motion chaotic, and rounding errors then grow without limit. Among 24,000 random orbits,
/// that began at |u| = 0.12. Over Saturn's equator |u| is 0.008.
pub(super) const STRONGEST: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Findings {
    /// A node is below 0.9 of the body's radius.
    pub enters_body: bool,
    /// A node is within 2 % of that depth, so the arc may dip below it between two nodes.
    pub is_low: bool,
    /// At a node, |u| is above [`STRONGEST`].
    pub is_strong: bool,
}

pub(super) struct Iteration<'a, S> {
    simd: S,
    constants: &'a Constants,
    start: [f64; COUNT],
    /// dτ/dx, where x goes from −1 to 1.
    half: f64,
    /// cos τ and sin τ at the nodes.
    turns: [Row; 2],
    /// The rates at the nodes.
    pub rates: [Row; COUNT],
    /// Their integrals over x, from −1 to each node.
    integrals: [Row; COUNT],
}

impl<'a, S: Simd> Iteration<'a, S> {
    /// For τ within `half` of the `middle`. At first, the elements keep their values at the `start`.
    #[inline(always)]
    pub fn new(simd: S, constants: &'a Constants, start: Elements<f64>, middle: f64, half: f64) -> Self {
        // e^{iτ} is formed as a product, since a large τ would lose the digits of a node's offset.
        let (Complex { re, im }, mut turns) = (exp_i(middle), [Row::ZERO; 2]);
        let middle = Complex { re: NodeLanes::splat(simd, re), im: NodeLanes::splat(simd, im) };
        for chunk in chunks::<S>() {
            let turn = middle * exp_i(half * GAUSS.nodes.load(simd, chunk));
            turns[0].store(chunk, turn.re);
            turns[1].store(chunk, turn.im);
        }
        Self {
            simd,
            constants,
            start: start.to_array(),
            half,
            turns,
            rates: [Row::ZERO; COUNT],
            integrals: [Row::ZERO; COUNT],
        }
    }

    /// Iterates until the rates are exact. `None` if it does not contract. The `weights` turn a rate into a share of the orbit's size.
    #[inline(always)]
    pub fn run(&mut self, weights: &[f64; COUNT]) -> Option<Findings> {
        // The contraction is the ratio of one round's step to the last one's. The first step is of order J2, as the contraction is.
        // It has none before it, so it is divided by 0.1, which errs on the safe side.
        let (mut last_step, mut largest_step, mut is_last) = (0.1, 1.0, false);
        loop {
            let findings = self.evaluate(is_last);
            if is_last {
                return Some(findings);
            }
            let step = self.integrate(weights);
            // The elements are now off by one more contraction, and the integrals of their rates would be off by two.
            let contraction = step / last_step;
            (last_step, largest_step) = (step, SLOWEST * largest_step);
            is_last = step * contraction * contraction < SETTLED;
            if !(is_last || step < largest_step) {
                return None;
            }
        }
    }

    /// Finds the rates. Only the last round needs that of the time, and has any findings.
    #[inline(always)]
    fn evaluate(&mut self, is_last: bool) -> Findings {
        let (simd, mut findings) = (self.simd, Findings::default());
        for chunk in chunks::<S>() {
            let mut values = [NodeLanes::splat(simd, 0.0); COUNT];
            for index in 0..COUNT - 1 {
                values[index] = self.integrals[index].load(simd, chunk).mul_add(self.half, self.start[index]);
            }
            let turn = Complex { re: self.turns[0].load(simd, chunk), im: self.turns[1].load(simd, chunk) };
            let (rates, radius_over_r, u) =
                self.constants.rates(&Elements::from_array(values), turn, is_last);
            let rates = rates.to_array();
            for index in 0..COUNT {
                self.rates[index].store(chunk, rates[index]);
            }
            if is_last {
                findings.enters_body |= !radius_over_r.all_less(IMPACT_RADII.recip());
                findings.is_low |= !radius_over_r.all_less(0.98 / IMPACT_RADII);
                findings.is_strong |= !u.abs().all_less(STRONGEST);
            }
        }
        findings
    }

    /// Integrates the rates, and gives the size of the step that the elements take.
    #[inline(always)]
    fn integrate(&mut self, weights: &[f64; COUNT]) -> f64 {
        let (simd, mut steps) = (self.simd, Row::ZERO);
        for chunk in chunks::<S>() {
            let new = apply::<S, { COUNT - 1 }, _>(simd, &GAUSS.to_integrals, &self.rates, chunk);
            let mut step = NodeLanes::splat(simd, 0.0);
            for index in 0..COUNT - 1 {
                step = (new[index] - self.integrals[index].load(simd, chunk))
                    .abs()
                    .mul_add(weights[index], step);
                self.integrals[index].store(chunk, new[index]);
            }
            steps.store(chunk, step);
        }
        // The steps grow along the nodes, but may pass through 0. Four of them are enough to tell their size:
        // where they grow in proportion to τ, 0.4 of this sum is about the last one.
        ((steps.0[4] + steps.0[7]) + (steps.0[10] + steps.0[NODES - 1])) * 0.4
    }
}
