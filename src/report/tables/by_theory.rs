//! The tables with a row for each theory, or for each cut of the field.

use super::table::{PercentileCells, Table, TableColumn, TableEntry, columns, row};
use crate::case::{Statistic, Sweep};
use crate::catalogue::Start;
use crate::comparison::{Distribution, Score, Study, SweepResults, SweepSummary, TheorySummary};
use crate::report::Topic;
use crate::report::wording::{captions, remarks};

/// What the tables call each theory, with its results on the nominal orbit.
pub(in crate::report) fn labelled_theories<'a>(
    study: &'a Study,
) -> impl Iterator<Item = (&'a str, &'a TheorySummary)> {
    study.summary().theories.iter().map(|theory| (study.case().label(&theory.name), theory))
}

/// The columns of a table of scores.
fn score_columns(first_heading: &str) -> Vec<TableColumn> {
    columns(&[
        (first_heading, ""),
        ("Max position", "m"),
        ("Final position", "m"),
        ("RMS position", "m"),
        ("Max velocity", "m/s"),
    ])
}

/// A row under the [`score_columns`].
fn score_row(first_cell: TableEntry, score: Option<Score>) -> Vec<TableEntry> {
    let [max, last, rms, velocity] = Statistic::ALL.map(|statistic| score?.statistic(statistic));
    vec![
        first_cell,
        TableEntry::error(max),
        TableEntry::error_at_most(last, max),
        TableEntry::error_at_most(rms, max),
        TableEntry::error(velocity),
    ]
}

/// Each theory's errors of position and velocity on the nominal orbit.
pub(in crate::report) fn nominal_errors(study: &Study) -> Table {
    let case = study.case();
    let rows = labelled_theories(study)
        .map(|(label, theory)| score_row(TableEntry::Text(label.into()), theory.score));

    let mut remarks = remarks::taken_from_sweep(case);
    remarks.extend(remarks::final_time(case));
    remarks.extend(remarks::not_closed_forms(case));
    remarks.extend(remarks::external_times(study));
    Table {
        name: "errors".into(),
        caption: "Position and velocity errors".into(),
        columns: score_columns("Theory"),
        rows: rows.collect(),
        remarks,
        ..Table::default()
    }
    .ranking(case, &case.nominal_lineup())
}

/// Each fitted theory's errors inside the window and outside it, if the fit leaves a prediction.
pub(in crate::report) fn prediction(study: &Study) -> Option<Table> {
    let case = study.case();
    let mut fits = study.summary().theories.iter().filter_map(|theory| theory.fit);
    if !fits.any(|fit| fit.predicted.is_some()) {
        return None;
    }

    let lineup = case.nominal_lineup().with_start(Start::Fitted);
    let fit_row = |name: &str| {
        let fit = study.summary().theory(name).and_then(|theory| theory.fit);
        let max = fit.map(|fit| fit.in_window.max());
        let rms = fit.and_then(|fit| fit.in_window.statistic(Statistic::Rms));
        let predicted = fit.and_then(|fit| Some(fit.predicted?.max()));
        row(
            case.label(name),
            [TableEntry::error_at_most(rms, max), TableEntry::error(max), TableEntry::error(predicted)],
        )
    };
    let table = Table {
        name: "prediction".into(),
        caption: "Position errors at the fitted samples, and at the others, which are a prediction".into(),
        columns: columns(&[("Theory", ""), ("RMS fitted", "m"), ("Max fitted", "m"), ("Max predicted", "m")]),
        rows: lineup.names().map(fit_row).collect(),
        remarks: remarks::taken_from_sweep(case),
        ..Table::default()
    };
    Some(table.ranking(case, &lineup))
}

/// The errors of the field cut at lower degrees, if it has any.
pub(in crate::report) fn truncation(study: &Study) -> Option<Table> {
    let case = study.case();
    let cuts = &study.summary().truncation;
    if cuts.is_empty() {
        return None;
    }
    let rows = cuts.iter().map(|cut| score_row(TableEntry::Symbol(format!("J{}", cut.degree)), cut.score));

    let mut remarks = remarks::taken_from_sweep(case);
    remarks.extend(remarks::final_time(case));
    remarks.extend(remarks::further_zonals(case));
    Some(Table {
        name: "truncation".into(),
        topic: Topic::Zonals,
        is_folded: false,
        caption: "Errors of the field cut at a lower degree and integrated".into(),
        columns: score_columns("Last zonal"),
        rows: rows.collect(),
        remarks,
    })
}

/// Each theory's percentiles over the sweep, where its worst cell is, and its slope if the sweep is over J2.
pub(in crate::report) fn sweep_statistics(study: &Study) -> Option<Table> {
    let case = study.case();
    let SweepResults { sweep, summary, .. } = study.sweep()?;
    let metric = sweep.metric();
    let has_slopes = summary.order_lines.is_some();

    let mut columns = vec![TableColumn::new("Theory", "")];
    if has_slopes {
        columns.push(TableColumn::new("Slope", ""));
    }
    for heading in ["Median", "95th percentile", "Worst"] {
        columns.push(TableColumn::new(heading, metric.unit()));
    }
    for axis in &sweep.axes {
        let heading = format!("Worst at {}", captions::marked_symbol(axis.key));
        columns.push(TableColumn::new(&heading, axis.key.unit()));
    }

    let mut rows = Vec::new();
    let lineup = case.swept_lineup();
    for name in lineup.names() {
        let distribution = summary.side_by_side(name)?;
        let mut cells = Vec::new();
        if has_slopes {
            cells.push(slope_cell(summary, name));
        }
        let PercentileCells { median, p95, worst } = PercentileCells::new(distribution.percentiles);
        cells.extend([median, p95, worst]);
        cells.extend(worst_coordinates(sweep, distribution));
        rows.push(row(case.label(name), cells));
    }

    let mut remarks = Vec::new();
    if has_slopes {
        remarks.push(remarks::SLOPE.into());
    }
    remarks.extend(remarks::sweep_statistics(case, &lineup.starts(), summary));

    let opening = if has_slopes { "Logarithmic slope against J2, median" } else { "Median" };
    let caption = format!("{opening}, 95th percentile and worst value of the {}", metric.noun());
    let table = Table {
        name: "sweep".into(),
        topic: Topic::Sweep,
        is_folded: false,
        caption,
        columns,
        rows,
        remarks,
    };
    Some(table.ranking(case, &lineup))
}

/// The fitted slope of the theory with this `name`.
pub(super) fn slope_cell(summary: &SweepSummary, name: &str) -> TableEntry {
    let fit = summary.order_lines.as_ref().and_then(|fits| fits.get(name));
    fit.map_or(TableEntry::Missing, |fit| TableEntry::Number(format!("{:.2}", fit.slope)))
}

/// The value of each of the sweep's axes where a theory's error is the worst.
fn worst_coordinates(sweep: &Sweep, distribution: &Distribution) -> Vec<TableEntry> {
    let Some(worst_cell) = distribution.worst_cell else {
        return sweep.axes.iter().map(|_| TableEntry::Missing).collect();
    };
    let coordinates = sweep.axes.iter().zip(sweep.point(worst_cell));
    coordinates.map(|(axis, (_, value))| TableEntry::InFull(axis.rounded(value))).collect()
}
