//! What a report says only of a flyby: its closest approach and its asymptotes.

mod tables;

use super::figures::trajectory;
use super::wording::digits::significant;
use super::{KindSection, KindSpecificContent, Landmark, QuotedError};
use crate::comparison::{Approach, ReferenceSummary, Study};

const OUTGOING_DIRECTION: QuotedError = QuotedError {
    noun: "error in the direction of the outgoing asymptote",
    unit: "rad",
    read: |theory| theory.flyby?.asymptotes.outgoing.direction_rad,
    is_carried: |theory| theory.asymptotes.and_then(|both| both.outgoing_asymptote?.carried_from_s).is_some(),
};

/// What the report adds for a flyby.
pub(super) fn content(study: &Study) -> KindSpecificContent {
    let reference = &study.summary().reference;
    KindSpecificContent {
        facts: facts(reference),
        headline_table: None,
        section: Some(KindSection {
            heading: "How well are the closest approach and the asymptotes predicted?",
            quoted_error: OUTGOING_DIRECTION,
            tables: tables::all,
        }),
        method_html: include_str!("method.html"),
        landmark: reference
            .closest_approach
            .map(|approach| Landmark { name: "periapsis", t_s: approach.t_s }),
        component_names: ["Radial", "Transverse", "Normal"],
        trajectory_figure: trajectory::encounter_figure,
    }
}

/// Sentences on the closest approach and the excess speed.
fn facts(reference: &ReferenceSummary) -> Vec<String> {
    let approach = match reference.closest_approach {
        Some(Approach { t_s, radius_km }) => {
            format!("Closest approach: {radius_km:.3} km from the centre at t = {t_s:.3} s.")
        }
        None => "The samples' span does not contain periapsis.".into(),
    };
    let mut sentences = vec![approach];

    let asymptotes = &reference.asymptotes;
    if let Some(asymptote) = asymptotes.outgoing_asymptote.or(asymptotes.incoming_asymptote) {
        sentences.push(format!("Excess speed: {} km/s.", significant(asymptote.v_infinity_km_s, 7)));
    }
    sentences
}
