//! The shapes of a figure, in pixels from its top left corner.

use std::f64::consts::{PI, TAU};

use plotters::style::{RGBColor, WHITE};

use super::font::FONT_SIZE;
use super::{Marker, Sheet, Style, text_width};
use crate::text::printable;

/// Marks around a subscript. They are control characters, which no text from the user keeps.
pub(super) const SUBSCRIPT: [&str; 2] = ["\u{1}", "\u{2}"];

pub(in crate::report) type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Fill {
    Solid(RGBColor),
    /// Lines this many pixels apart, with these normals in degrees.
    Hatched(f64, &'static [f64]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upright,
}

pub(super) enum Shape {
    Line(Vec<Point>, Style),
    Polygon(Vec<Point>, RGBColor),
    Rectangle([Point; 2], Fill),
    Text(String, Point, Anchor),
}

pub(in crate::report) struct Canvas {
    pub sheet: Sheet,
    pub height: f64,
    pub(super) shapes: Vec<Shape>,
    /// The middle of each level text, and half its width.
    texts: Vec<(Point, f64)>,
}

impl Canvas {
    pub fn new(sheet: Sheet) -> Self {
        Self { sheet, height: 0.0, shapes: Vec::new(), texts: Vec::new() }
    }

    pub fn line(&mut self, points: impl Into<Vec<Point>>, style: Style) {
        self.shapes.push(Shape::Line(points.into(), style));
    }

    pub fn polygon(&mut self, points: Vec<Point>, colour: RGBColor) {
        self.shapes.push(Shape::Polygon(points, colour));
    }

    pub fn rectangle(&mut self, (x0, y0): Point, (x1, y1): Point, fill: Fill) {
        self.shapes.push(Shape::Rectangle([(x0.min(x1), y0.min(y1)), (x0.max(x1), y0.max(y1))], fill));
    }

    pub fn outline(&mut self, (x0, y0): Point, (x1, y1): Point, style: Style) {
        self.line([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], style);
    }

    /// The marker of `style`, filled or hollow.
    pub fn marker(&mut self, (x, y): Point, radius: f64, style: Style, filled: bool) {
        let (corners, is_star) = match style.marker {
            Marker::Circle => (16, false),
            Marker::Polygon(corners) | Marker::TurnedPolygon(corners) => (corners, false),
            Marker::Star(corners) | Marker::TurnedStar(corners) => (corners, true),
        };
        let is_turned = matches!(style.marker, Marker::TurnedPolygon(_) | Marker::TurnedStar(_));
        let turn = if is_turned { PI / f64::from(corners) } else { 0.0 };
        // About the same area for every shape.
        let radius = radius * (1.0 + 3.0 / f64::from(corners).powi(2));
        // A star's vertices are by turns its corners and the notches between them.
        let (vertices, radii) =
            if is_star { (2 * corners, [1.4 * radius, 0.55 * radius]) } else { (corners, [radius; 2]) };
        let vertex = |index: u8| {
            let (angle, radius) =
                (turn + TAU * f64::from(index) / f64::from(vertices), radii[usize::from(index % 2)]);
            (x + radius * angle.sin(), y - radius * angle.cos())
        };
        let points: Vec<_> = (0..=vertices).map(vertex).collect();
        self.polygon(points.clone(), if filled { style.colour } else { WHITE });
        if !filled {
            self.line(points, Style::solid(style.colour, 0.9));
        }
    }

    /// Text as it is: for anything that comes from the user.
    pub fn text(&mut self, text: &str, at: Point, anchor: Anchor) {
        let half = 0.5 * text_width(text);
        let shift = match anchor {
            Anchor::Start => half,
            Anchor::End => -half,
            Anchor::Middle | Anchor::Upright => 0.0,
        };
        self.texts.push(((at.0 + shift, at.1), half));
        self.shapes.push(Shape::Text(printable(text), at, anchor));
    }

    /// Whether a `text` with its middle here would stay clear of all that [`text`](Self::text) has written.
    pub fn has_room(&self, text: &str, (x, y): Point) -> bool {
        let reach = 0.5 * text_width(text) + 4.0;
        self.texts
            .iter()
            .all(|((x0, y0), half)| (x - x0).abs() >= reach + half || (y - y0).abs() >= FONT_SIZE)
    }

    /// Our own text, in which `Q_{K}` has a subscript.
    pub fn label(&mut self, text: &str, at: Point, anchor: Anchor) {
        let text = text.replace("_{", SUBSCRIPT[0]).replace('}', SUBSCRIPT[1]);
        self.shapes.extend((!text.is_empty()).then_some(Shape::Text(text, at, anchor)));
    }
}
