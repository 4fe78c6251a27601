//! Checks a user's theory as an ephemeris is checked, by treating its states as rows.

use super::{mismatch, rounding};
use crate::comparison::scoring::{OrbitSetup, ReferenceArc, Score};
use crate::ephemeris::Ephemeris;
use crate::orbit::State;

/// The warning for a user's theory whose `states`, at the times of the `arc`, show other units, another start, or rounding.
pub(in crate::comparison) fn check_function(
    setup: &OrbitSetup,
    arc: &ReferenceArc,
    states: &[State],
    score: &Score,
) -> Option<String> {
    let rows = rows_of_function(setup, arc, states, score);
    mismatch::warning(&rows, arc, setup).or_else(|| rounding::within_rows(&rows, arc, score))
}

/// A theory's `states` at the times of the `arc`, as an ephemeris whose times count from t = 0.
pub(in crate::comparison) fn rows_of_function(
    setup: &OrbitSetup,
    arc: &ReferenceArc,
    states: &[State],
    score: &Score,
) -> Ephemeris {
    let times: Vec<_> = arc.times.iter().map(|t| t + setup.span.initialize_at_s).collect();
    Ephemeris::of_function(&times, states, score.has_velocity())
}
