//! Judges the bounds of `[expect]`.

use serde::Serialize;

use super::TheorySummary;
use super::scoring::Outcome;
use super::sweep::Grid;
use crate::case::{Case, Expectation, Sweep};
use crate::text::plain;

/// The outcome of one `[expect]` bound.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The name of the theory or the external.
    pub theory: String,
    /// The key of the statistic that is bounded.
    pub key: &'static str,
    /// The most that the statistic may be.
    pub bound: f64,
    /// Whether the reference shows that the bound holds.
    pub passed: bool,
    /// The outcome in words.
    pub message: String,
}

/// An outcome, with the words for where it was found.
struct Located {
    outcome: Outcome,
    /// It starts with a blank, or is empty.
    place: String,
}

/// The verdict on each expectation of the `case`. The `theories` are the results on its nominal orbit.
pub(super) fn verdicts(case: &Case, theories: &[TheorySummary], grid: Option<&Grid>) -> Vec<Verdict> {
    let mut verdicts = Vec::new();
    for (number, expectation) in case.expectations.iter().enumerate() {
        // An external with cells is not scored on the nominal orbit.
        let summary = theories.iter().find(|theory| theory.name == expectation.theory);
        let on_nominal_orbit = summary.map(|theory| Outcome::new(expectation, theory.score.as_ref()));
        let in_cells = match (&case.sweep, grid) {
            (Some(sweep), Some(grid)) => worst_in_cells(sweep, grid, number),
            _ => None,
        };
        verdicts.push(verdict(expectation, worse_of(case, on_nominal_orbit, in_cells)));
    }
    verdicts
}

/// The worst outcome in any cell of the expectation with this `number`, if its theory is in the sweep.
fn worst_in_cells(sweep: &Sweep, grid: &Grid, number: usize) -> Option<Located> {
    let tracked = grid.expectations[number].as_ref()?;
    Some(match tracked.worst {
        Some((outcome, cell)) => {
            Located { outcome, place: format!(" in the worst cell ({})", sweep.describe(cell)) }
        }
        None => Located { outcome: Outcome::Missing, place: " in any cell".into() },
    })
}

/// The outcome to tell. An expectation must hold both on the nominal orbit and in the cells, so that is the worse failure.
fn worse_of(case: &Case, on_nominal_orbit: Option<Outcome>, in_cells: Option<Located>) -> Located {
    match (on_nominal_orbit, in_cells) {
        (Some(outcome), Some(worst)) if outcome > worst.outcome && !outcome.holds() => {
            Located { outcome, place: format!(" on the case's own {}", case.kind().noun()) }
        }
        (_, Some(worst)) => worst,
        (outcome, None) => Located { outcome: outcome.unwrap_or(Outcome::Missing), place: String::new() },
    }
}

/// Puts an outcome into words.
fn verdict(expectation: &Expectation, Located { outcome, place }: Located) -> Verdict {
    let key = expectation.statistic.key();
    let limit = plain(expectation.limit);
    let finding = match outcome {
        Outcome::Holds(_) => format!("{key} is within the bound of {limit}{place}"),
        Outcome::Exceeds(value) => format!("{key} is {value:.4e}{place}, above the bound of {limit}"),
        Outcome::Missing => format!("{key} has no value{place}, so the bound of {limit} cannot hold"),
        Outcome::Unresolved(floor) => format!(
            "the reference cannot resolve the bound of {limit} on {key}{place}: its error floor is {floor:.2e}; widen the bound, or use a more accurate [reference]"
        ),
    };
    let theory = expectation.theory.clone();
    let message = format!("{theory}: {finding}");
    Verdict { theory, key, bound: expectation.limit, passed: outcome.holds(), message }
}
