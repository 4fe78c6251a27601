//! Draws a canvas into an SVG with `plotters`.
//!
//! `plotters` has integer coordinates, so the drawing is ten times larger inside a `viewBox`. What
//! its SVG lacks (dashes, hatching, subscripts, a title) is added to the text that it writes.
//! Each shape is drawn by itself, so that an addition cannot land on another shape.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::canvas::{Point, SUBSCRIPT, Shape};
use super::clip::clip;
use super::font::{FONT, FONT_SIZE, SCALE, font};
use super::{Anchor, Canvas, Fill, INK};
use crate::text::printable;

pub(in crate::report) fn svg(canvas: &Canvas, title: &str) -> Result<String, String> {
    let title = printable(title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let (width, height, width_mm) = (canvas.sheet.width(), canvas.height.ceil(), canvas.sheet.width_mm);
    let size = format!("width=\"{width_mm}mm\" height=\"{:.3}mm\"", width_mm * height / width);
    let view = format!("0 0 {} {}", width * SCALE, height * SCALE);
    // Where the text is as small as a journal allows, a subscript is no smaller.
    let subscript = SCALE * FONT_SIZE * canvas.sheet.pick(0.75, 1.0);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{view}\" stroke-linejoin=\"round\">\n<title>{title}</title>\n"
    );
    let background = Shape::Rectangle([(0.0, 0.0), (width, height)], Fill::Solid(WHITE));
    for shape in [&background].into_iter().chain(&canvas.shapes) {
        let mut drawing = String::new();
        draw(shape, (width, height), &mut drawing).map_err(|error| error.to_string())?;
        let element = drawing.split_once('>').and_then(|(_root, rest)| rest.trim().strip_suffix("</svg>"));
        let element = element.ok_or("plotters wrote something other than an SVG")?.trim_end();
        // There is no element for a shape with nothing to show.
        if let Some((tag, rest)) = element.split_once('>') {
            svg += &format!(
                "{}>{}\n",
                completed(shape, &tag.replacen(" opacity=\"1\"", "", 1)),
                lowered(rest, subscript)
            );
        }
    }
    Ok(svg + "</svg>\n")
}

/// The rest of an element after its tag, with the subscripts of its text set lower, in this `size`.
fn lowered(rest: &str, size: f64) -> String {
    let Some((text, end)) = rest.rsplit_once('<').filter(|_| rest.contains(SUBSCRIPT[0])) else {
        return rest.to_owned();
    };
    let text = text.trim().replace(SUBSCRIPT[0], &format!("</tspan><tspan dy=\"30\" font-size=\"{size}\">"));
    format!("\n<tspan>{}</tspan>\n<{end}", text.replace(SUBSCRIPT[1], "</tspan><tspan dy=\"-30\">"))
}

/// The tag of a shape, short of its closing `>`, with what `plotters` leaves out.
fn completed(shape: &Shape, tag: &str) -> String {
    match shape {
        Shape::Line(_, style) if !style.dash.is_empty() => {
            let lengths: Vec<_> = style.dash.iter().map(|length| format!("{:.0}", length * SCALE)).collect();
            tag.replacen(' ', &format!(" stroke-dasharray=\"{}\" ", lengths.join(" ")), 1)
        }
        Shape::Rectangle(corners, Fill::Hatched(spacing, normals)) => {
            let strokes: String =
                normals.iter().map(|normal| hatching(*corners, *spacing, *normal)).collect();
            format!("<path stroke=\"#777\" stroke-width=\"7\" d=\"{strokes}\"/")
        }
        // Smoothed edges would show as seams between cells.
        Shape::Rectangle(..) => tag.replace("stroke=\"none\"", "shape-rendering=\"crispEdges\""),
        Shape::Text(..) => tag.replace(FONT, "DejaVu Sans, Verdana, sans-serif"),
        _ => tag.to_owned(),
    }
}

/// The hatching of a rectangle. The lines belong to one grid over the figure, so they join those of its neighbours.
///
/// An SVG pattern would be shorter, but `svg2pdf` lists patterns in another order on every run.
fn hatching([(left, top), (right, bottom)]: [Point; 2], spacing: f64, normal_deg: f64) -> String {
    let (sin, cos) = normal_deg.to_radians().sin_cos();
    // No point of the rectangle is farther than this from the figure's corner.
    let far = right + bottom + spacing;
    let (width, height, reach) = (right - left, bottom - top, (far / spacing) as i32);
    let stroke = |line: i32| {
        let offset = spacing * (f64::from(line) + 0.5);
        let end = |along: f64| {
            ((offset * cos - along * sin - left) / width, (offset * sin + along * cos - top) / height)
        };
        let [(x0, y0), (x1, y1)] =
            clip(end(-far), end(far))?.map(|(u, v)| (SCALE * (left + u * width), SCALE * (top + v * height)));
        Some(format!("M{x0:.0} {y0:.0} {x1:.0} {y1:.0}"))
    };
    (-reach..reach).filter_map(stroke).collect()
}

fn draw(
    shape: &Shape,
    (width, height): Point,
    svg: &mut String,
) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let scaled = |&(x, y): &Point| ((x * SCALE).round() as i32, (y * SCALE).round() as i32);
    let size = ((width * SCALE) as u32, (height * SCALE) as u32);
    let area = SVGBackend::with_string(svg, size).into_drawing_area();
    match shape {
        Shape::Line(points, style) => {
            let stroke = style.colour.stroke_width((style.width * SCALE) as u32);
            area.draw(&PathElement::new(points.iter().map(scaled).collect::<Vec<_>>(), stroke))?;
        }
        Shape::Polygon(points, colour) => {
            area.draw(&Polygon::new(points.iter().map(scaled).collect::<Vec<_>>(), colour))?
        }
        Shape::Rectangle(corners, fill) => {
            let colour = if let Fill::Solid(colour) = fill { *colour } else { WHITE };
            area.draw(&Rectangle::new(corners.each_ref().map(scaled), colour.filled()))?;
        }
        Shape::Text(text, at, anchor) => {
            let (side, turn) = match anchor {
                Anchor::Start => (HPos::Left, FontTransform::None),
                Anchor::Middle => (HPos::Center, FontTransform::None),
                Anchor::End => (HPos::Right, FontTransform::None),
                Anchor::Upright => (HPos::Center, FontTransform::Rotate270),
            };
            let style = font().transform(turn).color(&INK).pos(Pos::new(side, VPos::Center));
            area.draw_text(text, &style, scaled(at))?;
        }
    }
    area.present()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::plot::{Sheet, Style};

    #[test]
    fn each_dash_is_on_its_own_curve() {
        let style = |red: u8, dash| Style { dash, ..Style::solid(RGBColor(red, 0, 0), 1.0) };
        let mut canvas = Canvas::new(Sheet::PAGE);
        canvas.height = 100.0;
        // `plotters` may leave out a line without points, or one outside the figure.
        canvas.line([], style(0x11, &[1.0, 1.0]));
        canvas.line([(1.0, 2.0), (3.0, 4.0)], style(0x22, &[]));
        canvas.text("<polyline", (5.0, 5.0), Anchor::Start);
        canvas.line([(-9.0, -9.0), (-8.0, -8.0)], style(0x33, &[3.0, 3.0]));
        canvas.line([(5.0, 6.0), (7.0, 8.0)], style(0x44, &[4.0, 2.0]));
        canvas.line([(9.0, 8.0), (7.0, 6.0)], style(0x55, &[5.0, 1.5]));
        let svg = svg(&canvas, "").unwrap();
        resvg::usvg::Tree::from_str(&svg, &resvg::usvg::Options::default()).unwrap();
        for (colour, points, dash) in [
            ("#220000", "10,20", None),
            ("#440000", "50,60", Some("40 20")),
            ("#550000", "90,80", Some("50 15")),
        ] {
            let tag = svg.split('<').find(|tag| tag.contains(colour)).unwrap();
            let attribute = |name: &str| tag.split_once(&format!(" {name}=\""))?.1.split('"').next();
            assert!(
                tag.starts_with("polyline ") && attribute("points").unwrap().starts_with(points),
                "{tag}"
            );
            assert_eq!(attribute("stroke-dasharray"), dash, "{tag}");
        }
    }
}
