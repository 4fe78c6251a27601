//! Osculating two-body elements.

use std::f64::consts::{PI, TAU};

use super::{AngularMomentum, Body, Error, PolarNodal, finite, positive, require};

/// Osculating elements, sized by the periapsis so that they stay regular at e = 1.
///
/// An eccentricity under 1 is allowed: such a state can still be unbound in the Main Problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Elements {
    /// The periapsis distance q.
    pub periapsis_km: f64,
    /// The eccentricity e.
    pub eccentricity: f64,
    /// The inclination I, from 0 to π.
    pub inclination_rad: f64,
    /// The longitude of the ascending node.
    pub node_rad: f64,
    /// The argument of periapsis ω.
    pub argument_of_periapsis_rad: f64,
    /// The true anomaly f, negative before periapsis.
    pub true_anomaly_rad: f64,
}

impl Elements {
    /// The elements of a state, with ω from 0 to 2π.
    pub fn from_polar_nodal(body: &Body, state: &PolarNodal) -> Self {
        let momentum = state.momentum.total_km2_s();
        let p = momentum * momentum / body.mu_km3_s2();
        // e cos f = p/r − 1,  e sin f = pR/Θ
        let e_cos = p / state.radius_km - 1.0;
        let e_sin = p * state.radial_velocity_km_s / momentum;
        let e = e_cos.hypot(e_sin);
        let f = e_sin.atan2(e_cos);
        Self {
            periapsis_km: p / (1.0 + e),
            eccentricity: e,
            inclination_rad: state.momentum.inclination_rad(),
            node_rad: state.node_rad,
            argument_of_periapsis_rad: (state.argument_of_latitude_rad - f).rem_euclid(TAU),
            true_anomaly_rad: f,
        }
    }

    /// The polar-nodal state.
    ///
    /// # Errors
    /// If an element is out of range, or the true anomaly is beyond the asymptote.
    pub fn to_polar_nodal(&self, body: &Body) -> Result<PolarNodal, Error> {
        let e = require("eccentricity", self.eccentricity, self.eccentricity >= 0.0, "zero or more")?;
        let f = finite("true_anomaly_rad", self.true_anomaly_rad)?;
        let p = positive("periapsis_km", self.periapsis_km)? * (1.0 + e);
        // 1 + e cos f = 2e cos²(f/2) − (e − 1), which keeps its digits near e = 1.
        let p_over_r = 2.0 * e * (0.5 * f).cos().powi(2) - (e - 1.0);
        if p_over_r <= 0.0 || (e == 1.0 && f.abs() == PI) {
            return Err(Error::BeyondAsymptote { anomaly_rad: f, limit_rad: (-1.0 / e).acos() });
        }
        let momentum = (body.mu_km3_s2() * p).sqrt();
        PolarNodal {
            radius_km: p / p_over_r,
            argument_of_latitude_rad: self.argument_of_periapsis_rad + f,
            node_rad: self.node_rad,
            radial_velocity_km_s: momentum / p * e * f.sin(),
            momentum: AngularMomentum::from_inclination(momentum, self.inclination_rad)?,
        }
        .checked()
    }
}
