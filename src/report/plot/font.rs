//! The one font, and the width of text in it.

use std::sync::LazyLock;

use plotters::prelude::*;

/// `plotters` has integer coordinates, so everything is drawn this many times larger.
pub(super) const MAGNIFICATION: f64 = 10.0;
/// The height of all text, in pixels.
pub(super) const FONT_SIZE: f64 = 12.0;
pub(super) const FONT_NAME: &str = "DejaVu Sans";

/// The font at its magnified size, registered with `plotters`.
pub(super) fn font() -> FontDesc<'static> {
    // If this fails, drawing reports the missing font.
    static REGISTERED: LazyLock<bool> = LazyLock::new(|| {
        plotters::style::register_font(FONT_NAME, FontStyle::Normal, dejavu::sans::regular()).is_ok()
    });
    LazyLock::force(&REGISTERED);
    // The SVG back end divides a size by 1.24.
    (FONT_NAME, 1.24 * FONT_SIZE * MAGNIFICATION).into_font()
}

/// The width of `text`, in pixels.
pub(in crate::report) fn text_width(text: &str) -> f64 {
    font().box_size(text).map_or(FONT_SIZE * text.len() as f64, |(width, _)| f64::from(width) / MAGNIFICATION)
}
