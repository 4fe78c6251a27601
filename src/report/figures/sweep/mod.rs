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
use crate::catalogue::Start;
use crate::comparison::SweepResults;
use crate::comparison::sweep::Status;
use crate::report::plot::{Fill, LegendEntry, Sheet, Swatch};
use crate::report::wording::starts;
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
    let starts = case.swept_lineup().starts();
    let mut figures: Vec<_> =
        starts.iter().filter_map(|&start| best::figure(case, start, results, &layout)).collect();
    figures.extend(starts.iter().map(|&start| lowest_order::figure(case, start, results, &layout)));
    figures.extend(heat_maps::figures(case, results, &layout));
    figures
}

/// For the legend of a ranking, which has no scale of errors: its `start`, and which error it is about if the case has chosen one.
fn ranking_note(case: &Case, sweep: &Sweep, start: Start) -> LegendEntry {
    let by_metric = sweep.stated_metric.map_or(String::new(), |metric| format!(", by the {}", metric.noun()));
    LegendEntry::new(Swatch::Note, starts::opening(case, start) + &by_metric)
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
        Status::NotFitted => hatched(9.0, &[0.0], "not fitted"),
    }
}
