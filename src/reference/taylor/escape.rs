//! Follows an orbit out to its asymptote.

use pulp::Arch;

use super::polynomial::StepPolynomial;
use super::{MAX_STEPS, PreciseState, to_state};
use crate::arithmetic::Double;
use crate::orbit::{Asymptote, Body, Side, State, Vector3};
use crate::reference::{Error, IMPACT_RADII, closest_approach};

/// An arc has reached its asymptote when the zonals can change r × v by no more than this fraction.
const NEGLIGIBLE: f64 = 1e-18;

/// An orbit that has been followed until the zonals no longer act.
pub(crate) struct Escape {
    pub asymptote: Asymptote,
    /// The time at which the orbit reached its asymptote, negative on the incoming side.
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
    let mut t = 0.0;
    let mut state = start.to_array().map(Double::new);
    let mut lowest_km = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let rounded = to_state(&state);
        let r = rounded.position_km.norm();
        lowest_km = lowest_km.min(r);
        if !rounded.is_finite() || lowest_km < IMPACT_RADII * body.radius_km() {
            return None;
        }

        let h = angular_momentum(&state);
        if side.contains(&rounded) && remaining_impulse(body, &rounded) <= NEGLIGIBLE * h.norm() {
            let asymptote = Asymptote::osculating(body, &rounded, h, kepler_energy(body, &state), side)?;
            return Some(Escape { asymptote, t_s: t, lowest_km });
        }

        // Each step counts time from its own start, so a late encounter is resolved as well as an early one.
        let polynomial = StepPolynomial::expand(Arch::new(), &[(body, state)]).pop()?;
        let step = side.sign() * polynomial.longest_step_s(false, body.degree());
        let state_at = |t: f64| Ok::<_, Error>(to_state(&polynomial.at(0.0, t)));
        if let Some((_, periapsis)) = closest_approach(state_at, step.min(0.0), step.max(0.0)).ok()? {
            lowest_km = lowest_km.min(periapsis.position_km.norm());
        }
        t += step;
        state = polynomial.at(0.0, step);
    }
    None
}

/// About the most that the zonals can still change r × v, for a `state` that is leaving the body.
fn remaining_impulse(body: &Body, state: &State) -> f64 {
    let r = state.position_km.norm();
    let v = state.velocity_km_s.norm();
    // The torque of Jₙ is under n μ |Jₙ| Rₑⁿ/rⁿ⁺¹, with 3/2 for n at J2, and acts for a time of about r/v.
    let of_j2 = 1.5 * body.epsilon_radius2_km2().abs() / (r * r);
    let of_degree = |(n, j): (usize, f64)| n as f64 * j.abs() * (body.radius_km() / r).powi(n as i32);
    let of_higher: f64 = body.higher_zonals().map(of_degree).sum();
    body.mu_km3_s2() / v * (of_j2 + of_higher)
}

/// r × v, rounded only at the end.
fn angular_momentum(&[x, y, z, vx, vy, vz]: &PreciseState) -> Vector3<f64> {
    Vector3::new((y * vz - z * vy).high, (z * vx - x * vz).high, (x * vy - y * vx).high)
}

/// v²/2 − μ/r, rounded only at the end.
fn kepler_energy(body: &Body, &[x, y, z, vx, vy, vz]: &PreciseState) -> f64 {
    let potential = (x * x + y * y + z * z).sqrt().recip().times(body.mu_km3_s2());
    let kinetic = (vx * vx + vy * vy + vz * vz).scaled(0.5);
    (kinetic - potential).high
}
