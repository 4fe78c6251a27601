//! A sweep over one axis: error curves, and the observed order if that axis is J2.

use std::collections::BTreeSet;

use super::bins::{Bin, BinnedAxis, SHARED_BINS_NOTE, failure_among, worst_cell};
use super::{AreaKey, SWEEP_DATA, error_label, status_hatching};
use crate::case::Case;
use crate::comparison::sweep::Status;
use crate::comparison::{Measured, SweepResults};
use crate::report::Topic;
use crate::report::figures::Figure;
use crate::report::figures::curve_panels::{CurvePanels, TheoryCurve, on_scale_of};
use crate::report::plot::{
    Axis, FLOOR_SHADE, LegendEntry, MarkerFace, PlotPanel, Sheet, Style, Swatch, canvas_with_legend,
};
use crate::report::wording::remarks;
use crate::sequence::min_max;
use crate::text::capitalised;

/// The figures `observed-order`, if there are slopes, and `sweep-error`.
pub(super) fn figures(case: &Case, results: SweepResults, sheet: Sheet) -> Vec<Figure> {
    let plotter = SweepPlotter::new(case, results, sheet);
    let mut figures = Vec::from_iter(plotter.observed_order_figure());
    figures.push(plotter.error_figure());

    let with_shared_notes = |figure: Figure| {
        figure
            .with_notes(plotter.panels.note())
            .with_notes(remarks::integrated_rivals(case))
            .naming_starts(case, &case.swept_lineup())
    };
    figures.into_iter().map(with_shared_notes).collect()
}

/// What one theory shows in one bin: the result of its worst cell.
struct BinResult {
    /// The value of the swept key.
    x: f64,
    status: Status,
    error: Option<Measured>,
    /// Why some cell of the bin has no result, if one has none.
    failure: Option<Status>,
}

impl BinResult {
    fn new(results: SweepResults, theory: usize, bin: &Bin) -> Self {
        let grid = results.grid;
        let cells = || bin.members.iter().copied();
        let cell = worst_cell(grid, theory, cells()).unwrap_or(bin.members[0]);
        Self {
            x: results.sweep.axes[0].values[cell],
            status: grid.status(cell, theory),
            error: grid.error(cell, theory),
            failure: failure_among(grid, theory, cells()),
        }
    }

    /// The error, or its upper bound if it is not resolved. NaN if there is neither.
    fn height(&self) -> f64 {
        self.error.map_or(f64::NAN, |error| error.value_or_bound())
    }

    fn is_upper_bound(&self) -> bool {
        self.status == Status::BelowFloor
    }

    /// Whether a plot with two log axes can show it.
    fn suits_log_axes(&self) -> bool {
        self.x != 0.0 && self.error.is_some()
    }
}

/// A theory's result in each bin.
type SweepCurve<'a> = TheoryCurve<'a, BinResult>;

/// What the two figures of a sweep over one axis share.
struct SweepPlotter<'a> {
    results: SweepResults<'a>,
    sheet: Sheet,
    swept: BinnedAxis,
    curves: Vec<SweepCurve<'a>>,
    panels: CurvePanels<'a>,
}

impl<'a> SweepPlotter<'a> {
    fn new(case: &'a Case, results: SweepResults<'a>, sheet: Sheet) -> Self {
        let swept = BinnedAxis::new(&results.sweep.axes[0]);
        let lineup = case.swept_lineup();
        let mut curves = Vec::new();
        for (index, theory) in lineup.names().enumerate() {
            let points = swept.bins.iter().map(|bin| BinResult::new(results, index, bin)).collect();
            curves.push(SweepCurve { theory, points });
        }
        Self { results, sheet, swept, curves, panels: CurvePanels::new(case, lineup) }
    }

    /// The result of every theory in every bin.
    fn points(&self) -> impl Iterator<Item = &BinResult> {
        self.curves.iter().flat_map(|curve| &curve.points)
    }

    /// The figure `sweep-error`.
    fn error_figure(&self) -> Figure {
        let metric = self.results.sweep.metric();
        let floors: Vec<_> = self.swept.bins.iter().map(|bin| self.highest_floor(bin)).collect();

        let mut canvas = canvas_with_legend(self.sheet, &self.error_legend());
        let tiles = self.panels.tiles(self.sheet, canvas.legend_bottom);
        let groups = self.panels.group(&self.curves);
        for (index, group) in groups.iter().enumerate() {
            let points = on_scale_of(group, &groups).flat_map(|curve| &curve.points);
            let mut heights: Vec<_> = points.map(BinResult::height).collect();
            // A single panel reaches below the floor. The scale of one among several may end above it.
            if !self.panels.is_split() {
                heights.extend(floors.iter().map(|floor| 0.3 * floor));
            }
            let y = Axis::decades(&error_label(metric), heights, tiles.most_y_labels());
            let y = self.panels.write_headings(&mut canvas, &tiles, index, &group.title, y);

            let mut panel =
                PlotPanel::new(&mut canvas, tiles.frame(index), tiles.x_axis_for(index, &self.swept.axis), y);
            panel.grid();
            self.shade_bins(&mut panel, &floors, &group.curves);
            for curve in &group.curves {
                draw_error_curve(&mut panel, &curve.points, self.panels.style(curve.theory));
            }
            panel.finish();
        }

        let caption = format!(
            "{} across the sweep. A hollow marker is an upper bound: the error is within three times its floor. A hatched band has a theory, or all, without a result.",
            capitalised(metric.noun())
        );
        let has_error = self.points().any(|point| point.error.is_some());
        Figure::new("sweep-error", Topic::Sweep, caption, SWEEP_DATA, canvas)
            .with_notes(self.swept.has_shared_bins().then_some(SHARED_BINS_NOTE))
            .empty_if(!has_error, "no cell has an error")
    }

    /// The highest floor in the cells of a `bin`.
    fn highest_floor(&self, bin: &Bin) -> f64 {
        let (_, highest) =
            min_max(bin.members.iter().filter_map(|&cell| self.results.grid.metric_errors().floor(cell)));
        highest
    }

    fn error_legend(&self) -> Vec<LegendEntry> {
        let mut entries = self.panels.legend(
            &self.curves,
            |curve, style| Swatch::of_curve(style, curve.points.len()),
            |_| String::new(),
        );
        entries.push(LegendEntry::floor());

        let mut statuses: BTreeSet<_> = self.points().map(|point| point.status).collect();
        statuses.extend(self.points().filter_map(|point| point.failure));
        entries.extend(statuses.into_iter().filter_map(|status| match status {
            Status::BelowFloor => Some(LegendEntry::hollow_marker("upper bound")),
            other => status_hatching(other).map(AreaKey::into_legend_entry),
        }));
        entries
    }

    /// Shades each bin up to its floor, and hatches it if one of the `curves` lacks a result there.
    fn shade_bins(&self, panel: &mut PlotPanel, floors: &[f64], curves: &[&SweepCurve]) {
        let bottom = panel.y.min;
        let top = panel.y.max;
        for (index, (bin, &floor)) in self.swept.bins.iter().zip(floors).enumerate() {
            if floor > bottom {
                panel.rectangle((bin.from, bottom), (bin.to, floor), FLOOR_SHADE);
            }
            let failure = curves.iter().filter_map(|curve| curve.points[index].failure).max();
            if let Some(hatching) = failure.and_then(status_hatching) {
                panel.rectangle((bin.from, bottom), (bin.to, top), hatching.fill);
            }
        }
    }

    /// The figure `observed-order`, if a slope was fitted to any theory's errors.
    fn observed_order_figure(&self) -> Option<Figure> {
        let SweepResults { sweep, summary, .. } = self.results;
        let order_lines = summary.order_lines.as_ref().filter(|order_lines| order_lines.count() > 0)?;
        let x = self.log_j2_axis();

        let mut canvas = canvas_with_legend(self.sheet, &self.observed_order_legend());
        let tiles = self.panels.tiles(self.sheet, canvas.legend_bottom);
        let groups = self.panels.group(&self.curves);
        for (index, group) in groups.iter().enumerate() {
            let points = on_scale_of(group, &groups).flat_map(|curve| &curve.points);
            let heights = points.filter(|point| point.suits_log_axes()).map(BinResult::height);
            let y = Axis::decades(&error_label(sweep.metric()), heights, tiles.most_y_labels());
            let mut title = group.title.clone();
            if self.panels.is_by_order() {
                title += &format!(": {}", self.slopes_phrase(&group.curves));
            }
            let y = self.panels.write_headings(&mut canvas, &tiles, index, &title, y);

            let mut panel = PlotPanel::new(&mut canvas, tiles.frame(index), tiles.x_axis_for(index, &x), y);
            panel.grid();
            for curve in &group.curves {
                let style = self.panels.style(curve.theory);
                if let Some(line) = order_lines.get(curve.theory) {
                    let fitted_error = |j2: f64| (line.intercept + line.slope * j2.ln()).exp();
                    let (from, to) = fitted_range(&curve.points);
                    panel.line(&[(from, fitted_error(from)), (to, fitted_error(to))], style);
                }
                for point in &curve.points {
                    let face = MarkerFace::filled_if(point.status == Status::Ok);
                    panel.marker((point.x.abs(), point.height()), 2.8, style, face);
                }
            }
            panel.finish();
        }

        let caption = "Observed order: each line is a least-squares fit to the filled markers. A hollow marker is not resolved by the reference, or is within the theory’s rounding, and is left out.";
        Some(
            Figure::new("observed-order", Topic::Sweep, caption, SWEEP_DATA, canvas)
                .with_notes([remarks::SLOPE]),
        )
    }

    /// A log axis of the size of J2, or of its scale.
    fn log_j2_axis(&self) -> Axis {
        let values = || self.points().filter(|point| point.suits_log_axes()).map(|point| point.x);
        let (least, most) = min_max(values().map(f64::abs));
        let label = self.results.sweep.axes[0].key.label;
        let label = if values().any(|x| x < 0.0) { format!("|{label}|") } else { label.to_owned() };
        Axis::log(&label, (least / 1.2, most * 1.2))
    }

    fn observed_order_legend(&self) -> Vec<LegendEntry> {
        // The slopes stand in the legend or, if that names families, in the panels' titles.
        let slope_of = |curve: &SweepCurve| format!(": {}", self.slopes_phrase(&[curve]));
        let mut entries = self.panels.legend(&self.curves, |_, style| Swatch::MarkedLine(style), slope_of);
        if self.points().any(|point| point.suits_log_axes() && point.status != Status::Ok) {
            entries.push(LegendEntry::hollow_marker("left out"));
        }
        entries
    }

    /// The slopes of the `curves`, as "slope 2.00" or "slopes 1.98 to 2.01".
    fn slopes_phrase(&self, curves: &[&SweepCurve]) -> String {
        let order_lines = self.results.summary.order_lines.as_ref();
        let (least, most) =
            min_max(curves.iter().filter_map(|curve| Some(order_lines?.get(curve.theory)?.slope)));
        if least > most {
            return "no slope".into();
        }
        let least = format!("{least:.2}");
        let most = format!("{most:.2}");
        if least == most { format!("slope {least}") } else { format!("slopes {least} to {most}") }
    }
}

/// Draws a line through the resolved errors, and a hollow marker at each upper bound.
fn draw_error_curve(panel: &mut PlotPanel, points: &[BinResult], style: Style) {
    let line_height = |point: &BinResult| if point.is_upper_bound() { f64::NAN } else { point.height() };
    let line: Vec<_> = points.iter().map(|point| (point.x, line_height(point))).collect();
    panel.curve(&line, style);
    for point in points.iter().filter(|point| point.is_upper_bound()) {
        panel.marker((point.x, point.height()), 2.6, style, MarkerFace::Hollow);
    }
}

/// The least and the greatest size of J2 among the `points` that a slope is fitted to.
fn fitted_range(points: &[BinResult]) -> (f64, f64) {
    let fitted = points.iter().filter(|point| point.status == Status::Ok && point.x != 0.0);
    min_max(fitted.map(|point| point.x.abs()))
}
