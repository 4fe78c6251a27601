//! How lines, markers and areas are painted.

use plotters::style::RGBColor;

/// The colour of text and axes.
pub(in crate::report) const INK: RGBColor = RGBColor(0, 0, 0);
/// The shade of what the reference cannot resolve.
pub(in crate::report) const FLOOR_SHADE: Fill = Fill::Solid(RGBColor(0xdd, 0xdd, 0xdd));
/// A thin grey line that is no theory's, such as the one that marks periapsis.
pub(in crate::report) const GUIDE: Style = Style::solid(RGBColor(0x66, 0x66, 0x66), 0.7);

/// The colour, dash, width and marker of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Style {
    pub colour: RGBColor,
    /// Lengths of dashes and gaps, in pixels. A solid line has none.
    pub dash: &'static [f64],
    /// In pixels.
    pub width: f64,
    pub marker: Marker,
}

impl Style {
    /// An unbroken line with round markers.
    pub const fn solid(colour: RGBColor, width: f64) -> Self {
        Self { colour, dash: &[], width, marker: Marker::Circle }
    }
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

/// Whether a marker has its colour inside, or only on its edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum MarkerFace {
    Filled,
    Hollow,
}

impl MarkerFace {
    pub fn filled_if(condition: bool) -> Self {
        if condition { Self::Filled } else { Self::Hollow }
    }
}

/// What covers an area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Fill {
    Solid(RGBColor),
    /// A set of parallel lines for each of the normals, `spacing` pixels apart.
    Hatched {
        spacing: f64,
        normals_deg: &'static [f64],
    },
}
