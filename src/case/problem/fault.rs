//! Why numbers that are each within their limits give no orbit to study.

use crate::text::rounded;
use crate::{orbit, solver};

/// Why the numbers of a case, or of a cell, give no orbit to study.
#[derive(Debug)]
pub(crate) struct OrbitFault {
    /// Whether the orbit is bound, and the case allows only flybys.
    pub is_bound_orbit: bool,
    /// The keys to blame, the likeliest first.
    pub(in crate::case) keys: Vec<&'static str>,
    pub(in crate::case) message: String,
}

/// The hint for a bound orbit in a case that allows only flybys.
pub(crate) const ALLOW_BOUND: &str = "to study a bound orbit, set `bound = true` under [orbit]";

/// The keys that set the energy, in each form.
const ENERGY_KEYS: &[&str] = &[
    "eccentricity",
    "v_infinity_km_s",
    "c3_km2_s2",
    "semi_major_axis_km",
    "apoapsis_km",
    "vx_km_s",
    "p_r_km_s",
    "k0_km2_s2",
];

/// The keys that set the angular momentum, in each form.
const MOMENTUM_KEYS: &[&str] =
    &["semi_major_axis_km", "eccentricity", "vx_km_s", "p_nu_km2_s", "n0_km2_s", "b_t_km"];

/// The keys that set the periapsis, in each form.
pub(crate) const SIZE_KEYS: &[&str] =
    &["periapsis_km", "altitude_km", "semi_major_axis_km", "x_km", "p_theta_km2_s", "theta0_km2_s", "b_t_km"];

impl OrbitFault {
    pub(super) fn new(keys: &[&'static str], message: impl ToString) -> Self {
        Self { is_bound_orbit: false, keys: keys.into(), message: message.to_string() }
    }

    /// The fault of an orbit that must be a flyby, but has this `energy` in the `hamiltonian`.
    pub(super) fn bound_orbit(hamiltonian: &str, energy: f64) -> Self {
        let message = format!(
            "the orbit is bound in {hamiltonian}: its energy is {} km²/s², but must be positive for a flyby",
            rounded(energy, 5)
        );
        Self { is_bound_orbit: true, keys: ENERGY_KEYS.into(), message }
    }
}

impl From<orbit::Error> for OrbitFault {
    fn from(error: orbit::Error) -> Self {
        match error {
            orbit::Error::BeyondAsymptote { .. } => Self::new(&["true_anomaly_deg"], error),
            orbit::Error::NoMeanAnomaly => Self::new(
                &["mean_anomaly_deg"],
                format!("{error}: give `time_from_periapsis_s` or `true_anomaly_deg`"),
            ),
            orbit::Error::OutOfRange { name: "K₀", .. } => Self::new(ENERGY_KEYS, error),
            orbit::Error::Degenerate { name, reason } => Self::new(&[&[name], SIZE_KEYS].concat(), reason),
            _ => Self::new(MOMENTUM_KEYS, error),
        }
    }
}

impl From<solver::Error> for OrbitFault {
    fn from(error: solver::Error) -> Self {
        match error {
            solver::Error::NotHyperbolic(energy) => {
                Self::bound_orbit("the Hamiltonian of these variables", energy)
            }
            solver::Error::Orbit(error) => error.into(),
            other => Self::new(SIZE_KEYS, format!("these variables describe no orbit: {other}")),
        }
    }
}
