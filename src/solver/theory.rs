//! The trait that every theory implements, and the list of the built-in ones.

use std::fmt;

use super::{Error, Floria, Kepler};
use crate::orbit::{Asymptote, Body, Side, State};

/// A solution of the flyby problem: built from a body and a state, it gives the state at a time.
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
    /// As [`state_at`](Self::state_at), for the first time that fails.
    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        times_s.iter().map(|&t| self.state_at(t)).collect()
    }

    /// The state `t_s` seconds after `state`, for a caller who needs no other.
    ///
    /// # Errors
    /// As [`new`](Self::new) and [`state_at`](Self::state_at).
    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error>
    where
        Self: Sized,
    {
        Self::new(body, state)?.state_at(t_s)
    }

    /// The end states of many flybys, each a start and a flight time in seconds. One that fails
    /// does not affect the others. The built-in theories use vector instructions here.
    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>>
    where
        Self: Sized,
    {
        flybys.iter().map(|(state, t)| Self::end_state(body, state, *t)).collect()
    }

    /// The theory's limit as t → ∓∞, if it has one in closed form.
    ///
    /// Without it, a comparison finds the limit from [`state_at`](Self::state_at) at ever larger
    /// times, until the result settles or the theory returns an error. That resolves fewer digits.
    fn exact_asymptote(&self, _side: Side) -> Option<Asymptote> {
        None
    }
}

type Start = fn(&Body, &State) -> Result<Box<dyn Theory>, Error>;
type EndStates = fn(&Body, &[(State, f64)]) -> Vec<Result<State, Error>>;

/// A [`Theory`] type under a name, so that theories can be chosen at run time.
#[derive(Clone)]
pub struct Model {
    name: String,
    order: Option<usize>,
    start: Start,
    pub(crate) end_state: fn(&Body, &State, f64) -> Result<State, Error>,
    pub(crate) end_states: EndStates,
}

impl Model {
    /// The theory `T` under `name`.
    pub fn of<T: Theory + 'static>(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            order: None,
            start: |body, state| Ok(Box::new(T::new(body, state)?)),
            end_state: T::end_state,
            end_states: T::end_states,
        }
    }

    /// The theories of this crate, from the least accurate to the most.
    pub fn built_in() -> Vec<Self> {
        vec![
            Self::of::<Kepler>("kepler"),
            Self::floria::<0>("floria"),
            Self::floria::<1>("floria-1"),
            Self::floria::<2>("floria-2"),
            Self::floria::<3>("floria-3"),
            Self::floria::<4>("floria-4"),
        ]
    }

    /// The place of `name` among the [built-in](Self::built_in) theories.
    pub(crate) fn rank(name: &str) -> Option<usize> {
        Self::built_in().iter().position(|model| model.name == name)
    }

    fn floria<const ORDER: usize>(name: &str) -> Self {
        Self { order: Some(ORDER), ..Self::of::<Floria<ORDER>>(name) }
    }

    /// The name in case files and reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Builds the theory from the osculating `state` at t = 0.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit.
    pub fn start(&self, body: &Body, state: &State) -> Result<Box<dyn Theory>, Error> {
        (self.start)(body, state)
    }

    /// The order of the transform, for the built-in [`Floria`] theories.
    pub(crate) fn order(&self) -> Option<usize> {
        self.order
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Model").field(&self.name).finish()
    }
}
