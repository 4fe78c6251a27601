//! Counts the revolutions of a motion that gives only states, so that a series can take its true anomaly on the right branch.

use std::f64::consts::TAU;

use crate::orbit::conic::starting_branch;
use crate::orbit::{Body, State};

/// The count of the revolutions along one orbit.
///
/// The mean anomaly advances at the rate that the true energy gives, up to a part in J2². That is enough to tell
/// the revolution long after any series in f has stopped being of use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Revolutions {
    /// `None` unless the orbit is bound.
    ellipse: Option<EnergyEllipse>,
    /// The mean anomaly at t = 0.
    m0: f64,
}

impl Revolutions {
    /// The count along the orbit through this osculating `start`.
    pub fn new(body: &Body, start: &State) -> Self {
        let Some(period) = start.period_s(body) else {
            return Self { ellipse: None, m0: 0.0 };
        };
        let n = TAU / period;
        // μ = n²a³
        let ellipse = EnergyEllipse { a: (body.mu_km3_s2() / (n * n)).cbrt(), n };
        Self { ellipse: Some(ellipse), m0: ellipse.wrapped_mean_anomaly(start) }
    }

    /// The [branch](first_branch) of f for the `state` at time t. It is 0 unless the orbit is bound.
    pub fn branch(&self, t: f64, state: &State) -> f64 {
        let Some(ellipse) = self.ellipse else { return 0.0 };
        let m = ellipse.wrapped_mean_anomaly(state);
        let whole_turns = ((self.m0 + ellipse.n * t - m) / TAU).round();
        starting_branch(m) + TAU * whole_turns
    }
}

/// The semi-major axis a and the mean motion n that the true energy of a bound orbit gives.
#[derive(Clone, Copy, Debug)]
struct EnergyEllipse {
    a: f64,
    n: f64,
}

impl EnergyEllipse {
    /// M = E − e sin E of a `state`, from −π to π.
    fn wrapped_mean_anomaly(self, state: &State) -> f64 {
        let Self { a, n } = self;
        // e sin E = r · v/(na²). Adding 0 turns −0 into 0, so that apoapsis is at +π.
        let e_sin = state.position_km.dot(&state.velocity_km_s) / (n * a * a) + 0.0;
        // e cos E = 1 − r/a
        let e_cos = 1.0 - state.position_km.norm() / a;
        e_sin.atan2(e_cos) - e_sin
    }
}
