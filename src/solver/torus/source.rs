//! The finished series of one orbit, as a source of elements for the search of a state.

use std::array::from_fn;

use super::clock::Clock;
use super::round::Approximation;
use super::series::FourierSeries;
use super::unknowns::{A, B, Each, P_AND_TIME, Units, ZETA, as_quaternion};
use crate::arithmetic::elementary::{exp_i, plus_turns};
use crate::arithmetic::{Complex, Dispatch, Real};
use crate::solver::elements::osculating::OsculatingConic;
use crate::solver::elements::search::ElementSource;
use crate::solver::elements::{ConicElements, Instant, OrbitConstants, TimeElement};

/// All that the iteration has found.
#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub series: Each<FourierSeries>,
    pub units: Units,
    /// The frequencies δ_X.
    pub deltas: Each<f64>,
    /// The mean rate of the time element, in seconds a radian.
    pub time_rate_s: f64,
    /// The mean rate ν of τ, in radians a second.
    pub tau_rate: f64,
    /// Σ (j + k)² |cⱼₖ|, which bounds the second derivatives by τ.
    curvature: f64,
}

impl Solution {
    /// The series of an approximation that has `converged`.
    pub fn new(converged: &Approximation) -> Self {
        let Approximation { constants, units, grid, means, terms, deltas, drifts, .. } = converged;
        let series: Each<_> = from_fn(|unknown| FourierSeries::new(grid, means[unknown], &terms[unknown]));
        // `sum` would give −0 for no terms.
        let curvature = (series.iter().flat_map(FourierSeries::periodic_terms))
            .map(|(j, k, term)| ((j + k) as f64).squared() * term.rough_norm())
            .fold(0.0, |sum, size| sum + size);

        let time_rate_s = drifts[P_AND_TIME].im * units.time_s;
        let lambda = constants.n * time_rate_s;
        let tau_rate = match constants.time_element {
            TimeElement::Epoch => constants.n / (1.0 + lambda),
            TimeElement::Pericentre => constants.n / (1.0 + lambda + deltas[ZETA]),
        };
        Self { series, units: *units, deltas: *deltas, time_rate_s, tau_rate, curvature }
    }
}

/// A [`Solution`], with the constants and the clock of its orbit.
pub(super) struct Source<'a> {
    pub constants: OrbitConstants<'a>,
    pub clock: &'a Clock,
    pub solution: &'a Solution,
}

impl Source<'_> {
    /// exp(iφ₁) and exp(iφ₂) at the anomaly `whole_tau`, which is `tau` plus whole turns.
    #[inline(always)]
    fn angles<T: Real>(&self, tau: T, whole_tau: T) -> [Complex<T>; 2] {
        let deltas = &self.solution.deltas;
        let exp_i_tau = exp_i(tau);
        [exp_i_tau * exp_i(deltas[ZETA] * whole_tau), exp_i_tau * exp_i((deltas[A] + deltas[B]) * whole_tau)]
    }

    /// The elements of the conic at the anomaly `whole_tau`, from the values of two unknowns there.
    #[inline(always)]
    fn conic_of<T: Real>(&self, zeta: Complex<T>, p_and_time: Complex<T>, whole_tau: T) -> ConicElements<T> {
        let Solution { units, deltas, time_rate_s, .. } = self.solution;
        let turned = deltas[ZETA] * whole_tau;
        ConicElements {
            p: units.p(p_and_time),
            // Z = ζ exp(i δ_ζ τ)
            z: zeta * exp_i(turned),
            time: whole_tau.mul_add(*time_rate_s, p_and_time.im * units.time_s),
            rough_apse: self.constants.first_apse - turned,
        }
    }
}

impl ElementSource for Source<'_> {
    #[inline(always)]
    fn constants(&self) -> &OrbitConstants<'_> {
        &self.constants
    }

    #[inline(always)]
    fn instant<T: Real>(&self, t: T) -> Instant<T> {
        self.clock.instant(t)
    }

    #[inline(always)]
    fn first_guess<T: Dispatch>(&self, instant: Instant<T>) -> T {
        let Solution { series, tau_rate, .. } = self.solution;
        let t = instant.t;
        let mean =
            self.conic_of(series[ZETA].mean.in_lanes(t), series[P_AND_TIME].mean.in_lanes(t), *tau_rate * t);
        let rough_tau = OsculatingConic::new(&self.constants, mean).rough_anomaly(instant);
        // The long-period terms can move τ by more than half a turn, which the search could not tell.
        OsculatingConic::new(&self.constants, self.conic_at(rough_tau, instant.turns)).anomaly(instant)
    }

    #[inline(always)]
    fn conic_at<T: Dispatch>(&self, tau: T, turns: T) -> ConicElements<T> {
        let series = &self.solution.series;
        let whole_tau = plus_turns(tau, turns);
        let [first, second] = self.angles(tau, whole_tau);
        self.conic_of(series[ZETA].sum(first, second), series[P_AND_TIME].sum(first, second), whole_tau)
    }

    #[inline(always)]
    fn frame_at<T: Dispatch>(&self, tau: T, turns: T) -> [T; 4] {
        let Solution { series, deltas, .. } = self.solution;
        let whole_tau = plus_turns(tau, turns);
        let [first, second] = self.angles(tau, whole_tau);
        // Turned back by τ, the frame has A = a exp(i δ_a τ) and B = b exp(i δ_b τ).
        let a = series[A].sum(first, second) * exp_i(deltas[A] * whole_tau);
        let b = series[B].sum(first, second) * exp_i(deltas[B] * whole_tau);
        as_quaternion(a, b)
    }

    #[inline(always)]
    fn curvature(&self) -> f64 {
        self.solution.curvature
    }
}
