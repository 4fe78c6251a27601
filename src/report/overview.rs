//! A study in a few lines: for the terminal, and for the top of the page.

use super::tables::digits::significant;
use super::tables::{self, Table, plain};
use super::{particulars, setting};
use crate::comparison::{Study, Timing};
use crate::frame::Frame;
use crate::text::{counted, printable};

/// The axes, the epoch and the pole, if the case has any of its own.
fn frame(frame: &Frame) -> Option<String> {
    let pole = frame.pole()?;
    let (ra, dec) =
        (pole.y.atan2(pole.x).to_degrees().rem_euclid(360.0), pole.z.atan2(pole.xy().norm()).to_degrees());
    let second = frame.second.scale().name();
    let epoch = frame
        .epoch
        .map_or(String::new(), |epoch| format!(", with t = 0 at {epoch} and t in {second} seconds"));
    let axes = frame.axes.in_words();
    Some(format!("Frame: {axes}{epoch}. The pole is at RA {ra:.5}°, Dec {dec:.5}° in ICRF."))
}

/// The reference's quality, and the check of the closed form.
pub(super) fn checks(study: &Study) -> Vec<String> {
    let (reference, check) = (&study.summary().reference, study.summary().closed_form_check);
    let [energy, momentum] =
        [reference.energy_drift, reference.polar_momentum_drift].map(|drift| significant(drift, 2));
    let (method, floor) = (reference.method, plain::quantity(reference.error_floor_m, "m"));
    let quality = format!(
        "Reference: {method}, error floor {floor}, relative drift {energy} in energy and {momentum} in N."
    );
    let check = check
        .map(|check| format!("Closed form against integrated Deprit: {}.", plain::error(check.max(), "m")));
    [quality].into_iter().chain(check).collect()
}

/// The frame, and what is particular to the orbit.
pub(super) fn facts(study: &Study) -> Vec<String> {
    frame(study.case.frame()).into_iter().chain(particulars(study).facts).collect()
}

pub(super) fn machine(timing: &Timing) -> String {
    let build = if timing.debug_build {
        " This build has debug checks: time a release build before you quote it."
    } else {
        ""
    };
    format!("Timed on {}, with vectors of {} numbers.{build}", timing.processor, timing.vector_width)
}

/// The title, the tables and the outcome of each bound, as the command prints them.
pub fn overview(study: &Study) -> String {
    let captioned = |table: &Table| format!("{}:\n{}", plain::words(&table.caption), plain::aligned(table));
    // With many theories, the tables by family and order take the place of those with a row for each.
    let errors = match tables::by_order::of_own(study).filter(|_| study.case.nominal_lineup().is_crowded()) {
        Some(table) => captioned(&table),
        None if study.summary().theories.is_empty() => String::new(),
        None => plain::aligned(&tables::errors(study)),
    };
    let facts = [
        vec![format!("Errors are against {}.", setting::own_field(study.case()))],
        checks(study),
        facts(study),
    ]
    .concat();
    let mut text = format!("{}\n\n{errors}\n{}\n", printable(study.case.title()), facts.join("\n"));
    if let Some(table) =
        particulars(study).headline.map(|table| table(study)).filter(|table| !table.rows.is_empty())
    {
        text += &format!("\n{}", captioned(&table));
    }
    if let Some(table) = tables::truncation(study) {
        text += &format!("\nErrors of the field cut at a lower degree:\n{}", plain::aligned(&table));
    }
    if let Some(sweep) = &study.case.sweep {
        let (cells, field) = (counted(sweep.cells(), "cell"), setting::swept_field(study.case(), sweep));
        text += &format!("\nA sweep of {cells}, against {field}.");
        let tables = match study.case.swept_lineup().is_crowded() {
            true => {
                tables::by_order::of_sweep(study).into_iter().chain(tables::by_order::wins(study)).collect()
            }
            false => Vec::from_iter(tables::sweep(study)),
        };
        text.extend(tables.iter().map(|table| format!("\n{}", captioned(table))));
    }
    if let Some(timing) = study.timing() {
        text += &format!(
            "\nSpeed over Dop853 at the loosest tolerance that is as accurate:\n{}{}\n",
            plain::aligned(&tables::timing(study, timing)),
            machine(timing)
        );
    }
    for verdict in &study.summary().expect {
        text += &format!("{} {}\n", if verdict.passed { "ok:" } else { "FAILED:" }, verdict.message);
    }
    text
}
