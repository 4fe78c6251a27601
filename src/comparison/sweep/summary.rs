//! The part of `summary.json` about a sweep.

use serde::Serialize;

use super::best::Tally;
use super::distribution::Distribution;
use super::grid::Grid;
use super::observed_order::OrderLine;
use crate::case::{Case, Lineup, Metric, Sweep};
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
    /// If the theories have their errors in different cells, the statistics that can be compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shared: Option<SharedCells>,
    /// For a sweep over `j2` or `zonal_scale` alone, the slope of ln(error) against ln |J2|, where it can be fitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed_order: Option<Named<f64>>,
    /// The count of the winners, for each order at which intermediaries are compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub best: Vec<Tally>,
    /// The lines whose slopes are the observed orders. It is `None` too if the higher zonals stay fixed, since a slope then tells no order.
    #[serde(skip)]
    pub(crate) order_lines: Option<Named<OrderLine>>,
}

/// The statistics over the cells in which every theory has an error. A theory that has none anywhere is not counted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SharedCells {
    /// The number of such cells. There may be none.
    pub cells: usize,
    /// The errors of each theory, and of each external that has cells.
    pub theories: Named<Distribution>,
}

impl SweepSummary {
    /// The statistics to show side by side: those over the shared cells, unless there is no such cell.
    pub(crate) fn side_by_side(&self) -> &Named<Distribution> {
        match &self.shared {
            Some(shared) if shared.cells > 0 => &shared.theories,
            _ => &self.theories,
        }
    }
}

/// Sums up the finished `grid`.
pub(in crate::comparison) fn summarize(case: &Case, sweep: &Sweep, grid: &Grid) -> SweepSummary {
    let lineup = case.swept_lineup();
    let theories = distributions(&lineup, sweep, grid, 0..sweep.cells());
    let mut summary = SweepSummary {
        cells: sweep.cells(),
        metric: sweep.stated_metric.map(Metric::key),
        closed_form_rounding_m: grid.position.highest_rounding(),
        shared: shared_cells(&lineup, sweep, grid, &theories),
        theories,
        observed_order: None,
        best: Tally::of_each_order(&lineup, grid, sweep.cells()),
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

/// The errors of each theory in these `cells`.
fn distributions(
    lineup: &Lineup,
    sweep: &Sweep,
    grid: &Grid,
    cells: impl Iterator<Item = usize> + Clone,
) -> Named<Distribution> {
    let names = lineup.names().enumerate();
    names.map(|(theory, name)| (name, Distribution::new(sweep, grid, theory, cells.clone()))).collect()
}

/// The statistics over the cells that all theories share, unless those `in_all_cells` are over the same ones.
fn shared_cells(
    lineup: &Lineup,
    sweep: &Sweep,
    grid: &Grid,
    in_all_cells: &Named<Distribution>,
) -> Option<SharedCells> {
    let with_results = grid.theories_with_results(0..lineup.entrants.len());
    let shared: Vec<_> =
        (0..sweep.cells()).filter(|&cell| grid.all_have_results(cell, &with_results)).collect();
    if in_all_cells.iter().all(|(_, distribution)| distribution.scored <= shared.len()) {
        return None;
    }
    Some(SharedCells {
        cells: shared.len(),
        theories: distributions(lineup, sweep, grid, shared.iter().copied()),
    })
}

/// The line of each theory that can show an order. One that keeps constants of its own cannot.
fn order_lines(case: &Case, lineup: &Lineup, sweep: &Sweep, grid: &Grid) -> Named<OrderLine> {
    let mut lines = Vec::new();
    for (theory, entrant) in lineup.entrants.iter().enumerate() {
        let follows_body = grid.ignored_constants.ignored_by(sweep, theory).is_none();
        if entrant.may_have_order()
            && follows_body
            && let Some(line) = OrderLine::new(case, sweep, grid, theory)
        {
            lines.push((entrant.name, line));
        }
    }
    lines.into_iter().collect()
}
