//! Judges the bounds of `[expect]`.

use serde::Serialize;

use super::TheorySummary;
use super::scoring::Outcome;
use super::sweep::Grid;
use crate::case::{Case, Expectation};
use crate::text::plain;

/// The outcome of one `[expect]` bound.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The theory.
    pub theory: String,
    /// The statistic of its summary that is bounded.
    pub key: &'static str,
    /// The bound.
    pub bound: f64,
    /// Whether the reference shows that the bound holds.
    pub passed: bool,
    /// The outcome in words.
    pub message: String,
}

pub(super) fn verdicts(case: &Case, theories: &[TheorySummary], grid: Option<&Grid>) -> Vec<Verdict> {
    let verdict = |(index, expectation): (usize, &Expectation)| {
        let swept = grid.zip(case.sweep.as_ref()).filter(|(grid, _)| grid.bounded[index].is_some());
        // An external with cells is not scored on the case's own orbit.
        let theory = theories.iter().find(|theory| theory.name == expectation.theory);
        let own = theory.map(|theory| Outcome::new(expectation, theory.score.as_ref()));
        let in_cells = swept.map(|(grid, sweep)| match grid.outcomes[index] {
            Some((outcome, cell)) => (outcome, format!(" in the worst cell ({})", sweep.describe(cell))),
            None => (Outcome::Missing, " in any cell".into()),
        });
        // The bound must hold in the cells and on the case's own orbit. The worse failure is told.
        let (outcome, place) = match (own, in_cells) {
            (Some(own), Some((worst, _))) if own > worst && !matches!(own, Outcome::Holds(_)) => {
                (own, format!(" on the case's own {}", case.kind().noun()))
            }
            (_, Some(in_cells)) => in_cells,
            (own, None) => (own.unwrap_or(Outcome::Missing), String::new()),
        };
        let (key, limit) = (expectation.statistic.key(), plain(expectation.limit));
        let message = match outcome {
            Outcome::Holds(_) => format!("{key} is within the bound of {limit}{place}"),
            Outcome::Exceeds(value) => format!("{key} is {value:.4e}{place}, above the bound of {limit}"),
            Outcome::Missing => format!("{key} has no value{place}, so the bound of {limit} cannot hold"),
            Outcome::Unresolved(floor) => format!(
                "the reference cannot resolve the bound of {limit} on {key}{place}: its error floor is {floor:.2e}; widen the bound, or use a more accurate [reference]"
            ),
        };
        let (passed, theory) = (matches!(outcome, Outcome::Holds(_)), expectation.theory.clone());
        Verdict { message: format!("{theory}: {message}"), theory, key, bound: expectation.limit, passed }
    };
    case.expectations.iter().enumerate().map(verdict).collect()
}
