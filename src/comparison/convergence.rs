//! Signs that the series in J2 is not converging.

use super::Score;
use super::baseline::Baseline;
use crate::solver::Model;

/// Above this |J2| Rₑ²/p², an order gains little more than a digit. A grazing pass at Saturn has 0.004.
const LARGE_PARAMETER: f64 = 0.02;

/// A warning for each sign. `scores` are those of `models`.
pub(super) fn doubts(models: &[Model], scores: &[Option<Score>], baseline: &Baseline) -> Vec<String> {
    let mut orders: Vec<_> = models
        .iter()
        .zip(scores)
        .filter_map(|(model, score)| Some((model.order()?, model.name(), *score)))
        .collect();
    orders.sort_by_key(|(order, ..)| *order);
    let mut doubts = Vec::new();

    let parameter = baseline.small_parameter();
    if parameter > LARGE_PARAMETER && orders.iter().any(|(order, ..)| *order > 0) {
        doubts.push(format!(
            "the series may not converge: J2 Rₑ²/p² is {parameter:.3e}, above {LARGE_PARAMETER}"
        ));
    }
    for pair in orders.windows(2) {
        let [(order, lower, Some(before)), (_, higher, Some(after))] = pair else { continue };
        // Two orders that have both reached the floor, or rounding, differ by chance.
        let meaningful =
            after.resolved && after.max_position_error_m > 10.0 * baseline.rounding.max_position_m;
        // With no map, `floria` is exact at its start, so on a short arc it beats a sound series.
        let comparable = *order > 0 || parameter > LARGE_PARAMETER;
        if meaningful && comparable && after.max_position_error_m >= before.max_position_error_m {
            doubts.push(format!("the series is not converging: {higher} is no better than {lower}"));
        }
    }
    doubts
}
