//! The part of `summary.json` about a sweep.

use serde::Serialize;

use super::best::Tally;
use super::distribution::Distribution;
use super::grid::Grid;
use super::observed_order::OrderLine;
use crate::case::{Case, Lineup, Metric, Sweep};
use crate::catalogue::Start;
use crate::comparison::Named;

/// The errors by the metric of a sweep, summed up over its cells.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SweepSummary {
    /// The number of cells.
    pub cells: usize,
    /// The key of the sweep's metric, if the case names one. The default is the largest position error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metric: Option<&'static str>,
    /// The highest rounding level of any cell.
    pub closed_form_rounding_m: f64,
    /// The errors of each theory, and of each external that has cells. Each is over the cells in which that theory has an error.
    pub theories: Named<Distribution>,
    /// If the plain theories and the externals have their errors in different cells, the statistics that can be compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shared: Option<SharedCells>,
    /// If the fitted theories have their errors in different cells, the statistics that can be compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shared_fitted: Option<SharedCells>,
    /// For a sweep over `j2` or `zonal_scale` alone, the slope of ln(error) against ln |J2|, where it can be fitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed_order: Option<Named<f64>>,
    /// The count of the winners from the osculating start, for each order at which intermediaries are compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub best: Vec<Tally>,
    /// The count of the winners from fitted starts, for each order at which fitted theories are compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub best_fitted: Vec<Tally>,
    /// The lines whose slopes are the observed orders. It is `None` too if the higher zonals stay fixed, since a slope then tells no order.
    #[serde(skip)]
    pub(crate) order_lines: Option<Named<OrderLine>>,
}

/// The statistics over the cells in which every theory of one start has an error. A theory that has none anywhere is not counted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SharedCells {
    /// The number of such cells. There may be none.
    pub cells: usize,
    /// The errors of each theory of that start. An external that has cells counts as plain.
    pub theories: Named<Distribution>,
}

impl SweepSummary {
    /// The cells that the theories of this `start` share, unless they all have their errors in the same ones.
    pub(crate) fn shared_by(&self, start: Start) -> Option<&SharedCells> {
        match start {
            Start::Osculating => self.shared.as_ref(),
            Start::Fitted => self.shared_fitted.as_ref(),
        }
    }

    /// The count of the winners among the theories of this `start`.
    pub(crate) fn tallies(&self, start: Start) -> &[Tally] {
        match start {
            Start::Osculating => &self.best,
            Start::Fitted => &self.best_fitted,
        }
    }

    /// The statistics to show for the theory of this `name`: over the cells that it shares with the others of its start, if there are any.
    pub(crate) fn side_by_side(&self, name: &str) -> Option<&Distribution> {
        let mut shared = self.shared.iter().chain(&self.shared_fitted).filter(|shared| shared.cells > 0);
        shared.find_map(|shared| shared.theories.get(name)).or_else(|| self.theories.get(name))
    }
}

/// Sums up the finished `grid`.
pub(in crate::comparison) fn summarize(case: &Case, sweep: &Sweep, grid: &Grid) -> SweepSummary {
    let lineup = case.swept_lineup();
    let theories = distributions(&lineup, 0..lineup.entrants.len(), sweep, grid, 0..sweep.cells());
    let mut summary = SweepSummary {
        cells: sweep.cells(),
        metric: sweep.stated_metric.map(Metric::key),
        closed_form_rounding_m: grid.position.highest_rounding(),
        shared: shared_cells(&lineup, Start::Osculating, sweep, grid, &theories),
        shared_fitted: shared_cells(&lineup, Start::Fitted, sweep, grid, &theories),
        theories,
        observed_order: None,
        best: Tally::of_each_order(&lineup, Start::Osculating, grid, sweep.cells()),
        best_fitted: Tally::of_each_order(&lineup, Start::Fitted, grid, sweep.cells()),
        order_lines: None,
    };
    if sweep.is_over_j2() {
        let lines = order_lines(case, &lineup, sweep, grid);
        summary.observed_order = Some(lines.iter().map(|(name, line)| (name, line.slope)).collect());
        if case.has_slopes() {
            summary.order_lines = Some(lines);
        }
    }
    summary
}

/// The errors in these `cells` of each of the `theories`, which are places in the `lineup`.
fn distributions(
    lineup: &Lineup,
    theories: impl Iterator<Item = usize>,
    sweep: &Sweep,
    grid: &Grid,
    cells: impl Iterator<Item = usize> + Clone,
) -> Named<Distribution> {
    theories
        .map(|theory| (lineup.entrants[theory].name, Distribution::new(sweep, grid, theory, cells.clone())))
        .collect()
}

/// The statistics over the cells that all theories of one `start` share, unless those `in_all_cells` are over the same ones.
fn shared_cells(
    lineup: &Lineup,
    start: Start,
    sweep: &Sweep,
    grid: &Grid,
    in_all_cells: &Named<Distribution>,
) -> Option<SharedCells> {
    let theories = lineup.places_with(start);
    if theories.is_empty() {
        return None;
    }
    let with_results = grid.theories_with_results(theories.iter().copied());
    let shared: Vec<_> =
        (0..sweep.cells()).filter(|&cell| grid.all_have_results(cell, &with_results)).collect();
    if theories.iter().all(|&theory| in_all_cells.at(theory).scored <= shared.len()) {
        return None;
    }
    Some(SharedCells {
        cells: shared.len(),
        theories: distributions(lineup, theories.into_iter(), sweep, grid, shared.iter().copied()),
    })
}

/// The line of each theory that can show an order. One that keeps constants of its own cannot.
fn order_lines(case: &Case, lineup: &Lineup, sweep: &Sweep, grid: &Grid) -> Named<OrderLine> {
    let mut lines = Vec::new();
    for (theory, entrant) in lineup.entrants.iter().enumerate() {
        let follows_body = grid.ignored_constants.ignored_by(sweep, lineup.plain_place(theory)).is_none();
        if entrant.may_have_order()
            && follows_body
            && let Some(line) = OrderLine::new(case, sweep, grid, theory)
        {
            lines.push((entrant.name, line));
        }
    }
    lines.into_iter().collect()
}
