//! Kepler's equation, and the two-body hyperbola, bare or inside a transform of its own.

use super::intermediary::Orbit;
use super::{Error, Floria, Theory};
use crate::orbit::kepler_equation::hyperbolic_anomaly;
use crate::orbit::{Asymptote, Body, Side, State, finite, positive};

/// Solves M = e sinh F − F for the hyperbolic anomaly F, in a fixed number of steps.
///
/// It takes e − 1, which near e = 1 has more digits than e. F is good to a few ulp for e − 1
/// from 1e-12 to 1e6 and |M| up to 1e12.
///
/// # Errors
/// Unless e − 1 is positive and M is finite, or if they are so extreme that the solution overflows.
pub fn solve_kepler(eccentricity_minus_one: f64, mean_anomaly: f64) -> Result<f64, Error> {
    let e_minus_one = positive("e − 1", eccentricity_minus_one)?;
    let anomaly = hyperbolic_anomaly(e_minus_one, finite("the mean anomaly", mean_anomaly)?);
    Ok(finite("the hyperbolic anomaly", anomaly)?)
}

/// The theory `kepler`: the osculating hyperbola, which ignores J2 and every higher zonal.
#[derive(Clone, Debug)]
pub struct Kepler(Floria);

impl Theory for Kepler {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Floria::new(&body.spherical(), state).map(Self)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.0.states_at(times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Floria::<0>::end_state(&body.spherical(), state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Floria::<0>::end_states(&body.spherical(), flybys)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.0.exact_asymptote(side)
    }
}

/// The theories `kepler-1` to `kepler-4`: the same chain as [`Floria`] of this `ORDER`, with no intermediary.
///
/// Their [`Transform`](super::Transform) removes all of J2, so the orbit inside it is Kepler's hyperbola.
/// Beside `Floria`, they show what the intermediary gains.
#[derive(Clone, Debug)]
pub struct TransformedKepler<const ORDER: usize> {
    pub(super) body: Body,
    pub(super) orbit: Orbit<f64>,
}
