//! The tables of a study: its errors, its truncation, its sweep and its timing. `plain` and `latex` set them.

pub(super) mod by_order;
pub(super) mod digits;
mod escape;
pub(super) mod latex;
pub(super) mod plain;
pub(super) mod remarks;
pub(super) mod table;

pub(super) use table::Table;

use super::place::Question;
use super::{particulars, setting};
use crate::case::Statistic;
use crate::comparison::{Score, Speedup, Study, SweepResults, SweepSummary, Task, TheorySummary, Timing};
use digits::significant;
use table::{Cell, cell, cell_within, columns, percentile_cells, row};

/// Every table but the timing's. The main one comes first.
pub(super) fn all(study: &Study) -> Vec<Table> {
    // With many theories, the tables by family and order take the place of those with a row for each.
    let either = |by_theory: Option<Table>, mut by_family: Vec<Table>, is_crowded: bool| {
        by_family.iter_mut().for_each(|table| table.is_folded = !is_crowded);
        let by_theory = by_theory.map(|table| Table { is_folded: is_crowded, ..table });
        let mut tables: Vec<_> = by_family.into_iter().chain(by_theory).collect();
        tables.sort_by_key(|table| table.is_folded);
        tables
    };
    let (case, particulars) = (study.case(), particulars(study));
    let mut tables = either(sweep(study), by_order::of_sweep(study), case.swept_lineup().is_crowded());
    tables.extend(by_order::wins(study));
    tables.extend(either(
        Some(errors(study)),
        by_order::of_own(study).into_iter().collect(),
        case.nominal_lineup().is_crowded(),
    ));
    tables.extend(particulars.headline.map(|table| table(study)));
    tables.extend(truncation(study));
    tables.extend((particulars.tables)(study));
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// The results of each theory on the case's own orbit, with what the tables call it.
pub(super) fn labelled<'a>(study: &'a Study) -> impl Iterator<Item = (&'a str, &'a TheorySummary)> {
    study.summary().theories.iter().map(|theory| (study.case.label(&theory.name), theory))
}

/// A row of scores after each first cell.
fn scores(heading: &str, rows: impl Iterator<Item = (Cell, Option<Score>)>) -> Table {
    let of_scores = columns(&[
        ("Max position", "m"),
        ("Final position", "m"),
        ("RMS position", "m"),
        ("Max velocity", "m/s"),
    ]);
    let cells = |score: Option<Score>| {
        let [max, last, rms, velocity] = Statistic::ALL.map(|statistic| score?.statistic(statistic));
        [cell(max), cell_within(last, max), cell_within(rms, max), cell(velocity)]
    };
    let rows = rows.map(|(first, score)| [first].into_iter().chain(cells(score)).collect()).collect();
    Table { columns: [columns(&[(heading, "")]), of_scores].concat(), rows, ..Table::default() }
}

pub(super) fn errors(study: &Study) -> Table {
    let rows = labelled(study).map(|(label, theory)| (Cell::Text(label.into()), theory.score));
    let caption = "Position and velocity errors".into();
    let remarks = [remarks::from_sweep, remarks::final_time, remarks::integrated, remarks::own_times];
    Table {
        name: "errors",
        caption,
        remarks: remarks.map(|remark| remark(study)).concat(),
        ..scores("Theory", rows)
    }
}

pub(super) fn truncation(study: &Study) -> Option<Table> {
    let cuts = Some(&study.summary().truncation).filter(|cuts| !cuts.is_empty())?;
    let rows = cuts.iter().map(|cut| (Cell::Symbol(format!("J{}", cut.degree)), cut.score));
    let caption = "Errors of the field cut at a lower degree and integrated".into();
    let remarks =
        [remarks::from_sweep(study), remarks::final_time(study), remarks::further_zonals(study)].concat();
    Some(Table {
        name: "truncation",
        question: Question::Zonals,
        caption,
        remarks,
        ..scores("Last zonal", rows)
    })
}

/// The fitted slope of the theory with this `name`.
fn slope(summary: &SweepSummary, name: &str) -> Cell {
    let fit = summary.fits.as_ref().and_then(|fits| fits.get(name));
    fit.map_or(Cell::Missing, |fit| Cell::Number(format!("{:.2}", fit.slope)))
}

pub(super) fn sweep(study: &Study) -> Option<Table> {
    let SweepResults { sweep, summary, .. } = study.sweep()?;
    let (metric, has_slopes) = (sweep.metric(), summary.fits.is_some());
    let unit = metric.unit();
    let mut columns =
        columns(&[("Theory", ""), ("Median", unit), ("95th percentile", unit), ("Worst", unit)]);
    columns.extend(
        sweep.axes.iter().map(|axis| (format!("Worst at {}", setting::symbol(axis.key)), axis.key.unit())),
    );
    columns.splice(1..1, has_slopes.then(|| ("Slope".into(), "")));
    let rows = summary.side_by_side().iter().map(|(name, distribution)| {
        let mut row = row(study.case.label(name), percentile_cells(distribution.percentiles));
        for (place, axis) in sweep.axes.iter().enumerate() {
            let value = distribution.worst_cell.and_then(|cell| sweep.point(cell).nth(place));
            row.push(value.map_or(Cell::Missing, |(_, value)| Cell::Given(axis.rounded(value))));
        }
        row.splice(1..1, has_slopes.then(|| slope(summary, name)));
        row
    });
    let slopes = if has_slopes { "Logarithmic slope against J2, median" } else { "Median" };
    Some(Table {
        name: "sweep",
        question: Question::Sweep,
        caption: format!("{slopes}, 95th percentile and worst value of the {}", metric.noun()),
        columns,
        rows: rows.collect(),
        remarks: has_slopes
            .then(|| remarks::SLOPE.into())
            .into_iter()
            .chain(remarks::of_sweep(study, summary))
            .collect(),
        is_folded: false,
    })
}

pub(super) fn timing(study: &Study, timing: &Timing) -> Table {
    let cells = |name: &str| {
        let speedup =
            |task| timing.speedups.iter().find(|speedup| speedup.theory == name && speedup.task == task);
        let ratios =
            Task::ALL.map(|task| speedup(task).map_or(Cell::Missing, |speedup| Cell::Text(ratio(speedup))));
        ratios.into_iter().chain([Cell::Text(
            timing.derivation_s.get(name).map_or("none".into(), |seconds| plain::quantity(*seconds, "s")),
        )])
    };
    Table {
        remarks: remarks::timing(study, timing),
        caption: "Speed over Dop853 at the loosest tolerance that is as accurate, and the once-a-process derivation of the series".into(),
        columns: columns(&[
            ("Theory", ""),
            ("End state", ""),
            ("Ephemeris", ""),
            ("Batch", ""),
            ("Derivation", ""),
        ]),
        rows: study.case.closed_forms().map(|model| row(study.case.label(model.name()), cells(model.name()))).collect(),
        ..Table::default()
    }
}

/// A ratio of speeds to two digits or more, marked if Dop853 was the less accurate.
fn ratio(speedup: &Speedup) -> String {
    let digits =
        if speedup.ratio < 10.0 { significant(speedup.ratio, 2) } else { format!("{:.0}", speedup.ratio) };
    format!("{}{digits}×", if speedup.as_accurate { "" } else { "* " })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_never_zero_and_is_marked_where_dop853_falls_short() {
        let (theory, task, tolerance) = (String::new, Task::Batch, 1e-15);
        let text = |(ratio, as_accurate)| {
            super::ratio(&Speedup { theory: theory(), task, ratio, tolerance, as_accurate })
        };
        let texts = [(0.0312, true), (0.49, true), (1.44, true), (9.97, true), (123.4, false)].map(text);
        assert_eq!(texts, ["0.031×", "0.49×", "1.4×", "10×", "* 123×"]);
    }
}
