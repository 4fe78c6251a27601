//! From the osculating elements to the mean ones, by iterating the map of `osculating.rs`.
//!
//! Subtracting the periodic terms once would leave an error of O(J2²) at t = 0. The iteration leaves rounding.

use super::elements::{ClassicalElements, RegularElements};
use super::osculating::osculating_elements;
use crate::arithmetic::Dispatch;
use crate::orbit::Body;

/// The round whose miss is below this is the last. It is some ten times the rounding of the longitude.
const TOLERANCE: f64 = 1e-14;

/// A low Earth orbit takes about 5 rounds, and one at the edge of the limits about 30.
const MOST_ROUNDS: usize = 100;

/// The mean elements that have these `osculating` ones. `None` if the iteration does not converge in every lane.
#[inline(always)]
pub(super) fn mean_elements<T: Dispatch>(
    body: &Body,
    osculating: &RegularElements<T>,
) -> Option<ClassicalElements<T>> {
    let minus_one = osculating.a.constant(-1.0);
    // The rounding of l moves the body by some η⁻³ of its distance at periapsis, and δa follows it.
    // So the miss in a counts as η³ of its share of a.
    let eta2 = 1.0 - osculating.periapsis.norm_squared();
    let weight_of_a = eta2 * eta2.sqrt() / osculating.a;

    let mut mean = *osculating;
    // This is 0 in a lane that has converged. That lane then stays as it is, so its bits do not depend on the other lanes.
    let mut share_of_miss = osculating.a.constant(1.0);
    for _ in 0..MOST_ROUNDS {
        let reached = osculating_elements(body, &mean.to_classical());
        let miss = osculating.plus_scaled(minus_one, &reached);
        mean = mean.plus_scaled(share_of_miss, &miss);

        let size2 = (weight_of_a * miss.a).squared()
            + miss.longitude.squared()
            + miss.periapsis.norm_squared()
            + miss.node.norm_squared();
        share_of_miss = size2.if_less(TOLERANCE * TOLERANCE, 0.0, share_of_miss);
        if share_of_miss.all_less(1.0) {
            return Some(mean.to_classical());
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Complex;

    /// The limits refuse this orbit before the iteration can.
    #[test]
    fn an_eccentric_orbit_at_the_critical_inclination_has_no_mean_elements() {
        let earth = Body::preset("earth").unwrap();
        let tilted = |inclination_deg: f64| RegularElements {
            a: 26_600.0,
            longitude: 1.0,
            periapsis: Complex::from_angle(0.7).scaled(0.72),
            node: Complex { re: (0.5 * inclination_deg.to_radians()).sin(), im: 0.0 },
        };
        assert!(mean_elements(&earth, &tilted(60.0)).is_some());
        assert!(mean_elements(&earth, &tilted(63.43)).is_none());
    }
}
