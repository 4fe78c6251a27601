//! Whether an error keeps a bound, as far as the reference can tell.

use super::score::{Measured, Score};
use crate::case::Expectation;

/// Outcomes compare from the best to the worst. Two of one kind compare by their number, which is
/// the upper bound on the error, the floor, or the error.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Outcome {
    Holds(f64),
    Unresolved(f64),
    Missing,
    Exceeds(f64),
}

impl Outcome {
    pub fn new(expectation: &Expectation, score: Option<&Score>) -> Self {
        score
            .and_then(|score| score.statistic(expectation.statistic))
            .map_or(Self::Missing, |error| Self::of(error, expectation.limit))
    }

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
