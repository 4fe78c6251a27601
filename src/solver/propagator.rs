//! A started theory that threads can share.

use std::sync::Arc;

use super::{BoxedTheory, Error, MeanRates, Model, Theory};
use crate::orbit::{Asymptote, Body, Side, State};

/// A [`Model`] started on one orbit. Unlike a `Box<dyn Theory>` it is `Send`, `Sync` and cheap to clone.
///
/// It keeps the started theory if that is built in, or comes from [`Model::of_shared`] or [`Model::from_shared_fn`].
/// Any other may be bound to its thread, so it is started again for each call.
#[derive(Clone)]
pub struct Propagator(TheorySource);

/// Where a propagator has its theory from.
#[derive(Clone)]
enum TheorySource {
    Kept(Arc<dyn Theory + Send + Sync>),
    Restarted(Arc<Restart>),
}

/// What it takes to start a theory again.
struct Restart {
    model: Model,
    body: Body,
    state: State,
}

impl Propagator {
    /// Starts the `model` from the osculating `state` at t = 0.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit.
    pub fn new(model: &Model, body: &Body, state: &State) -> Result<Self, Error> {
        let source = match model.start_boxed(body, state)? {
            BoxedTheory::Shareable(theory) => TheorySource::Kept(theory.into()),
            BoxedTheory::OnOneThread(_) => TheorySource::Restarted(Arc::new(Restart {
                model: model.clone(),
                body: *body,
                state: *state,
            })),
        };
        Ok(Self(source))
    }

    /// Makes a `call` on the started theory.
    fn with_theory<T>(&self, call: impl FnOnce(&dyn Theory) -> Result<T, Error>) -> Result<T, Error> {
        match &self.0 {
            TheorySource::Kept(theory) => call(&**theory),
            TheorySource::Restarted(restart) => {
                let theory = restart.model.start(&restart.body, &restart.state)?;
                call(&*theory)
            }
        }
    }

    /// The state `t_s` seconds after the start (before it, if negative).
    ///
    /// # Errors
    /// If the theory has no finite state at that time.
    pub fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.with_theory(|theory| theory.state_at(t_s))
    }

    /// The states at many times. The built-in theories use vector instructions here.
    ///
    /// # Errors
    /// At the first time for which the theory has no finite state.
    pub fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.with_theory(|theory| theory.states_at(times_s))
    }

    /// The theory's limit as t → ∓∞, if it has one in closed form.
    pub fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.with_theory(|theory| Ok(theory.exact_asymptote(side))).ok()?
    }

    /// The mean rates of the orbit's three angles, if the theory gives them.
    pub fn mean_rates(&self) -> Option<MeanRates> {
        self.with_theory(|theory| Ok(theory.mean_rates())).ok()?
    }
}

impl std::fmt::Debug for Propagator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Propagator").finish_non_exhaustive()
    }
}
