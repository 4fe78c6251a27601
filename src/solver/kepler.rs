//! The two-body hyperbola, bare or inside a transform of its own.

use super::floria::Chain;
use super::intermediary::Orbit;
use super::{Error, Floria, MAX_ORDER, Theory};
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};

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

impl<const ORDER: usize> TransformedKepler<ORDER> {
    pub(super) fn chain(body: &Body) -> Chain<'_> {
        const { assert!(ORDER <= MAX_ORDER, "the order is above MAX_ORDER") };
        Chain::new(body, Intermediary::Kepler, ORDER)
    }
}
