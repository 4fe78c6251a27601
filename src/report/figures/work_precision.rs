//! Error against the time that it costs.

use super::theory_style::curve_style;
use super::{Figure, FigureData};
use crate::case::Case;
use crate::comparison::{Measurement, Study, Task, Timing};
use crate::report::Topic;
use crate::report::plot::{
    Axis, DataPoint, FLOOR_SHADE, INK, LegendEntry, MarkerFace, PlotPanel, Sheet, Style, Swatch, Tiles,
    canvas_with_legend,
};
use crate::sequence::min_max;

const DOP853_STYLE: Style = Style::solid(INK, 0.9);

const CAPTION: &str = "Position error against run time on one thread, for each theory and for Dop853 at tolerances from 10⁻³ to 10⁻¹⁵. The reference is integrated by the Taylor method. A hollow marker is an upper bound.";

/// The figure `timing-work-precision`, with a panel for each task. The panels share the scale of errors, but not that of time.
pub(in crate::report) fn figure(study: &Study, timing: &Timing, sheet: Sheet) -> Figure {
    let case = study.case();
    let mut canvas = canvas_with_legend(sheet, &legend(case));
    let tiles = task_tiles(sheet, canvas.legend_bottom);
    let heights = timing.rows.iter().flat_map(|row| [row.error.value_or_bound(), 0.3 * row.error.floor]);
    let error_axis = Axis::decades("Position error (m)", heights, tiles.most_y_labels());

    for (index, task) in Task::ALL.into_iter().enumerate() {
        let rows: Vec<_> = timing.rows.iter().filter(|row| row.task == task).collect();
        tiles.write_title(&mut canvas, index, &task_title(case, task));
        let y = if tiles.is_leftmost(index) { error_axis.clone() } else { error_axis.without_text() };
        let panel = PlotPanel::new(&mut canvas, tiles.frame(index), run_time_axis(&rows), y);
        draw_task(panel, case, &rows);
    }
    Figure::new("timing-work-precision", Topic::default(), CAPTION, FigureData::InFile("timing.csv"), canvas)
}

fn legend(case: &Case) -> Vec<LegendEntry> {
    let mut entries = Vec::new();
    for name in case.closed_forms().map(|model| model.name()) {
        let swatch = Swatch::Marker(curve_style(case, name), MarkerFace::Filled);
        entries.push(LegendEntry::new(swatch, case.label(name)));
    }
    entries.push(LegendEntry::new(Swatch::MarkedLine(DOP853_STYLE), "Dop853"));
    entries.push(LegendEntry::floor());
    entries
}

/// The tasks stand side by side, or on a narrow sheet one above the other, with room for each one's axis of time.
fn task_tiles(sheet: Sheet, top: f64) -> Tiles {
    let tiles = Tiles::stacked(sheet, top, Task::ALL.len()).titled();
    if sheet.is_narrow() {
        Tiles { columns: 1, panel_height: 150.0, column_gap: 0.0, row_gap: 62.0, ..tiles }
    } else {
        Tiles { columns: tiles.count, panel_height: 300.0, column_gap: 28.0, row_gap: 0.0, ..tiles }
    }
}

fn task_title(case: &Case, task: Task) -> String {
    match task {
        Task::EndState => "End state".into(),
        Task::Ephemeris => "Ephemeris, 1000 samples".into(),
        Task::Batch => format!("Batch, for one {}", case.kind().noun()),
    }
}

fn microseconds(row: &Measurement) -> f64 {
    1e6 * row.seconds
}

fn point(row: &Measurement) -> DataPoint {
    (microseconds(row), row.error.value_or_bound())
}

fn is_dop853(row: &Measurement) -> bool {
    row.tolerance.is_some()
}

/// An axis around the times of the `rows`. It is wide enough for labels on whole decades, which stay clear of the next panel's.
fn run_time_axis(rows: &[&Measurement]) -> Axis {
    let (fastest, slowest) = min_max(rows.iter().copied().map(microseconds));
    let margin = (450.0 * fastest / slowest).sqrt().max(2.0);
    Axis::log("Time (µs)", (fastest / margin, slowest * margin))
}

/// Draws the `rows` of one task: a line for Dop853, and a marker for each theory.
fn draw_task(mut panel: PlotPanel, case: &Case, rows: &[&Measurement]) {
    panel.grid();
    if let Some(row) = rows.first() {
        panel.fill_below(row.error.floor, FLOOR_SHADE);
    }
    let dop853: Vec<_> = rows.iter().copied().filter(|row| is_dop853(row)).map(point).collect();
    panel.line(&dop853, DOP853_STYLE);
    for row in rows {
        let face = MarkerFace::filled_if(row.error.resolved);
        if is_dop853(row) {
            panel.marker(point(row), 1.6, DOP853_STYLE, face);
        } else {
            panel.marker(point(row), 3.8, curve_style(case, &row.method), face);
        }
    }
    panel.finish();
}
