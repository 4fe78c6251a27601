//! Sums up somebody else's ephemeris of the case's own flyby, at its own times.

use super::approach::ReferenceApproach;
use super::asymptotes::Limits;
use super::limit::Limit;
use super::summary::{OwnTimes, TheorySummary};
use crate::case::{Case, External};
use crate::comparison::common::ReferenceArc;
use crate::comparison::external;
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
    let final_s = ephemeris.times[external::final_row(case, ephemeris)];

    let mut summary = TheorySummary::named(&external.name);
    if ephemeris.has_velocity {
        let limits = Limits::new(case.frame(), |side| {
            let t_s = if side == Side::Incoming { earliest_s } else { latest_s };
            // A row at the models' start is the case's own state, and says nothing of the ephemeris.
            let has_flown = t_s != case.span.initialize_at;
            has_flown.then(|| Limit::of_row(&arc.body, t_s, &ephemeris.states[row(t_s)], side))?
        });
        let approach = ReferenceApproach::new(arc).map(|approach| approach.of_samples(&ephemeris.states));
        summary.set_encounter(approach, &limits, reference);
    }
    summary.own_times = Some(OwnTimes { earliest_s, latest_s, final_s, samples: ephemeris.times.len() });
    TheorySummary { score: Some(external::score(case, ephemeris, arc)), ..summary }
}
