//! The one place where a study starts a theory and flies it: on the nominal orbit, in a cell, and in a timing.
//!
//! So a theory gets its start and its settings here, and here a theory that fails is told from one that does not apply.

use super::fitted::{FitUncertainty, WindowSamples, pick};
use super::reference::ReferenceArc;
use super::theory_run::TheoryRun;
use crate::case::Case;
use crate::catalogue::{Integrated, IntegrationSettings, Listing, as_refusal};
use crate::comparison::Error;
use crate::fit::{Objective, minimize};
use crate::orbit::{Body, State};
use crate::reference::{IntegrationJob, Method};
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
    case: &'a Case,
    listing: &'a Listing,
    /// For a theory that is a numerical integration.
    settings: IntegrationSettings,
    /// The cell of the sweep that a failure is reported in, if the theory runs in one.
    cell: Option<usize>,
}

impl<'a> Runner<'a> {
    /// Runs a theory on the nominal orbit, or in a timing of it. There the plain Main Problem always takes the Taylor method.
    pub fn nominal(case: &'a Case, listing: &'a Listing) -> Self {
        Self::new(case, listing, Method::Taylor, None)
    }

    /// Runs a theory in a `cell` of the sweep. There the plain Main Problem takes the method of the reference.
    pub fn in_cell(case: &'a Case, listing: &'a Listing, cell: usize) -> Self {
        Self::new(case, listing, case.method, Some(cell))
    }

    fn new(case: &'a Case, listing: &'a Listing, main_problem: Method, cell: Option<usize>) -> Self {
        let tolerance = case.tolerance;
        // A fit takes dozens of integrations, and so the quicker method.
        let main_problem = if listing.is_fitted() { Method::Dop853 { tolerance } } else { main_problem };
        Self {
            case,
            listing,
            settings: IntegrationSettings { main_problem, tolerance, conics: case.conics() },
            cell,
        }
    }

    /// About how many integrations the theories of the `case` take on one orbit, for a meter of progress.
    pub fn integrations(case: &Case) -> usize {
        // A second run gives the floor.
        const OF_PLAIN: usize = 2;
        const OF_FITTED: usize = 50;
        let integrated = case.models.iter().filter(|model| model.integration().is_some());
        integrated.map(|model| if model.is_fitted() { OF_FITTED } else { OF_PLAIN }).sum()
    }

    /// Flies the theory over the `arc`, and scores it.
    ///
    /// `measure` may then ask it for further states, as a search for the closest approach does. A failure there counts too.
    pub fn fly<T>(
        &self,
        arc: &ReferenceArc,
        measure: impl FnOnce(&TheoryRun) -> T,
    ) -> Result<Attempt<(TheoryRun, T)>, Error> {
        let scored =
            if self.listing.is_fitted() { self.fit_and_score(arc) } else { self.score_from(&arc.start, arc) };
        let run = match scored {
            Ok(run) => run,
            Err(error) => return self.refusal_or_failure(error),
        };
        let measured = measure(&run);
        match run.later_failure() {
            Some(failure) => self.refusal_or_failure(failure),
            None => Ok(Attempt::Served((run, measured))),
        }
    }

    /// Scores the theory on the `arc`, from this `start`.
    fn score_from(&self, start: &State, arc: &ReferenceArc) -> Result<TheoryRun, solver::Error> {
        match self.listing.integration() {
            None => TheoryRun::of_closed_form(self.start(&arc.body, start)?, arc),
            Some(integration) => {
                let times = arc.all_times();
                let job = IntegrationJob { start: *start, ..arc.job(&times) };
                let theory = Integrated::over(integration, self.settings, job)?;
                TheoryRun::of_integration(theory, self.settings.main_problem, arc)
            }
        }
    }

    /// Fits the theory's start to the samples of the case's window, and scores it on the whole `arc`.
    fn fit_and_score(&self, arc: &ReferenceArc) -> Result<TheoryRun, solver::Error> {
        let window = WindowSamples::new(self.case, arc)?;
        let propagate = |start: &State, times_s: &[f64]| self.trial_states(arc, start, times_s);
        let positions_km = window.fitted.iter().map(|&index| arc.states[index].position_km).collect();
        let objective = Objective::new(&arc.body, &propagate, pick(&arc.times, &window.fitted), positions_km);
        let minimum = minimize(&objective, &arc.start)?;

        let run = self.score_from(&minimum.start, arc)?;
        let mut in_window = run.score;
        let mut data_floor_m = run.score.error_floor_m;
        if !window.predicted.is_empty() {
            let mut part = arc.at_samples(&window.fitted).map_err(as_refusal)?;
            // A prediction magnifies the integrations' errors in the window, which are far less than those of the whole arc.
            // It does not magnify an error of the reference's start, since the theory then follows a neighbouring orbit.
            part.floor = part.floor_of_integration(self.case.method).map_err(as_refusal)?;
            let of_part = self.score_from(&minimum.start, &part)?.score;
            data_floor_m = of_part.error_floor_m;
            in_window = of_part.widened(arc.floor);
        }
        let uncertainty = FitUncertainty::new(&objective, &minimum, arc, &window, data_floor_m)?;
        let fit = uncertainty.describe(&minimum, arc, &window, &run.states, run.score, in_window);
        Ok(run.with_fit(fit))
    }

    /// The theory's states from a `start` that a fit tries, at some times within the `arc`.
    fn trial_states(
        &self,
        arc: &ReferenceArc,
        start: &State,
        times_s: &[f64],
    ) -> Result<Vec<State>, solver::Error> {
        // A sweep asks between its cells whether to go on.
        if self.cell.is_none() && !arc.watch.should_continue() {
            return Err(solver::Error::Interrupted);
        }
        match self.listing.integration() {
            None => self.start(&arc.body, start)?.states_at(times_s),
            Some(integration) => {
                let job = IntegrationJob { start: *start, ..arc.job(times_s) };
                Integrated::over(integration, self.settings, job)?.states_at(times_s)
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
