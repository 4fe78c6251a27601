//! The Hill–Whittaker chart (r, θ, ν; R, Θ, N) and the two Hamiltonians in it.

use std::f64::consts::{FRAC_PI_2, PI};

use super::nodal::Nodal;
use super::{Body, Error, State, finite, positive, require};
use crate::arithmetic::Complex;

/// The momenta Θ and N.
///
/// They are kept as Θ, cos I and sin I, because Θ and N alone cannot hold a small inclination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AngularMomentum {
    /// Θ.
    total: f64,
    /// cos I.
    c: f64,
    /// sin I.
    s: f64,
}

impl AngularMomentum {
    /// From the modulus Θ and the polar component N.
    ///
    /// # Errors
    /// Unless Θ > 0 and |N| ≤ Θ.
    pub fn new(total_km2_s: f64, polar_km2_s: f64) -> Result<Self, Error> {
        let total = positive("the angular momentum Θ", total_km2_s)?;
        let polar =
            require("the polar momentum N", polar_km2_s, polar_km2_s.abs() <= total, "between −Θ and Θ")?;
        // s² = (1 − c)(1 + c)
        let s2 = (total - polar) / total * ((total + polar) / total);
        Ok(Self { total, c: polar / total, s: s2.sqrt() })
    }

    /// From the modulus Θ and the inclination. 0, π/2 and π give exactly equatorial or polar orbits.
    ///
    /// # Errors
    /// Unless Θ > 0 and 0 ≤ I ≤ π.
    pub fn from_inclination(total_km2_s: f64, inclination_rad: f64) -> Result<Self, Error> {
        let is_valid = (0.0..=PI).contains(&inclination_rad);
        let angle = require("inclination_rad", inclination_rad, is_valid, "from 0 to π")?;
        Ok(Self {
            total: positive("the angular momentum Θ", total_km2_s)?,
            c: (FRAC_PI_2 - angle).sin(),
            s: angle.min(PI - angle).sin(),
        })
    }

    /// The modulus Θ.
    pub fn total_km2_s(&self) -> f64 {
        self.total
    }

    /// N = Θ cos I.
    pub fn polar_km2_s(&self) -> f64 {
        self.total * self.c
    }

    /// c = cos I.
    pub fn cos_inclination(&self) -> f64 {
        self.c
    }

    /// s = sin I.
    pub fn sin_inclination(&self) -> f64 {
        self.s
    }

    /// I, from 0 to π.
    pub fn inclination_rad(&self) -> f64 {
        self.s.atan2(self.c)
    }
}

/// A state in polar-nodal variables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PolarNodal {
    /// The distance r.
    pub radius_km: f64,
    /// The argument of latitude θ.
    pub argument_of_latitude_rad: f64,
    /// The longitude ν of the ascending node.
    pub node_rad: f64,
    /// The radial velocity R, the paper's p_r.
    pub radial_velocity_km_s: f64,
    /// Θ and N, the paper's p_θ and p_ν.
    pub momentum: AngularMomentum,
}

impl PolarNodal {
    /// From a Cartesian state, with both angles from −π to π.
    ///
    /// # Errors
    /// If a number is not finite or the angular momentum is zero.
    pub fn from_cartesian(state: &State) -> Result<Self, Error> {
        state.check()?;
        Self::from_nodal(&Nodal::from_cartesian(&state.to_array())).checked()
    }

    /// The Cartesian state.
    pub fn to_cartesian(&self) -> State {
        State::from_array(self.to_nodal().to_cartesian())
    }

    /// The Kepler Hamiltonian H₀ = (R² + Θ²/r²)/2 − μ/r.
    pub fn kepler_energy_km2_s2(&self, body: &Body) -> f64 {
        let transverse = self.momentum.total / self.radius_km;
        0.5 * (self.radial_velocity_km_s.powi(2) + transverse.powi(2)) - body.mu_km3_s2() / self.radius_km
    }

    /// The Main Problem, M = H₀ + ε μ Rₑ² [(3c² − 1) + 3s² cos 2θ]/(4r³).
    pub fn main_problem_energy_km2_s2(&self, body: &Body) -> f64 {
        let AngularMomentum { c, s, .. } = self.momentum;
        let zonal = 3.0 * c * c - 1.0 + 3.0 * s * s * (2.0 * self.argument_of_latitude_rad).cos();
        self.kepler_energy_km2_s2(body)
            + body.epsilon_radius2_km2() * body.mu_km3_s2() * zonal / (4.0 * self.radius_km.powi(3))
    }

    /// Deprit's radial intermediary, H = H₀ + ε μ² Rₑ² (3c² − 1)/(4r²Θ²).
    pub fn deprit_energy_km2_s2(&self, body: &Body) -> f64 {
        let AngularMomentum { total, c, .. } = self.momentum;
        let scale = body.mu_km3_s2() / (2.0 * self.radius_km * total);
        self.kepler_energy_km2_s2(body) + body.epsilon_radius2_km2() * scale * scale * (3.0 * c * c - 1.0)
    }

    /// The state, if its numbers are finite and r and Θ are positive.
    pub(crate) fn checked(self) -> Result<Self, Error> {
        positive("radius_km", self.radius_km)?;
        positive("the angular momentum Θ", self.momentum.total)?;
        finite("sin I", self.momentum.s)?;
        finite("argument_of_latitude_rad", self.argument_of_latitude_rad)?;
        finite("node_rad", self.node_rad)?;
        finite("radial_velocity_km_s", self.radial_velocity_km_s)?;
        Ok(self)
    }

    /// From the solver's form of a state, with both angles from −π to π.
    pub(crate) fn from_nodal(nodal: &Nodal<f64>) -> Self {
        Self {
            radius_km: nodal.r,
            argument_of_latitude_rad: nodal.theta.angle(),
            node_rad: nodal.nu.angle(),
            radial_velocity_km_s: nodal.p_r,
            momentum: AngularMomentum { total: nodal.p_theta, c: nodal.c, s: nodal.s },
        }
    }

    /// The solver's form of the state, whose angles are complex numbers.
    pub(crate) fn to_nodal(self) -> Nodal<f64> {
        Nodal {
            r: self.radius_km,
            p_r: self.radial_velocity_km_s,
            theta: Complex::from_angle(self.argument_of_latitude_rad),
            nu: Complex::from_angle(self.node_rad),
            p_theta: self.momentum.total,
            c: self.momentum.c,
            s: self.momentum.s,
        }
    }
}
