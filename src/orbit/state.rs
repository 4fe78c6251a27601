//! The Cartesian state.

use std::f64::consts::TAU;

use super::cartesian;
use super::{Body, Error, Vector3, finite};

/// Position and velocity in the inertial frame of the body.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    /// Position from the centre of the body.
    pub position_km: Vector3<f64>,
    /// Velocity. For the intermediary this is the canonical momentum of a unit mass.
    pub velocity_km_s: Vector3<f64>,
}

impl State {
    /// A state from two arrays or vectors.
    #[inline]
    pub fn new(position_km: impl Into<Vector3<f64>>, velocity_km_s: impl Into<Vector3<f64>>) -> Self {
        Self { position_km: position_km.into(), velocity_km_s: velocity_km_s.into() }
    }

    /// r × v, correct to rounding even where the two are almost parallel.
    pub fn angular_momentum_km2_s(&self) -> Vector3<f64> {
        cartesian::angular_momentum(&self.to_array()).to_array().into()
    }

    /// The two-body energy v²/2 − μ/r, correct to rounding even where the terms cancel.
    pub fn kepler_energy_km2_s2(&self, body: &Body) -> f64 {
        cartesian::kepler_energy(body.mu_km3_s2(), &self.to_array())
    }

    /// The Hamiltonian of the Main Problem, which has J2 alone. The orbit is unbound where it is positive.
    pub fn main_problem_energy_km2_s2(&self, body: &Body) -> f64 {
        let r = self.position_km.norm();
        self.kepler_energy_km2_s2(body) + body.j2_potential(r, self.position_km.z / r)
    }

    /// The Hamiltonian with all of the body's zonals. The orbit is unbound where it is positive.
    pub fn zonal_problem_energy_km2_s2(&self, body: &Body) -> f64 {
        let r = self.position_km.norm();
        self.main_problem_energy_km2_s2(body) + body.higher_potential(r, self.position_km.z / r)
    }

    /// The period 2π √(a³/μ) of a bound orbit, with a = −μ/(2E) from its energy E in the body's whole field.
    ///
    /// The period is the time from periapsis to periapsis, up to a part in J2². The osculating period is off by a part in J2.
    pub fn period_s(&self, body: &Body) -> Option<f64> {
        let energy = self.zonal_problem_energy_km2_s2(body);
        if energy < 0.0 { Some(TAU * body.mu_km3_s2() / (-2.0 * energy).powf(1.5)) } else { None }
    }

    /// Whether all six numbers are finite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.to_array().iter().all(|value| value.is_finite())
    }

    /// Refuses a state that has no orbital plane.
    pub(crate) fn check(&self) -> Result<(), Error> {
        for (name, value) in Self::NAMES.into_iter().zip(self.to_array()) {
            finite(name, value)?;
        }
        // Below the rounding of r and v, the direction of r × v is noise.
        let noise = f64::EPSILON * self.position_km.norm() * self.velocity_km_s.norm();
        if self.angular_momentum_km2_s().norm() <= noise {
            return Err(Error::ZeroAngularMomentum);
        }
        Ok(())
    }

    /// The names of the six components in files and messages.
    pub(crate) const NAMES: [&'static str; 6] = ["x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s"];

    /// x, y, z, vx, vy and vz.
    #[inline(always)]
    pub fn to_array(self) -> [f64; 6] {
        let [[x, y, z]] = self.position_km.data.0;
        let [[vx, vy, vz]] = self.velocity_km_s.data.0;
        [x, y, z, vx, vy, vz]
    }

    /// The state with these x, y, z, vx, vy and vz.
    #[inline(always)]
    pub fn from_array([x, y, z, vx, vy, vz]: [f64; 6]) -> Self {
        Self::new(Vector3::new(x, y, z), Vector3::new(vx, vy, vz))
    }
}
