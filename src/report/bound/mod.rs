//! What a report says only of a bound orbit: its period, and each theory's drift and periodic error.

use super::tables::digits::significant;
use super::tables::labelled;
use super::tables::remarks;
use super::tables::table::{Table, cell, cell_within, columns, row};
use super::{Particulars, figures};
use crate::case::DAY_S;
use crate::comparison::Study;

pub(super) fn particulars(study: &Study) -> Particulars {
    let reference = &study.summary().reference;
    let period = reference.period_s.zip(reference.revolutions).map(|(period_s, revolutions)| {
        let (days, revolutions) =
            (significant(revolutions * period_s / DAY_S, 4), significant(revolutions, 4));
        format!(
            "Period: {} s. The arc lasts {days} days, or {revolutions} revolutions.",
            significant(period_s, 7)
        )
    });
    Particulars {
        facts: period.into_iter().collect(),
        headline: Some(drift),
        question: None,
        tables: |_| Vec::new(),
        method: include_str!("method.html"),
        landmark: None,
        components: ["Radial", "Along-track", "Cross-track"],
        trajectory: figures::trajectory::of_revolutions,
    }
}

fn drift(study: &Study) -> Table {
    let theories = || labelled(study).map(|(label, theory)| (label, theory.bound.unwrap_or_default()));
    let rows = labelled(study).map(|(name, theory)| {
        let errors = theory.bound.unwrap_or_default();
        let whole = theory.score.map(|score| score.max());
        row(name, [cell(errors.along_track_drift_m_day), cell_within(errors.periodic_error_m, whole)])
    });
    let sparse = theories().filter(|(_, errors)| errors.may_miss_peak);
    let sparse = sparse
        .map(|(name, _)| format!("The rows of {name} are too far apart to find all of its periodic error."));
    let cut_short = theories().filter_map(|(name, errors)| {
        let days = significant(errors.fitted_until_s? / DAY_S, 3);
        Some(format!(
            "{name} is fitted only until t = {days} days, after which its error passes a tenth of the radius."
        ))
    });
    let is_unsplit = study
        .summary()
        .theories
        .iter()
        .any(|theory| theory.bound.is_some_and(|errors| errors.periodic_error_m.is_none()));
    let needs = "A drift needs two revolutions that are known in every phase, with errors under a tenth of the radius.";
    Table {
        caption: "Drift along the track, as a mean over each revolution, and the periodic error that is left when the theory’s clock is adjusted to fit best".into(),
        name: "drift",
        columns: columns(&[("Theory", ""), ("Along-track drift", "m/day"), ("Periodic error", "m")]),
        rows: rows.collect(),
        remarks: remarks::from_sweep(study)
            .into_iter()
            .chain(cut_short)
            .chain(sparse)
            .chain(is_unsplit.then(|| needs.into()))
            .collect(),
        ..Table::default()
    }
}
