//! Runs the models of a case and measures their errors: one flyby, a sweep, a timing.
//!
//! An error is the theory's state minus the reference's. Every error has a floor, which is how far
//! the reference itself may be off. Within three times its floor an error is not resolved.

mod approach;
pub(crate) mod asymptotes;
mod baseline;
mod convergence;
pub(crate) mod coverage;
pub(crate) mod drift;
mod elements;
mod excess_speed;
mod expect;
mod limit;
mod mismatch;
mod noise;
mod ordering;
mod rounding;
mod score;
mod single;
mod summary;
pub(crate) mod sweep;
pub(crate) mod timing;

pub use expect::Verdict;
pub(crate) use ordering::{extent, rising};
pub use score::Score;
pub(crate) use score::{Deviation, Measured};
pub(crate) use single::Run;
pub(crate) use summary::FlybyErrors;
pub use summary::{Summary, TheorySummary};

use crate::case::{self, Case};
use crate::orbit::State;
use crate::reference;

/// Why a case has no results.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The case is at fault: its arc enters the body.
    #[error(transparent)]
    Input(#[from] case::Error),
    /// The Main Problem could not be integrated.
    #[error("the reference failed: {0}")]
    Reference(#[from] reference::Error),
}

/// Everything that was measured for a case.
#[derive(Debug)]
pub struct Study<'a> {
    pub(crate) case: &'a Case,
    pub(crate) flight: single::Flight,
    pub(crate) grid: Option<sweep::Grid>,
    pub(crate) timing: Option<timing::Timing>,
    summary: Summary,
}

/// Runs every study that the case asks for. A sweep uses the current `rayon` pool.
///
/// # Errors
/// If the arc enters the body or cannot be integrated. A theory that does not apply is no error.
pub fn run(case: &Case) -> Result<Study<'_>, Error> {
    run_with_progress(case, &|_, _| ())
}

/// As [`run`], and calls `progress(done, total)` after each cell of a sweep, from any thread.
///
/// # Errors
/// As [`run`].
pub fn run_with_progress<'a>(
    case: &'a Case,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Study<'a>, Error> {
    let blame = |error| match error {
        reference::Error::Impact { .. } => Error::Input(
            case.setting.too_low.saying(format!("{error}, and the radius is {} km", case.body().radius_km())),
        ),
        other => other.into(),
    };
    let (flight, mut summary) = single::run(case).map_err(blame)?;
    let grid = case.sweep.as_ref().map(|sweep| sweep::run(case, sweep, progress));
    if let Some((grid, sweep)) = grid.as_ref().zip(case.sweep.as_ref()) {
        summary.sweep = Some(sweep::summarize(case, sweep, grid, &mut summary.warnings));
    }
    summary.expect = expect::verdicts(case, &summary, grid.as_ref());
    let timing = case
        .timing_repeats
        .map(|repeats| timing::run(case, &flight.start, repeats))
        .transpose()
        .map_err(blame)?;
    Ok(Study { case, flight, grid, timing, summary })
}

impl Study<'_> {
    /// The results that `summary.json` holds.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Whether every `[expect]` bound holds.
    pub fn passed(&self) -> bool {
        self.summary.expect.iter().all(|verdict| verdict.passed)
    }

    /// The states of `main-problem`, `deprit` or a theory at the case's times, or of an external at its own.
    pub fn states(&self, model: &str) -> Option<&[State]> {
        self.models().find(|(name, ..)| *name == model).map(|(_, _, states, _)| states)
    }

    /// Every model that has states: its name, times and states, and whether it has velocities.
    pub(crate) fn models(&self) -> impl Iterator<Item = (&str, &[f64], &[State], bool)> {
        let times = self.case.times_s();
        let deprit = self.flight.deprit.as_ref().map(|states| ("deprit", times, &states[..], true));
        let theories = self.runs().map(|run| (run.name, run.times, run.states, run.has_velocity));
        [("main-problem", times, &self.flight.main[..], true)].into_iter().chain(deprit).chain(theories)
    }

    /// Every theory and external that has states, beside the Main Problem.
    pub(crate) fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        self.flight.runs(self.case)
    }

    /// `floria` beside the integrated intermediary.
    pub(crate) fn closed_form_run(&self) -> Option<Run<'_>> {
        let (floria, deprit) = self.flight.floria.as_ref().zip(self.flight.deprit.as_ref())?;
        Some(Run {
            name: "floria",
            times: self.case.times_s(),
            states: floria,
            reference: deprit,
            has_velocity: true,
        })
    }
}
