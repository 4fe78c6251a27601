//! Runs the models of a case and measures their errors: on its own orbit, over a sweep, and against their cost.
//!
//! An error is the theory's state minus the reference's. Every error has a floor, which is how far
//! the reference itself may be off. Within three times its floor an error is not resolved.

mod bound;
pub(crate) mod external;
mod flyby;
mod kind;
pub(crate) mod nominal;
mod progress;
mod results;
mod scoring;
mod study;
mod summary;
pub(crate) mod sweep;
mod timing;
mod verdict;

pub use bound::BoundErrors;
pub use flyby::{
    Approach, ApproachErrors, AsymptoteErrors, AsymptoteSummary, Asymptotes, FlybyErrors, SideErrors,
};
pub use nominal::{ReferenceSummary, TheorySummary, Truncation};
pub use progress::{Progress, Stage};
pub use results::{CellResult, SweepResults};
pub use scoring::{Measured, Named, SampleError, Score};
pub use study::{Study, run, run_with_progress};
pub use summary::Summary;
pub use sweep::{Contested, Distribution, SharedCells, Status, SweepSummary, Tally};
pub use timing::{Measurement, Speedup, Task, Timing};
pub use verdict::Verdict;

use crate::{case, reference, solver};

/// Why a case has no results.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The case is at fault: its arc enters the body.
    #[error(transparent)]
    Input(#[from] case::Error),
    /// The reference could not be integrated.
    #[error("the reference failed: {0}")]
    Reference(#[from] reference::Error),
    /// A theory returned [`solver::Error::Failed`].
    #[error("the theory {name} failed{}: {failure}", cell.map_or(String::new(), |cell| format!(" in cell {cell}")))]
    #[non_exhaustive]
    Theory {
        /// The theory.
        name: String,
        /// The first cell of the sweep in which it failed, unless it did so on the case's own orbit or in a timing.
        cell: Option<usize>,
        /// What it returned.
        failure: solver::Failure,
    },
    /// The progress callback asked to stop.
    #[error("the run was cancelled")]
    Cancelled,
}

impl Error {
    /// Parts a theory's failure, which ends the run, from any other `outcome`.
    fn unless_failed<T>(
        name: &str,
        cell: Option<usize>,
        outcome: Result<T, solver::Error>,
    ) -> Result<Result<T, solver::Error>, Self> {
        match outcome {
            Err(solver::Error::Failed(failure)) => Err(Self::Theory { name: name.to_owned(), cell, failure }),
            other => Ok(other),
        }
    }
}
