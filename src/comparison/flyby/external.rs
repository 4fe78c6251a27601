//! Scores somebody else's ephemeris at its own times.

use super::approach::ReferenceApproach;
use super::asymptotes::Limits;
use super::limit::Limit;
use super::summary::{OwnTimes, TheorySummary};
use crate::case::{Case, External};
use crate::comparison::common::{ReferenceArc, SampleError, Score};
use crate::orbit::Side;
use crate::sequence::min_max;

/// `arc` is the reference at the ephemeris's times, and `reference` its asymptotes.
pub(super) fn score(
    case: &Case,
    external: &External,
    arc: &ReferenceArc,
    reference: &Limits,
) -> TheorySummary {
    let ephemeris = &external.ephemeris;
    let (earliest_s, latest_s) = min_max(&ephemeris.times);
    let row = |t_s: f64| ephemeris.times.iter().position(|&t| t == t_s).unwrap_or(0);
    // A file's rows can be in any order, so its final row is the one farthest in the span's direction.
    let final_s = if case.span.runs_backward() { earliest_s } else { latest_s };
    let mut score = Score::new(&ephemeris.states, &arc.states, arc.floor);
    score.final_position_error_m =
        SampleError::new(&ephemeris.states[row(final_s)], &arc.states[row(final_s)]).position;

    let mut summary = TheorySummary::named(&external.name);
    if ephemeris.has_velocity {
        let limits = Limits::new(|side| {
            let t_s = if side == Side::Incoming { earliest_s } else { latest_s };
            // A row at the models' start is the case's own state, and says nothing of the ephemeris.
            let has_flown = t_s != case.span.initialize_at;
            has_flown.then(|| Limit::of_row(&arc.body, t_s, &ephemeris.states[row(t_s)], side))?
        });
        let approach = ReferenceApproach::new(arc).map(|approach| approach.of_samples(&ephemeris.states));
        summary.set_encounter(approach, &limits, reference);
    } else {
        score.max_velocity_error_m_s = None;
    }
    summary.own_times = Some(OwnTimes { earliest_s, latest_s, final_s, samples: ephemeris.times.len() });
    TheorySummary { score: Some(score), ..summary }
}
