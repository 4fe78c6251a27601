//! A legend above the panels, where it can cover no curve.

use super::panel::FEW_POINTS;
use super::{Anchor, Canvas, FLOOR, Fill, GUIDE, PanelBox, Style, text_width};

const ROW: f64 = 18.0;
const SWATCH: f64 = 34.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Swatch {
    Line(Style),
    /// Filled or hollow.
    Marker(Style, bool),
    MarkedLine(Style),
    Patch(Fill),
    /// The text alone.
    None,
}

impl Swatch {
    /// As `Panel::curve` draws a curve of this many points.
    pub fn of_curve(style: Style, points: usize) -> Self {
        if points <= FEW_POINTS { Self::MarkedLine(style) } else { Self::Line(style) }
    }
}

/// `name`, shortened to fit `width`. Its middle is cut out, since similar names tend to differ at an end.
fn fitted(name: &str, width: f64) -> String {
    let letters: Vec<_> = name.chars().collect();
    let shortened = (0..letters.len() / 2)
        .rev()
        .map(|kept| letters[..kept].iter().chain(&['…']).chain(&letters[letters.len() - kept..]).collect());
    [name.to_owned()].into_iter().chain(shortened).find(|text| text_width(text) <= width).unwrap_or_default()
}

/// The entry for the shaded floor.
pub(in crate::report) fn floor_entry() -> (Swatch, String) {
    (Swatch::Patch(Fill::Solid(FLOOR)), "reference’s floor".into())
}

/// A new canvas with the entries in columns, and the height at which the panels can start.
pub(in crate::report) fn legend(entries: &[(Swatch, String)]) -> (Canvas, f64) {
    let (mut canvas, PanelBox { left, right, .. }) = (Canvas::default(), PanelBox::wide(0.0, 0.0));
    let names: Vec<_> = entries.iter().map(|(_, name)| fitted(name, right - left - SWATCH)).collect();
    let indent = |swatch: &Swatch| if *swatch == Swatch::None { 0.0 } else { SWATCH + 6.0 };
    let widths: Vec<_> = entries
        .iter()
        .zip(&names)
        .map(|((swatch, _), name)| indent(swatch) + text_width(name) + 14.0)
        .collect();
    let columns = |rows: usize| widths.chunks(rows).map(|column| column.iter().copied().fold(0.0, f64::max));
    let rows = (1..entries.len())
        .find(|&rows| columns(rows).sum::<f64>() <= right + 24.0 - left)
        .unwrap_or(entries.len());

    for (index, ((swatch, _), name)) in entries.iter().zip(&names).enumerate() {
        let (x, y) =
            (left + columns(rows).take(index / rows).sum::<f64>(), 13.0 + ROW * (index % rows) as f64);
        if let Swatch::Line(style) | Swatch::MarkedLine(style) = swatch {
            canvas.line([(x, y), (x + SWATCH, y)], *style);
        }
        match *swatch {
            Swatch::Line(_) | Swatch::None => (),
            Swatch::Marker(style, filled) => canvas.marker((x + 0.5 * SWATCH, y), 3.4, style, filled),
            Swatch::MarkedLine(style) => canvas.marker((x + 0.5 * SWATCH, y), 2.6, style, true),
            Swatch::Patch(fill) => {
                canvas.rectangle((x, y - 6.0), (x + SWATCH, y + 6.0), fill);
                canvas.outline((x, y - 6.0), (x + SWATCH, y + 6.0), GUIDE);
            }
        }
        canvas.text(name, (x + indent(swatch), y + 1.0), Anchor::Start);
    }
    (canvas, 14.0 + ROW * rows as f64)
}
