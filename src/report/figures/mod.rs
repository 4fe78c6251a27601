//! Every figure of a study, with its name and caption.

mod best;
mod bins;
mod curves;
mod drift;
mod growth;
mod look;
mod map_bins;
mod maps;
mod panels;
mod thin;
mod timeline;
pub(super) mod trajectory;
mod truncation;
mod work_precision;

use super::particulars;
use super::plot::Canvas;
use crate::comparison::{Study, SweepResults};

pub(super) use work_precision::figure as work_precision;

pub(super) struct Figure {
    /// The stem of its files. It has only ASCII letters, digits, `-` and `_`.
    pub name: String,
    pub caption: String,
    pub canvas: Canvas,
}

impl Figure {
    fn new(name: impl Into<String>, caption: impl Into<String>, canvas: Canvas) -> Self {
        Self { name: name.into(), caption: caption.into(), canvas }
    }
}

/// The figures that a rerun draws the same: all but the timing's.
pub(super) fn all(study: &Study) -> Vec<Figure> {
    let mut figures = Vec::new();
    if let Some(SweepResults { sweep, grid, .. }) = study.sweep() {
        figures = match &sweep.axes[..] {
            [axis] => curves::figures(study, axis, grid),
            _ => maps::figures(study, sweep, grid),
        };
    }
    figures.extend(growth::figures(study));
    figures.extend(truncation::figure(study));
    figures.extend(drift::figure(study));
    figures.push((particulars(study).trajectory)(study));
    figures
}
