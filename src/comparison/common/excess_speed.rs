//! `v_infinity_km_s` is osculating. Deep in the field, the speed at which the flyby leaves is another.

use crate::case::Parameters;
use crate::orbit::{Body, State};
use crate::text::{plain, to_digits};

/// A warning, if the true excess speed differs from the flyby's `v_infinity_km_s` by more than 1 %.
pub(crate) fn warning(parameters: &Parameters, body: &Body, state: &State) -> Option<String> {
    let (given, true_speed) =
        (parameters.get("v_infinity_km_s")?, (2.0 * state.zonal_problem_energy_km2_s2(body)).sqrt());
    ((true_speed - given).abs() > 0.01 * given.min(true_speed)).then(|| {
        format!(
            "the true excess speed is {} km/s: `v_infinity_km_s = {}` is that of the two-body hyperbola which osculates at t = 0",
            plain(to_digits(true_speed, 4)),
            plain(to_digits(given, 12))
        )
    })
}
