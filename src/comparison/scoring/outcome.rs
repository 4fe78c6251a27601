//! Whether an error is within a limit, as far as the reference can tell.

use super::score::{Measured, Score};
use crate::case::Expectation;

/// Whether an error is within a limit. Outcomes compare from the best to the worst, and two of one kind by their number.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Outcome {
    /// The error is within the limit. The value is the most that it can be.
    Holds(f64),
    /// The reference cannot tell. The value is its floor.
    Unresolved(f64),
    /// There is no error to judge.
    Missing,
    /// The error is above the limit. The value is the error.
    Exceeds(f64),
}

impl Outcome {
    /// Judges a theory's `score`, if it has one, by an `expectation`.
    pub fn new(expectation: &Expectation, score: Option<&Score>) -> Self {
        match score.and_then(|score| score.statistic(expectation.statistic)) {
            Some(error) => Self::of(error, expectation.limit),
            None => Self::Missing,
        }
    }

    pub fn holds(self) -> bool {
        matches!(self, Self::Holds(_))
    }

    /// Judges an `error` by a `limit`.
    ///
    /// The true error is within a floor of the measured one, so a limit nearer than that is not decided.
    pub fn of(error: Measured, limit: f64) -> Self {
        if error.bound() <= limit {
            Self::Holds(error.bound())
        } else if error.resolved && error.value - error.floor > limit {
            Self::Exceeds(error.value)
        } else {
            Self::Unresolved(error.floor)
        }
    }
}
