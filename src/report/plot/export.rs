//! From an SVG to a PDF and a PNG. The only font is the one compiled in.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, fontdb};

/// The size of a pixel in an SVG, as CSS defines it.
const SVG_DPI: f32 = 96.0;
const PNG_DPI: f32 = 300.0;
const INCH_M: f32 = 0.0254;

type ExportError = Box<dyn std::error::Error>;

static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));
    Arc::new(fonts)
});

/// An SVG that has been read back, with its text laid out.
pub(in crate::report) struct ParsedSvg {
    tree: usvg::Tree,
}

impl ParsedSvg {
    pub fn new(svg: &str) -> Result<Self, ExportError> {
        let options = usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() };
        Ok(Self { tree: usvg::Tree::from_str(svg, &options)? })
    }

    pub fn to_pdf(&self) -> Result<Vec<u8>, ExportError> {
        let page = svg2pdf::PageOptions { dpi: SVG_DPI };
        let pdf = svg2pdf::to_pdf(&self.tree, svg2pdf::ConversionOptions::default(), page);
        Ok(pdf.map_err(|error| error.to_string())?)
    }

    pub fn to_png(&self) -> Result<Vec<u8>, ExportError> {
        let zoom = PNG_DPI / SVG_DPI;
        let width = (self.tree.size().width() * zoom).round() as u32;
        let height = (self.tree.size().height() * zoom).round() as u32;
        let mut pixmap = Pixmap::new(width, height).ok_or("it has no area")?;
        // The drawing may end a fraction of a pixel short of the edge.
        pixmap.fill(Color::WHITE);
        resvg::render(&self.tree, Transform::from_scale(zoom, zoom), &mut pixmap.as_mut());
        Ok(encode_png(&pixmap)?)
    }
}

/// A PNG that states its resolution and has no alpha channel, as journals ask.
fn encode_png(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    let per_metre = (PNG_DPI / INCH_M).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);

    let mut writer = encoder.write_header()?;
    let colours: Vec<_> =
        pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    writer.write_image_data(colours.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}
