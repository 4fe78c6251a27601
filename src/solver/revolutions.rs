//! Counts the revolutions of a motion that gives only states, so that a series can take its true anomaly on the right branch.

use std::f64::consts::TAU;

use crate::orbit::conic::first_branch;
use crate::orbit::{Body, State};

/// The mean anomaly advances at the rate that the true energy gives, up to a part in J2². That is enough to tell
/// the revolution long after any series in f has stopped being of use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Revolutions {
    /// a and n, if the orbit is bound.
    ellipse: Option<(f64, f64)>,
    /// The mean anomaly at t = 0.
    m0: f64,
}

impl Revolutions {
    /// Of the orbit through this osculating `start`.
    pub fn new(body: &Body, start: &State) -> Self {
        let ellipse = start.period_s(body).map(|period| {
            let n = TAU / period;
            ((body.mu_km3_s2() / (n * n)).cbrt(), n)
        });
        Self { ellipse, m0: ellipse.map_or(0.0, |ellipse| wrapped_mean_anomaly(ellipse, start)) }
    }

    /// The [branch](first_branch) of f for the `state` at time t. It is 0 unless the orbit is bound.
    pub fn branch(&self, t: f64, state: &State) -> f64 {
        let Some(ellipse @ (_, n)) = self.ellipse else { return 0.0 };
        let m = wrapped_mean_anomaly(ellipse, state);
        first_branch(m) + TAU * ((self.m0 + n * t - m) / TAU).round()
    }
}

/// M = E − e sin E from −π to π, with e sin E = r · v/(na²) and e cos E = 1 − r/a.
fn wrapped_mean_anomaly((a, n): (f64, f64), state: &State) -> f64 {
    // Adding 0 turns −0 into 0, so that apoapsis is at +π.
    let e_sin = state.position_km.dot(&state.velocity_km_s) / (n * a * a) + 0.0;
    e_sin.atan2(1.0 - state.position_km.norm() / a) - e_sin
}
