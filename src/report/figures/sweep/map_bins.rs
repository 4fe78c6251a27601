//! The bins of a sweep over two axes, and how a map paints them.

use super::bins::{BinnedAxis, SHARED_BINS_NOTE};
use crate::case::Sweep;
use crate::report::plot::{Canvas, Fill, PanelBox, PixelPoint, PlotPanel, Sheet, Tiles, text_width};
use crate::sequence::min_max;

/// The layout that all maps of a sweep share. The first axis runs across, the second up.
///
/// A list with an item for each bin runs row by row, from the lower left corner.
pub(super) struct MapBins {
    pub columns: BinnedAxis,
    pub rows: BinnedAxis,
    pub sheet: Sheet,
    /// How many cells share one value of the first axis. The sweep numbers them one after another.
    cells_per_column: usize,
}

impl MapBins {
    pub fn new(sweep: &Sweep, sheet: Sheet) -> Self {
        let across = &sweep.axes[0];
        let up = &sweep.axes[1];
        Self {
            columns: BinnedAxis::new(across),
            rows: BinnedAxis::new(up),
            sheet,
            cells_per_column: up.values.len(),
        }
    }

    /// What `summarise` makes of the cells of each bin.
    pub fn per_bin<T>(&self, summarise: impl Fn(&mut dyn Iterator<Item = usize>) -> T) -> Vec<T> {
        let mut summaries = Vec::new();
        for row in &self.rows.bins {
            for column in &self.columns.bins {
                let cells_at = |&i: &usize| row.members.iter().map(move |j| i * self.cells_per_column + j);
                summaries.push(summarise(&mut column.members.iter().flat_map(cells_at)));
            }
        }
        summaries
    }

    /// A note on what shared bins show, if there are any.
    pub fn shared_bins_note(&self) -> Option<&'static str> {
        (self.columns.has_shared_bins() || self.rows.has_shared_bins()).then_some(SHARED_BINS_NOTE)
    }

    /// The places of `count` maps, with room for the labels of their rows.
    pub fn tiles(&self, top: f64, count: usize) -> Tiles {
        let numbers = self.rows.axis.ticks.iter().filter_map(|tick| tick.text.as_deref());
        let (_, widest_number) = min_max(numbers.map(text_width));
        let tiles = Tiles::stacked(self.sheet, top, count);
        Tiles { left: (widest_number + 30.0).clamp(tiles.left, 160.0), ..tiles }
    }

    /// The panel of a map that fills a figure.
    pub fn single_panel<'a>(&self, canvas: &'a mut Canvas) -> PlotPanel<'a> {
        let frame = self.tiles(canvas.legend_bottom, 1).frame(0);
        PlotPanel::new(canvas, frame, self.columns.axis.clone(), self.rows.axis.clone())
    }

    /// Paints each bin that has one of the `fills`. Neighbours in a row that have the same are drawn as one.
    pub fn paint(&self, panel: &mut PlotPanel, fills: &[Option<Fill>]) {
        let columns = &self.columns.bins;
        for (row, row_fills) in self.rows.bins.iter().zip(fills.chunks(columns.len())) {
            let mut first = 0;
            for run in row_fills.chunk_by(|a, b| a == b) {
                let last = first + run.len() - 1;
                if let Some(fill) = run[0] {
                    panel.map_cell((columns[first].from, row.from), (columns[last].to, row.to), fill);
                }
                first = last + 1;
            }
        }
    }

    /// The middle of the widest room that the bins marked `is_inside` have for `text`, if they have any.
    pub fn room_for(&self, panel: &PlotPanel, text: &str, is_inside: &[bool]) -> Option<PixelPoint> {
        let mut inside = Vec::new();
        let mut outside = Vec::new();
        for (bin, &is_inside) in self.pixel_boxes(panel).into_iter().zip(is_inside) {
            if is_inside { inside.push(bin) } else { outside.push(bin) }
        }

        let half_width = 0.5 * text_width(text);
        let mut best_middle = None;
        let mut widest_clearance = 0.0;
        for bin in inside {
            let text_box = TextBox { x: bin.middle_x(), y: bin.middle_y(), half_width };
            if let Some(clearance) = text_box.clearance_above(widest_clearance, panel.frame, &outside) {
                best_middle = Some((text_box.x, text_box.y));
                widest_clearance = clearance;
            }
        }
        best_middle
    }

    /// Where each bin is in the `panel`.
    fn pixel_boxes(&self, panel: &PlotPanel) -> Vec<PanelBox> {
        let pixel_x = |x: f64| {
            let (pixel_x, _) = panel.pixel((x, panel.y.min));
            pixel_x
        };
        let column_edges: Vec<_> =
            self.columns.bins.iter().map(|bin| (pixel_x(bin.from), pixel_x(bin.to))).collect();

        let mut boxes = Vec::new();
        for row in &self.rows.bins {
            let (_, top) = panel.pixel((panel.x.min, row.to));
            let (_, bottom) = panel.pixel((panel.x.min, row.from));
            boxes.extend(column_edges.iter().map(|&(left, right)| PanelBox { left, right, top, bottom }));
        }
        boxes
    }
}

/// The room that a text takes around its middle (x, y), in pixels.
struct TextBox {
    x: f64,
    y: f64,
    half_width: f64,
}

impl TextBox {
    const HALF_HEIGHT: f64 = 5.0;

    /// How far the text is from the `frame` around it and from all `obstacles`, if that is more than `to_beat`.
    fn clearance_above(&self, to_beat: f64, frame: PanelBox, obstacles: &[PanelBox]) -> Option<f64> {
        let mut clearance = self.distance_inside(frame);
        for obstacle in obstacles {
            if clearance <= to_beat {
                return None;
            }
            clearance = clearance.min(self.distance_outside(*obstacle));
        }
        (clearance > to_beat).then_some(clearance)
    }

    /// The gap to the nearest edge of a `frame` around the text.
    fn distance_inside(&self, frame: PanelBox) -> f64 {
        let across = (self.x - frame.left).min(frame.right - self.x) - self.half_width;
        let down = (self.y - frame.top).min(frame.bottom - self.y) - Self::HALF_HEIGHT;
        across.min(down)
    }

    /// The gap to an `obstacle`, which is negative if the text overlaps it.
    fn distance_outside(&self, obstacle: PanelBox) -> f64 {
        let across = (obstacle.left - self.x).max(self.x - obstacle.right) - self.half_width;
        let down = (obstacle.top - self.y).max(self.y - obstacle.bottom) - Self::HALF_HEIGHT;
        across.max(down)
    }
}
