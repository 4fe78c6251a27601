//! Runs the models of a case and measures their errors: on its own orbit, over a sweep, and against their cost.
//!
//! An error is the theory's state minus the reference's. Every error has a floor, which is how far
//! the reference itself may be off. Within three times its floor an error is not resolved.

mod arc;
pub(crate) mod external;
pub(crate) mod flyby;
mod kind;
pub(crate) mod own;
mod study;
mod summary;
pub(crate) mod sweep;
pub(crate) mod timing;
mod verdict;

pub(crate) use arc::Measured;
pub use arc::Score;
pub use own::{TheorySummary, Truncation};
pub use study::{Study, run, run_with_progress};
pub use summary::Summary;
pub use verdict::Verdict;

use crate::{case, reference};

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
}
