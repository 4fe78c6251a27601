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

/// As [`run`], and calls `progress(done, total)` after each cell of a sweep, from any thread.
///
/// # Errors
/// As [`run`].
pub fn run_with_progress<'a>(
    case: &'a Case,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Study<'a>, Error> {
    let of_cells = |Progress { stage, done, total, is_step, .. }| {
        if stage == Stage::Sweep && is_step {
            progress(done, total);
        }
        ControlFlow::Continue(())
    };
    measure(Cow::Borrowed(case), None, Observer(&of_cells))
}

/// A timing that is `known` is not measured.
fn measure<'a>(case: Cow<'a, Case>, known: Option<Timing>, observer: Observer) -> Result<Study<'a>, Error> {
    // An arc that enters the body is bad input, and the error points at the key that sets the periapsis.
    let blame = |error| match error {
        Error::Reference(impact @ reference::Error::Impact { .. }) => {
            let radius_km = case.body().radius_km();
            case.scenario.too_low.saying(format!("{impact}, and the radius is {radius_km} km")).into()
        }
        Error::Reference(reference::Error::Cancelled) => Error::Cancelled,
        other => other,
    };
    let (nominal, mut summary) = nominal::run(&case, observer).map_err(blame)?;
    let mut grid = None;
    if let Some(sweep) = &case.sweep {
        let grid = grid.insert(sweep::run(&case, sweep, observer)?);
        let swept = summary.sweep.insert(sweep::summarize(&case, sweep, grid));
        summary.warnings.extend(sweep::warnings(&case, sweep, grid, swept));
    }
    summary.expect = verdict::verdicts(&case, &summary.theories, grid.as_ref());
    let timing = case.timing_repeats.map(|repeats| match known {
        Some(timing) => Ok(timing),
        None => timing::run(&case, &nominal.start, repeats, observer),
    });
    Ok(Study { timing: timing.transpose().map_err(blame)?, case, nominal, grid, summary })
}

impl Study<'static> {
    /// As the function [`run`], for a study that owns its `case`.
    ///
    /// # Errors
    /// As that function.
    pub fn run(case: Case) -> Result<Self, Error> {
        Self::run_with(case, |_| ControlFlow::Continue(()))
    }

    /// The same, and calls `progress` after each step and during long integrations, from any thread. It cancels the run
    /// by returning `Break`. The other threads first finish the few short cells that they have begun.
    ///
    /// # Errors
    /// As [`run`](Self::run), or [`Error::Cancelled`].
    pub fn run_with(
        case: Case,
        progress: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<Self, Error> {
        measure(Cow::Owned(case), None, Observer(&progress))
    }

    /// Makes a study of this `case` again, and keeps the `timing` that it had. All else comes out the same by itself, but a timing would not.
    ///
    /// # Errors
    /// As [`run_with`](Self::run_with).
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
