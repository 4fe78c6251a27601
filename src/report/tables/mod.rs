//! The tables of a study, apart from how they are set.

pub(super) mod latex;
pub(super) mod plain;
mod remarks;

use crate::case::Figure;
use crate::comparison::metrics::MetricErrors;
use crate::comparison::timing::{Task, Timing};
use crate::comparison::{Measured, Study, TheorySummary};

pub(super) enum Cell {
    Text(String),
    Error(Measured),
    /// An error small enough to be the closed form's rounding.
    Rounding(Measured),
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
                has(|cell| matches!(cell, Cell::Rounding(_))),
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

/// A closed form's error, marked if it is within `rounding`.
fn marked(error: Option<Measured>, rounding: f64) -> Cell {
    error.filter(|error| error.resolved && error.value <= rounding).map_or(cell(error), Cell::Rounding)
}

fn row(name: &str, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Text(name.to_owned())].into_iter().chain(cells).collect()
}

pub(super) fn errors(study: &Study) -> Table {
    let summary = study.summary();
    let cells = |theory: &TheorySummary| {
        let is_closed_form = study.case.models.iter().any(|model| model.name() == theory.name);
        let rounding_m = if is_closed_form { summary.reference.closed_form_rounding_m } else { 0.0 };
        // Where the positions are down to rounding, so are the velocities.
        let all_rounding = theory.score.is_some_and(|score| score.max_position_error_m <= rounding_m);
        Figure::ALL.map(|figure| {
            let limit = match figure {
                Figure::Velocity if all_rounding => f64::INFINITY,
                Figure::Velocity => 0.0,
                _ => rounding_m,
            };
            marked(theory.score.and_then(|score| score.figure(figure)), limit)
        })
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

pub(super) fn metrics(study: &Study) -> [Table; 2] {
    let rows = |of: fn(MetricErrors) -> Vec<Option<Measured>>| {
        let cells =
            |theory: &TheorySummary| of(theory.flyby.clone().unwrap_or_default()).into_iter().map(cell);
        study.summary().theories.iter().map(|theory| row(&theory.name, cells(theory))).collect()
    };
    [
        Table {
            remarks: [remarks::own_flyby(study), remarks::own_times(study)].concat(),
            caption: "Errors in the closest approach (theory minus reference).",
            columns: vec![("Theory", ""), ("Time", "s"), ("Radius", "m")],
            rows: rows(|errors| vec![errors.closest_approach_time_s, errors.closest_approach_radius_m]),
        },
        Table {
            remarks: [remarks::own_flyby(study), remarks::own_times(study)].concat(),
            caption: "Errors in the outgoing asymptote of the hyperbola that osculates at the latest sample (theory minus reference).",
            columns: vec![("Theory", ""), ("Direction", "rad"), ("v∞", "m/s"), ("B·T", "m"), ("B·R", "m")],
            rows: rows(|errors| {
                vec![errors.asymptote_direction_rad, errors.v_infinity_m_s, errors.b_t_m, errors.b_r_m]
            }),
        },
    ]
}

pub(super) fn sweep(study: &Study) -> Option<Table> {
    let (sweep, summary) = study.case.sweep.as_ref().zip(study.summary().sweep.as_ref())?;
    let mut columns =
        vec![("Theory", ""), ("Median", "m"), ("95th percentile", "m"), ("Worst", "m"), ("Worst at", "")];
    columns.extend(summary.observed_order.as_ref().map(|_| ("Order", "")));
    let rows = summary.theories.0.iter().map(|(name, spread)| {
        let mut row = row(
            name,
            [spread.median_m, spread.p95_m, spread.worst_m]
                .map(|error| marked(error, summary.closed_form_rounding_m)),
        );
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
        let ratios = Task::ALL.map(|task| {
            speedup(task).map_or(Cell::Missing, |speedup| Cell::Text(format!("{:.0}×", speedup.ratio)))
        });
        ratios.into_iter().chain([Cell::Text(
            timing.derivation_s.get(name).map_or("none".into(), |seconds| plain::quantity(*seconds, "s")),
        )])
    };
    Table {
        remarks: Vec::new(),
        caption: "Speed over Dop853 at the loosest tolerance that is as accurate (or at its best), and the once-a-process derivation of the series.",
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
