//! The trait that every theory implements.

use super::{Error, MeanRates};
use crate::orbit::{Asymptote, Body, Side, State};

/// A solution of the motion about an oblate body: built from a body and a state, it gives the state at a time.
///
/// Only [`new`](Self::new) and [`state_at`](Self::state_at) are required.
pub trait Theory {
    /// Starts from the osculating `state` at t = 0.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit.
    fn new(body: &Body, state: &State) -> Result<Self, Error>
    where
        Self: Sized;

    /// The state `t_s` seconds after the start (before it, if negative).
    ///
    /// # Errors
    /// If the theory has no finite state at that time.
    fn state_at(&self, t_s: f64) -> Result<State, Error>;

    /// The states at many times. The built-in theories use vector instructions here.
    ///
    /// # Errors
    /// At the first time for which the theory has no finite state.
    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        times_s.iter().map(|&t| self.state_at(t)).collect()
    }

    /// The state `t_s` seconds after `state`, for a caller who needs no other.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit, or has no finite state at that time.
    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error>
    where
        Self: Sized,
    {
        Self::new(body, state)?.state_at(t_s)
    }

    /// The end states of many orbits, each a start and a flight time in seconds. One that fails
    /// does not affect the others. The built-in theories use vector instructions here.
    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>>
    where
        Self: Sized,
    {
        one_by_one(flybys, |state, t_s| Self::end_state(body, state, t_s))
    }

    /// The theory's limit as t → ∓∞, if it has one in closed form.
    ///
    /// Without it, a comparison finds the limit from [`state_at`](Self::state_at) at ever larger
    /// times, until the result settles or the theory returns an error. That resolves fewer digits.
    fn exact_asymptote(&self, _side: Side) -> Option<Asymptote> {
        None
    }

    /// The mean rates of the orbit's three angles, if the theory gives them.
    fn mean_rates(&self) -> Option<MeanRates> {
        None
    }

    /// Whether the states that the theory has given have velocities. If not, a comparison scores their positions alone.
    fn has_velocity(&self) -> bool {
        true
    }

    /// Whether a comparison may search the theory for its closest approach and its asymptotes, far outside the case's span too.
    ///
    /// If not, those are found from the samples, as for an ephemeris. That suits a theory whose cost grows with the time.
    fn serves_any_time(&self) -> bool {
        true
    }
}

/// The `end_state` of each of the `flybys`, until the caller interrupts.
pub(super) fn one_by_one(
    flybys: &[(State, f64)],
    end_state: impl Fn(&State, f64) -> Result<State, Error>,
) -> Vec<Result<State, Error>> {
    let fly = |(state, t_s): &(State, f64)| {
        Error::if_interrupted()?;
        end_state(state, *t_s)
    };
    flybys.iter().map(fly).collect()
}

/// Refuses the `states` that a theory gave for these `times_s`, unless there is a usable one for each.
///
/// A theory from another crate may not check its results.
pub(crate) fn check_states(states: &[State], times_s: &[f64]) -> Result<(), Error> {
    // Beyond this size of a coordinate, the square of an error could overflow.
    const LARGEST_COORDINATE: f64 = 1e100;

    if states.len() != times_s.len() {
        return Err(Error::Other(format!("it gives {} states for {} times", states.len(), times_s.len())));
    }
    // With no early exit, the six comparisons take vector instructions.
    let is_usable = |state: &State| {
        state.to_array().iter().fold(true, |all, value| all & (value.abs() < LARGEST_COORDINATE))
    };
    match states.iter().position(|state| !is_usable(state)) {
        Some(index) => Err(Error::NotFinite(times_s[index])),
        None => Ok(()),
    }
}
