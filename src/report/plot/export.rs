//! From an SVG to a PDF and a PNG. The only font is the one compiled in.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb};

const PIXELS_AN_INCH: f32 = 96.0;
const PNG_DPI: f32 = 300.0;

pub(in crate::report) fn pdf_and_png(svg: &str) -> Result<(Vec<u8>, Vec<u8>), Box<dyn std::error::Error>> {
    static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));
        Arc::new(fonts)
    });
    let tree =
        usvg::Tree::from_str(svg, &usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() })?;

    let page = svg2pdf::PageOptions { dpi: PIXELS_AN_INCH };
    let pdf = svg2pdf::to_pdf(&tree, svg2pdf::ConversionOptions::default(), page)
        .map_err(|error| error.to_string())?;

    let zoom = PNG_DPI / PIXELS_AN_INCH;
    let mut pixmap = Pixmap::new((tree.size().width() * zoom) as u32, (tree.size().height() * zoom) as u32)
        .ok_or("it has no area")?;
    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut pixmap.as_mut());
    Ok((pdf, encode(&pixmap)?))
}

/// A PNG that states its resolution and has no alpha channel, as journals ask.
fn encode(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    let per_metre = (PNG_DPI / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    let mut writer = encoder.write_header()?;
    let colors: Vec<_> =
        pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    writer.write_image_data(colors.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}
