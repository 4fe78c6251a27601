//! What a report says only of a flyby: its closest approach and its asymptotes.

mod tables;

use super::tables::digits::significant;
use super::{Finding, Particulars, figures};
use crate::comparison::{Approach, Study};

const DIRECTION: Finding = Finding {
    noun: "error in the direction of the outgoing asymptote",
    unit: "rad",
    of: |theory| theory.flyby?.asymptotes.outgoing.direction_rad,
    is_carried: |theory| theory.asymptotes.and_then(|both| both.outgoing_asymptote?.carried_from_s).is_some(),
};

pub(super) fn particulars(study: &Study) -> Particulars {
    let reference = &study.summary().reference;
    let approach = match reference.closest_approach {
        Some(Approach { t_s, radius_km }) => {
            format!("Closest approach: {radius_km:.3} km from the centre at t = {t_s:.3} s.")
        }
        None => "The samples' span does not contain periapsis.".into(),
    };
    let asymptote = reference.asymptotes.outgoing_asymptote.or(reference.asymptotes.incoming_asymptote);
    let speed = asymptote.map(|end| format!("Excess speed: {} km/s.", significant(end.v_infinity_km_s, 7)));
    Particulars {
        facts: [approach].into_iter().chain(speed).collect(),
        headline: None,
        question: Some(("How well are the closest approach and the asymptotes predicted?", DIRECTION)),
        tables: |study| tables::all(study).into(),
        method: include_str!("method.html"),
        landmark: reference.closest_approach.map(|approach| ("periapsis", approach.t_s)),
        components: ["Radial", "Transverse", "Normal"],
        trajectory: figures::trajectory::of_encounter,
    }
}
