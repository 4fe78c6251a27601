//! The size of a figure on paper, and where its panels go. Lengths are in pixels, of which the text is 12 high.

use super::font::FONT_SIZE;

/// A PostScript point.
const POINT_MM: f64 = 25.4 / 72.0;

/// The room for a panel's title above it.
pub(in crate::report) const TITLE_HEIGHT: f64 = 20.0;

/// The paper on which a figure is drawn. Only its width is fixed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Sheet {
    pub width_mm: f64,
}

impl Sheet {
    /// The text width of a journal's page.
    pub const PAGE: Self = Self { width_mm: 170.0 };
    /// One of a journal's two columns, and about the screen of a phone.
    pub const COLUMN: Self = Self { width_mm: 85.0 };

    /// On a narrow sheet the text is 8 pt instead of 9 pt, and panels that have their own scales are stacked.
    pub fn is_narrow(self) -> bool {
        self.width_mm < 150.0
    }

    /// The width in pixels. It is rounded down, so the printed text is never smaller than its 8 pt or 9 pt.
    pub fn width(self) -> f64 {
        let font_size_pt = self.wide_or_narrow(9.0, 8.0);
        (self.width_mm / (font_size_pt * POINT_MM) * FONT_SIZE).floor()
    }

    /// Whichever of two values suits this sheet.
    pub fn wide_or_narrow<T>(self, wide: T, narrow: T) -> T {
        if self.is_narrow() { narrow } else { wide }
    }
}

/// The box of a panel, from the top left corner of its figure.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct PanelBox {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl PanelBox {
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn middle_x(self) -> f64 {
        0.5 * (self.left + self.right)
    }

    pub fn middle_y(self) -> f64 {
        0.5 * (self.top + self.bottom)
    }
}

/// The places of panels of one size, which fill the width of a sheet row by row.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct Tiles {
    pub count: usize,
    pub columns: usize,
    /// The left edge of the first column.
    pub left: f64,
    /// The right edge of the last column.
    pub right: f64,
    /// The upper edge of the first row.
    pub top: f64,
    pub panel_height: f64,
    pub column_gap: f64,
    pub row_gap: f64,
}

impl Tiles {
    /// Panels one above the other, inside the margins that their labels need.
    pub fn stacked(sheet: Sheet, top: f64, count: usize) -> Self {
        let panel_height =
            if count == 1 { (0.5 * sheet.width()).max(230.0) } else { sheet.wide_or_narrow(160.0, 132.0) };
        Self {
            count,
            columns: 1,
            left: sheet.wide_or_narrow(72.0, 64.0),
            right: sheet.width() - sheet.wide_or_narrow(24.0, 12.0),
            top,
            panel_height,
            column_gap: 76.0,
            row_gap: 16.0,
        }
    }

    /// Panels two abreast, if the sheet has room for a vertical scale between them.
    pub fn paired(sheet: Sheet, top: f64, count: usize) -> Self {
        Self { columns: sheet.wide_or_narrow(2, 1).min(count), ..Self::stacked(sheet, top, count) }
    }

    /// Makes room for a title above each panel.
    pub fn titled(self) -> Self {
        Self { top: self.top + TITLE_HEIGHT, row_gap: TITLE_HEIGHT + 12.0, ..self }
    }

    /// The box of the panel with this `index`.
    pub fn frame(&self, index: usize) -> PanelBox {
        let column = index % self.columns;
        let row = index / self.columns;
        let width = (self.right - self.left + self.column_gap) / self.columns as f64 - self.column_gap;
        let left = self.left + column as f64 * (width + self.column_gap);
        let top = self.top + row as f64 * (self.panel_height + self.row_gap);
        PanelBox { left, right: left + width, top, bottom: top + self.panel_height }
    }

    /// Whether no panel is to the left of this one, so that it carries a shared vertical scale.
    pub fn is_leftmost(&self, index: usize) -> bool {
        index.is_multiple_of(self.columns)
    }

    /// Whether no panel is under this one, so that it carries the horizontal scale.
    pub fn is_lowest(&self, index: usize) -> bool {
        index + self.columns >= self.count
    }

    /// How many labels a panel's vertical scale has room for.
    pub fn most_y_labels(&self) -> i32 {
        (self.panel_height / 25.0).min(10.0) as i32
    }
}
