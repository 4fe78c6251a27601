//! The words for how the theories are started. A ranking holds only for its start, so each caption and each answer names that.

use super::quantities::in_full;
use super::without_math_marks;
use crate::case::{Case, FitWindow, Lineup, WindowEnd};
use crate::catalogue::{Listing, Start};
use crate::orbit::conic::Conics;
use crate::text::capitalised;

const OF_FIT: &str = "A fitted start is the state from which a theory has the least sum of squared position errors at the fitted samples. Its floor includes that of the fit.";

const OF_SECULAR: &str = "The secular theory takes its mean motion from the energy, and so has little of the drift that a fit removes.";

const WITHOUT_FIT: &str = "On a bound orbit, the osculating start mostly tests a theory’s initial mean motion. A case with [fit] also ranks the theories from fitted starts.";

/// Names one `start`, as "from the osculating start". A symbol in it stands between two `$`.
fn phrase(case: &Case, start: Start) -> String {
    match (start, &case.fit_window) {
        (Start::Fitted, Some(window)) => format!("from a start fitted to {}", samples_phrase(window)),
        _ => "from the osculating start".into(),
    }
}

/// Names one `start` in plain text, with a capital.
pub(in crate::report) fn opening(case: &Case, start: Start) -> String {
    capitalised(&without_math_marks(&phrase(case, start)))
}

/// Names the starts of the `lineup`. `None` if it has only externals, whose start is not known.
pub(in crate::report) fn phrases(case: &Case, lineup: &Lineup) -> Option<String> {
    if lineup.entrants.iter().all(|entrant| entrant.model.is_none()) {
        return None;
    }
    let of_each: Vec<_> = lineup.starts().into_iter().map(|start| phrase(case, start)).collect();
    Some(of_each.join(" and "))
}

/// Those [`phrases`] after a comma, or nothing.
pub(in crate::report) fn clause(case: &Case, lineup: &Lineup) -> String {
    phrases(case, lineup).map_or(String::new(), |text| format!(", {text}"))
}

/// The `start` in one word, for the title of a panel.
pub(in crate::report) fn adjective(start: Start) -> &'static str {
    match start {
        Start::Osculating => "Osculating",
        Start::Fitted => "Fitted",
    }
}

/// Names the samples of the `window`.
fn samples_phrase(window: &FitWindow) -> String {
    let from =
        window.start_s.map_or(String::new(), |start_s| format!(" from $t$ = {}", in_full(start_s, "s")));
    let with_noun = |count: f64, noun: &str| in_full(count, noun) + if count.abs() == 1.0 { "" } else { "s" };
    let end = match window.end {
        None if from.is_empty() => return "all samples".into(),
        None => return format!("the samples{from}"),
        Some(WindowEnd::Seconds(seconds)) => in_full(seconds, "s"),
        Some(WindowEnd::Days(days)) => with_noun(days, "day"),
        Some(WindowEnd::Revolutions(count)) => with_noun(count, "period"),
    };
    format!("the samples{from} until $t$ = {end}")
}

/// Explains a fitted start, if the `lineup` has one.
pub(in crate::report) fn fit_note(lineup: &Lineup) -> Option<&'static str> {
    lineup.starts().contains(&Start::Fitted).then_some(OF_FIT)
}

/// What a reader must know before ranking the theories of the `lineup`.
pub(in crate::report) fn cautions(case: &Case, lineup: &Lineup) -> Vec<&'static str> {
    let mut cautions = Vec::new();
    if lineup.entrants.iter().any(|entrant| entrant.model.is_some_and(Listing::is_secular)) {
        cautions.push(OF_SECULAR);
    }
    let has_bound_cells = case.sweep.is_some() && case.conics() == Conics::All;
    let may_be_bound = case.scenario.nominal.period_s().is_some() || has_bound_cells;
    let is_ranking = lineup.entrants.len() > 1 && !case.models.is_empty();
    if may_be_bound && is_ranking && case.fit_window.is_none() {
        cautions.push(WITHOUT_FIT);
    }
    cautions
}

/// All the notes on the starts of the `lineup`.
pub(in crate::report) fn notes(case: &Case, lineup: &Lineup) -> Vec<&'static str> {
    fit_note(lineup).into_iter().chain(cautions(case, lineup)).collect()
}
