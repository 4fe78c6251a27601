//! Runs the models of a case and measures their errors: on its nominal orbit, over a sweep, and against their cost.
//!
//! An error is the theory's state minus the reference's. Every error has a floor, which is how far
//! the reference itself may be off. Within three times its floor an error is not resolved.
//!
//! The *nominal* orbit is the one that `[body]` and `[orbit]` state, as opposed to the orbits of a sweep's cells.

// `study.rs` runs the three kinds of study: `nominal`, `sweep` and `timing`.
// They share `scoring`, which has the reference and the one place where a theory is run, and `external`.
// What only a flyby or only a bound orbit has is in `flyby` and `bound`, and `kind.rs` chooses between them.

mod bound;
pub(crate) mod external;
mod flyby;
mod kind;
mod named;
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
pub use named::Named;
pub use nominal::{FitSummary, ReferenceSummary, TheorySummary, Truncation};
pub use progress::{Progress, Stage};
pub use results::{CellResult, SweepResults};
pub use scoring::{Measured, SampleError, Score};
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
