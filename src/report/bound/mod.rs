//! What a report says only of a bound orbit: its period and its mean rates, and each theory's drift and periodic error.

use super::KindSpecificContent;
use super::figures::trajectory;
use super::tables::by_theory::labelled_theories;
use super::tables::{Table, TableEntry, columns, row};
use super::wording::digits::significant;
use super::wording::remarks;
use crate::case::DAY_S;
use crate::comparison::{ReferenceSummary, Study};
use crate::text::listed;

/// What the report adds for a bound orbit.
pub(super) fn content(study: &Study) -> KindSpecificContent {
    KindSpecificContent {
        facts: [period_sentence(&study.summary().reference), rates_sentence(study)]
            .into_iter()
            .flatten()
            .collect(),
        headline_table: Some(drift_table),
        section: None,
        method_html: include_str!("method.html"),
        landmark: None,
        component_names: ["Radial", "Along-track", "Cross-track"],
        trajectory_figure: trajectory::revolutions_figure,
    }
}

/// States the period, and how long the arc lasts.
fn period_sentence(reference: &ReferenceSummary) -> Option<String> {
    let period_s = reference.period_s?;
    let revolutions = reference.revolutions?;
    let days = revolutions * period_s / DAY_S;
    Some(format!(
        "Period: {} s. The arc lasts {} days, or {} revolutions.",
        significant(period_s, 7),
        significant(days, 4),
        significant(revolutions, 4)
    ))
}

/// States the true mean rates, if a theory has found them from the reference's own start.
fn rates_sentence(study: &Study) -> Option<String> {
    let case = study.case();
    let model = case.plain_models().iter().find(|model| model.is_numerical_series())?;
    let rates = study.summary().theory(model.name())?.rates?;
    let named_rates = [
        ("the mean anomaly", rates.mean_anomaly_deg_day),
        ("the argument of periapsis", rates.argument_of_periapsis_deg_day),
        ("the node on the equator", rates.node_deg_day),
    ];
    let phrases: Vec<_> = (named_rates.into_iter())
        .filter_map(|(angle, rate)| Some(format!("{}°/day for {angle}", significant(rate?, 7))))
        .collect();
    if phrases.is_empty() {
        return None;
    }
    Some(format!("Mean rates, by {}: {}.", case.label(model.name()), listed(&phrases)))
}

/// Each theory's drift along the track, and its periodic error.
fn drift_table(study: &Study) -> Table {
    let rows = labelled_theories(study).map(|(label, theory)| {
        let errors = theory.bound.unwrap_or_default();
        let whole_error = theory.score.map(|score| score.max());
        let drift = TableEntry::error(errors.along_track_drift_m_day);
        row(label, [drift, TableEntry::error_at_most(errors.periodic_error_m, whole_error)])
    });
    let caption = "Drift along the track, as a mean over each revolution, and the periodic error that is left when the theory’s clock is adjusted to fit best";
    Table {
        name: "drift".into(),
        caption: caption.into(),
        columns: columns(&[("Theory", ""), ("Along-track drift", "m/day"), ("Periodic error", "m")]),
        rows: rows.collect(),
        remarks: drift_remarks(study),
        ..Table::default()
    }
    .naming_starts(study.case(), &study.case().nominal_lineup())
}

/// Says where a drift or a periodic error is from a part of the arc, may be too small, or is missing.
fn drift_remarks(study: &Study) -> Vec<String> {
    let theories = || labelled_theories(study).filter_map(|(label, theory)| Some((label, theory.bound?)));
    let mut remarks = remarks::taken_from_sweep(study.case());
    for (label, errors) in theories() {
        if let Some(until_s) = errors.fitted_until_s {
            let days = significant(until_s / DAY_S, 3);
            remarks.push(format!(
                "The drift of {label} is measured only until t = {days} days, after which its error passes a tenth of the radius."
            ));
        }
    }
    for (label, _) in theories().filter(|(_, errors)| errors.may_miss_peak) {
        remarks.push(format!("The rows of {label} are too far apart to find all of its periodic error."));
    }
    if theories().any(|(_, errors)| errors.periodic_error_m.is_none()) {
        let needs = "A drift needs two revolutions that are known in every phase, with errors under a tenth of the radius.";
        remarks.push(needs.into());
    }
    remarks
}
