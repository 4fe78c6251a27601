//! The bins of a sweep over two axes, and how a map paints them.

use super::bins::{Bin, bins, sharing};
use crate::case::Sweep;
use crate::report::plot::{Axis, Canvas, Fill, Panel, Sheet, Tiles, text_width};
use crate::sequence::min_max;

/// The first axis runs across, the second up.
pub(super) struct MapBins {
    pub columns: (Vec<Bin>, Axis),
    pub rows: (Vec<Bin>, Axis),
    pub sheet: Sheet,
    stride: usize,
}

impl MapBins {
    pub fn new(sweep: &Sweep, sheet: Sheet) -> Self {
        Self {
            columns: bins(&sweep.axes[0]),
            rows: bins(&sweep.axes[1]),
            sheet,
            stride: sweep.axes[1].values.len(),
        }
    }

    /// What `of` makes of the cells of each bin, row by row.
    pub fn map<T>(&self, of: impl Fn(&mut dyn Iterator<Item = usize>) -> T) -> Vec<T> {
        let bins = self.rows.0.iter().flat_map(|row| self.columns.0.iter().map(move |column| (row, column)));
        bins.map(|(row, column)| {
            of(&mut column.members.iter().flat_map(|i| row.members.iter().map(move |j| i * self.stride + j)))
        })
        .collect()
    }

    pub fn sharing(&self) -> Option<&'static str> {
        sharing(&[&self.columns.0, &self.rows.0])
    }

    /// The places of `count` maps, with room for the labels of their rows.
    pub fn tiles(&self, top: f64, count: usize) -> Tiles {
        let labels = self.rows.1.ticks.iter().filter_map(|(_, text)| text.as_deref());
        let tiles = Tiles::stacked(self.sheet, top, count);
        Tiles { left: (min_max(labels.map(text_width)).1 + 30.0).clamp(tiles.left, 160.0), ..tiles }
    }

    /// The panel of a map that fills a figure.
    pub fn panel<'a>(&self, canvas: &'a mut Canvas, top: f64) -> Panel<'a> {
        Panel::new(canvas, self.tiles(top, 1).frame(0), self.columns.1.clone(), self.rows.1.clone())
    }

    /// The middle of the widest room that the bins marked `is_inside` have for `text`, in pixels.
    pub fn room_for(&self, panel: &Panel, text: &str, is_inside: &[bool]) -> Option<(f64, f64)> {
        let across = |bin: &Bin| [bin.from, bin.to].map(|x| panel.pixel((x, panel.y.min)).0);
        let down = |bin: &Bin| [bin.to, bin.from].map(|y| panel.pixel((panel.x.min, y)).1);
        let columns: Vec<_> = self.columns.0.iter().map(across).collect();
        let rows = self.rows.0.iter().map(down);
        let boxes: Vec<_> = rows.flat_map(|row| columns.iter().map(move |column| (*column, row))).collect();
        let with = |mark: bool| {
            boxes.iter().zip(is_inside).filter(move |(_, own)| **own == mark).map(|(edges, _)| *edges)
        };

        // How far a point is from the frame and from every other bin, beyond half the text's size.
        let (half_width, half_height, frame) = (0.5 * text_width(text), 5.0, panel.frame);
        let clearance = |(x, y): (f64, f64), at_least: f64| {
            let to_frame = ((x - frame.left).min(frame.right - x) - half_width)
                .min((y - frame.top).min(frame.bottom - y) - half_height);
            with(false)
                .try_fold(to_frame, |least, ([left, right], [top, bottom])| {
                    let gap =
                        ((left - x).max(x - right) - half_width).max((top - y).max(y - bottom) - half_height);
                    Some(least.min(gap)).filter(|least| *least > at_least)
                })
                .filter(|least| *least > at_least)
        };
        let (mut best, mut widest) = (None, 0.0);
        for middle in
            with(true).map(|([left, right], [top, bottom])| (0.5 * (left + right), 0.5 * (top + bottom)))
        {
            if let Some(room) = clearance(middle, widest) {
                (best, widest) = (Some(middle), room);
            }
        }
        best
    }

    /// Draws `layers` of a fill for each bin, one over the other.
    pub fn paint<'a>(&self, mut panel: Panel<'a>, layers: &[Vec<Option<Fill>>]) -> Panel<'a> {
        for (row, fills) in
            layers.iter().flat_map(|fills| self.rows.0.iter().zip(fills.chunks(self.columns.0.len())))
        {
            for run in self.columns.0.iter().zip(fills).collect::<Vec<_>>().chunk_by(|a, b| a.1 == b.1) {
                if let Some(fill) = *run[0].1 {
                    panel.tile((run[0].0.from, row.from), (run[run.len() - 1].0.to, row.to), fill);
                }
            }
        }
        panel
    }
}
