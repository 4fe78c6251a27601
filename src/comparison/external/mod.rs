//! Somebody else's ephemeris or theory, on the case's own orbit or in a cell: its score, and the signs that it misleads.

mod convention;
pub(crate) mod coverage;
pub(super) mod mismatch;
mod noise;

use super::scoring::{Floor, OrbitSetup, ReferenceArc, STATE_ROUNDING, SampleError, Score};
use crate::case::Span;
use crate::ephemeris::Ephemeris;
use crate::orbit::State;
use crate::sequence::argmin;
use crate::text::rounded;
use convention::Suspect;
use coverage::Gap;

/// The row of the final error. Rows can be in any order, so it is the one farthest in the span's direction.
pub(super) fn final_row(setup: &OrbitSetup, ephemeris: &Ephemeris) -> usize {
    let sign = if setup.span.runs_backward() { 1.0 } else { -1.0 };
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

/// An ephemeris's score, with the warnings that it earns.
pub(super) struct Assessment {
    pub score: Score,
    /// The warning that the score may be the rounding of the ephemeris, and not its theory's error.
    pub rounding: Option<String>,
    /// The same for times that count another second than the case's.
    pub seconds: Option<String>,
    /// The same for a field about another pole.
    pub pole: Option<String>,
    pub gaps: Vec<Gap>,
    /// The warning for those gaps.
    pub left_out: Option<String>,
    /// The warning for rows that do not end where the samples do.
    pub other_ends: Option<String>,
    /// The warning for rows that are too few to find the largest error.
    pub sparse: Option<String>,
}

impl Assessment {
    /// `arc` is the reference at the ephemeris's times, and `of_samples` at the case's.
    /// If [`mismatch`] has found a gross cause of the error, the three small ones are not sought.
    pub fn new(
        setup: &OrbitSetup,
        ephemeris: &Ephemeris,
        [arc, of_samples]: [&ReferenceArc; 2],
        is_mismatched: bool,
    ) -> Self {
        let (case, rows, Span { times: samples, initialize_at: start_s, .. }) =
            (setup.case, &ephemeris.times, &*setup.span);
        let (start_s, score) = (*start_s, score(setup, ephemeris, arc));
        let [mut rounding, mut seconds, mut pole] = [None, None, None];
        if !is_mismatched {
            rounding = noise::warning(ephemeris, arc, &score);
            if score.resolved && case.frame().pole().is_some() {
                let suspect = Suspect::new(case, ephemeris, arc);
                (seconds, pole) = (suspect.other_seconds(), suspect.other_pole(&setup.problem.state));
            }
        }
        let gaps = coverage::gaps(samples, rows, of_samples, start_s);
        let left_out =
            coverage::finding(rows, &gaps, setup.error_model.periapsis_s(of_samples).map(|t| t + start_s));
        let other_ends = coverage::other_stretch(samples, rows, start_s);
        let sparse = arc.error_model.undersampled(arc).filter(|_| !is_mismatched);
        let sparse =
            sparse.map(|cause| format!("its rows are too few to find its largest error, since they {cause}"));
        Self { score, rounding, seconds, pole, gaps, left_out, other_ends, sparse }
    }
}

/// The warning for a user's theory whose `states` at the times of the `arc` would earn an ephemeris one: other units, another start, or rounding.
pub(super) fn check_function(
    setup: &OrbitSetup,
    arc: &ReferenceArc,
    states: &[State],
    score: &Score,
) -> Option<String> {
    let rows = rows_of_function(setup, arc, states, score);
    mismatch::finding(&rows, arc, setup).or_else(|| noise::warning(&rows, arc, score))
}

/// Those `states` as an ephemeris, whose times count from t = 0.
pub(super) fn rows_of_function(
    setup: &OrbitSetup,
    arc: &ReferenceArc,
    states: &[State],
    score: &Score,
) -> Ephemeris {
    let times: Vec<_> = arc.times.iter().map(|t| t + setup.span.initialize_at).collect();
    Ephemeris::of_function(&times, states, score.has_velocity())
}

fn score(setup: &OrbitSetup, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Score {
    let floor = arc.floor.plus(conversion(ephemeris, arc, 0..arc.times.len()));
    let (score, row) = (Score::new(&ephemeris.states, &arc.states, floor), final_row(setup, ephemeris));
    let last = SampleError::new(ephemeris.times[row], &ephemeris.states[row], &arc.states[row], false);
    Score {
        final_position_error_m: last.position_m,
        max_velocity_error_m_s: score.max_velocity_error_m_s.filter(|_| ephemeris.has_velocity),
        ..score
    }
}

/// A warning, if a program that started from what the case means, and not from its rounded state, could have this `score`.
pub(super) fn within_start(setup: &OrbitSetup, arc: &ReferenceArc, score: &Score) -> Option<String> {
    let level_m = setup.effect_of(&setup.case.scenario.given_rounding, arc).position_m;
    (score.resolved && score.max_position_error_m <= level_m).then(|| {
        format!(
            "its error of {} m may be the rounding of the start, which can cause {} m, unless its program started from exactly `elements.cartesian` in summary.json",
            rounded(score.max_position_error_m, 3),
            rounded(level_m, 2)
        )
    })
}
