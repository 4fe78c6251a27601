//! Where and when a two-body conic crosses a sphere about the body, such as its sphere of influence.

use std::f64::consts::TAU;

use super::conic::{Conic, Conics, first_branch};
use super::{Body, Elements, Error, PolarNodal, State, finite};

/// A radius this near to an apsis, as a fraction of it, is taken for that apsis.
const SLACK: f64 = 1e-13;

/// The radial velocity and the true anomaly at the radius `r`, on the way out from the periapsis `q`. An error calls the radius `name`.
pub(super) fn outbound_at(
    body: &Body,
    q: f64,
    e_minus_one: f64,
    (name, r): (&'static str, f64),
) -> Result<(f64, f64), Error> {
    let e_plus_one = 2.0 + e_minus_one;
    // r² p_r² = μ (r − q) w,  where w = 1 + e + (e − 1) r/q is 0 at apoapsis
    let (above, w) = (finite(name, r)? - q, e_plus_one + e_minus_one * r / q);
    if above < -SLACK * q || w < -SLACK {
        let (apsis, radius) =
            if above < 0.0 { ("periapsis", q) } else { ("apoapsis", -q * e_plus_one / e_minus_one) };
        let reason = format!(
            "`{name}` is {r}, but the osculating orbit never gets there: its {apsis} is {radius:.3} km from the centre"
        );
        return Err(Error::degenerate(name, reason));
    }
    let (above, w) = (above.max(0.0), w.max(0.0));
    // tan²(f/2) = (1 + e)(r − q)/(q w)
    Ok(((body.mu_km3_s2() * above * w).sqrt() / r, 2.0 * (e_plus_one * above).sqrt().atan2((q * w).sqrt())))
}

/// When the conic that osculates at `state` is outbound at `radius_km`, counted from that state.
///
/// An ellipse is there once in each revolution, and the first time later than `after_s` is taken.
pub(crate) fn time_to_leave(body: &Body, state: &State, radius_km: f64, after_s: f64) -> Result<f64, Error> {
    let (polar, energy) = (PolarNodal::from_cartesian(state)?, state.kepler_energy_km2_s2(body));
    let (q, momentum) = (Elements::from_polar_nodal(body, &polar).periapsis_km, polar.momentum.total_km2_s());
    // e − 1 = 2Eq/μ
    let (p_r, _) = outbound_at(body, q, 2.0 * energy * q / body.mu_km3_s2(), ("end_radius_km", radius_km))?;
    let conic = Conic::new(body, energy, momentum, momentum * momentum, Conics::All);
    let mean_anomaly = |r: f64, p_r: f64| conic.locate(body, r, p_r, first_branch(p_r)).1;
    let angle = mean_anomaly(radius_km, p_r) - mean_anomaly(polar.radius_km, polar.radial_velocity_km_s);
    let turns = if conic.is_ellipse { ((conic.n * after_s - angle) / TAU).floor() + 1.0 } else { 0.0 };
    Ok((angle + turns * TAU) / conic.n)
}
