//! Why numbers that are each within their limits give no orbit to study.

use crate::text::rounded;
use crate::{orbit, solver};

#[derive(Debug)]
pub(crate) struct Fault {
    pub is_bound_orbit: bool,
    /// The keys to blame, the likeliest first.
    pub(super) keys: Vec<&'static str>,
    pub(super) message: String,
}

pub(super) const ALLOW_BOUND: &str = "to study a bound orbit, set `bound = true` under [orbit]";

/// The keys that set the energy, the angular momentum and the periapsis, in each form.
const ENERGY: &[&str] = &[
    "eccentricity",
    "v_infinity_km_s",
    "c3_km2_s2",
    "semi_major_axis_km",
    "apoapsis_km",
    "vx_km_s",
    "p_r_km_s",
    "k0_km2_s2",
];
const MOMENTUM: &[&str] =
    &["semi_major_axis_km", "eccentricity", "vx_km_s", "p_nu_km2_s", "n0_km2_s", "b_t_km"];
pub(super) const SIZE: &[&str] =
    &["periapsis_km", "altitude_km", "semi_major_axis_km", "x_km", "p_theta_km2_s", "theta0_km2_s", "b_t_km"];

impl Fault {
    pub(super) fn new(keys: &[&'static str], message: impl ToString) -> Self {
        Self { is_bound_orbit: false, keys: keys.into(), message: message.to_string() }
    }

    pub(super) fn bound(hamiltonian: &str, energy: f64) -> Self {
        let message = format!(
            "the orbit is bound in {hamiltonian}: its energy is {} km²/s², but must be positive for a flyby",
            rounded(energy, 5)
        );
        Self { is_bound_orbit: true, keys: ENERGY.into(), message }
    }
}

impl From<orbit::Error> for Fault {
    fn from(error: orbit::Error) -> Self {
        match error {
            orbit::Error::BeyondAsymptote { .. } => Self::new(&["true_anomaly_deg"], error),
            orbit::Error::NoMeanAnomaly => Self::new(
                &["mean_anomaly_deg"],
                format!("{error}: give `time_from_periapsis_s` or `true_anomaly_deg`"),
            ),
            orbit::Error::OutOfRange { name: "K₀", .. } => Self::new(ENERGY, error),
            orbit::Error::Degenerate { name, reason } => Self::new(&[&[name], SIZE].concat(), reason),
            _ => Self::new(MOMENTUM, error),
        }
    }
}

impl From<solver::Error> for Fault {
    fn from(error: solver::Error) -> Self {
        match error {
            solver::Error::NotHyperbolic(energy) => Self::bound("the Hamiltonian of these variables", energy),
            solver::Error::Orbit(error) => error.into(),
            other => Self::new(SIZE, format!("these variables describe no orbit: {other}")),
        }
    }
}
