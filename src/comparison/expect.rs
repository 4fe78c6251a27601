//! Judges the bounds of `[expect]`.

use serde::Serialize;

use super::sweep::Grid;
use super::{Measured, Score, Summary, extent};
use crate::case::{Bound, Case, External, plain};

/// The outcome of one `[expect]` bound.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The theory.
    pub theory: String,
    /// The figure of its summary that is bounded.
    pub key: &'static str,
    /// The bound.
    pub bound: f64,
    /// Whether the reference shows that the bound holds.
    pub passed: bool,
    /// The outcome in words.
    pub message: String,
}

/// From the best to the worst, each with the size that ranks it among its kind.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Outcome {
    Holds(f64),
    Unresolved(f64),
    Missing,
    Exceeds(f64),
}

impl Outcome {
    pub fn new(bound: &Bound, score: Option<&Score>) -> Self {
        score
            .and_then(|score| score.figure(bound.figure))
            .map_or(Self::Missing, |error| Self::of(error, bound.limit))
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

pub(super) fn verdicts(case: &Case, summary: &Summary, grid: Option<&Grid>) -> Vec<Verdict> {
    let verdict = |(index, bound): (usize, &Bound)| {
        let swept = grid
            .zip(case.sweep.as_ref())
            .filter(|_| case.models.iter().any(|model| model.name() == bound.theory));
        let (outcome, place) = match swept.map(|(grid, sweep)| (grid.outcomes[index], sweep)) {
            None => (
                Outcome::new(bound, summary.theory(&bound.theory).and_then(|theory| theory.score.as_ref())),
                String::new(),
            ),
            Some((None, _)) => (Outcome::Missing, " in any cell".into()),
            Some((Some((outcome, cell)), sweep)) => {
                (outcome, format!(" in the worst cell ({})", sweep.describe(cell)))
            }
        };
        let (key, limit) = (bound.figure.key(), plain(bound.limit));
        let message = match outcome {
            Outcome::Holds(_) => format!("{key} is within the bound of {limit}{place}"),
            Outcome::Exceeds(value) => format!("{key} is {value:.4e}{place}, above the bound of {limit}"),
            Outcome::Missing => format!("{key} has no value{place}, so the bound of {limit} cannot hold"),
            Outcome::Unresolved(floor) => format!(
                "the reference cannot resolve the bound of {limit} on {key}{place}: its error floor is {floor:.2e}; widen the bound, or use a more accurate [reference]"
            ),
        };
        let passed = matches!(outcome, Outcome::Holds(_));
        Verdict {
            theory: bound.theory.clone(),
            key,
            bound: bound.limit,
            passed,
            message: format!("{}: {message}", bound.theory),
        }
    };
    case.bounds.iter().enumerate().map(verdict).collect()
}

/// A warning, if a bound is on an ephemeris that leaves out more of the span than 1.5 of its mean steps.
/// A program that stopped early would otherwise pass in silence.
pub(super) fn short_cover(case: &Case, external: &External) -> Option<String> {
    let ((first, last), (earliest, latest)) = (extent(case.times_s()), extent(&external.times));
    let step = (latest - earliest) / (external.times.len() - 1).max(1) as f64;
    let is_short = (earliest - first).max(last - latest) > 1.5 * step;
    (is_short && case.bounds.iter().any(|bound| bound.theory == external.name)).then(|| {
        let [first, last, earliest, latest] = [first, last, earliest, latest].map(plain);
        format!(
            "{}: its bounds are checked only from {earliest} s to {latest} s, where it has rows, but the span runs from {first} s to {last} s",
            external.name
        )
    })
}
