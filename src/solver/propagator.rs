//! A started theory that threads can share.

use std::sync::Arc;

use super::{Error, Model, Theory};
use crate::orbit::{Asymptote, Body, Side, State};

/// A [`Model`] started on one orbit. Unlike a `Box<dyn Theory>` it is `Send`, `Sync` and cheap to clone.
///
/// It keeps the started theory if that is built in, or comes from [`Model::of_shared`] or [`Model::from_shared_fn`].
/// Any other may be bound to its thread, so it is started again for each call.
#[derive(Clone)]
pub struct Propagator(Inner);

#[derive(Clone)]
enum Inner {
    Kept(Arc<dyn Theory + Send + Sync>),
    Restarted(Arc<(Model, Body, State)>),
}

impl Propagator {
    /// Starts the `model` from the osculating `state` at t = 0.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit.
    pub fn new(model: &Model, body: &Body, state: &State) -> Result<Self, Error> {
        Ok(Self(match &model.start_shared {
            Some(start) => Inner::Kept(start(body, state)?),
            None => {
                model.start(body, state).map(|_| Inner::Restarted((model.clone(), *body, *state).into()))?
            }
        }))
    }

    fn ask<T>(&self, question: impl FnOnce(&dyn Theory) -> Result<T, Error>) -> Result<T, Error> {
        match &self.0 {
            Inner::Kept(theory) => question(&**theory),
            Inner::Restarted(start) => question(&*start.0.start(&start.1, &start.2)?),
        }
    }

    /// As [`Theory::state_at`].
    ///
    /// # Errors
    /// If the theory has no finite state at that time.
    pub fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.ask(|theory| theory.state_at(t_s))
    }

    /// As [`Theory::states_at`].
    ///
    /// # Errors
    /// As [`state_at`](Self::state_at), for the first time that fails.
    pub fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.ask(|theory| theory.states_at(times_s))
    }

    /// As [`Theory::exact_asymptote`].
    pub fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.ask(|theory| Ok(theory.exact_asymptote(side))).ok()?
    }
}

impl std::fmt::Debug for Propagator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Propagator").finish_non_exhaustive()
    }
}
