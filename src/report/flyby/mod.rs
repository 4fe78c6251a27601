//! What a report says only of a flyby: its closest approach and its asymptotes.

mod tables;

use super::Particulars;
use super::tables::digits::significant;
use crate::comparison::Study;

pub(super) fn particulars(study: &Study) -> Particulars {
    let reference = &study.summary().reference;
    let approach = reference.closest_approach.map_or(
        "The samples' span does not contain periapsis.".into(),
        |approach| {
            format!(
                "Closest approach: {:.3} km from the centre at t = {:.3} s.",
                approach.radius_km, approach.t_s
            )
        },
    );
    let asymptote = reference.asymptotes.outgoing_asymptote.or(reference.asymptotes.incoming_asymptote);
    let speed = asymptote.map(|end| format!("Excess speed: {} km/s.", significant(end.v_infinity_km_s, 7)));
    Particulars {
        facts: [approach].into_iter().chain(speed).collect(),
        tables: tables::all(study).into(),
        method: include_str!("method.html"),
        landmark: reference.closest_approach.map(|approach| ("periapsis", approach.t_s)),
    }
}
