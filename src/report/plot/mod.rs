//! The drawing tools that all figures share. They know nothing of orbits.
//!
//! A figure is a [`Canvas`] as wide as its [`Sheet`], with a legend at the top. [`Tiles`] places boxes under the legend,
//! and a [`PlotPanel`] draws data in one of them. The finished canvas becomes an SVG, and that a PDF and a PNG.

mod axis;
mod canvas;
mod clip;
mod export;
mod font;
mod legend;
mod panel;
mod sheet;
mod style;
mod svg;

pub(super) use axis::{Axis, Tick};
pub(super) use canvas::{Anchor, Canvas, PixelPoint};
pub(super) use export::ParsedSvg;
pub(super) use font::text_width;
pub(super) use legend::{LegendEntry, Swatch, canvas_with_legend};
pub(super) use panel::{DataPoint, PlotPanel};
pub(super) use sheet::{PanelBox, Sheet, TITLE_HEIGHT, Tiles};
pub(super) use style::{FLOOR_SHADE, Fill, GUIDE, INK, Marker, MarkerFace, Style};
pub(super) use svg::to_svg;
