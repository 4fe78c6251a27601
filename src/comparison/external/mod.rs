//! Somebody else's ephemeris, on the case's own flyby or in a cell: its score, and the signs that it misleads.

mod convention;
pub(crate) mod coverage;
pub(super) mod mismatch;
mod noise;

use super::common::{Floor, ReferenceArc, STATE_ROUNDING, SampleError, Score};
use crate::case::Case;
use crate::ephemeris::Ephemeris;
use crate::orbit::State;
use crate::sequence::argmin;
use convention::Suspect;

/// The row of the final error. Rows can be in any order, so it is the one farthest in the span's direction.
pub(super) fn final_row(case: &Case, ephemeris: &Ephemeris) -> usize {
    let sign = if case.span.runs_backward() { 1.0 } else { -1.0 };
    argmin(ephemeris.times.len(), |row| sign * ephemeris.times[row])
}

/// How far we may have moved these `rows` in converting their axes, their units or their dates.
pub(super) fn conversion(
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    rows: impl Iterator<Item = usize>,
) -> Floor {
    rows.filter(|_| ephemeris.is_converted()).fold(Floor::default(), |floor, row| {
        let (r, v) = (arc.states[row].position_km.norm(), arc.states[row].velocity_km_s.norm());
        // A time rounds in proportion to its size, and the state moves on meanwhile.
        let (t, gravity) = (ephemeris.times[row].abs(), arc.body.mu_km3_s2() / (r * r));
        floor.at_least(1e3 * STATE_ROUNDING * r.max(v * t), 1e3 * STATE_ROUNDING * v.max(gravity * t))
    })
}

/// `arc` is the reference at the ephemeris's times.
pub(super) fn score(case: &Case, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Score {
    let floor = arc.floor.plus(conversion(ephemeris, arc, 0..arc.times.len()));
    let (score, row) = (Score::new(&ephemeris.states, &arc.states, floor), final_row(case, ephemeris));
    Score {
        final_position_error_m: SampleError::new(&ephemeris.states[row], &arc.states[row]).position,
        max_velocity_error_m_s: score.max_velocity_error_m_s.filter(|_| ephemeris.has_velocity),
        ..score
    }
}

/// The signs that this `score` is not the error of the ephemeris's theory: its rounding, its seconds and its pole.
///
/// `initial` is the state at t = 0. These small causes are sought only if [`mismatch`] finds no gross one.
pub(super) fn small_causes(
    case: &Case,
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    initial: &State,
    score: &Score,
) -> [Option<String>; 3] {
    let rounding = noise::finding(ephemeris, arc).or_else(|| noise::within_digits(ephemeris, score));
    let suspect =
        (score.resolved && case.frame().pole().is_some()).then(|| Suspect::new(case, ephemeris, arc));
    let suspect = suspect.as_ref();
    [
        rounding,
        suspect.and_then(Suspect::other_seconds),
        suspect.and_then(|suspect| suspect.other_pole(initial)),
    ]
}

/// A warning, if a program that started from what the case means, and not from its rounded state, could have this `score`.
pub(super) fn within_start(case: &Case, arc: &ReferenceArc, score: &Score) -> Option<String> {
    let level_m = arc.effect_of(case, case.initial_state(), &case.flyby.given_rounding).position_m;
    (score.resolved && score.max_position_error_m <= level_m).then(|| {
        format!(
            "its error of {:.2e} m may be the rounding of the start, which can cause {level_m:.1e} m, unless its program started from exactly `elements.cartesian` in summary.json",
            score.max_position_error_m
        )
    })
}
