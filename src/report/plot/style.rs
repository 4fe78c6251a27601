//! The colour, dash and marker of a line.

use plotters::style::RGBColor;

pub(in crate::report) const INK: RGBColor = RGBColor(0, 0, 0);
/// The shade of what the reference cannot resolve.
pub(in crate::report) const FLOOR: RGBColor = RGBColor(0xdd, 0xdd, 0xdd);
/// The line that marks periapsis.
pub(in crate::report) const GUIDE: Style = Style::solid(RGBColor(0x66, 0x66, 0x66), 0.7);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Style {
    pub colour: RGBColor,
    /// Lengths of dashes and gaps, in pixels.
    pub dash: &'static [f64],
    pub width: f64,
    pub marker: Marker,
}

/// A shape with its number of corners. It has a corner at the top, unless it is turned by half a side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Marker {
    Circle,
    Polygon(u8),
    TurnedPolygon(u8),
    Star(u8),
    TurnedStar(u8),
}

impl Style {
    /// A thin line in one colour.
    pub const fn solid(colour: RGBColor, width: f64) -> Self {
        Self { colour, dash: &[], width, marker: Marker::Circle }
    }
}
