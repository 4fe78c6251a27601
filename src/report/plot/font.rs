//! The one font, and the width of text in it.

use std::sync::LazyLock;

use plotters::prelude::*;

/// `plotters` has integer coordinates, so everything is drawn this many times larger.
pub(super) const SCALE: f64 = 10.0;
/// In pixels.
pub(super) const FONT_SIZE: f64 = 12.0;
pub(super) const FONT: &str = "DejaVu Sans";

pub(super) fn font() -> FontDesc<'static> {
    // If this fails, drawing reports the missing font.
    static REGISTERED: LazyLock<bool> = LazyLock::new(|| {
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).is_ok()
    });
    LazyLock::force(&REGISTERED);
    // The SVG back end divides a size by 1.24.
    (FONT, 1.24 * FONT_SIZE * SCALE).into_font()
}

pub(in crate::report) fn text_width(text: &str) -> f64 {
    font().box_size(text).map_or(FONT_SIZE * text.len() as f64, |(width, _)| f64::from(width) / SCALE)
}
