//! Shapes in pixels, drawn by `plotters` into an SVG.
//!
//! `plotters` has integer coordinates, so the drawing is ten times larger inside a `viewBox`. What
//! its SVG lacks (dashes, hatching, subscripts, a title) is added to the text that it writes.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{INK, Style, Svg};
use crate::case::printable;

/// 170 mm, the text width of a journal's page, in pixels of 1/96 inch.
pub(in crate::report) const WIDTH: f64 = 640.0;
const SCALE: f64 = 10.0;
/// 9 pt.
const FONT_SIZE: f64 = 12.0;
const FONT: &str = "DejaVu Sans";

/// The strokes of each hatching, on a tile of 60 by 60.
const HATCHES: [&str; 7] = [
    "M22 30h16",
    "M-15 15l30-30M0 60l60-60M45 75l30-30",
    "M0 0l60 60M0 60l60-60",
    "M0 30h60",
    "M-15 45l30 30M0 0l60 60M45-15l30 30",
    "M0 30h60M30 0v60",
    "M30 0v60",
];

pub(in crate::report) type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Fill {
    Solid(RGBColor),
    /// One of seven hatchings on white.
    Hatched(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upright,
}

enum Shape {
    Line(Vec<Point>, Style),
    Polygon(Vec<Point>, RGBColor),
    Rectangle([Point; 2], Fill),
    Text(String, Point, Anchor),
}

pub(in crate::report) struct Canvas {
    pub height: f64,
    shapes: Vec<Shape>,
}

fn font() -> FontDesc<'static> {
    // If this fails, drawing reports the missing font.
    static REGISTERED: LazyLock<bool> = LazyLock::new(|| {
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).is_ok()
    });
    LazyLock::force(&REGISTERED);
    // The SVG back end divides a size by 1.24.
    (FONT, 1.24 * FONT_SIZE * SCALE).into_font()
}

impl Canvas {
    pub fn new() -> Self {
        Self { height: 0.0, shapes: Vec::new() }
    }

    pub fn text_width(text: &str) -> f64 {
        font().box_size(text).map_or(FONT_SIZE * text.len() as f64, |(width, _)| f64::from(width) / SCALE)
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
        let corners = if style.corners == 0 { 16 } else { style.corners.abs() };
        let turn = if style.corners < 0 { PI / f64::from(corners) } else { 0.0 };
        // About the same area for every shape.
        let radius = radius * (1.0 + 3.0 / f64::from(corners).powi(2));
        let angles = (0..=corners).map(|corner| turn + TAU * f64::from(corner) / f64::from(corners));
        let points: Vec<_> =
            angles.map(|angle| (x + radius * angle.sin(), y - radius * angle.cos())).collect();
        self.polygon(points.clone(), if filled { style.colour } else { WHITE });
        if !filled {
            self.line(points, Style::solid(style.colour, 0.9));
        }
    }

    /// Text as it is: for anything that comes from the user.
    pub fn text(&mut self, text: &str, at: Point, anchor: Anchor) {
        self.shapes.push(Shape::Text(printable(text), at, anchor));
    }

    /// Our own text, in which `Q_{K} ` has a subscript.
    pub fn label(&mut self, text: &str, at: Point, anchor: Anchor) {
        self.shapes.push(Shape::Text(text.replace("_{", "\u{1}").replace("} ", "\u{2}"), at, anchor));
    }

    pub fn finish(&self, title: &str) -> Result<Svg, String> {
        let mut drawing = String::new();
        self.draw(&mut drawing).map_err(|error| error.to_string())?;

        let (height, title) = (
            self.height.ceil(),
            printable(title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        );
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {} {}\" stroke-linejoin=\"round\">\n<title>{title}</title>\n",
            WIDTH * SCALE,
            height * SCALE
        );
        let mut body = String::new();
        let mut dashes = self
            .shapes
            .iter()
            .filter_map(|shape| if let Shape::Line(_, style) = shape { Some(style.dash) } else { None });
        // Text is escaped, so only an element starts a line with `<`.
        for line in drawing.lines().skip(1) {
            let line =
                if line.starts_with('<') { line.replacen(" opacity=\"1\"", "", 1) } else { line.to_owned() };
            body += &match line.split_once(' ') {
                Some(("<polyline", rest)) => match dashes.next().unwrap_or_default() {
                    [] => line,
                    dash => {
                        let lengths: Vec<_> =
                            dash.iter().map(|length| format!("{:.0}", length * SCALE)).collect();
                        format!("<polyline stroke-dasharray=\"{}\" {rest}", lengths.join(" "))
                    }
                },
                // Smoothed edges would show as seams between cells.
                Some(("<rect", rest)) => {
                    format!("<rect shape-rendering=\"crispEdges\" {}", rest.replace(" stroke=\"none\"", ""))
                }
                Some(("<text", _)) => line.replace(FONT, "DejaVu Sans, Verdana, sans-serif"),
                _ => line
                    .replace('\u{1}', "<tspan dy=\"30\" font-size=\"90\">")
                    .replace('\u{2}', "</tspan><tspan dy=\"-30\">\u{a0}</tspan>"),
            };
            body.push('\n');
        }
        for (index, strokes) in HATCHES.iter().enumerate() {
            let stand_in = format!("fill=\"#00FF{index:02X}\"");
            if body.contains(&stand_in) {
                body = body.replace(&stand_in, &format!("fill=\"url(#hatch{index})\""));
                svg += &format!(
                    "<pattern id=\"hatch{index}\" width=\"60\" height=\"60\" patternUnits=\"userSpaceOnUse\"><path d=\"{strokes}\" stroke=\"#777\" stroke-width=\"8\"/></pattern>\n"
                );
            }
        }
        Ok(Svg(svg + &body))
    }

    fn draw(&self, svg: &mut String) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let scaled = |&(x, y): &Point| ((x * SCALE).round() as i32, (y * SCALE).round() as i32);
        let size = ((WIDTH * SCALE) as u32, (self.height.ceil() * SCALE) as u32);
        let area = SVGBackend::with_string(svg, size).into_drawing_area();
        area.fill(&WHITE)?;
        for shape in &self.shapes {
            match shape {
                Shape::Line(points, style) => {
                    let stroke = style.colour.stroke_width((style.width * SCALE) as u32);
                    area.draw(&PathElement::new(points.iter().map(scaled).collect::<Vec<_>>(), stroke))?;
                }
                Shape::Polygon(points, colour) => {
                    area.draw(&Polygon::new(points.iter().map(scaled).collect::<Vec<_>>(), colour))?
                }
                Shape::Rectangle(corners, fill) => {
                    // A green that no figure uses stands in for each hatching.
                    let colour = match *fill {
                        Fill::Solid(colour) => colour,
                        Fill::Hatched(index) => RGBColor(0, 0xff, index),
                    };
                    area.draw(&Rectangle::new(corners.each_ref().map(scaled), colour.filled()))?;
                }
                Shape::Text(text, at, anchor) => {
                    let (side, turn) = match anchor {
                        Anchor::Start => (HPos::Left, FontTransform::None),
                        Anchor::Middle => (HPos::Center, FontTransform::None),
                        Anchor::End => (HPos::Right, FontTransform::None),
                        Anchor::Upright => (HPos::Center, FontTransform::Rotate270),
                    };
                    area.draw_text(
                        text,
                        &font().transform(turn).color(&INK).pos(Pos::new(side, VPos::Center)),
                        scaled(at),
                    )?;
                }
            }
        }
        area.present()
    }
}
