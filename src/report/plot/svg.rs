//! Draws a canvas into an SVG with `plotters`.
//!
//! `plotters` has integer coordinates, so the drawing is ten times larger inside a `viewBox`. What
//! its SVG lacks (dashes, hatching, subscripts, a title) is added to the text that it writes.
//! Each shape is drawn by itself, so that an addition cannot land on another shape.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::canvas::{Anchor, Canvas, PixelPoint, Primitive, SUBSCRIPT_END, SUBSCRIPT_START};
use super::clip::clip;
use super::font::{FONT_NAME, FONT_SIZE, MAGNIFICATION, font};
use super::style::{Fill, INK};
use crate::text::printable;

/// The text of an SVG file that shows the `canvas`.
pub(in crate::report) fn to_svg(canvas: &Canvas, title: &str) -> Result<String, String> {
    let width = canvas.sheet.width();
    let height = canvas.height.ceil();
    let width_mm = canvas.sheet.width_mm;
    let size = format!("width=\"{width_mm}mm\" height=\"{:.3}mm\"", width_mm * height / width);
    let view = format!("0 0 {} {}", width * MAGNIFICATION, height * MAGNIFICATION);
    let title = printable(title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{view}\" stroke-linejoin=\"round\">\n<title>{title}</title>\n"
    );

    // Where the text is as small as a journal allows, a subscript is no smaller.
    let subscript_size = MAGNIFICATION * FONT_SIZE * canvas.sheet.wide_or_narrow(0.75, 1.0);
    let background = Primitive::Rectangle([(0.0, 0.0), (width, height)], Fill::Solid(WHITE));
    for primitive in [&background].into_iter().chain(&canvas.primitives) {
        let mut document = String::new();
        draw_alone(primitive, (width, height), &mut document).map_err(|error| error.to_string())?;
        let element = inside_root(&document).ok_or("plotters wrote something other than an SVG")?;
        // There is no element for a shape with nothing to show.
        if let Some((tag, after_tag)) = element.split_once('>') {
            let tag = completed_tag(primitive, &tag.replacen(" opacity=\"1\"", "", 1));
            svg += &format!("{tag}>{}\n", with_subscripts(after_tag, subscript_size));
        }
    }
    Ok(svg + "</svg>\n")
}

/// What stands between `<svg …>` and `</svg>`.
fn inside_root(document: &str) -> Option<&str> {
    let (_root_tag, rest) = document.split_once('>')?;
    Some(rest.trim().strip_suffix("</svg>")?.trim_end())
}

/// The rest of an element after its tag, with the subscripts of its text set lower, in this `size`.
fn with_subscripts(after_tag: &str, size: f64) -> String {
    match after_tag.rsplit_once('<') {
        Some((text, closing_tag)) if after_tag.contains(SUBSCRIPT_START) => {
            let text = text
                .trim()
                .replace(SUBSCRIPT_START, &format!("</tspan><tspan dy=\"30\" font-size=\"{size}\">"))
                .replace(SUBSCRIPT_END, "</tspan><tspan dy=\"-30\">");
            format!("\n<tspan>{text}</tspan>\n<{closing_tag}")
        }
        _ => after_tag.to_owned(),
    }
}

/// The tag of a `primitive`, short of its closing `>`, with what `plotters` leaves out.
fn completed_tag(primitive: &Primitive, tag: &str) -> String {
    match primitive {
        Primitive::Line(_, style) if !style.dash.is_empty() => {
            let lengths: Vec<_> =
                style.dash.iter().map(|length| format!("{:.0}", length * MAGNIFICATION)).collect();
            tag.replacen(' ', &format!(" stroke-dasharray=\"{}\" ", lengths.join(" ")), 1)
        }
        Primitive::Rectangle(corners, Fill::Hatched { spacing, normals_deg }) => {
            let strokes: String =
                normals_deg.iter().map(|normal_deg| hatch_strokes(*corners, *spacing, *normal_deg)).collect();
            format!("<path stroke=\"#777\" stroke-width=\"7\" d=\"{strokes}\"/")
        }
        // Smoothed edges would show as seams between cells.
        Primitive::Rectangle(..) => tag.replace("stroke=\"none\"", "shape-rendering=\"crispEdges\""),
        Primitive::Text(..) => tag.replace(FONT_NAME, "DejaVu Sans, Verdana, sans-serif"),
        _ => tag.to_owned(),
    }
}

/// The path that hatches a rectangle. The lines belong to one grid over the figure, so they join those of its neighbours.
///
/// An SVG pattern would be shorter, but `svg2pdf` lists patterns in another order on every run.
fn hatch_strokes([(left, top), (right, bottom)]: [PixelPoint; 2], spacing: f64, normal_deg: f64) -> String {
    let (sin, cos) = normal_deg.to_radians().sin_cos();
    let width = right - left;
    let height = bottom - top;
    // No point of the rectangle is farther than this from the figure's corner.
    let reach = right + bottom + spacing;

    let stroke = |line: i32| {
        let offset = spacing * (f64::from(line) + 0.5);
        let fractions_at = |along: f64| {
            let x = offset * cos - along * sin;
            let y = offset * sin + along * cos;
            ((x - left) / width, (y - top) / height)
        };
        let ends = clip(fractions_at(-reach), fractions_at(reach))?;
        let [(x0, y0), (x1, y1)] =
            ends.map(|(u, v)| (MAGNIFICATION * (left + u * width), MAGNIFICATION * (top + v * height)));
        Some(format!("M{x0:.0} {y0:.0} {x1:.0} {y1:.0}"))
    };
    let lines_each_way = (reach / spacing) as i32;
    (-lines_each_way..lines_each_way).filter_map(stroke).collect()
}

/// Has `plotters` write an SVG `document` of this size, with nothing in it but the `primitive`.
fn draw_alone(
    primitive: &Primitive,
    (width, height): (f64, f64),
    document: &mut String,
) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let magnified =
        |&(x, y): &PixelPoint| ((x * MAGNIFICATION).round() as i32, (y * MAGNIFICATION).round() as i32);
    let size = ((width * MAGNIFICATION) as u32, (height * MAGNIFICATION) as u32);
    let area = SVGBackend::with_string(document, size).into_drawing_area();
    match primitive {
        Primitive::Line(points, style) => {
            let stroke = style.colour.stroke_width((style.width * MAGNIFICATION) as u32);
            area.draw(&PathElement::new(points.iter().map(magnified).collect::<Vec<_>>(), stroke))?;
        }
        Primitive::Polygon(points, colour) => {
            area.draw(&Polygon::new(points.iter().map(magnified).collect::<Vec<_>>(), colour))?
        }
        Primitive::Rectangle(corners, fill) => {
            let colour = if let Fill::Solid(colour) = fill { *colour } else { WHITE };
            area.draw(&Rectangle::new(corners.each_ref().map(magnified), colour.filled()))?;
        }
        Primitive::Text(text, at, anchor) => {
            let side = match anchor {
                Anchor::Start => HPos::Left,
                Anchor::Middle | Anchor::Upright => HPos::Center,
                Anchor::SpanEnd => HPos::Right,
            };
            let turn =
                if *anchor == Anchor::Upright { FontTransform::Rotate270 } else { FontTransform::None };
            let style = font().transform(turn).color(&INK).pos(Pos::new(side, VPos::Center));
            area.draw_text(text, &style, magnified(at))?;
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
        let svg = to_svg(&canvas, "").unwrap();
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
