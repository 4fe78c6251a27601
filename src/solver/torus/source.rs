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
    /// The mean rate of τ, in radians a second.
    pub tau_rate: f64,
    /// Σ (j + k)² |cⱼₖ|, which bounds the second derivatives by τ.
    curvature: f64,
}

impl Solution {
    /// The series of an approximation that has `converged`.
    pub fn new(converged: &Approximation) -> Self {
        let Approximation { constants, units, grid, means, terms, deltas, drifts, .. } = converged;
        let series: Each<_> = from_fn(|unknown| FourierSeries::new(grid, means[unknown], &terms[unknown]));
        // Without zonals there are no terms. `sum` would then give −0, and the search the root of −∞.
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

/// An anomaly τ with all its turns, and the exponentials that are needed there.
#[derive(Clone, Copy)]
struct Angles<T> {
    whole_tau: T,
    /// exp(i δ_ζ τ).
    turn_of_zeta: Complex<T>,
    exp_i_phi1: Complex<T>,
    exp_i_phi2: Complex<T>,
}

impl Source<'_> {
    /// The angles at the anomaly `tau` plus so many whole `turns`.
    #[inline(always)]
    fn angles<T: Real>(&self, tau: T, turns: T) -> Angles<T> {
        let deltas = &self.solution.deltas;
        let whole_tau = plus_turns(tau, turns);
        let exp_i_tau = exp_i(tau);
        let turn_of_zeta = exp_i(deltas[ZETA] * whole_tau);
        Angles {
            whole_tau,
            turn_of_zeta,
            exp_i_phi1: exp_i_tau * turn_of_zeta,
            exp_i_phi2: exp_i_tau * exp_i((deltas[A] + deltas[B]) * whole_tau),
        }
    }

    /// The value of an `unknown` at these `angles`.
    #[inline(always)]
    fn value<T: Dispatch>(&self, unknown: usize, angles: &Angles<T>) -> Complex<T> {
        self.solution.series[unknown].sum(angles.exp_i_phi1, angles.exp_i_phi2)
    }

    /// The elements of the conic at the anomaly `whole_tau`, from Z = ζ exp(i δ_ζ τ) and the unknown that holds p and the time.
    #[inline(always)]
    fn conic_of<T: Real>(&self, z: Complex<T>, p_and_time: Complex<T>, whole_tau: T) -> ConicElements<T> {
        let Solution { units, deltas, time_rate_s, .. } = self.solution;
        ConicElements {
            p: units.p(p_and_time),
            z,
            time: whole_tau.mul_add(*time_rate_s, p_and_time.im * units.time_s),
            rough_apse: self.constants.first_apse - deltas[ZETA] * whole_tau,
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
        // The constant terms alone give a rough τ.
        let Solution { series, deltas, tau_rate, .. } = self.solution;
        let mean_tau = *tau_rate * instant.t;
        let mean_z = series[ZETA].mean.in_lanes(mean_tau) * exp_i(deltas[ZETA] * mean_tau);
        let mean_conic = self.conic_of(mean_z, series[P_AND_TIME].mean.in_lanes(mean_tau), mean_tau);
        let rough_tau = OsculatingConic::new(&self.constants, mean_conic).rough_anomaly(instant);

        // The long-period terms can move τ by more than half a turn, and the search finds τ only up to whole turns.
        // So the whole series is summed once before it starts.
        OsculatingConic::new(&self.constants, self.conic_at(rough_tau, instant.turns)).anomaly(instant)
    }

    #[inline(always)]
    fn conic_at<T: Dispatch>(&self, tau: T, turns: T) -> ConicElements<T> {
        let angles = self.angles(tau, turns);
        let z = self.value(ZETA, &angles) * angles.turn_of_zeta;
        self.conic_of(z, self.value(P_AND_TIME, &angles), angles.whole_tau)
    }

    #[inline(always)]
    fn frame_at<T: Dispatch>(&self, tau: T, turns: T) -> [T; 4] {
        let deltas = &self.solution.deltas;
        let angles = self.angles(tau, turns);
        // Turned back by τ, the frame has A = a exp(i δ_a τ) and B = b exp(i δ_b τ).
        let a = self.value(A, &angles) * exp_i(deltas[A] * angles.whole_tau);
        let b = self.value(B, &angles) * exp_i(deltas[B] * angles.whole_tau);
        as_quaternion(a, b)
    }

    #[inline(always)]
    fn curvature(&self) -> f64 {
        self.solution.curvature
    }
}
