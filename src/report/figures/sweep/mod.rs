//! The figures of a sweep: curves over one axis, and maps over two.

mod best;
mod bins;
mod curves;
mod heat_maps;
mod lowest_order;
mod map_bins;

use std::borrow::Cow;

use super::{Figure, FigureData};
use crate::case::{Case, Metric, Sweep};
use crate::comparison::SweepResults;
use crate::comparison::sweep::Status;
use crate::report::plot::{Fill, LegendEntry, Sheet, Swatch};
use crate::text::capitalised;
use map_bins::MapBins;

/// Where the numbers of every figure of a sweep are.
const SWEEP_DATA: FigureData = FigureData::InFile("sweep.csv");

/// Every figure of the sweep. Those that sum it up come first.
pub(super) fn figures(case: &Case, results: SweepResults, sheet: Sheet) -> Vec<Figure> {
    if results.sweep.axes.len() == 1 {
        return curves::figures(case, results, sheet);
    }
    let layout = MapBins::new(results.sweep, sheet);
    let mut figures = Vec::from_iter(best::figure(case, results, &layout));
    figures.push(lowest_order::figure(case, results, &layout));
    figures.extend(heat_maps::figures(case, results, &layout));
    figures
}

/// For the legend of a figure that has no scale of errors: which error it is about, if the case has chosen one.
fn metric_note(sweep: &Sweep) -> Option<LegendEntry> {
    sweep.stated_metric.map(|metric| LegendEntry::new(Swatch::Note, format!("By the {}", metric.noun())))
}

/// The label of the scale of the errors.
fn error_label(metric: Metric) -> String {
    format!("{} ({})", capitalised(metric.noun()), metric.unit())
}

/// The colour or the hatching of an area, with what it means.
struct AreaKey {
    fill: Fill,
    meaning: Cow<'static, str>,
}

impl AreaKey {
    fn new(fill: Fill, meaning: impl Into<Cow<'static, str>>) -> Self {
        Self { fill, meaning: meaning.into() }
    }

    fn into_legend_entry(self) -> LegendEntry {
        LegendEntry::new(Swatch::Patch(self.fill), self.meaning)
    }
}

/// The hatching of a `status` that has no error to show.
fn status_hatching(status: Status) -> Option<AreaKey> {
    let hatched =
        |spacing, normals_deg, meaning| Some(AreaKey::new(Fill::Hatched { spacing, normals_deg }, meaning));
    match status {
        Status::Ok | Status::Rounding => None,
        Status::BelowFloor => hatched(7.0, &[45.0], "not resolved"),
        Status::BoundOrbit => hatched(3.5, &[135.0], "bound orbit"),
        Status::HitsBody => hatched(5.0, &[45.0, 135.0], "hits the body"),
        Status::Invalid => hatched(4.0, &[90.0], "no such orbit"),
        Status::NotApplicable => hatched(7.0, &[135.0], "theory does not apply"),
        Status::Failed => hatched(5.0, &[0.0, 90.0], "reference failed"),
        Status::NoRows => hatched(8.0, &[60.0, 120.0], "no rows"),
        Status::NoMetric => hatched(9.0, &[90.0], "error not defined"),
    }
}
