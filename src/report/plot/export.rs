//! From an SVG to a PDF and a PNG. The only font is the one compiled in.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, fontdb};

const PIXELS_AN_INCH: f32 = 96.0;
const PNG_DPI: f32 = 300.0;

type Error = Box<dyn std::error::Error>;

/// An SVG that has been read back, with its text laid out.
pub(in crate::report) struct Parsed(usvg::Tree);

impl Parsed {
    pub fn new(svg: &str) -> Result<Self, Error> {
        static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
            let mut fonts = fontdb::Database::new();
            fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));
            Arc::new(fonts)
        });
        Ok(Self(usvg::Tree::from_str(
            svg,
            &usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() },
        )?))
    }

    pub fn pdf(&self) -> Result<Vec<u8>, Error> {
        let page = svg2pdf::PageOptions { dpi: PIXELS_AN_INCH };
        Ok(svg2pdf::to_pdf(&self.0, svg2pdf::ConversionOptions::default(), page)
            .map_err(|error| error.to_string())?)
    }

    pub fn png(&self) -> Result<Vec<u8>, Error> {
        let (size, zoom) = (self.0.size(), PNG_DPI / PIXELS_AN_INCH);
        let [width, height] = [size.width(), size.height()].map(|length| (length * zoom).round() as u32);
        let mut pixmap = Pixmap::new(width, height).ok_or("it has no area")?;
        // The drawing may end a fraction of a pixel short of the edge.
        pixmap.fill(Color::WHITE);
        resvg::render(&self.0, Transform::from_scale(zoom, zoom), &mut pixmap.as_mut());
        Ok(encode(&pixmap)?)
    }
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
