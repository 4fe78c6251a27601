//! The tables of a study: its errors, its truncation, its sweep and its timing. `plain` and `latex` set them.

pub(super) mod by_order;
pub(super) mod digits;
pub(super) mod latex;
pub(super) mod plain;
pub(super) mod remarks;
pub(super) mod table;

pub(super) use table::Table;

use super::field;
use crate::case::Statistic;
use crate::comparison::{Score, Speedup, Study, SweepResults, Task, Timing};
use digits::significant;
use table::{Cell, cell, columns, row};

/// A row of scores for each name.
fn scores(heading: &str, rows: impl Iterator<Item = (String, Option<Score>)>) -> Table {
    let of_scores = columns(&[
        ("Max position", "m"),
        ("Final position", "m"),
        ("RMS position", "m"),
        ("Max velocity", "m/s"),
    ]);
    let cells = |score: Option<Score>| {
        Statistic::ALL.map(|statistic| cell(score.and_then(|score| score.statistic(statistic))))
    };
    let rows = rows.map(|(name, score)| row(&name, cells(score))).collect();
    Table { columns: [columns(&[(heading, "")]), of_scores].concat(), rows, ..Table::default() }
}

pub(super) fn errors(study: &Study) -> Table {
    let rows = study.summary().theories.iter().map(|theory| (theory.name.clone(), theory.score));
    let caption = format!("Position and velocity errors against {}.", field::of_own(study.case()));
    let remarks = [remarks::from_sweep, remarks::final_time, remarks::integrated, remarks::own_times];
    Table { caption, remarks: remarks.map(|remark| remark(study)).concat(), ..scores("Theory", rows) }
}

pub(super) fn truncation(study: &Study) -> Option<Table> {
    let cuts = Some(&study.summary().truncation).filter(|cuts| !cuts.is_empty())?;
    let rows = cuts.iter().map(|cut| (format!("J{}", cut.degree), cut.score));
    let field = field::of_own(study.case());
    let caption = format!("Errors of the field cut at a lower degree and integrated, against {field}.");
    let remarks =
        [remarks::from_sweep(study), remarks::final_time(study), remarks::further_zonals(study)].concat();
    Some(Table { caption, remarks, ..scores("Last zonal", rows) })
}

fn observed_order(order: Option<&f64>) -> Cell {
    order.map_or(Cell::Missing, |order| Cell::Text(format!("{order:.2}")))
}

pub(super) fn sweep(study: &Study) -> Option<Table> {
    let SweepResults { sweep, summary, .. } = study.sweep()?;
    let mut columns = columns(&[
        ("Theory", ""),
        ("Median", "m"),
        ("95th percentile", "m"),
        ("Worst", "m"),
        ("Worst at", ""),
    ]);
    columns.extend(summary.observed_order.as_ref().map(|_| ("Order".into(), "")));
    let rows = summary.theories.0.iter().map(|(name, distribution)| {
        let mut row = row(name, [distribution.median_m, distribution.p95_m, distribution.worst_m].map(cell));
        row.push(distribution.worst_cell.map_or(Cell::Missing, |cell| Cell::Text(sweep.describe(cell))));
        row.extend(summary.observed_order.as_ref().map(|orders| observed_order(orders.get(name))));
        row
    });
    let field = field::of_sweep(study.case());
    let caption = format!("Largest position error over the cells of the sweep, against {field}.");
    Some(Table { caption, columns, rows: rows.collect(), remarks: remarks::of_sweep(study, summary) })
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
        caption: format!(
            "Speed over Dop853 at the loosest tolerance that is as accurate against {}, and the once-a-process derivation of the series.",
            field::of_own(study.case())
        ),
        columns: columns(&[
            ("Theory", ""),
            ("End state", ""),
            ("Ephemeris", ""),
            ("Batch", ""),
            ("Derivation", ""),
        ]),
        rows: study.case.closed_forms().map(|model| row(model.name(), cells(model.name()))).collect(),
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
