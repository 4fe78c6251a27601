//! How far off an honest theory of a bound orbit can be. It may be anywhere along the track in the end, but it stays on the orbit.

use std::f64::consts::PI;

use super::ellipse::Ellipse;
use crate::comparison::scoring::ReferenceArc;
use crate::ephemeris::StateVector;
use crate::orbit::{Body, State};

/// Besides what the zonals explain, a theory's clock may be off by this share of the time flown.
const PACE_SLACK: f64 = 0.05;

/// A theory's energy, angular momentum and latitudes may be off by this share, as drag and third bodies can make them.
const SHAPE_SLACK: f64 = 0.03;

/// The zonals change a rate by less than this many times their share of the potential.
const ZONAL_FACTOR: f64 = 5.0;

/// The most that this `vector` of the sample with this `index` may be off. It never falls with time, although a
/// theory's real error does as its lead nears a whole revolution.
pub(super) fn largest_miss(arc: &ReferenceArc, index: usize, vector: StateVector) -> f64 {
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let periapsis = ellipse.periapsis_km();
    let apoapsis = ellipse.apoapsis_km();
    let speed = ellipse.periapsis_speed();

    // An error δ in the energy changes the period by 1.5 δ/|E|, and the zonals' potential is such an error.
    let pace_error = PACE_SLACK + ZONAL_FACTOR * ellipse.zonal_share * (apoapsis / periapsis + 1.0);
    let lead_s = pace_error * arc.times[index].abs();
    // No lead takes a theory farther than the other side of the orbit.
    let position_km = (speed * lead_s).min(2.2 * apoapsis);
    let velocity_km_s = speed * (speed / periapsis * lead_s).min(2.2);
    match vector {
        StateVector::Position => position_km,
        StateVector::Velocity => velocity_km_s,
    }
}

/// Why the `state` cannot be on the orbit of the sample with this `index`, wherever along it.
pub(super) fn why_off_orbit(
    arc: &ReferenceArc,
    index: usize,
    state: &State,
    has_velocity: bool,
) -> Option<&'static str> {
    let body = &arc.body;
    let reference = &arc.states[index];
    let ellipse = Ellipse::new(body, reference);
    let slack = SHAPE_SLACK + ZONAL_FACTOR * ellipse.zonal_share;

    // Odd zonals change the eccentricity over time, which a theory of J2 leaves out.
    let at_start = Ellipse::new(body, &arc.start);
    let periapsis = ellipse.periapsis_km().min(at_start.periapsis_km());
    let apoapsis = ellipse.apoapsis_km().max(at_start.apoapsis_km());
    // The range of 1/r.
    let least = apoapsis.recip() / (1.0 + 3.0 * slack) - slack * periapsis.recip() * ellipse.eccentricity();
    let most = periapsis.recip() * (1.0 + 3.0 * slack);
    let r = state.position_km.norm();
    if !(least..=most).contains(&r.recip()) {
        return Some("the orbit never has that distance from the centre: check its units and its origin");
    }

    let direction = state.position_km / r;
    let normal = reference.angular_momentum_km2_s().normalize();
    let sin_inclination = normal.xy().norm();
    if direction.z.abs() > sin_inclination + slack {
        return Some("the orbit never reaches that latitude: it seems to be in another frame");
    }

    // A theory that leaves out the node's regression drifts out of the plane, but only so fast.
    let angle_flown = ellipse.mean_motion() * arc.times[index].abs() + PI;
    if direction.dot(&normal).abs() > slack + (1e-3 + ZONAL_FACTOR * ellipse.zonal_share) * angle_flown {
        return Some(
            "it is far out of the orbit's plane: it may be in a rotating frame, such as one fixed to the body",
        );
    }

    if has_velocity
        && integral_changes(body, state, reference, periapsis).iter().any(|change| change.abs() > slack)
    {
        return Some(
            "its energy or its angular momentum is not the orbit's: its velocity may be in another unit, or the row in another frame",
        );
    }
    None
}

/// How far the `state` is from the `reference` in |h| and in h_z, over |h|, and in the energy, over μ/q.
fn integral_changes(body: &Body, state: &State, reference: &State, periapsis_km: f64) -> [f64; 3] {
    let h = state.angular_momentum_km2_s();
    let h0 = reference.angular_momentum_km2_s();
    let energy_change = state.kepler_energy_km2_s2(body) - reference.kepler_energy_km2_s2(body);
    [
        (h.norm() - h0.norm()) / h0.norm(),
        (h.z - h0.z) / h0.norm(),
        energy_change * periapsis_km / body.mu_km3_s2(),
    ]
}
