//! The order in J2 that a theory shows in a sweep over J2: the slope of ln(error) against ln |J2|.

use super::grid::Grid;
use super::status::Status;
use crate::case::{Case, Sweep};
use crate::comparison::kind::error_model;
use crate::sequence::min_max;

/// The least ratio of the greatest |J2| to the least. Over a narrower range the slope would be noise.
const LEAST_RANGE: f64 = 1.9;

/// The least-squares line ln(error) = intercept + slope · ln |x|, where x is the swept value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OrderLine {
    pub slope: f64,
    pub intercept: f64,
}

impl OrderLine {
    /// The line of one `theory`, if enough cells can show its order.
    pub(super) fn new(case: &Case, sweep: &Sweep, grid: &Grid, theory: usize) -> Option<Self> {
        let mut points = Vec::new();
        for (cell, &swept) in sweep.axes[0].values.iter().enumerate() {
            if swept != 0.0
                && let Some(error) = telling_error(case, sweep, grid, cell, theory)
            {
                points.push((swept.abs().ln(), error.ln()));
            }
        }
        let (least, most) = min_max(points.iter().map(|(x, _)| x));
        if most - least < LEAST_RANGE.ln() {
            return None;
        }

        let count = points.len() as f64;
        let mean_x = points.iter().map(|(x, _)| x).sum::<f64>() / count;
        let mean_y = points.iter().map(|(_, y)| y).sum::<f64>() / count;
        let covariance = points.iter().map(|(x, y)| (x - mean_x) * (y - mean_y)).sum::<f64>() / count;
        let variance = points.iter().map(|(x, _)| (x - mean_x).powi(2)).sum::<f64>() / count;
        let slope = covariance / variance;
        Some(Self { slope, intercept: mean_y - slope * mean_x })
    }
}

/// The theory's error in the cell, if it is resolved, above the theory's rounding, and not yet limited by the size of the orbit.
fn telling_error(case: &Case, sweep: &Sweep, grid: &Grid, cell: usize, theory: usize) -> Option<f64> {
    if grid.status(cell, theory) != Status::Ok {
        return None;
    }
    let problem = case.scenario.problem_of_cell(sweep, cell).ok()?;
    let saturation_m = 1e3 * error_model(problem.kind).saturation_km(&problem);
    let is_small = grid.position.error(cell, theory)?.value < saturation_m;
    if is_small { Some(grid.error(cell, theory)?.value) } else { None }
}
