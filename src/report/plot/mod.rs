//! The drawing tools that all figures share.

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

pub(super) use axis::Axis;
pub(super) use canvas::{Anchor, Canvas, Fill};
pub(super) use export::Parsed;
pub(super) use font::text_width;
pub(super) use legend::{Swatch, floor_entry, legend};
pub(super) use panel::Panel;
pub(super) use sheet::{PanelBox, Sheet, TITLE, Tiles};
pub(super) use style::{FLOOR, GUIDE, INK, Marker, Style};
pub(super) use svg::svg;
