//! From an SVG to a PDF and a PNG. The only font is the one compiled in.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb};

const PIXELS_AN_INCH: f32 = 96.0;
const PNG_DPI: f32 = 300.0;

/// The text of a figure.
pub(in crate::report) struct Svg(pub String);

pub(in crate::report) fn pdf_and_png(svg: &Svg) -> Result<(Vec<u8>, Vec<u8>), Box<dyn std::error::Error>> {
    static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));
        Arc::new(fonts)
    });
    let tree =
        usvg::Tree::from_str(&svg.0, &usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() })?;

    let page = svg2pdf::PageOptions { dpi: PIXELS_AN_INCH };
    let pdf = svg2pdf::to_pdf(&tree, svg2pdf::ConversionOptions::default(), page)
        .map_err(|error| error.to_string())?;

    let zoom = PNG_DPI / PIXELS_AN_INCH;
    let mut pixmap = Pixmap::new((tree.size().width() * zoom) as u32, (tree.size().height() * zoom) as u32)
        .ok_or("it has no area")?;
    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut pixmap.as_mut());
    Ok((pdf, pixmap.encode_png()?))
}
