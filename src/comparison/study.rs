//! Runs the studies that a case asks for, and keeps their results together.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::nominal::{self, NominalStates};
use super::progress::{Observer, Progress, Stage};
use super::{Error, Summary, Timing, sweep, timing, verdict};
use crate::case::Case;
use crate::reference;

/// Everything that was measured for a case. [`run`] borrows that case, and [`Study::run`] keeps it.
#[derive(Debug)]
pub struct Study<'a> {
    pub(crate) case: Cow<'a, Case>,
    pub(crate) nominal: NominalStates,
    pub(super) grid: Option<sweep::Grid>,
    pub(super) timing: Option<timing::Timing>,
    summary: Summary,
}

/// Runs every study that the case asks for. A sweep uses the current `rayon` pool.
///
/// # Errors
/// If the arc enters the body or cannot be integrated, or a theory fails. A theory that does not apply is no error.
pub fn run(case: &Case) -> Result<Study<'_>, Error> {
    run_with_progress(case, &|_, _| ())
}

/// Runs every study that the case asks for, and calls `progress(done, total)` after each cell of a sweep, from any thread.
///
/// # Errors
/// If the arc enters the body or cannot be integrated, or a theory fails.
pub fn run_with_progress<'a>(
    case: &'a Case,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Study<'a>, Error> {
    let tell_of_cells = |Progress { stage, done, total, is_step, .. }| {
        if stage == Stage::Sweep && is_step {
            progress(done, total);
        }
        ControlFlow::Continue(())
    };
    measure(Cow::Borrowed(case), None, Observer(&tell_of_cells))
}

/// Runs the nominal orbit, the sweep and the timing, in that order. A `stored_timing` is kept, and not measured again.
fn measure<'a>(
    case: Cow<'a, Case>,
    stored_timing: Option<Timing>,
    observer: Observer,
) -> Result<Study<'a>, Error> {
    let (nominal, mut summary) = nominal::run(&case, observer).map_err(|error| for_the_user(&case, error))?;

    let mut grid = None;
    if let Some(sweep) = &case.sweep {
        let cells = sweep::run(&case, sweep, observer)?;
        let statistics = sweep::summarize(&case, sweep, &cells);
        summary.warnings.extend(sweep::warnings(&case, sweep, &cells, &statistics));
        summary.sweep = Some(statistics);
        grid = Some(cells);
    }
    summary.expect = verdict::verdicts(&case, &summary.theories, grid.as_ref());

    let timing = match (case.timing_repeats, stored_timing) {
        (None, _) => None,
        (Some(_), Some(stored)) => Some(stored),
        (Some(repeats), None) => {
            let measured = timing::run(&case, &nominal.start, repeats, observer);
            Some(measured.map_err(|error| for_the_user(&case, error))?)
        }
    };
    Ok(Study { case, nominal, grid, timing, summary })
}

/// Restates those errors of the reference that are not its own fault.
fn for_the_user(case: &Case, error: Error) -> Error {
    match error {
        // An arc that enters the body is bad input, and the error points at the key that sets the periapsis.
        Error::Reference(impact @ reference::Error::Impact { .. }) => {
            let radius_km = case.body().radius_km();
            case.scenario.impact_place.saying(format!("{impact}, and the radius is {radius_km} km")).into()
        }
        Error::Reference(reference::Error::Cancelled) => Error::Cancelled,
        other => other,
    }
}

impl Study<'static> {
    /// Runs every study that the `case` asks for, and keeps the case. A sweep uses the current `rayon` pool.
    ///
    /// # Errors
    /// If the arc enters the body or cannot be integrated, or a theory fails. A theory that does not apply is no error.
    pub fn run(case: Case) -> Result<Self, Error> {
        Self::run_with(case, |_| ControlFlow::Continue(()))
    }

    /// Runs the `case`, and calls `progress` after each step and during long integrations, from any thread.
    ///
    /// That cancels the run by returning `Break`. The other threads first finish the few short cells that they have begun.
    ///
    /// # Errors
    /// If [`run`](Self::run) would fail, or the run is cancelled.
    pub fn run_with(
        case: Case,
        progress: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Self, Error> {
        measure(Cow::Owned(case), None, Observer(&progress))
    }

    /// Makes a study of this `case` again, and keeps the `timing` that it had. All else comes out the same by itself, but a timing would not.
    ///
    /// # Errors
    /// If [`run`](Self::run) would fail, or `progress` cancels the run.
    pub fn run_again(
        case: Case,
        timing: Timing,
        progress: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Self, Error> {
        measure(Cow::Owned(case), Some(timing), Observer(&progress))
    }
}

impl Study<'_> {
    /// The case that was run.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// The results that `summary.json` holds.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Whether every `[expect]` bound holds.
    pub fn passed(&self) -> bool {
        self.summary.expect.iter().all(|verdict| verdict.passed)
    }
}
