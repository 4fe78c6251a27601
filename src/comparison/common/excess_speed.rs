//! `v_infinity_km_s` is osculating. Deep in the field, the speed at which the flyby leaves is another.

use crate::case::Parameters;
use crate::orbit::{Body, State};
use crate::text::{plain, to_digits};

/// A warning, if the true excess speed differs by more than 1 % from the one that the case gives, or from the root of its C3.
pub(crate) fn warning(parameters: &Parameters, body: &Body, state: &State) -> Option<String> {
    let (key, value) =
        ["v_infinity_km_s", "c3_km2_s2"].into_iter().find_map(|key| Some((key, parameters.get(key)?)))?;
    let given = if key == "c3_km2_s2" { value.sqrt() } else { value };
    let true_speed = (2.0 * state.zonal_problem_energy_km2_s2(body)).sqrt();
    ((true_speed - given).abs() > 0.01 * given.min(true_speed)).then(|| {
        format!(
            "the true excess speed is {} km/s: `{key} = {}` is that of the two-body hyperbola which osculates at t = 0",
            plain(to_digits(true_speed, 4)),
            plain(to_digits(value, 12))
        )
    })
}
