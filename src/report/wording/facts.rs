//! Sentences on the nominal orbit, the reference and the machine. The terminal and the page both have them.

use super::digits::significant;
use super::{quantities, sources};
use crate::comparison::{Study, Timing};
use crate::frame::Frame;
use crate::report::kind_specific_content;

/// Sentences on the gravity file, on the frame, and on what is particular to the kind of orbit.
pub(in crate::report) fn orbit(study: &Study) -> Vec<String> {
    let case = study.case();
    let citation = case.scenario.model_citation(case.sweep.as_ref());
    let mut sentences =
        Vec::from_iter(citation.map(|citation| format!("Field: {}.", sources::gravity_model(&citation))));
    sentences.extend(frame_sentence(case.frame()));
    sentences.extend(kind_specific_content(study).facts);
    sentences
}

/// States the axes, the epoch and the pole, if the case has any of its own.
fn frame_sentence(frame: &Frame) -> Option<String> {
    let pole = frame.pole()?;
    let ra = pole.y.atan2(pole.x).to_degrees().rem_euclid(360.0);
    let dec = pole.z.atan2(pole.xy().norm()).to_degrees();
    let time_scale = frame.second_kind.scale().name();
    let epoch = match frame.epoch {
        Some(epoch) => format!(", with t = 0 at {epoch} and t in {time_scale} seconds"),
        None => String::new(),
    };
    let axes = frame.axes.in_words();
    Some(format!("Frame: {axes}{epoch}. The pole is at RA {ra:.5}°, Dec {dec:.5}° in ICRF."))
}

/// Sentences on the reference's quality, and on the check of the closed form.
pub(in crate::report) fn checks(study: &Study) -> Vec<String> {
    let reference = &study.summary().reference;
    let method = reference.method;
    let floor = quantities::three_digits(reference.error_floor_m, "m");
    let energy = significant(reference.energy_drift, 2);
    let momentum = significant(reference.polar_momentum_drift, 2);
    let mut sentences = vec![format!(
        "Reference: {method}, error floor {floor}, relative drift {energy} in energy and {momentum} in N."
    )];

    if let Some(check) = study.summary().closed_form_check {
        let distance = quantities::error_or_bound(check.max(), "m");
        sentences.push(format!("Closed form against integrated Deprit: {distance}."));
    }
    sentences
}

/// Says on what a `timing` was measured, and warns of a debug build.
pub(in crate::report) fn machine(timing: &Timing) -> String {
    let build = if timing.debug_build {
        " This build has debug checks: time a release build before you quote it."
    } else {
        ""
    };
    format!("Timed on {}, with vectors of {} numbers.{build}", timing.processor, timing.vector_width)
}
