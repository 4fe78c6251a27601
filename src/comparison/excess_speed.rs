//! `v_infinity_km_s` is osculating. Deep in the field, the speed at which the flyby leaves is another.

use crate::case::{Flyby, plain};
use crate::orbit::{Body, State};

/// A warning, if the true excess speed differs from the flyby's `v_infinity_km_s` by more than 1 %.
pub(super) fn warning(flyby: &Flyby, body: &Body, state: &State) -> Option<String> {
    let (given, true_speed) =
        (flyby.get("v_infinity_km_s")?, (2.0 * state.main_problem_energy_km2_s2(body)).sqrt());
    let rounded =
        |speed: f64, digits: usize| plain(format!("{speed:.*e}", digits - 1).parse().unwrap_or(speed));
    ((true_speed - given).abs() > 0.01 * given.min(true_speed)).then(|| {
        format!(
            "the true excess speed is {} km/s: `v_infinity_km_s = {}` is that of the two-body hyperbola which osculates at t = 0",
            rounded(true_speed, 4),
            rounded(given, 12)
        )
    })
}
