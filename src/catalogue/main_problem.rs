//! The integrated Main Problem as a theory, so that it can be scored against a body's whole field.

use crate::orbit::{Asymptote, Body, Side, State};
use crate::reference::{Method, Trajectory, escape};
use crate::solver::{Error, Theory};

/// The theory `main-problem`: no theory of J2 alone can do better, except by chance.
pub(crate) struct MainProblem {
    body: Body,
    start: State,
    /// An arc that is already integrated. A state outside it takes an integration of its own.
    known: Option<Trajectory>,
}

impl MainProblem {
    pub fn with_arc(body: &Body, start: &State, known: Option<Trajectory>) -> Self {
        Self { body: body.cut_at(2), start: *start, known }
    }
}

impl Theory for MainProblem {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Ok(Self::with_arc(body, state, None))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        let anew =
            || Trajectory::main_problem(&self.body, &self.start, &[t_s], Method::Taylor)?.state_at(t_s);
        let known = self.known.as_ref().and_then(|known| known.state_at(t_s).ok());
        known.map_or_else(anew, Ok).map_err(|error| Error::Other(error.to_string()))
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        Some(escape(&self.body, &self.start, side)?.asymptote)
    }
}
