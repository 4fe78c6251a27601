//! Panels of a size against time, on a log axis.

use plotters::style::RGBColor;

use super::curve_panels::{CurvePanels, TheoryCurve};
use super::{CurveData, FigureData};
use crate::case::DAY_S;
use crate::comparison::Study;
use crate::comparison::nominal::Outline;
use crate::report::plot::{
    Anchor, Axis, Canvas, DataPoint, FLOOR_SHADE, Fill, GUIDE, LegendEntry, MarkerFace, PlotPanel, Sheet,
    Style, Swatch, Tiles, canvas_with_legend, text_width,
};
use crate::report::{Landmark, kind_specific_content};
use crate::sequence::min_max;

/// Up to this many samples are drawn as markers alone. A line between them could be decades from the true error.
const MOST_SPARSE_POINTS: usize = 5;
/// Where markers alone are more than this, they are drawn smaller.
const MOST_LARGE_MARKERS: usize = 60;

/// The shade of the samples that a theory is fitted to. In grey it is far paler than the floor's.
const WINDOW_SHADE: Fill = Fill::Solid(RGBColor(0xff, 0xf4, 0xd0));
const WINDOW_EDGE: Style = Style::solid(RGBColor(0xc8, 0xb0, 0x60), 0.7);

const RIVALS_FLOOR: Style = Style { dash: &[3.0, 3.0], ..GUIDE };

/// A theory's points (t, size), with t in seconds. The curve breaks at a size that is NaN.
pub(super) type TimeCurve<'a> = TheoryCurve<'a, DataPoint>;

impl TimeCurve<'_> {
    /// The highest value.
    pub fn peak(&self) -> f64 {
        let (_, highest) = min_max(self.points.iter().map(|(_, size)| size));
        highest
    }

    /// Whether the curve is drawn as markers alone: it has few points, or breaks after each.
    fn is_sparse(&self) -> bool {
        let sizes = || self.points.iter().map(|&(_, size)| size);
        let breaks_after_each = sizes().skip(1).step_by(2).all(f64::is_nan);
        self.points.len() <= MOST_SPARSE_POINTS || (breaks_after_each && sizes().any(|size| size > 0.0))
    }
}

/// One size against time, with a curve for each theory.
pub(super) struct PlottedQuantity<'a> {
    /// What the figure's data call it, with the unit at the end.
    pub key: &'static str,
    /// The label of the vertical axis.
    pub label: String,
    pub curves: Vec<TimeCurve<'a>>,
}

impl<'a> PlottedQuantity<'a> {
    pub fn new(key: &'static str, label: &str, curves: Vec<TimeCurve<'a>>) -> Self {
        Self { key, label: label.to_owned(), curves }
    }

    /// Every curve, as a panel takes them.
    pub fn all_curves(&self) -> Vec<&TimeCurve<'a>> {
        self.curves.iter().collect()
    }

    /// The highest value of each curve.
    pub fn peaks(&self) -> impl Iterator<Item = f64> {
        self.curves.iter().map(TimeCurve::peak)
    }
}

/// The points of all the `quantities`, for the figure's CSV file.
pub(super) fn figure_data(quantities: &[PlottedQuantity]) -> FigureData {
    let mut data = Vec::new();
    for quantity in quantities {
        for TheoryCurve { theory, points } in &quantity.curves {
            data.push(CurveData {
                quantity: quantity.key,
                theory: (*theory).to_owned(),
                points: points.clone(),
            });
        }
    }
    FigureData::Curves(data)
}

/// A log axis from two decades below the lowest of the `peaks` to the highest. It may end above the floor.
pub(super) fn axis_around_peaks(label: &str, peaks: impl Iterator<Item = f64>, most_labels: i32) -> Axis {
    let (lowest, highest) = min_max(peaks.filter(|peak| *peak > 0.0));
    Axis::decades(label, [0.01 * lowest, highest], most_labels)
}

/// The levels under which a panel's curves show an integration's error.
#[derive(Clone, Copy)]
pub(super) struct PanelFloors {
    pub reference: f64,
    /// The highest floor of any integrated rival in the panel. It is no floor for the other curves.
    pub rivals: Option<f64>,
}

/// The unit of a time axis.
#[derive(Clone, Copy)]
struct AxisTimeUnit {
    name: &'static str,
    seconds: f64,
    /// The steps between ticks that suit it better than round numbers.
    natural_steps: &'static [f64],
}

impl AxisTimeUnit {
    /// The largest unit of which the span holds enough. An orbit with a period is counted in days sooner.
    fn for_span(span_s: f64, period_s: Option<f64>) -> Self {
        let unit = |name, seconds| Self { name, seconds, natural_steps: &[] };
        if period_s.is_some() && span_s >= DAY_S {
            unit("days", DAY_S)
        } else if span_s >= 5.0 * DAY_S {
            unit("d", DAY_S)
        } else if span_s >= 3.0 * 3600.0 {
            Self { natural_steps: &[3.0, 6.0, 12.0, 24.0], ..unit("h", 3600.0) }
        } else if span_s >= 10.0 * 60.0 {
            unit("min", 60.0)
        } else {
            unit("s", 1.0)
        }
    }
}

/// What the panels against time of one figure share: their time axis, its marks, and their legend.
pub(super) struct Timeline<'a> {
    pub panels: CurvePanels<'a>,
    pub sheet: Sheet,
    earliest_s: f64,
    latest_s: f64,
    unit: AxisTimeUnit,
    landmark: Option<Landmark>,
    /// The earliest and the latest fitted sample, if the panels have fitted curves and the fit leaves a prediction.
    fit_window_s: Option<(f64, f64)>,
    /// For a second axis, in revolutions, under the first.
    period_s: Option<f64>,
    /// Whether the legend says that the lines are envelopes.
    has_envelopes: bool,
}

impl<'a> Timeline<'a> {
    pub fn new(study: &Study, panels: CurvePanels<'a>, sheet: Sheet) -> Self {
        let summary = study.summary();
        let (earliest_s, latest_s) = min_max(study.models().flat_map(|model| model.times));
        let period_s = summary.reference.period_s;
        let mut fitted = summary.theories.iter().filter(|theory| panels.is_fitted(&theory.name));
        let fit_window_s = fitted.find_map(|theory| {
            let fit = theory.fit.filter(|fit| fit.predicted.is_some())?;
            Some((fit.earliest_s, fit.latest_s))
        });
        Self {
            fit_window_s,
            panels,
            sheet,
            earliest_s,
            latest_s,
            unit: AxisTimeUnit::for_span(latest_s - earliest_s, period_s),
            landmark: kind_specific_content(study).landmark,
            period_s,
            has_envelopes: summary
                .theories
                .iter()
                .any(|theory| matches!(theory.outline, Outline::Envelope(_))),
        }
    }

    /// A new canvas with the legend of the `curves`, the `floors` and the landmark.
    pub fn new_canvas(&self, curves: &[TimeCurve], floors: Option<PanelFloors>) -> Canvas {
        let swatch_for = |curve: &TimeCurve, style| {
            if curve.is_sparse() {
                Swatch::Marker(style, MarkerFace::Filled)
            } else {
                Swatch::of_curve(style, curve.points.len())
            }
        };
        let mut entries = self.panels.legend(curves, swatch_for, |_| String::new());
        if self.fit_window_s.is_some() {
            entries.push(LegendEntry::new(Swatch::Patch(WINDOW_SHADE), "fitted; the rest is a prediction"));
        }
        if let Some(floors) = floors {
            let mut band = LegendEntry::floor();
            if curves.iter().any(|curve| self.panels.is_fitted(curve.theory)) {
                band.text += ", or a fit’s";
            }
            entries.push(band);
            if floors.rivals.is_some() {
                entries.push(LegendEntry::new(Swatch::Line(RIVALS_FLOOR), "integrated rivals’ floor"));
            }
        }
        if let Some(landmark) = self.landmark {
            entries.push(LegendEntry::new(Swatch::Line(GUIDE), landmark.name));
        }
        if self.has_envelopes {
            entries.push(LegendEntry::new(Swatch::None, "Lines are envelopes"));
        }
        canvas_with_legend(self.sheet, &entries)
    }

    /// Draws the panel that has this `index` among the `tiles`. Only the lowest of a column has the text of the time axis.
    pub fn draw_panel(
        &self,
        canvas: &mut Canvas,
        tiles: &Tiles,
        index: usize,
        y: Axis,
        curves: &[&TimeCurve],
        floors: Option<PanelFloors>,
    ) {
        let frame = tiles.frame(index);
        let most_steps = (frame.width() / 45.0).clamp(3.0, 8.0);
        let time = self.time_axis(most_steps);
        let mut panel = PlotPanel::new(canvas, frame, tiles.x_axis_for(index, &time), y);
        if curves.iter().any(|curve| self.panels.is_fitted(curve.theory)) {
            self.mark_fit_window(&mut panel);
        }
        panel.grid();

        if let Some(floors) = floors {
            panel.fill_below(floors.reference, FLOOR_SHADE);
            if let Some(floor) = floors.rivals {
                panel.level_line(floor, RIVALS_FLOOR);
            }
        }
        if let Some(landmark) = self.landmark {
            let t = landmark.t_s / self.unit.seconds;
            panel.line(&[(t, panel.y.min), (t, panel.y.max)], GUIDE);
        }

        for curve in curves {
            self.draw_curve(&mut panel, curve);
        }
        if !curves.is_empty() && !curves.iter().any(|curve| curve.peak() > 0.0) {
            write_that_all_is_zero(&mut panel);
        }

        if let Some(period_s) = self.period_s
            && tiles.is_lowest(index)
        {
            let in_revolutions = |t: f64| t * self.unit.seconds / period_s;
            let range = (in_revolutions(time.min), in_revolutions(time.max));
            panel.second_x_axis(&Axis::linear("Revolutions", range, most_steps));
        }
        panel.finish();
    }

    /// Shades the times of the fitted samples, if there are others.
    fn mark_fit_window(&self, panel: &mut PlotPanel) {
        let Some((earliest_s, latest_s)) = self.fit_window_s else { return };
        let lower_left = (earliest_s / self.unit.seconds, panel.y.min);
        let upper_right = (latest_s / self.unit.seconds, panel.y.max);
        panel.rectangle(lower_left, upper_right, WINDOW_SHADE);
        // The outline keeps a short window in sight.
        let corners = [lower_left, upper_right].map(|corner| panel.pixel(corner));
        panel.canvas.outline(corners[0], corners[1], WINDOW_EDGE);
    }

    fn time_axis(&self, most_steps: f64) -> Axis {
        let AxisTimeUnit { name, seconds, natural_steps } = self.unit;
        let range = (self.earliest_s / seconds, self.latest_s / seconds);
        Axis::stepped(&format!("Time from the epoch ({name})"), range, most_steps, natural_steps)
            .with_short_label(format!("Time ({name})"))
    }

    fn draw_curve(&self, panel: &mut PlotPanel, curve: &TimeCurve) {
        let style = self.panels.style(curve.theory);
        let points: Vec<_> =
            curve.points.iter().map(|&(t_s, size)| (t_s / self.unit.seconds, size)).collect();
        if curve.is_sparse() {
            let radius = if points.len() <= MOST_LARGE_MARKERS { 3.4 } else { 1.6 };
            for point in points {
                panel.marker(point, radius, style, MarkerFace::Filled);
            }
        } else {
            panel.curve(&points, style);
        }
    }
}

/// Says why a `panel` is empty. A log axis cannot show a zero, and an empty panel would look like a fault.
fn write_that_all_is_zero(panel: &mut PlotPanel) {
    let frame = panel.frame;
    let long_text = "Exactly zero throughout";
    let text = if text_width(long_text) < frame.width() - 20.0 { long_text } else { "Zero" };
    panel.canvas.text(text, (frame.right - 10.0, frame.top + 16.0), Anchor::SpanEnd);
}
