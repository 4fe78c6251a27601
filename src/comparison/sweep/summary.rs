//! Sums up a sweep: percentiles, the worst cell and the observed order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use serde::Serialize;

use super::best::Tally;
use super::grid::Grid;
use super::status::Status;
use crate::case::{Case, Metric, Sweep};
use crate::comparison::kind::error_model;
use crate::comparison::scoring::{Measured, Named};
use crate::sequence::min_max;

/// The errors by the metric of a sweep, summed up over its cells.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SweepSummary {
    /// The number of cells.
    pub cells: usize,
    /// The key of that metric, if the case names one. The default is the largest position error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metric: Option<&'static str>,
    /// The highest rounding level of any cell.
    pub closed_form_rounding_m: f64,
    /// For each theory, and each external that has cells. Each is over the cells in which that theory has an error.
    pub theories: Named<Distribution>,
    /// If the theories have their errors in different cells, the statistics that can be compared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shared: Option<SharedCells>,
    /// For a sweep over `j2` or `zonal_scale` alone, the slope of ln(error) against ln |J2|, where it can be fitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed_order: Option<Named<f64>>,
    /// For each order at which intermediaries are compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub best: Vec<Tally>,
    /// The lines that have those slopes. It is `None` too if the higher zonals stay fixed, since a slope then tells no order.
    #[serde(skip)]
    pub(crate) fits: Option<Named<Fit>>,
}

/// The statistics over the cells in which every theory has an error. A theory that has none anywhere is not counted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SharedCells {
    /// How many there are. There may be none.
    pub cells: usize,
    /// For each theory, and each external that has cells.
    pub theories: Named<Distribution>,
}

impl SweepSummary {
    /// The statistics to show side by side: those over the shared cells, unless there is no such cell.
    pub(crate) fn side_by_side(&self) -> &Named<Distribution> {
        self.shared
            .as_ref()
            .filter(|shared| shared.cells > 0)
            .map_or(&self.theories, |shared| &shared.theories)
    }
}

/// One theory's error over the cells that have one. The first three fields are `None` if the metric is not in metres.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Distribution {
    /// The median.
    pub median_m: Option<Measured>,
    /// The 95th percentile.
    pub p95_m: Option<Measured>,
    /// The greatest.
    pub worst_m: Option<Measured>,
    /// The same three for a metric in another unit, under keys that end in that unit.
    #[serde(flatten)]
    in_other_unit: Named<Option<Measured>>,
    /// The median, the 95th percentile and the greatest, in the metric's unit.
    #[serde(skip)]
    pub percentiles: [Option<Measured>; 3],
    /// The swept values at which it is greatest.
    pub worst_at: Option<Named<f64>>,
    /// The number of cells with each status.
    pub statuses: BTreeMap<&'static str, usize>,
    /// The number of cells in which an external's rows cover another span than the case's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub other_span: Option<NonZeroUsize>,
    /// Whether its asymptote in any cell is that of its last state, carried on by the reference.
    #[serde(skip)]
    pub(crate) is_carried: bool,
    /// The number of cells that have an error.
    #[serde(skip)]
    pub(crate) scored: usize,
    /// The cell that a table names as the worst. There is none if its error is not resolved, since that
    /// error may be the reference's.
    #[serde(skip)]
    pub(crate) worst_cell: Option<usize>,
}

/// The least-squares line ln(error) = intercept + slope · ln |x|, where x is the swept value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    pub slope: f64,
    pub intercept: f64,
}

pub(in crate::comparison) fn summarize(case: &Case, sweep: &Sweep, grid: &Grid) -> SweepSummary {
    let lineup = case.swept_lineup();
    let names = || lineup.names().enumerate();
    let over_j2 = sweep.is_over_j2();
    let fits: Named<Fit> = names()
        .filter(|(theory, _)| over_j2 && lineup.0[*theory].may_have_order())
        .filter(|(theory, _)| grid.perturbations.ignored_by(sweep, *theory).is_none())
        .filter_map(|(theory, name)| Some((name, fit(case, sweep, grid, theory)?)))
        .collect();
    let over = |includes: &dyn Fn(usize) -> bool| -> Named<Distribution> {
        names().map(|(theory, name)| (name, distribution(sweep, grid, theory, includes))).collect()
    };
    let theories = over(&|_| true);
    let with_results = grid.with_results(0..lineup.0.len());
    let is_shared: Vec<_> = (0..sweep.cells()).map(|cell| grid.is_shared(cell, &with_results)).collect();
    let shared_cells = is_shared.iter().filter(|is_shared| **is_shared).count();
    let have_other_cells = theories.iter().any(|(_, spread)| spread.scored > shared_cells);
    let shared = have_other_cells
        .then(|| SharedCells { cells: shared_cells, theories: over(&|cell| is_shared[cell]) });
    SweepSummary {
        cells: sweep.cells(),
        metric: sweep.stated_metric.map(Metric::key),
        closed_form_rounding_m: grid.position.highest_rounding(),
        theories,
        shared,
        observed_order: over_j2.then(|| fits.0.iter().map(|(name, fit)| (name, fit.slope)).collect()),
        best: Tally::of_each_order(&lineup, grid, sweep.cells()),
        fits: case.has_slopes().then_some(fits),
    }
}

/// Over the cells that `includes` accepts.
fn distribution(sweep: &Sweep, grid: &Grid, theory: usize, includes: &dyn Fn(usize) -> bool) -> Distribution {
    let cells = || (0..sweep.cells()).filter(|&cell| includes(cell));
    let mut statuses = BTreeMap::new();
    cells().for_each(|cell| *statuses.entry(grid.status(cell, theory).name()).or_default() += 1);
    let errors = || cells().filter_map(|cell| Some((cell, grid.error(cell, theory)?)));
    // The median, the 95th percentile and the greatest of a quantity, linear between the two nearest ranks.
    // Each comes with the rounding level of the cells that it is taken from.
    let percentiles = |of: fn(Measured) -> f64| {
        let mut pairs: Vec<_> =
            errors().map(|(_, error)| [of(error), error.rounding.unwrap_or(0.0)]).collect();
        pairs.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        [0.5, 0.95, 1.0].map(|fraction| {
            let rank = fraction * pairs.len().checked_sub(1)? as f64;
            let (below, above) = (pairs[rank.floor() as usize], pairs[rank.ceil() as usize]);
            Some([0, 1].map(|part| below[part] + rank.fract() * (above[part] - below[part])))
        })
    };
    // Each true error is within its floor of the measured one. So a true percentile lies between the
    // percentiles of those two limits, whichever cells they come from.
    let values = percentiles(|error| error.value);
    let lowers = percentiles(|error| (error.value - error.floor).max(0.0));
    let uppers = percentiles(|error| error.value + error.floor);
    let floors = percentiles(|error| error.floor);
    let percentiles @ [_, _, worst] = [0, 1, 2].map(|i| {
        let ([value, rounding], [lower, _], [upper, _], [floor, _]) =
            (values[i]?, lowers[i]?, uppers[i]?, floors[i]?);
        let measured = Measured::new(value, floor.max(upper - value).max(value - lower));
        Some(if rounding > 0.0 { measured.rounding_at(rounding) } else { measured })
    });
    let is_worst = |error: &Measured| worst.is_some_and(|worst| error.value == worst.value);
    let worst_cell = errors().find(|(_, error)| is_worst(error)).map(|(cell, _)| cell);
    let worst_at = worst_cell.map(|cell| sweep.point(cell).map(|(key, value)| (key.name, value)).collect());
    let worst_cell = worst_cell.filter(|_| worst.is_some_and(|worst| worst.resolved));
    let other_span = NonZeroUsize::new(cells().filter(|&cell| grid.has_other_span(cell, theory)).count());
    let scored = errors().count();
    let unit = sweep.metric().unit().replace('/', "_");
    let [median_m, p95_m, worst_m] = if unit == "m" { percentiles } else { [None; 3] };
    let keys =
        ["median", "p95", "worst"].into_iter().filter(|_| unit != "m").map(|key| format!("{key}_{unit}"));
    let in_other_unit = keys.zip(percentiles).collect();
    Distribution {
        median_m,
        p95_m,
        worst_m,
        in_other_unit,
        percentiles,
        worst_at,
        statuses,
        other_span,
        is_carried: cells().any(|cell| grid.is_carried(cell, theory)),
        scored,
        worst_cell,
    }
}

/// From the cells whose error is resolved, above the theory's rounding, and not yet limited by the size of the orbit.
fn fit(case: &Case, sweep: &Sweep, grid: &Grid, theory: usize) -> Option<Fit> {
    let values = sweep.axes[0].values.iter().enumerate();
    let usable = values.filter(|(cell, j2)| **j2 != 0.0 && grid.status(*cell, theory) == Status::Ok);
    let point = |(cell, j2): (usize, &f64)| {
        let problem = case.scenario.problem_of_cell(sweep, cell).ok()?;
        let is_small = grid.position.error(cell, theory)?.value
            < 1e3 * error_model(problem.kind).saturation_km(&problem);
        is_small.then_some((j2.abs().ln(), grid.error(cell, theory)?.value.ln()))
    };
    let points: Vec<_> = usable.filter_map(point).collect();
    // Over a narrow range the slope would be noise.
    let (least, most) = min_max(points.iter().map(|(x, _)| x));
    if most - least < 1.9_f64.ln() {
        return None;
    }
    let mean = |of: &dyn Fn(&(f64, f64)) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    let (x0, y0) = (mean(&|(x, _)| *x), mean(&|(_, y)| *y));
    let slope = mean(&|(x, y)| (x - x0) * (y - y0)) / mean(&|(x, _)| (x - x0).powi(2));
    Some(Fit { slope, intercept: y0 - slope * x0 })
}
