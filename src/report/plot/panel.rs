//! A pair of axes, and drawing in their coordinates.

use plotters::style::RGBColor;

use super::axis::{Axis, Tick};
use super::canvas::{Anchor, Canvas, PixelPoint};
use super::clip::{BoxFractions, clip};
use super::font::text_width;
use super::sheet::{PanelBox, Tiles};
use super::style::{Fill, INK, MarkerFace, Style};

const AXIS_LINE: Style = Style::solid(INK, 0.8);
const GRID_LINE: Style = Style::solid(RGBColor(0xec, 0xec, 0xec), 0.6);

/// The least distance of an upright label from the edge of the figure.
const LABEL_MARGIN: f64 = 9.0;
/// The room under a horizontal axis, for its numbers and its label.
const ROOM_UNDER_AXIS: f64 = 44.0;
/// How far under a horizontal axis its label stands.
const LABEL_DROP: f64 = 33.0;

/// Curves with no more points than this show each of them.
pub(super) const FEW_POINTS: usize = 30;

/// A place (x, y) in the units of a panel's axes.
pub(in crate::report) type DataPoint = (f64, f64);

/// A box on a canvas, with two axes. [`finish`](Self::finish) draws those, after the data.
pub(in crate::report) struct PlotPanel<'a> {
    pub canvas: &'a mut Canvas,
    pub frame: PanelBox,
    pub x: Axis,
    pub y: Axis,
}

impl<'a> PlotPanel<'a> {
    /// Starts a panel, and lengthens the `canvas` to hold it.
    pub fn new(canvas: &'a mut Canvas, frame: PanelBox, x: Axis, y: Axis) -> Self {
        canvas.height = canvas.height.max(frame.bottom + ROOM_UNDER_AXIS);
        Self { canvas, frame, x, y }
    }

    /// Where a point lies along each axis, from the lower left corner.
    fn fractions(&self, (x, y): DataPoint) -> BoxFractions {
        (self.x.fraction(x), self.y.fraction(y))
    }

    fn pixel_at_fractions(&self, (u, v): BoxFractions) -> PixelPoint {
        let PanelBox { left, right, top, bottom } = self.frame;
        (left + u * (right - left), bottom + v * (top - bottom))
    }

    /// The pixel of a point, moved to the frame if it is outside.
    pub fn pixel(&self, point: DataPoint) -> PixelPoint {
        let (u, v) = self.fractions(point);
        self.pixel_at_fractions((u.clamp(0.0, 1.0), v.clamp(0.0, 1.0)))
    }

    /// Draws a faint level line at each major tick.
    pub fn grid(&mut self) {
        for tick in self.y.ticks.iter().filter(|tick| tick.is_major()) {
            let ends = [self.pixel((self.x.min, tick.value)), self.pixel((self.x.max, tick.value))];
            self.canvas.line(ends, GRID_LINE);
        }
    }

    /// Fills the rectangle between two opposite corners, as far as it is inside the frame.
    pub fn rectangle(&mut self, from: DataPoint, to: DataPoint, fill: Fill) {
        self.canvas.rectangle(self.pixel(from), self.pixel(to), fill);
    }

    /// Fills the panel's whole width, from its bottom up to the value `y`.
    pub fn fill_below(&mut self, y: f64, fill: Fill) {
        self.rectangle((self.x.min, self.y.min), (self.x.max, y), fill);
    }

    /// Draws a line across the panel's whole width, at the value `y`.
    pub fn level_line(&mut self, y: f64, style: Style) {
        self.line(&[(self.x.min, y), (self.x.max, y)], style);
    }

    /// Draws one of many rectangles that fill the panel, from its lower left corner on.
    ///
    /// A solid one reaches a little under those that follow, or a PDF viewer would show seams between them.
    pub fn map_cell(&mut self, from: DataPoint, to: DataPoint, fill: Fill) {
        let overlap = if matches!(fill, Fill::Solid(_)) { 0.8 } else { 0.0 };
        let (right, top) = self.pixel(to);
        let top_right = ((right + overlap).min(self.frame.right), (top - overlap).max(self.frame.top));
        self.canvas.rectangle(self.pixel(from), top_right, fill);
    }

    /// Draws a marker, if its `point` is inside the frame.
    pub fn marker(&mut self, point: DataPoint, radius: f64, style: Style, face: MarkerFace) {
        let (u, v) = self.fractions(point);
        let inside = -1e-9..=1.0 + 1e-9;
        if inside.contains(&u) && inside.contains(&v) {
            self.canvas.marker(self.pixel_at_fractions((u, v)), radius, style, face);
        }
    }

    /// Draws a line through `points`, cut at the frame. It breaks at a value that the axes cannot show:
    /// drawn at the bottom of a log axis, a NaN or a zero would look like a small error.
    pub fn line(&mut self, points: &[DataPoint], style: Style) {
        let mut unbroken_runs = Vec::<Vec<PixelPoint>>::new();
        for pair in points.windows(2) {
            let Some(ends) = clip(self.fractions(pair[0]), self.fractions(pair[1])) else { continue };
            let [from, to] = ends.map(|end| self.pixel_at_fractions(end));
            match unbroken_runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => unbroken_runs.push(vec![from, to]),
            }
        }
        for run in unbroken_runs {
            self.canvas.line(run, style);
        }
    }

    /// Draws a [`line`](Self::line), with markers if there are few points, and on a point that stands alone.
    pub fn curve(&mut self, points: &[DataPoint], style: Style) {
        self.line(points, style);

        let is_drawable: Vec<_> = points.iter().map(|&(_, y)| self.y.fraction(y).is_finite()).collect();
        for (index, point) in points.iter().enumerate() {
            let joins_previous = index > 0 && is_drawable[index - 1];
            let joins_next = index + 1 < points.len() && is_drawable[index + 1];
            if points.len() <= FEW_POINTS {
                self.marker(*point, 2.6, style, MarkerFace::Filled);
            } else if !joins_previous && !joins_next {
                self.marker(*point, 1.0, style, MarkerFace::Filled);
            }
        }
    }

    /// Draws another `axis` for the same width, under the x axis's label.
    pub fn second_x_axis(&mut self, axis: &Axis) {
        let y = self.frame.bottom + 50.0;
        self.canvas.height = self.canvas.height.max(y + ROOM_UNDER_AXIS);
        self.canvas.line([(self.frame.left, y), (self.frame.right, y)], AXIS_LINE);
        draw_x_ticks(self.canvas, self.frame, axis, y);
        self.canvas.label(&axis.label, (self.frame.middle_x(), y + LABEL_DROP), Anchor::Middle);
    }

    /// Draws the frame, the ticks and the labels, on top of the data.
    pub fn finish(mut self) {
        let frame = self.frame;
        self.canvas.outline((frame.left, frame.top), (frame.right, frame.bottom), AXIS_LINE);
        let widest_number = self.draw_y_ticks();
        draw_x_ticks(self.canvas, frame, &self.x, frame.bottom);

        let under_frame = (frame.middle_x(), frame.bottom + LABEL_DROP);
        self.canvas.label(self.x.label_within(frame.width()), under_frame, Anchor::Middle);
        let beside_numbers = ((frame.left - widest_number - 21.0).max(LABEL_MARGIN), frame.middle_y());
        self.canvas.label(self.y.label_within(frame.height()), beside_numbers, Anchor::Upright);
    }

    /// Draws the ticks of the y axis and their numbers. Returns the width of the widest number.
    fn draw_y_ticks(&mut self) -> f64 {
        let left = self.frame.left;
        let mut widest: f64 = 0.0;
        for tick in &self.y.ticks {
            let (_, y) = self.pixel_at_fractions((0.0, self.y.fraction(tick.value)));
            self.canvas.line([(left, y), (left - tick_length(tick), y)], AXIS_LINE);

            let Some(text) = tick.visible_text() else { continue };
            let width = text_width(text);
            if self.canvas.has_room(text, (left - 7.0 - 0.5 * width, y + 1.0)) {
                self.canvas.text(text, (left - 7.0, y + 1.0), Anchor::SpanEnd);
                widest = widest.max(width);
            }
        }
        widest
    }
}

impl Tiles {
    /// The horizontal `axis` as one panel draws it: only the lowest of a column has its text.
    pub fn x_axis_for(&self, index: usize, axis: &Axis) -> Axis {
        if self.is_lowest(index) { axis.clone() } else { axis.without_text() }
    }

    /// Writes the label of the vertical `axis` once, beside all the rows.
    pub fn write_y_label(&self, canvas: &mut Canvas, axis: &Axis) {
        let bottom = self.frame(self.count - 1).bottom;
        let middle = (LABEL_MARGIN + 2.0, 0.5 * (self.top + bottom));
        canvas.label(axis.label_within(bottom - self.top), middle, Anchor::Upright);
    }

    /// Writes the `title` of a panel above it.
    pub fn write_title(&self, canvas: &mut Canvas, index: usize, title: &str) {
        let frame = self.frame(index);
        canvas.text(title, (frame.left, frame.top - 9.0), Anchor::Start);
    }
}

fn tick_length(tick: &Tick) -> f64 {
    if tick.is_major() { 4.0 } else { 2.2 }
}

/// A number under a horizontal axis.
struct TickNumber<'a> {
    text: &'a str,
    middle_x: f64,
    half_width: f64,
}

impl TickNumber<'_> {
    fn is_clear_of(&self, to_the_right: &Self) -> bool {
        to_the_right.middle_x - self.middle_x >= self.half_width + to_the_right.half_width + 6.0
    }
}

/// Draws the ticks of a horizontal `axis` and their numbers, under the height `y`.
///
/// A number cut by the figure's edge, or run into its neighbour, would read as another. So it is moved or left out.
fn draw_x_ticks(canvas: &mut Canvas, frame: PanelBox, axis: &Axis, y: f64) {
    let mut numbers = Vec::new();
    for tick in &axis.ticks {
        let x = frame.left + axis.fraction(tick.value) * frame.width();
        canvas.line([(x, y), (x, y + tick_length(tick))], AXIS_LINE);
        if let Some(text) = tick.visible_text() {
            let half_width = 0.5 * text_width(text);
            let middle_x = x.min(canvas.sheet.width() - half_width - 1.0);
            numbers.push(TickNumber { text, middle_x, half_width });
        }
    }

    let keeps_apart = |&stride: &usize| {
        let neighbours = numbers.iter().zip(&numbers[stride..]);
        neighbours.step_by(stride).all(|(left, right)| left.is_clear_of(right))
    };
    let stride = (1..=numbers.len()).find(keeps_apart).unwrap_or(1);
    for number in numbers.iter().step_by(stride) {
        let middle = (number.middle_x, y + 14.0);
        if canvas.has_room(number.text, middle) {
            canvas.text(number.text, middle, Anchor::Middle);
        }
    }
}
