//! A legend above the panels, where it can cover no curve.

use super::panel::FEW_POINTS;
use super::{Anchor, Canvas, FLOOR, Fill, GUIDE, Sheet, Style, Tiles, text_width};

const ROW: f64 = 18.0;
const SWATCH: f64 = 34.0;
/// After each column.
const GAP: f64 = 14.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Swatch {
    Line(Style),
    /// Filled or hollow.
    Marker(Style, bool),
    MarkedLine(Style),
    Patch(Fill),
    /// The text alone.
    None,
    /// The same on a line of its own, under the columns.
    Note,
}

impl Swatch {
    /// As `Panel::curve` draws a curve of this many points.
    pub fn of_curve(style: Style, points: usize) -> Self {
        if points <= FEW_POINTS { Self::MarkedLine(style) } else { Self::Line(style) }
    }
}

/// `text` in lines that fit `width`. They break at a space where there is one.
fn wrapped(mut text: &str, width: f64) -> Vec<&str> {
    let mut lines = Vec::new();
    while text_width(text) > width {
        let ends = text.char_indices().skip(1).map(|(end, _)| end);
        let Some(longest) = ends.take_while(|end| text_width(&text[..*end]) <= width).last() else { break };
        let (line, rest) =
            text.split_at(text[..longest].rfind(' ').filter(|end| *end > 0).unwrap_or(longest));
        lines.push(line);
        text = rest.trim_start();
    }
    lines.push(text);
    lines
}

/// The entry for the shaded floor.
pub(in crate::report) fn floor_entry() -> (Swatch, String) {
    (Swatch::Patch(Fill::Solid(FLOOR)), "reference’s floor".into())
}

/// A new canvas with the entries in columns, and the height at which the panels can start.
pub(in crate::report) fn legend(sheet: Sheet, entries: &[(Swatch, String)]) -> (Canvas, f64) {
    let (mut canvas, margin) = (Canvas::new(sheet), Tiles::stacked(sheet, 0.0, 1).left);
    let room = sheet.width() - sheet.pick(margin, 6.0);
    // Each line with its swatch, and its indent.
    let mut lines = Vec::new();
    let (notes, entries): (Vec<_>, Vec<_>) = entries.iter().partition(|(swatch, _)| *swatch == Swatch::Note);
    for (swatch, name) in &entries {
        let indent = if *swatch == Swatch::None { 0.0 } else { SWATCH + 6.0 };
        let swatches = [*swatch].into_iter().chain(std::iter::repeat(Swatch::None));
        lines.extend(
            swatches.zip(wrapped(name, room - indent - GAP)).map(|(swatch, line)| (swatch, line, indent)),
        );
    }
    let widths: Vec<_> = lines.iter().map(|(_, line, indent)| indent + text_width(line) + GAP).collect();
    let columns = |rows: usize| widths.chunks(rows).map(|column| column.iter().copied().fold(0.0, f64::max));
    // The lines of one entry stay in one column.
    let fewest = if lines.len() > entries.len() { lines.len() } else { 1 };
    let rows =
        (fewest..lines.len()).find(|&rows| columns(rows).sum::<f64>() <= room).unwrap_or(lines.len().max(1));
    // It starts above the panel's edge if it can.
    let left = margin.min(sheet.width() - columns(rows).sum::<f64>());

    for (index, (swatch, line, indent)) in lines.iter().enumerate() {
        let (x, y) =
            (left + columns(rows).take(index / rows).sum::<f64>(), 13.0 + ROW * (index % rows) as f64);
        if let Swatch::Line(style) | Swatch::MarkedLine(style) = swatch {
            canvas.line([(x, y), (x + SWATCH, y)], *style);
        }
        match *swatch {
            Swatch::Line(_) | Swatch::None | Swatch::Note => (),
            Swatch::Marker(style, filled) => canvas.marker((x + 0.5 * SWATCH, y), 3.4, style, filled),
            Swatch::MarkedLine(style) => canvas.marker((x + 0.5 * SWATCH, y), 2.6, style, true),
            Swatch::Patch(fill) => {
                canvas.rectangle((x, y - 6.0), (x + SWATCH, y + 6.0), fill);
                canvas.outline((x, y - 6.0), (x + SWATCH, y + 6.0), GUIDE);
            }
        }
        canvas.text(line, (x + indent, y + 1.0), Anchor::Start);
    }
    let notes: Vec<_> =
        notes.iter().flat_map(|(_, note)| wrapped(note, sheet.width() - left - GAP)).collect();
    for (line, row) in notes.iter().zip(rows..) {
        canvas.text(line, (left, 14.0 + ROW * row as f64), Anchor::Start);
    }
    (canvas, 14.0 + ROW * (rows + notes.len()) as f64)
}
