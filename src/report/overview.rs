//! A study in a few lines: for the terminal, and for the top of the page.

use super::tables::{self, Table, plain};
use super::{field, particulars};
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

/// The reference's quality, the check of the closed form, and what is particular to the orbit.
pub(super) fn facts(study: &Study) -> Vec<String> {
    let summary = study.summary();
    let reference = &summary.reference;
    let mut facts = vec![
        format!("Errors are against {}.", field::of_own(study.case())),
        format!(
            "Reference: {}, error floor {}, relative drift {:.1e} in energy and {:.1e} in N.",
            reference.method,
            plain::quantity(reference.error_floor_m, "m"),
            reference.energy_drift,
            reference.polar_momentum_drift
        ),
    ];
    facts.extend(frame(study.case.frame()));
    let check = summary.closed_form_check.map(|check| plain::error(check.max(), "m"));
    facts.extend(check.map(|error| format!("Closed form against integrated Deprit: {error}.")));
    facts.extend(particulars(study).facts);
    facts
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
    let captioned = |table: &Table| format!("{}\n{}", table.caption, plain::aligned(table));
    // With many theories, the tables by family and order take the place of those with a row for each.
    let errors = match tables::by_order::of_own(study).filter(|_| study.case.own_lineup().is_crowded()) {
        Some(table) => captioned(&table),
        None if study.summary().theories.is_empty() => String::new(),
        None => plain::aligned(&tables::errors(study)),
    };
    let mut text = format!("{}\n\n{errors}\n{}\n", printable(study.case.title()), facts(study).join("\n"));
    if let Some(table) =
        particulars(study).headline.map(|table| table(study)).filter(|table| !table.rows.is_empty())
    {
        text += &format!("\n{}", captioned(&table));
    }
    if let Some(table) = tables::truncation(study) {
        text += &format!("\nErrors of the field cut at a lower degree:\n{}", plain::aligned(&table));
    }
    if study.case.sweep.is_some() && study.case.swept_lineup().is_crowded() {
        text.extend(tables::by_order::of_sweep(study).iter().map(|table| format!("\n{}", captioned(table))));
    } else if let Some((table, sweep)) = tables::sweep(study).zip(study.summary().sweep.as_ref()) {
        let (cells, field) = (counted(sweep.cells, "cell"), field::of_sweep(study.case()));
        let table = plain::aligned(&table);
        text += &format!("\nLargest position error in a sweep of {cells}, against {field}:\n{table}");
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
