//! How far off an honest theory of a bound orbit can be. It may be anywhere along the track in the end, but it stays on the orbit.

use super::ellipse::Ellipse;
use crate::comparison::scoring::{Part, ReferenceArc};
use crate::orbit::{State, Vector3};

/// Besides what the zonals explain, a theory's clock may be off by this share of the time flown.
const PACE: f64 = 0.05;

/// And its energy, its angular momentum and its latitudes by this share, as drag and third bodies can make them.
const SHAPE: f64 = 0.03;

/// The zonals change a rate by less than this many times their share of the potential.
const RATES: f64 = 5.0;

/// The most that this `part` of the sample with this `index` may be off. It never falls with time, although a
/// theory's real error does as its lead nears a whole revolution.
pub(super) fn miss(arc: &ReferenceArc, index: usize, part: Part) -> f64 {
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let ([periapsis, apoapsis], speed) = (ellipse.apsides_km(), ellipse.periapsis_speed());
    // An error δ in the energy changes the period by 1.5 δ/|E|, and the zonals' potential is such an error.
    let lead = (PACE + RATES * ellipse.zonal_share * (apoapsis / periapsis + 1.0)) * arc.times[index].abs();
    let [position, velocity] =
        [(speed * lead).min(2.2 * apoapsis), speed * (speed / periapsis * lead).min(2.2)];
    part(&State::new(position * Vector3::x(), velocity * Vector3::x())).norm()
}

/// Why the `state` cannot be on the orbit of the sample with this `index`, wherever along it.
pub(super) fn why_off_orbit(
    arc: &ReferenceArc,
    index: usize,
    state: &State,
    has_velocity: bool,
) -> Option<&'static str> {
    let (body, ours) = (&arc.body, &arc.states[index]);
    let (ellipse, h, r) = (Ellipse::new(body, ours), ours.angular_momentum_km2_s(), state.position_km.norm());
    let slack = SHAPE + RATES * ellipse.zonal_share;
    // Odd zonals change the eccentricity over time, which a theory of J2 leaves out.
    let at_start = Ellipse::new(body, &arc.start).apsides_km();
    let (periapsis, apoapsis) =
        (ellipse.apsides_km()[0].min(at_start[0]), ellipse.apsides_km()[1].max(at_start[1]));
    let [low, high] = [periapsis, apoapsis].map(f64::recip);
    if !(high / (1.0 + 3.0 * slack) - slack * low * ellipse.eccentricity()..=low * (1.0 + 3.0 * slack))
        .contains(&r.recip())
    {
        return Some("the orbit never has that distance from the centre: check its units and its origin");
    }
    let (direction, normal) = (state.position_km / r, h.normalize());
    if direction.z.abs() > normal.xy().norm() + slack {
        return Some("the orbit never reaches that latitude: it seems to be in another frame");
    }
    // A theory that leaves out the node's regression drifts out of the plane, but only so fast.
    let angle = ellipse.mean_motion() * arc.times[index].abs() + std::f64::consts::PI;
    if direction.dot(&normal).abs() > slack + (1e-3 + RATES * ellipse.zonal_share) * angle {
        return Some(
            "it is far out of the orbit's plane: it may be in a rotating frame, such as one fixed to the body",
        );
    }
    let theirs = state.angular_momentum_km2_s();
    let energy = |state: &State| state.kepler_energy_km2_s2(body);
    let changes = [
        (theirs.norm() - h.norm()) / h.norm(),
        (theirs.z - h.z) / h.norm(),
        (energy(state) - energy(ours)) * periapsis / body.mu_km3_s2(),
    ];
    (has_velocity && changes.iter().any(|change| change.abs() > slack)).then_some(
        "its energy or its angular momentum is not the orbit's: its velocity may be in another unit, or the row in another frame",
    )
}
