//! The bins of a sweep over two axes, and how a map paints them.

use super::bins::{Bin, bins, sharing};
use crate::case::Sweep;
use crate::report::plot::{Axis, Canvas, Fill, Panel, PanelBox, text_width};
use crate::sequence::min_max;

/// Of a map that fills a figure.
pub(super) const HEIGHT: f64 = 320.0;

/// The first axis runs across, the second up.
pub(super) struct MapBins {
    pub columns: (Vec<Bin>, Axis),
    pub rows: (Vec<Bin>, Axis),
    stride: usize,
}

impl MapBins {
    pub fn new(sweep: &Sweep) -> Self {
        Self { columns: bins(&sweep.axes[0]), rows: bins(&sweep.axes[1]), stride: sweep.axes[1].values.len() }
    }

    /// What `of` makes of the cells of each bin, row by row.
    pub fn map<T>(&self, of: impl Fn(&mut dyn Iterator<Item = usize>) -> T) -> Vec<T> {
        let bins = self.rows.0.iter().flat_map(|row| self.columns.0.iter().map(move |column| (row, column)));
        bins.map(|(row, column)| {
            of(&mut column.members.iter().flat_map(|i| row.members.iter().map(move |j| i * self.stride + j)))
        })
        .collect()
    }

    pub fn sharing(&self) -> &'static str {
        sharing(&[&self.columns.0, &self.rows.0])
    }

    /// The left edge of a map, which leaves room for the labels of its rows.
    pub fn left(&self) -> f64 {
        let labels = self.rows.1.ticks.iter().filter_map(|(_, text)| text.as_deref());
        (min_max(labels.map(text_width)).1 + 28.0).clamp(72.0, 160.0)
    }

    /// The panel of a map that fills a figure as far as `right`.
    pub fn panel<'a>(&self, canvas: &'a mut Canvas, top: f64, right: f64) -> Panel<'a> {
        let frame = PanelBox { left: self.left(), right, ..PanelBox::wide(top, HEIGHT) };
        Panel::new(canvas, frame, self.columns.1.clone(), self.rows.1.clone())
    }

    /// Draws `layers` of a fill for each bin, one over the other.
    pub fn paint<'a>(&self, mut panel: Panel<'a>, layers: &[Vec<Option<Fill>>]) -> Panel<'a> {
        for (row, fills) in
            layers.iter().flat_map(|fills| self.rows.0.iter().zip(fills.chunks(self.columns.0.len())))
        {
            for run in self.columns.0.iter().zip(fills).collect::<Vec<_>>().chunk_by(|a, b| a.1 == b.1) {
                if let Some(fill) = *run[0].1 {
                    panel.rectangle((run[0].0.from, row.from), (run[run.len() - 1].0.to, row.to), fill);
                }
            }
        }
        panel
    }
}
