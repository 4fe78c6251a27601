//! Follows an orbit out to its asymptote.

use pulp::Arch;

use super::polynomial::Polynomial;
use super::{MAX_STEPS, Precise, round};
use crate::arithmetic::Double;
use crate::orbit::{Asymptote, Body, Side, State, Vector3};
use crate::reference::{Error, IMPACT_RADII, closest_approach};

/// An arc has reached its asymptote when the zonals can change r × v by no more than this fraction.
const NEGLIGIBLE: f64 = 1e-18;

/// An orbit that has been followed until the zonals no longer act.
pub(crate) struct Escape {
    pub asymptote: Asymptote,
    /// The time that this took, negative on the incoming side.
    pub t_s: f64,
    /// The least distance from the centre on the way.
    pub lowest_km: f64,
}

/// Integrates from `start` to one of its asymptotes.
///
/// `None` if the orbit is bound, or passes below 0.9 of the body's radius on the way.
pub(crate) fn escape(body: &Body, start: &State, side: Side) -> Option<Escape> {
    if start.zonal_problem_energy_km2_s2(body) <= 0.0 {
        return None;
    }
    let (mut t, mut state) = (0.0, start.to_array().map(Double::new));
    let mut lowest_km = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let (rounded, h) = (round(&state), angular_momentum(&state));
        let (r, v) = (rounded.position_km.norm(), rounded.velocity_km_s.norm());
        lowest_km = lowest_km.min(r);
        if !rounded.is_finite() || lowest_km < IMPACT_RADII * body.radius_km() {
            return None;
        }
        // The torque of Jₙ is under n μ |Jₙ| Rₑⁿ/rⁿ⁺¹, with 3/2 for n at J2, and acts for a time of about r/v.
        let torque = |(n, j): (usize, f64)| n as f64 * j.abs() * (body.radius_km() / r).powi(n as i32);
        let higher: f64 = body.higher_zonals().map(torque).sum();
        let impulse = body.mu_km3_s2() / v * (1.5 * body.epsilon_radius2_km2().abs() / (r * r) + higher);
        if side.contains(&rounded) && impulse <= NEGLIGIBLE * h.norm() {
            let asymptote = Asymptote::osculating(body, &rounded, h, kepler_energy(body, &state), side)?;
            return Some(Escape { asymptote, t_s: t, lowest_km });
        }
        // Each step counts time from its own start, so a late encounter is resolved as well as an early one.
        let polynomial = Polynomial::expand(Arch::new(), &[(body, state)]).pop()?;
        let step = side.sign() * polynomial.step(false);
        let state_at = |t: f64| Ok::<_, Error>(round(&polynomial.at(0.0, t)));
        let periapsis = closest_approach(state_at, step.min(0.0), step.max(0.0)).ok()?;
        lowest_km = periapsis.map_or(lowest_km, |(_, state)| lowest_km.min(state.position_km.norm()));
        (t, state) = (t + step, polynomial.at(0.0, step));
    }
    None
}

fn angular_momentum(&[x, y, z, vx, vy, vz]: &Precise) -> Vector3<f64> {
    [(y * vz, z * vy), (z * vx, x * vz), (x * vy, y * vx)].map(|(a, b)| (a - b).high).into()
}

fn kepler_energy(body: &Body, &[x, y, z, vx, vy, vz]: &Precise) -> f64 {
    let potential = (x * x + y * y + z * z).sqrt().recip().times(body.mu_km3_s2());
    ((vx * vx + vy * vy + vz * vz).scaled(0.5) - potential).high
}
