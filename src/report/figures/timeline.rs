//! Panels of a size against time, on a log axis.

use super::Drawn;
use super::panels::Panels;
use crate::case::DAY_S;
use crate::comparison::Study;
use crate::comparison::nominal::Outline;
use crate::report::particulars;
use crate::report::plot::{
    Anchor, Axis, Canvas, FLOOR, Fill, GUIDE, Panel, Sheet, Style, Swatch, Tiles, floor_entry, legend,
    text_width,
};
use crate::sequence::min_max;

/// Up to this many samples are drawn as markers alone. A line between them could be decades from the true error.
const SPARSE: usize = 5;

/// A theory's name with its points (t, size).
pub(super) type Curve<'a> = (&'a str, Vec<(f64, f64)>);

const RIVALS_FLOOR: Style = Style { dash: &[3.0, 3.0], ..GUIDE };

/// The levels under which a panel's curves show an integration's error.
#[derive(Clone, Copy)]
pub(super) struct Floors {
    pub reference: f64,
    /// The highest floor of any integrated rival in the panel. It is no floor for the other curves.
    pub rivals: Option<f64>,
}

pub(super) struct Timeline<'a> {
    pub panels: Panels<'a>,
    pub sheet: Sheet,
    /// The first and the last time, in seconds.
    range: (f64, f64),
    /// The seconds in the axis's unit, and its name.
    unit: (f64, &'static str),
    landmark: Option<(&'static str, f64)>,
    /// For a second scale, in revolutions, under the first.
    period: Option<f64>,
    /// Whether the legend says that the lines are envelopes.
    has_envelopes: bool,
}

/// Whether a curve is drawn as markers alone.
fn is_sparse(points: &[(f64, f64)]) -> bool {
    points.len() <= SPARSE
        || (points.iter().skip(1).step_by(2).all(|point| point.1.is_nan())
            && points.iter().any(|point| point.1 > 0.0))
}

impl<'a> Timeline<'a> {
    pub fn new(study: &Study, panels: Panels<'a>, sheet: Sheet) -> Self {
        let (first, last) = min_max(study.models().flat_map(|model| model.times));
        let period = study.summary().reference.period_s;
        // Each unit in seconds, its name, and how many of it the span must hold for it to be used.
        let days = if period.is_some() { (DAY_S, "days", 1.0) } else { (DAY_S, "d", 5.0) };
        let units = [days, (3600.0, "h", 3.0), (60.0, "min", 10.0)];
        let fitting = units.into_iter().find(|(unit, _, least)| last - first >= unit * least);
        let (unit, name, _) = fitting.unwrap_or((1.0, "s", 0.0));
        let has_envelopes =
            study.summary().theories.iter().any(|theory| matches!(theory.outline, Outline::Envelope(_)));
        let landmark = particulars(study).landmark.map(|(name, t)| (name, t / unit));
        Self { panels, sheet, range: (first, last), unit: (unit, name), landmark, period, has_envelopes }
    }

    /// A canvas with the legend of `curves`, and the height at which its panels can start.
    pub fn canvas(&self, curves: &[Curve], floors: Option<Floors>) -> (Canvas, f64) {
        let entries = curves.iter().map(|(name, points)| {
            let style = self.panels.style(name);
            let swatch = match is_sparse(points) {
                true => Swatch::Marker(style, true),
                false => Swatch::of_curve(style, points.len()),
            };
            (swatch, *name)
        });
        let mut entries = self.panels.legend(entries);
        entries.extend(floors.map(|_| floor_entry()));
        let rivals = floors.and_then(|floors| floors.rivals);
        entries.extend(rivals.map(|_| (Swatch::Line(RIVALS_FLOOR), "integrated rivals’ floor".into())));
        entries.extend(self.landmark.map(|(name, _)| (Swatch::Line(GUIDE), name.into())));
        entries.extend(self.has_envelopes.then(|| (Swatch::None, "Lines are envelopes".into())));
        legend(self.sheet, &entries)
    }

    /// The scale of time for a panel of this `width`, and that of revolutions if there is a period.
    fn scales(&self, width: f64) -> (Axis, Option<Axis>) {
        let ((first, last), (unit, name), most_ticks) =
            (self.range, self.unit, (width / 45.0).clamp(3.0, 8.0));
        let steps: &[f64] = if name == "h" { &[3.0, 6.0, 12.0, 24.0] } else { &[] };
        let axis = Axis::stepped(
            &format!("Time from the epoch ({name})"),
            (first / unit, last / unit),
            most_ticks,
            steps,
        );
        let revolutions = self.period.map(|period| {
            Axis::linear("Revolutions", (axis.min * unit / period, axis.max * unit / period), most_ticks)
        });
        (axis.or_short(format!("Time ({name})")), revolutions)
    }

    /// The panel that has this `index` among the `tiles`. Only the lowest of a column has the text of the time axis.
    pub fn panel(
        &self,
        canvas: &mut Canvas,
        (tiles, index): (&Tiles, usize),
        y: Axis,
        curves: &[&Curve],
        floors: Option<Floors>,
    ) {
        let (frame, lowest) = (tiles.frame(index), tiles.is_lowest(index));
        let (x, revolutions) = self.scales(frame.right - frame.left);
        let mut panel = Panel::new(canvas, frame, tiles.scale_under(index, &x), y);
        panel.grid();
        let (bottom, top) = (panel.y.min, panel.y.max);
        if let Some(Floors { reference, rivals }) = floors {
            panel.rectangle((x.min, bottom), (x.max, reference), Fill::Solid(FLOOR));
            if let Some(floor) = rivals {
                panel.line(&[(x.min, floor), (x.max, floor)], RIVALS_FLOOR);
            }
        }
        if let Some((_, t)) = self.landmark {
            panel.line(&[(t, bottom), (t, top)], GUIDE);
        }
        for (name, points) in curves {
            let style = self.panels.style(name);
            let points: Vec<_> = points.iter().map(|(t, size)| (t / self.unit.0, *size)).collect();
            let radius = if points.len() <= 12 * SPARSE { 3.4 } else { 1.6 };
            match is_sparse(&points) {
                true => points.iter().for_each(|point| panel.marker(*point, radius, style, true)),
                false => panel.curve(&points, style),
            }
        }
        // A log axis cannot show a zero, and an empty panel would look like a fault.
        if !curves.is_empty() && !peaks(curves).any(|peak| peak > 0.0) {
            let words = Some("Exactly zero throughout")
                .filter(|words| text_width(words) < frame.right - frame.left - 20.0);
            panel.canvas.text(words.unwrap_or("Zero"), (frame.right - 10.0, frame.top + 16.0), Anchor::End);
        }
        if let Some(revolutions) = revolutions.as_ref().filter(|_| lowest) {
            panel.second_scale(revolutions);
        }
        panel.finish();
    }
}

/// The `curves` of a `quantity`, for the figure's data.
pub(super) fn drawn(quantity: &'static str, curves: &[Curve]) -> Vec<Drawn> {
    curves
        .iter()
        .map(|(name, points)| Drawn { quantity, theory: (*name).to_owned(), points: points.clone() })
        .collect()
}

/// The highest value of each curve.
pub(super) fn peaks(curves: &[&Curve]) -> impl Iterator<Item = f64> {
    curves.iter().map(|(_, points)| min_max(points.iter().map(|(_, size)| size)).1)
}
