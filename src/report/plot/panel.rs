//! A pair of axes, and drawing in their coordinates.

use plotters::style::RGBColor;

use super::canvas::Point;
use super::clip::clip;
use super::{Anchor, Axis, Canvas, Fill, INK, PanelBox, Style, Tiles, text_width};

const AXES: Style = Style::solid(INK, 0.8);
const GRID: Style = Style::solid(RGBColor(0xec, 0xec, 0xec), 0.6);

/// An upright label is no nearer to the edge of the figure.
const EDGE: f64 = 9.0;

/// Curves with no more points than this show each of them.
pub(super) const FEW_POINTS: usize = 30;

pub(in crate::report) struct Panel<'a> {
    pub canvas: &'a mut Canvas,
    pub frame: PanelBox,
    pub x: Axis,
    pub y: Axis,
}

impl<'a> Panel<'a> {
    pub fn new(canvas: &'a mut Canvas, frame: PanelBox, x: Axis, y: Axis) -> Self {
        canvas.height = canvas.height.max(frame.bottom + 44.0);
        Self { canvas, frame, x, y }
    }

    fn place(&self, (u, v): Point) -> Point {
        let PanelBox { left, right, top, bottom } = self.frame;
        (left + u * (right - left), bottom + v * (top - bottom))
    }

    fn fractions(&self, (x, y): Point) -> Point {
        (self.x.fraction(x), self.y.fraction(y))
    }

    /// The pixel of a point, moved to the frame if it is outside.
    pub fn pixel(&self, point: Point) -> Point {
        let (u, v) = self.fractions(point);
        self.place((u.clamp(0.0, 1.0), v.clamp(0.0, 1.0)))
    }

    pub fn grid(&mut self) {
        for (y, _) in self.y.ticks.iter().filter(|(_, text)| text.is_some()) {
            let ends = [self.pixel((self.x.min, *y)), self.pixel((self.x.max, *y))];
            self.canvas.line(ends, GRID);
        }
    }

    pub fn rectangle(&mut self, from: Point, to: Point, fill: Fill) {
        self.canvas.rectangle(self.pixel(from), self.pixel(to), fill);
    }

    /// One of many rectangles that fill the panel, from its lower left corner on.
    ///
    /// A solid one reaches a little under those that follow, or a PDF viewer would show seams between them.
    pub fn tile(&mut self, from: Point, to: Point, fill: Fill) {
        let ((right, top), lap) = (self.pixel(to), if matches!(fill, Fill::Solid(_)) { 0.8 } else { 0.0 });
        self.canvas.rectangle(
            self.pixel(from),
            ((right + lap).min(self.frame.right), (top - lap).max(self.frame.top)),
            fill,
        );
    }

    pub fn marker(&mut self, point: Point, radius: f64, style: Style, filled: bool) {
        let (u, v) = self.fractions(point);
        if [u, v].iter().all(|fraction| (-1e-9..=1.0 + 1e-9).contains(fraction)) {
            self.canvas.marker(self.place((u, v)), radius, style, filled);
        }
    }

    /// A line through `points`, cut at the frame. It breaks at a value that the axes cannot show:
    /// drawn at the bottom of a log axis, a NaN or a zero would look like a small error.
    pub fn line(&mut self, points: &[Point], style: Style) {
        let mut runs = Vec::<Vec<Point>>::new();
        for pair in points.windows(2) {
            let Some(ends) = clip(self.fractions(pair[0]), self.fractions(pair[1])) else { continue };
            let [from, to] = ends.map(|end| self.place(end));
            match runs.last_mut().filter(|run| run.last() == Some(&from)) {
                Some(run) => run.push(to),
                None => runs.push(vec![from, to]),
            }
        }
        runs.into_iter().for_each(|run| self.canvas.line(run, style));
    }

    /// A [`line`](Self::line), with markers if there are few points, and on a point that stands alone.
    pub fn curve(&mut self, points: &[Point], style: Style) {
        self.line(points, style);
        let shown: Vec<_> = points.iter().map(|point| self.y.fraction(point.1).is_finite()).collect();
        for (index, point) in points.iter().enumerate() {
            let joined =
                [index.wrapping_sub(1), index + 1].iter().any(|other| shown.get(*other) == Some(&true));
            if points.len() <= FEW_POINTS {
                self.marker(*point, 2.6, style, true);
            } else if !joined {
                self.marker(*point, 1.0, style, true);
            }
        }
    }

    /// Draws another `scale` for the same width, under the x axis's label.
    pub fn second_scale(&mut self, scale: &Axis) {
        let (PanelBox { left, right, .. }, y) = (self.frame, self.frame.bottom + 50.0);
        self.canvas.height = self.canvas.height.max(y + 44.0);
        self.canvas.line([(left, y), (right, y)], AXES);
        draw_scale(self.canvas, self.frame, scale, y);
        self.canvas.label(&scale.label, (0.5 * (left + right), y + 33.0), Anchor::Middle);
    }

    /// Draws the frame, the ticks and the labels, on top of the data.
    pub fn finish(self) {
        let PanelBox { left, right, top, bottom } = self.frame;
        self.canvas.outline((left, top), (right, bottom), AXES);
        let mut widest: f64 = 0.0;
        for (value, text) in &self.y.ticks {
            let y = self.place((0.0, self.y.fraction(*value))).1;
            self.canvas.line([(left, y), (left - length(text), y)], AXES);
            let Some(text) = text.as_ref().filter(|text| !text.is_empty()) else { continue };
            let width = text_width(text);
            if self.canvas.has_room(text, (left - 7.0 - 0.5 * width, y + 1.0)) {
                self.canvas.text(text, (left - 7.0, y + 1.0), Anchor::End);
                widest = widest.max(width);
            }
        }
        draw_scale(self.canvas, self.frame, &self.x, bottom);
        let (x, y) = (0.5 * (left + right), 0.5 * (top + bottom));
        self.canvas.label(self.x.label_within(right - left), (x, bottom + 33.0), Anchor::Middle);
        self.canvas.label(
            self.y.label_within(bottom - top),
            ((left - widest - 21.0).max(EDGE), y),
            Anchor::Upright,
        );
    }
}

impl Tiles {
    /// The horizontal `axis` as one panel draws it: only the lowest of a column has its text.
    pub fn scale_under(&self, index: usize, axis: &Axis) -> Axis {
        if self.is_lowest(index) { axis.clone() } else { axis.muted() }
    }

    /// Writes the label of the vertical `axis` once, beside all the rows.
    pub fn label(&self, canvas: &mut Canvas, axis: &Axis) {
        let bottom = self.frame(self.count - 1).bottom;
        canvas.label(
            axis.label_within(bottom - self.top),
            (EDGE + 2.0, 0.5 * (self.top + bottom)),
            Anchor::Upright,
        );
    }

    /// Writes the `title` of a panel above it.
    pub fn title(&self, canvas: &mut Canvas, index: usize, title: &str) {
        let PanelBox { left, top, .. } = self.frame(index);
        canvas.text(title, (left, top - 9.0), Anchor::Start);
    }
}

/// That of a tick with this `text`.
fn length(text: &Option<String>) -> f64 {
    if text.is_some() { 4.0 } else { 2.2 }
}

/// The ticks of a horizontal `axis` and their text, under the height `bottom`.
fn draw_scale(canvas: &mut Canvas, PanelBox { left, right, .. }: PanelBox, axis: &Axis, bottom: f64) {
    // A label cut by the figure's edge, or run into its neighbour, would read as another number.
    let mut texts = Vec::new();
    for (value, text) in &axis.ticks {
        let x = left + axis.fraction(*value) * (right - left);
        canvas.line([(x, bottom), (x, bottom + length(text))], AXES);
        if let Some(text) = text.as_ref().filter(|text| !text.is_empty()) {
            let half = 0.5 * text_width(text);
            texts.push((text, x.min(canvas.sheet.width() - half - 1.0), half));
        }
    }
    let is_clear = |stride: &usize| {
        let pairs = texts.iter().zip(&texts[*stride..]);
        pairs.step_by(*stride).all(|((_, x0, half0), (_, x1, half1))| x1 - x0 >= half0 + half1 + 6.0)
    };
    for (text, x, _) in texts.iter().step_by((1..=texts.len()).find(is_clear).unwrap_or(1)) {
        if canvas.has_room(text, (*x, bottom + 14.0)) {
            canvas.text(text, (*x, bottom + 14.0), Anchor::Middle);
        }
    }
}
