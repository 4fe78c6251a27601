//! One theory's errors over the cells of a sweep: their percentiles, and the worst cell.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use serde::Serialize;

use super::grid::Grid;
use crate::case::Sweep;
use crate::comparison::Named;
use crate::comparison::scoring::Measured;

/// The percentiles that are reported, each with its key and the share of the cells that are below it.
const PERCENTILES: [(&str, f64); 3] = [("median", 0.5), ("p95", 0.95), ("worst", 1.0)];

/// One theory's error over the cells that have one. The first three fields are `None` if the metric is not in metres.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Distribution {
    /// The median error.
    pub median_m: Option<Measured>,
    /// The 95th percentile of the error.
    pub p95_m: Option<Measured>,
    /// The greatest error.
    pub worst_m: Option<Measured>,
    /// The median, the 95th percentile and the greatest for a metric in another unit, under keys that end in that unit.
    #[serde(flatten)]
    in_other_unit: Named<Option<Measured>>,
    /// The median, the 95th percentile and the greatest, in the metric's unit.
    #[serde(skip)]
    pub percentiles: [Option<Measured>; 3],
    /// The swept values at which the error is greatest.
    pub worst_at: Option<Named<f64>>,
    /// The number of cells with each status.
    pub statuses: BTreeMap<&'static str, usize>,
    /// The number of cells in which an external's rows cover another span than the case's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub other_span: Option<NonZeroUsize>,
    /// Whether the theory's asymptote in any cell is that of its last state, carried on by the reference.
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

impl Distribution {
    /// Sums up the errors of one `theory` in these `cells`.
    pub(super) fn new(
        sweep: &Sweep,
        grid: &Grid,
        theory: usize,
        cells: impl Iterator<Item = usize> + Clone,
    ) -> Self {
        let mut statuses = BTreeMap::new();
        for cell in cells.clone() {
            *statuses.entry(grid.status(cell, theory).name()).or_default() += 1;
        }
        let errors = cells.clone().filter_map(|cell| grid.error(cell, theory));
        let percentiles = percentiles_with_floors(errors.clone());
        let [median, p95, worst] = percentiles;

        let mut distribution = Self {
            median_m: None,
            p95_m: None,
            worst_m: None,
            in_other_unit: Named(Vec::new()),
            percentiles,
            worst_at: None,
            statuses,
            other_span: NonZeroUsize::new(
                cells.clone().filter(|&cell| grid.has_other_span(cell, theory)).count(),
            ),
            is_carried: cells.clone().any(|cell| grid.is_carried(cell, theory)),
            scored: errors.count(),
            worst_cell: None,
        };

        let unit = sweep.metric().unit().replace('/', "_");
        if unit == "m" {
            distribution.median_m = median;
            distribution.p95_m = p95;
            distribution.worst_m = worst;
        } else {
            let keys = PERCENTILES.map(|(key, _)| format!("{key}_{unit}"));
            distribution.in_other_unit = keys.into_iter().zip(percentiles).collect();
        }

        let Some(worst) = worst else { return distribution };
        let is_worst =
            |&cell: &usize| grid.error(cell, theory).is_some_and(|error| error.value == worst.value);
        if let Some(cell) = cells.clone().find(is_worst) {
            distribution.worst_at = Some(sweep.point(cell).map(|(key, value)| (key.name, value)).collect());
            if worst.resolved {
                distribution.worst_cell = Some(cell);
            }
        }
        distribution
    }
}

/// The [`PERCENTILES`] of the `errors`, each with its floor and its rounding level. They are `None` if there are no errors.
fn percentiles_with_floors(errors: impl Iterator<Item = Measured> + Clone) -> [Option<Measured>; 3] {
    // Each true error is within its floor of the measured one. So a true percentile lies between the
    // percentiles of those two limits, whichever cells they come from.
    let values = percentiles_of(errors.clone(), |error| error.value);
    let lower_limits = percentiles_of(errors.clone(), |error| (error.value - error.floor).max(0.0));
    let upper_limits = percentiles_of(errors.clone(), |error| error.value + error.floor);
    let floors = percentiles_of(errors, |error| error.floor);

    std::array::from_fn(|which| {
        let Ranked { value, rounding } = values[which]?;
        let room_above = upper_limits[which]?.value - value;
        let room_below = value - lower_limits[which]?.value;
        let floor = floors[which]?.value.max(room_above).max(room_below);
        let percentile = Measured::new(value, floor);
        Some(if rounding > 0.0 { percentile.rounding_at(rounding) } else { percentile })
    })
}

/// A quantity that is sorted, with the rounding level of the cell that it is from.
#[derive(Clone, Copy)]
struct Ranked {
    value: f64,
    rounding: f64,
}

/// The [`PERCENTILES`] of one `quantity` of the `errors`, linear between the two nearest ranks.
fn percentiles_of(
    errors: impl Iterator<Item = Measured>,
    quantity: fn(Measured) -> f64,
) -> [Option<Ranked>; 3] {
    let mut sorted: Vec<_> = errors
        .map(|error| Ranked { value: quantity(error), rounding: error.rounding.unwrap_or(0.0) })
        .collect();
    sorted.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
    PERCENTILES.map(|(_, share)| {
        let last_rank = sorted.len().checked_sub(1)?;
        let rank = share * last_rank as f64;
        let below = sorted[rank.floor() as usize];
        let above = sorted[rank.ceil() as usize];
        let between = |low: f64, high: f64| low + rank.fract() * (high - low);
        Some(Ranked {
            value: between(below.value, above.value),
            rounding: between(below.rounding, above.rounding),
        })
    })
}
