//! The one place where a study starts a theory and flies it: on the nominal orbit, in a cell, and in a timing.
//!
//! So a theory gets its start and its settings here, and here a theory that fails is told from one that does not apply.

use super::reference::ReferenceArc;
use super::theory_run::TheoryRun;
use crate::case::Case;
use crate::catalogue::{Integrated, IntegrationSettings, Listing};
use crate::comparison::Error;
use crate::orbit::{Body, State};
use crate::reference::Method;
use crate::solver::{self, Theory};

/// What comes of asking a theory. A theory that fails gives neither, since that ends the study with an [`Error`].
pub(in crate::comparison) enum Attempt<T> {
    /// The theory applies, and gave this.
    Served(T),
    /// The theory does not apply, for this reason.
    Refused(solver::Error),
}

impl<T> Attempt<T> {
    /// The result, if the theory applies.
    pub fn served(self) -> Option<T> {
        match self {
            Self::Served(result) => Some(result),
            Self::Refused(_) => None,
        }
    }
}

/// Runs one theory of a case.
#[derive(Clone, Copy)]
pub(in crate::comparison) struct Runner<'a> {
    listing: &'a Listing,
    /// For a theory that is a numerical integration.
    settings: IntegrationSettings,
    /// The cell of the sweep that a failure is reported in, if the theory runs in one.
    cell: Option<usize>,
}

impl<'a> Runner<'a> {
    /// Runs a theory on the nominal orbit, or in a timing of it. There the Main Problem always takes the Taylor method.
    pub fn nominal(case: &Case, listing: &'a Listing) -> Self {
        let settings = IntegrationSettings {
            main_problem: Method::Taylor,
            tolerance: case.tolerance,
            conics: case.conics(),
        };
        Self { listing, settings, cell: None }
    }

    /// Runs a theory in a `cell` of the sweep. There the Main Problem takes the method of the reference.
    pub fn in_cell(case: &Case, listing: &'a Listing, cell: usize) -> Self {
        let settings = IntegrationSettings {
            main_problem: case.method,
            tolerance: case.tolerance,
            conics: case.conics(),
        };
        Self { listing, settings, cell: Some(cell) }
    }

    /// Flies the theory over the `arc`, and scores it.
    ///
    /// `measure` may then ask it for further states, as a search for the closest approach does. A failure there counts too.
    pub fn fly<T>(
        &self,
        arc: &ReferenceArc,
        measure: impl FnOnce(&TheoryRun) -> T,
    ) -> Result<Attempt<(TheoryRun, T)>, Error> {
        let run = match self.start_and_score(arc) {
            Ok(run) => run,
            Err(error) => return self.refusal_or_failure(error),
        };
        let measured = measure(&run);
        match run.later_failure() {
            Some(failure) => self.refusal_or_failure(failure),
            None => Ok(Attempt::Served((run, measured))),
        }
    }

    fn start_and_score(&self, arc: &ReferenceArc) -> Result<TheoryRun, solver::Error> {
        match self.listing.integration() {
            None => TheoryRun::of_closed_form(self.start(&arc.body, &arc.start)?, arc),
            Some(integration) => {
                let theory = Integrated::over(integration, self.settings, arc.job(&arc.all_times()))?;
                TheoryRun::of_integration(theory, self.settings.main_problem, arc)
            }
        }
    }

    /// Starts a theory that is no integration.
    fn start(&self, body: &Body, start: &State) -> Result<Box<dyn Theory>, solver::Error> {
        self.listing.start(body, start)
    }

    /// Has the theory derive its series now, as it otherwise would on its first flight.
    pub fn derive_series(&self, body: &Body, start: &State) {
        // If the theory does not apply, that flight will say so.
        _ = self.start(body, start);
    }

    /// The theory's states at many times from a `start`, with no score.
    pub fn states_at(
        &self,
        body: &Body,
        start: &State,
        times_s: &[f64],
    ) -> Result<Attempt<Vec<State>>, Error> {
        match self.start(body, start).and_then(|theory| theory.states_at(times_s)) {
            Ok(states) => Ok(Attempt::Served(states)),
            Err(error) => self.refusal_or_failure(error),
        }
    }

    /// The theory's state `t_s` seconds after a `start`, by its fastest call.
    #[inline]
    pub fn end_state(&self, body: &Body, start: &State, t_s: f64) -> Result<Attempt<State>, Error> {
        match self.listing.end_state(body, start, t_s) {
            Ok(state) => Ok(Attempt::Served(state)),
            Err(error) => self.refusal_or_failure(error),
        }
    }

    /// The theory's end states from many `starts`, each with its time. It must apply to them all.
    pub fn end_states(&self, body: &Body, starts: &[(State, f64)]) -> Result<Attempt<Vec<State>>, Error> {
        let mut states = Vec::with_capacity(starts.len());
        let mut first_refusal = None;
        for end in self.listing.end_states(body, starts) {
            match end {
                Ok(state) => states.push(state),
                // A failure counts even if it follows an orbit to which the theory does not apply.
                Err(failure @ solver::Error::Failed(_)) => return self.refusal_or_failure(failure),
                Err(refusal) => first_refusal = first_refusal.or(Some(refusal)),
            }
        }
        Ok(match first_refusal {
            Some(refusal) => Attempt::Refused(refusal),
            None => Attempt::Served(states),
        })
    }

    /// Sorts an `error` of the theory. Only `Failed` ends the study: any other says that the theory does not apply.
    fn refusal_or_failure<T>(&self, error: solver::Error) -> Result<Attempt<T>, Error> {
        match error {
            solver::Error::Failed(failure) => {
                Err(Error::Theory { name: self.listing.name().to_owned(), cell: self.cell, failure })
            }
            refusal => Ok(Attempt::Refused(refusal)),
        }
    }
}
