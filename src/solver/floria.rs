//! Floría's solution, bare or inside the Lie transform.

use super::kernel::{self, Flight};
use super::{Error, Jacobi, MAX_ORDER, Theory, Transform};
use crate::orbit::{Asymptote, Body, Side, State};

/// The theories `floria` (`ORDER` 0) and `floria-1` to `floria-4`.
///
/// Order 0 is the paper's solution of Deprit's intermediary, fed osculating values. A higher order
/// wraps it in the [`Transform`] of that order, which leaves an error of O(J2^(`ORDER` + 1))
/// against the Main Problem.
#[derive(Clone, Debug)]
pub struct Floria<const ORDER: usize = 0> {
    body: Body,
    flight: Flight<f64>,
}

impl<const ORDER: usize> Floria<ORDER> {
    fn transform() -> &'static Transform {
        const { assert!(ORDER <= MAX_ORDER, "the order is above MAX_ORDER") };
        Transform::derived(ORDER)
    }

    /// The Jacobi-type variables of the intermediary's orbit at t = 0.
    pub fn jacobi(&self) -> Jacobi {
        self.flight.jacobi()
    }
}

impl<const ORDER: usize> Theory for Floria<ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Ok(Self { body: *body, flight: kernel::start(Self::transform(), body, state)? })
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        kernel::state_at(Self::transform(), &self.body, &self.flight, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        kernel::states_at(pulp::Arch::new(), Self::transform(), &self.body, &self.flight, times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        kernel::end_state(Self::transform(), body, state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        kernel::end_states(pulp::Arch::new(), Self::transform(), body, flybys)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.flight.asymptote(&Self::transform().direct, &self.body, side)
    }
}
