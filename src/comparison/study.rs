//! Runs the studies that a case asks for, and keeps their results together.

use super::own::{self, OwnStates};
use super::{Error, Summary, sweep, timing, verdict};
use crate::case::Case;
use crate::orbit::State;
use crate::reference;

/// Everything that was measured for a case.
#[derive(Debug)]
pub struct Study<'a> {
    pub(crate) case: &'a Case,
    pub(crate) own: OwnStates,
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
    // An arc that enters the body is bad input, and the error points at the key that sets the periapsis.
    let blame = |error| match error {
        reference::Error::Impact { .. } => Error::Input(
            case.scenario
                .too_low
                .saying(format!("{error}, and the radius is {} km", case.body().radius_km())),
        ),
        other => other.into(),
    };
    let (own, mut summary) = own::run(case).map_err(blame)?;
    let mut grid = None;
    if let Some(sweep) = &case.sweep {
        let grid = grid.insert(sweep::run(case, sweep, progress));
        let swept = summary.sweep.insert(sweep::summarize(case, sweep, grid));
        summary.warnings.extend(sweep::warnings(case, sweep, grid, swept));
    }
    summary.expect = verdict::verdicts(case, &summary.theories, grid.as_ref());
    let timing = case.timing_repeats.map(|repeats| timing::run(case, &own.start, repeats));
    Ok(Study { case, own, grid, timing: timing.transpose().map_err(blame)?, summary })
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

    /// The states of the reference (`main-problem` or `zonal-problem`), of `deprit` or of a theory at the
    /// case's times, or those of an external at its own. An external with cells has none.
    ///
    /// Like [`Case::initial_state`], they are in the body's axes: [`Case::frame`] turns them into the case's.
    pub fn states(&self, model: &str) -> Option<&[State]> {
        self.models().find(|own| own.name == model).map(|own| own.states)
    }
}
