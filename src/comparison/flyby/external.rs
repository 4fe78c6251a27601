//! Sums up somebody else's ephemeris of the case's own flyby, at its own times.

use super::approach::ReferenceApproach;
use super::asymptotes::Limits;
use super::limit::Limit;
use super::summary::{OwnTimes, TheorySummary};
use crate::case::{Case, External};
use crate::comparison::common::{Floor, ReferenceArc, sensitivity};
use crate::comparison::external::{self, mismatch};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Side, State};
use crate::sequence::{argsort, min_max};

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
    let final_s = ephemeris.times[external::final_row(case, ephemeris)];

    let mut summary = TheorySummary::named(&external.name);
    if ephemeris.has_velocity {
        let limits = Limits::new(case.frame(), |side| {
            let t_s = if side == Side::Incoming { earliest_s } else { latest_s };
            // A row at the models' start is the case's own state, and says nothing of the ephemeris.
            let has_flown = t_s != case.span.initialize_at;
            has_flown.then(|| Limit::of_row(&arc.body, t_s, &ephemeris.states[row(t_s)], side))?
        });
        let approach = ReferenceApproach::new(arc).map(|approach| {
            approach.widened(approach.of_samples(&ephemeris.states), at_periapsis(case, ephemeris, arc))
        });
        summary.set_encounter(approach, &limits, reference);
    }
    summary.own_times = Some(OwnTimes { earliest_s, latest_s, final_s, samples: ephemeris.times.len() });
    TheorySummary { score: Some(external::score(case, ephemeris, arc)), ..summary }
}

/// How far rounding may have parted an exact ephemeris from the reference at periapsis.
///
/// A built-in theory shares the rounded start of the reference, but another program flies from the case's own state.
fn at_periapsis(case: &Case, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Floor {
    let (periapsis_s, start_s, initial) = (arc.nearest.0, case.span.initialize_at, case.initial_state());
    let turned = case.flyby.parameters.turn_rounding(initial);
    let half_unit = if start_s == 0.0 { 0.0 } else { 0.5 * f64::EPSILON };
    let integrated = State::from_array(arc.start.to_array().map(|value| half_unit * value.abs()));
    let nearest = argsort(arc.times.len(), |row| (arc.times[row] - periapsis_s).abs());
    sensitivity::effect(&arc.body, initial, &turned, &[periapsis_s + start_s])
        .plus(sensitivity::effect(&arc.body, &arc.start, &integrated, &[periapsis_s]))
        .plus(external::conversion(ephemeris, arc, nearest.into_iter().take(4)))
}

/// The signs that the error of the `ephemeris` is not its theory's. `arc` is the reference at its times.
pub(super) fn causes(case: &Case, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Vec<String> {
    if let Some(gross) = mismatch::finding(ephemeris, arc) {
        return vec![gross];
    }
    let score = external::score(case, ephemeris, arc);
    let [rounding, seconds, pole] =
        external::small_causes(case, ephemeris, arc, case.initial_state(), &score);
    [rounding.or_else(|| external::within_start(case, arc, &score)), seconds, pole]
        .into_iter()
        .flatten()
        .collect()
}
