//! The size of a figure on paper, and where its panels go. Lengths are in pixels, of which the text is 12 high.

use super::font::FONT_SIZE;

const POINT_MM: f64 = 25.4 / 72.0;

/// The room for a panel's title above it.
pub(in crate::report) const TITLE: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Sheet {
    pub width_mm: f64,
}

impl Sheet {
    /// The text width of a journal's page.
    pub const PAGE: Self = Self { width_mm: 170.0 };
    /// One of its two columns, and about the screen of a phone.
    pub const COLUMN: Self = Self { width_mm: 85.0 };

    /// On a narrow sheet the text is 8 pt instead of 9 pt, and panels that have their own scales are stacked.
    pub fn is_narrow(self) -> bool {
        self.width_mm < 150.0
    }

    /// The width in pixels. It is rounded down, so the printed text is never smaller than its 8 pt or 9 pt.
    pub fn width(self) -> f64 {
        let points = if self.is_narrow() { 8.0 } else { 9.0 };
        (self.width_mm / (points * POINT_MM) * FONT_SIZE).floor()
    }

    pub fn pick<T>(self, wide: T, narrow: T) -> T {
        if self.is_narrow() { narrow } else { wide }
    }
}

/// The box of a panel.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct PanelBox {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

/// Panels of one size, which fill the width of a sheet row by row.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct Tiles {
    pub count: usize,
    pub columns: usize,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub height: f64,
    /// Between two columns, and between two rows.
    pub gaps: (f64, f64),
}

impl Tiles {
    /// One above the other, inside the margins that their labels need.
    pub fn stacked(sheet: Sheet, top: f64, count: usize) -> Self {
        let height = if count == 1 { (0.5 * sheet.width()).max(230.0) } else { sheet.pick(160.0, 132.0) };
        let (left, right) = (sheet.pick(72.0, 64.0), sheet.width() - sheet.pick(24.0, 12.0));
        Self { count, columns: 1, left, right, top, height, gaps: (76.0, 16.0) }
    }

    /// Two abreast if the sheet has room for a vertical scale between them.
    pub fn paired(sheet: Sheet, top: f64, count: usize) -> Self {
        Self { columns: sheet.pick(2, 1).min(count), ..Self::stacked(sheet, top, count) }
    }

    /// With room for a title above each.
    pub fn titled(self) -> Self {
        Self { top: self.top + TITLE, gaps: (self.gaps.0, TITLE + 12.0), ..self }
    }

    pub fn frame(&self, index: usize) -> PanelBox {
        let (across, down) = self.gaps;
        let width = (self.right - self.left + across) / self.columns as f64 - across;
        let left = self.left + (index % self.columns) as f64 * (width + across);
        let top = self.top + (index / self.columns) as f64 * (self.height + down);
        PanelBox { left, right: left + width, top, bottom: top + self.height }
    }

    /// Whether no panel is under this one, so that it carries the horizontal scale.
    pub fn is_lowest(&self, index: usize) -> bool {
        index + self.columns >= self.count
    }

    /// How many labels a panel's vertical scale has room for.
    pub fn labels(&self) -> i32 {
        (self.height / 25.0).min(10.0) as i32
    }
}
