//! A legend above the panels, where it can cover no curve.

use super::canvas::{Anchor, Canvas, PixelPoint};
use super::font::text_width;
use super::panel::FEW_POINTS;
use super::sheet::{Sheet, Tiles};
use super::style::{FLOOR_SHADE, Fill, GUIDE, MarkerFace, Style};

const ROW_HEIGHT: f64 = 18.0;
const SWATCH_WIDTH: f64 = 34.0;
/// The room after each column.
const COLUMN_GAP: f64 = 14.0;

/// The sample that stands before a text of the legend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) enum Swatch {
    Line(Style),
    Marker(Style, MarkerFace),
    MarkedLine(Style),
    Patch(Fill),
    /// No sample: the text stands alone, in a column.
    None,
    /// No sample, and the text has a line of its own under the columns.
    Note,
}

impl Swatch {
    /// The swatch of a curve of this many points, as `PlotPanel::curve` draws it.
    pub fn of_curve(style: Style, point_count: usize) -> Self {
        if point_count <= FEW_POINTS { Self::MarkedLine(style) } else { Self::Line(style) }
    }

    /// Draws the sample to the right of a point.
    fn draw(self, canvas: &mut Canvas, (x, y): PixelPoint) {
        let ends = [(x, y), (x + SWATCH_WIDTH, y)];
        let middle = (x + 0.5 * SWATCH_WIDTH, y);
        match self {
            Self::Line(style) => canvas.line(ends, style),
            Self::Marker(style, face) => canvas.marker(middle, 3.4, style, face),
            Self::MarkedLine(style) => {
                canvas.line(ends, style);
                canvas.marker(middle, 2.6, style, MarkerFace::Filled);
            }
            Self::Patch(fill) => {
                let top_left = (x, y - 6.0);
                let bottom_right = (x + SWATCH_WIDTH, y + 6.0);
                canvas.rectangle(top_left, bottom_right, fill);
                canvas.outline(top_left, bottom_right, GUIDE);
            }
            Self::None | Self::Note => (),
        }
    }
}

/// A swatch with what it means.
#[derive(PartialEq)]
pub(in crate::report) struct LegendEntry {
    pub swatch: Swatch,
    pub text: String,
}

impl LegendEntry {
    pub fn new(swatch: Swatch, text: impl Into<String>) -> Self {
        Self { swatch, text: text.into() }
    }

    /// The entry for the shaded floor.
    pub fn floor() -> Self {
        Self::new(Swatch::Patch(FLOOR_SHADE), "reference’s floor")
    }

    /// The entry that says what a hollow marker means, whatever its colour and shape.
    pub fn hollow_marker(meaning: &str) -> Self {
        Self::new(Swatch::Marker(GUIDE, MarkerFace::Hollow), meaning)
    }

    /// The entry, wrapped to fit a column of this `width`. Only its first line has the swatch.
    fn lines(&self, width: f64) -> impl Iterator<Item = LegendLine<'_>> {
        let indent = if self.swatch == Swatch::None { 0.0 } else { SWATCH_WIDTH + 6.0 };
        let texts = wrapped(&self.text, width - indent - COLUMN_GAP);
        texts.into_iter().enumerate().map(move |(index, text)| {
            let swatch = if index == 0 { self.swatch } else { Swatch::None };
            LegendLine { swatch, text, indent }
        })
    }
}

/// One line of an entry.
struct LegendLine<'a> {
    swatch: Swatch,
    text: &'a str,
    /// From the edge of the column to the text.
    indent: f64,
}

/// `text` in lines that fit `width`. They break at a space where there is one.
fn wrapped(mut text: &str, width: f64) -> Vec<&str> {
    let mut lines = Vec::new();
    while text_width(text) > width {
        let ends = text.char_indices().skip(1).map(|(end, _)| end);
        let Some(longest) = ends.take_while(|end| text_width(&text[..*end]) <= width).last() else { break };
        let last_space = text[..longest].rfind(' ').filter(|end| *end > 0);
        let (line, rest) = text.split_at(last_space.unwrap_or(longest));
        lines.push(line);
        text = rest.trim_start();
    }
    lines.push(text);
    lines
}

/// A new canvas with the `entries` at its top, in as few rows as fit.
pub(in crate::report) fn canvas_with_legend(sheet: Sheet, entries: &[LegendEntry]) -> Canvas {
    let (notes, in_columns): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.swatch == Swatch::Note);
    let panels_left = Tiles::stacked(sheet, 0.0, 1).left;
    let room = sheet.width() - sheet.wide_or_narrow(panels_left, 6.0);
    let lines: Vec<_> = in_columns.iter().flat_map(|entry| entry.lines(room)).collect();

    let line_widths: Vec<_> =
        lines.iter().map(|line| line.indent + text_width(line.text) + COLUMN_GAP).collect();
    let column_widths =
        |rows: usize| line_widths.chunks(rows).map(|column| column.iter().copied().fold(0.0, f64::max));
    let total_width = |rows: usize| column_widths(rows).sum::<f64>();
    // The lines of one entry stay in one column.
    let has_wrapped_entry = lines.len() > in_columns.len();
    let fewest_rows = if has_wrapped_entry { lines.len() } else { 1 };
    let rows =
        (fewest_rows..lines.len()).find(|&rows| total_width(rows) <= room).unwrap_or(lines.len().max(1));
    // The legend starts above the panels' edge if it can.
    let left = panels_left.min(sheet.width() - total_width(rows));

    let mut canvas = Canvas::new(sheet);
    for (index, line) in lines.iter().enumerate() {
        let x = left + column_widths(rows).take(index / rows).sum::<f64>();
        let y = 13.0 + ROW_HEIGHT * (index % rows) as f64;
        line.swatch.draw(&mut canvas, (x, y));
        canvas.text(line.text, (x + line.indent, y + 1.0), Anchor::Start);
    }

    let mut y = 14.0 + ROW_HEIGHT * rows as f64;
    for line in notes.iter().flat_map(|note| wrapped(&note.text, sheet.width() - left - COLUMN_GAP)) {
        canvas.text(line, (left, y), Anchor::Start);
        y += ROW_HEIGHT;
    }
    canvas.legend_bottom = y;
    canvas
}
