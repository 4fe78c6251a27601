//! The tables of a study, apart from how they are set.

pub(super) mod encounter;
pub(super) mod latex;
pub(super) mod plain;
mod remarks;

use crate::case::Figure;
use crate::comparison::timing::{Speedup, Task, Timing};
use crate::comparison::{Measured, Study, TheorySummary};

pub(super) enum Cell {
    Text(String),
    /// A value that is no error, already rounded.
    Number(String),
    Error(Measured),
    Missing,
}

pub(super) struct Table {
    pub caption: &'static str,
    /// Each heading with its unit, if it has one.
    pub columns: Vec<(&'static str, &'static str)>,
    pub rows: Vec<Vec<Cell>>,
    /// What sets some rows apart.
    pub remarks: Vec<String>,
}

impl Table {
    /// What the marks that appear in the table mean, and its remarks.
    pub fn notes(&self) -> Vec<&str> {
        let has = |test: fn(&Cell) -> bool| self.rows.iter().flatten().any(test);
        let notes = [
            (
                has(|cell| matches!(cell, Cell::Error(error) if !error.resolved)),
                "< marks an upper bound: the reference does not resolve the error.",
            ),
            (
                has(|cell| matches!(cell, Cell::Error(error) if error.may_be_rounding())),
                "† may be the closed form's f64 rounding, not its truncation.",
            ),
            (
                has(|cell| matches!(cell, Cell::Missing)),
                "n/a: the theory does not apply, or the figure is not defined for it.",
            ),
        ];
        notes
            .into_iter()
            .filter_map(|(used, note)| used.then_some(note))
            .chain(self.remarks.iter().map(String::as_str))
            .collect()
    }
}

fn cell(error: Option<Measured>) -> Cell {
    error.map_or(Cell::Missing, Cell::Error)
}

fn row(name: &str, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Text(name.to_owned())].into_iter().chain(cells).collect()
}

pub(super) fn errors(study: &Study) -> Table {
    let summary = study.summary();
    let cells = |theory: &TheorySummary| {
        Figure::ALL.map(|figure| cell(theory.score.and_then(|score| score.figure(figure))))
    };
    Table {
        remarks: [remarks::own_flyby(study), remarks::final_time(study), remarks::own_times(study)].concat(),
        caption: "Position and velocity errors against the integrated Main Problem (J2 only).",
        columns: vec![
            ("Theory", ""),
            ("Max position", "m"),
            ("Final position", "m"),
            ("RMS position", "m"),
            ("Max velocity", "m/s"),
        ],
        rows: summary.theories.iter().map(|theory| row(&theory.name, cells(theory))).collect(),
    }
}

pub(super) fn sweep(study: &Study) -> Option<Table> {
    let (sweep, summary) = study.case.sweep.as_ref().zip(study.summary().sweep.as_ref())?;
    let mut columns =
        vec![("Theory", ""), ("Median", "m"), ("95th percentile", "m"), ("Worst", "m"), ("Worst at", "")];
    columns.extend(summary.observed_order.as_ref().map(|_| ("Order", "")));
    let rows = summary.theories.0.iter().map(|(name, spread)| {
        let mut row = row(name, [spread.median_m, spread.p95_m, spread.worst_m].map(cell));
        row.push(spread.worst_cell.map_or(Cell::Missing, |cell| Cell::Text(sweep.describe(cell))));
        let order = |order: &f64| Cell::Text(format!("{order:.2}"));
        row.extend(
            summary.observed_order.as_ref().map(|orders| orders.get(name).map_or(Cell::Missing, order)),
        );
        row
    });
    Some(Table {
        remarks: remarks::cells_counted(summary),
        caption: "Largest position error over the cells of the sweep.",
        columns,
        rows: rows.collect(),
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
        remarks: remarks::timing(timing),
        caption: "Speed over Dop853 at the loosest tolerance that is as accurate, and the once-a-process derivation of the series.",
        columns: vec![
            ("Theory", ""),
            ("End state", ""),
            ("Ephemeris", ""),
            ("Batch", ""),
            ("Derivation", ""),
        ],
        rows: study.case.models.iter().map(|model| row(model.name(), cells(model.name()))).collect(),
    }
}

/// A ratio of speeds to two digits or more, marked if Dop853 was the less accurate.
fn ratio(speedup: &Speedup) -> String {
    let digits = if speedup.ratio < 10.0 {
        plain::significant(speedup.ratio, 2)
    } else {
        format!("{:.0}", speedup.ratio)
    };
    format!("{}{digits}×", if speedup.as_accurate { "" } else { "* " })
}

/// What a table shows of an error: a mark, a number, and how many of its digits.
///
/// A resolved error keeps the digits that are above its floor, three at most. Another becomes its
/// bound, rounded up so that it stays one.
fn shown(error: Measured) -> (&'static str, f64, usize) {
    if error.resolved {
        return ("", error.value, (1.0 + (error.value.abs() / error.floor).log10()).min(3.0) as usize);
    }
    let unit = 10_f64.powf(error.bound().log10().floor() - 1.0);
    ("< ", if unit > 0.0 { (error.bound() / unit).ceil() * unit } else { 0.0 }, 2)
}

/// The digits of `value` to `count` places, with a point after the first, and its power of ten.
fn scientific(value: f64, count: usize) -> (String, i32) {
    let text = format!("{value:.*e}", count - 1);
    text.split_once('e')
        .map_or((text.clone(), 0), |(digits, exponent)| (digits.to_owned(), exponent.parse().unwrap_or(0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_never_zero_and_is_marked_where_dop853_falls_short() {
        let text = |(ratio, as_accurate)| {
            super::ratio(&Speedup {
                theory: String::new(),
                task: Task::Batch,
                ratio,
                tolerance: 1e-15,
                as_accurate,
            })
        };
        let texts = [(0.0312, true), (0.49, true), (1.44, true), (9.97, true), (123.4, false)].map(text);
        assert_eq!(texts, ["0.031×", "0.49×", "1.4×", "10×", "* 123×"]);
    }
}
