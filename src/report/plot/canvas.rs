//! The lines, areas and texts of a figure, in pixels from its top left corner.

use std::f64::consts::{PI, TAU};

use plotters::style::{RGBColor, WHITE};

use super::font::{FONT_SIZE, text_width};
use super::sheet::Sheet;
use super::style::{Fill, Marker, MarkerFace, Style};
use crate::text::printable;

/// Marks the start of a subscript. It is a control character, which no text from the user keeps.
pub(super) const SUBSCRIPT_START: &str = "\u{1}";
/// Marks the end of a subscript, with another control character.
pub(super) const SUBSCRIPT_END: &str = "\u{2}";

/// A place (x, y) on a canvas, with y downward.
pub(in crate::report) type PixelPoint = (f64, f64);

/// Which part of a text stands at its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Anchor {
    Start,
    Middle,
    SpanEnd,
    /// Centred, and read from the bottom up.
    Upright,
}

/// One thing that is drawn. It becomes one element of the SVG.
pub(super) enum Primitive {
    Line(Vec<PixelPoint>, Style),
    Polygon(Vec<PixelPoint>, RGBColor),
    /// By its top left and bottom right corners.
    Rectangle([PixelPoint; 2], Fill),
    Text(String, PixelPoint, Anchor),
}

/// The room that a level text takes.
struct TextExtent {
    middle_x: f64,
    y: f64,
    half_width: f64,
}

/// A figure as it is drawn. What comes later covers what came before.
pub(in crate::report) struct Canvas {
    pub sheet: Sheet,
    /// Grows with each panel that is added.
    pub height: f64,
    /// Where the legend ends, and the panels can start.
    pub legend_bottom: f64,
    pub(super) primitives: Vec<Primitive>,
    text_extents: Vec<TextExtent>,
}

impl Canvas {
    pub fn new(sheet: Sheet) -> Self {
        Self { sheet, height: 0.0, legend_bottom: 0.0, primitives: Vec::new(), text_extents: Vec::new() }
    }

    pub fn line(&mut self, points: impl Into<Vec<PixelPoint>>, style: Style) {
        self.primitives.push(Primitive::Line(points.into(), style));
    }

    pub fn polygon(&mut self, points: Vec<PixelPoint>, colour: RGBColor) {
        self.primitives.push(Primitive::Polygon(points, colour));
    }

    /// Fills the rectangle between two opposite corners.
    pub fn rectangle(&mut self, (x0, y0): PixelPoint, (x1, y1): PixelPoint, fill: Fill) {
        let top_left = (x0.min(x1), y0.min(y1));
        let bottom_right = (x0.max(x1), y0.max(y1));
        self.primitives.push(Primitive::Rectangle([top_left, bottom_right], fill));
    }

    /// Draws the edge of the rectangle between two opposite corners.
    pub fn outline(&mut self, (x0, y0): PixelPoint, (x1, y1): PixelPoint, style: Style) {
        self.line([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], style);
    }

    /// Draws the marker of a `style`.
    pub fn marker(&mut self, centre: PixelPoint, radius: f64, style: Style, face: MarkerFace) {
        let vertices = marker_vertices(style.marker, centre, radius);
        match face {
            MarkerFace::Filled => self.polygon(vertices, style.colour),
            MarkerFace::Hollow => {
                self.polygon(vertices.clone(), WHITE);
                self.line(vertices, Style::solid(style.colour, 0.9));
            }
        }
    }

    /// Writes text as it is: for anything that comes from the user.
    pub fn text(&mut self, text: &str, (x, y): PixelPoint, anchor: Anchor) {
        let half_width = 0.5 * text_width(text);
        let to_middle = match anchor {
            Anchor::Start => half_width,
            Anchor::SpanEnd => -half_width,
            Anchor::Middle | Anchor::Upright => 0.0,
        };
        self.text_extents.push(TextExtent { middle_x: x + to_middle, y, half_width });
        self.primitives.push(Primitive::Text(printable(text), (x, y), anchor));
    }

    /// Whether a `text` with its middle here would stay clear of all that [`text`](Self::text) has written.
    pub fn has_room(&self, text: &str, (x, y): PixelPoint) -> bool {
        let reach = 0.5 * text_width(text) + 4.0;
        self.text_extents.iter().all(|other| {
            let is_beside = (x - other.middle_x).abs() >= reach + other.half_width;
            let is_on_another_line = (y - other.y).abs() >= FONT_SIZE;
            is_beside || is_on_another_line
        })
    }

    /// Writes text of our own, in which `Q_{K}` has a subscript.
    pub fn label(&mut self, text: &str, at: PixelPoint, anchor: Anchor) {
        let text = text.replace("_{", SUBSCRIPT_START).replace('}', SUBSCRIPT_END);
        if !text.is_empty() {
            self.primitives.push(Primitive::Text(text, at, anchor));
        }
    }
}

/// The closed outline of a `marker`.
fn marker_vertices(marker: Marker, (x, y): PixelPoint, radius: f64) -> Vec<PixelPoint> {
    let corners = match marker {
        Marker::Circle => 16,
        Marker::Polygon(corners)
        | Marker::TurnedPolygon(corners)
        | Marker::Star(corners)
        | Marker::TurnedStar(corners) => corners,
    };
    let is_star = matches!(marker, Marker::Star(_) | Marker::TurnedStar(_));
    let is_turned = matches!(marker, Marker::TurnedPolygon(_) | Marker::TurnedStar(_));
    let turn = if is_turned { PI / f64::from(corners) } else { 0.0 };
    // About the same area for every shape.
    let radius = radius * (1.0 + 3.0 / f64::from(corners).powi(2));

    // A star's vertices are by turns its corners and the notches between them.
    let vertex_count = if is_star { 2 * corners } else { corners };
    let vertex = |index: u8| {
        let angle = turn + TAU * f64::from(index) / f64::from(vertex_count);
        let distance = if !is_star {
            radius
        } else if index.is_multiple_of(2) {
            1.4 * radius
        } else {
            0.55 * radius
        };
        (x + distance * angle.sin(), y - distance * angle.cos())
    };
    (0..=vertex_count).map(vertex).collect()
}
