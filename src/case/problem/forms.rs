//! From a case's numbers, with their angles in degrees, to the typed form of its orbit.

use super::fault::{OrbitFault, SIZE_KEYS};
use super::keys::Numbers;
use crate::orbit::conic::Conics;
use crate::orbit::{AngularMomentum, BPlane, Keplerian, Phase, PolarNodal, Shape, Size, State};
use crate::solver::Jacobi;

/// A number that the form must have. `orbit_keys.rs` has checked that each form is complete, once the sweep has added its numbers.
pub(super) fn required<T>(value: Option<T>) -> Result<T, OrbitFault> {
    value.ok_or_else(|| OrbitFault::new(SIZE_KEYS, "a number of the body or the orbit is missing"))
}

impl Numbers {
    /// Where on its conic the orbit is at t = 0. The default is periapsis.
    fn phase(&self) -> Phase {
        if let Some(time_s) = self.time_from_periapsis_s {
            Phase::TimeFromPeriapsisS(time_s)
        } else if let Some(anomaly_deg) = self.mean_anomaly_deg {
            Phase::MeanAnomalyRad(anomaly_deg.to_radians())
        } else if let Some(radius_km) = self.start_radius_km {
            Phase::InboundRadiusKm(radius_km)
        } else {
            Phase::TrueAnomalyRad(self.true_anomaly_deg.unwrap_or(0.0).to_radians())
        }
    }

    /// The size of the conic. The semi-major axis gives it only if no other key does.
    fn size(&self) -> Option<Size> {
        self.periapsis_km
            .map(Size::PeriapsisKm)
            .or(self.altitude_km.map(Size::AltitudeKm))
            .or(self.semi_major_axis_km.map(Size::SemiMajorAxisKm))
    }

    /// The shape of the conic. The semi-major axis gives it only if no other key does.
    fn shape(&self, conics: Conics) -> Option<Shape> {
        // For a flyby the sign of the axis is a matter of convention. Where the orbit may be bound, it tells the conic.
        let of_axis = |axis: f64| match conics {
            Conics::All if axis > 0.0 => Shape::EllipticAxisKm(axis),
            _ => Shape::SemiMajorAxisKm(axis),
        };
        self.eccentricity
            .map(Shape::Eccentricity)
            .or(self.v_infinity_km_s.map(Shape::VInfinityKmS))
            .or(self.c3_km2_s2.map(Shape::C3Km2S2))
            .or(self.apoapsis_km.map(Shape::ApoapsisKm))
            .or(self.semi_major_axis_km.map(of_axis))
    }

    /// The orbit as classical elements.
    pub(super) fn keplerian(&self, conics: Conics) -> Result<Keplerian, OrbitFault> {
        let has_negative_axis = self.semi_major_axis_km.is_some_and(|axis| axis < 0.0);
        let is_ellipse = self.eccentricity.is_some_and(|e| e < 1.0);
        if conics == Conics::All && is_ellipse && has_negative_axis {
            return Err(OrbitFault::new(
                &["semi_major_axis_km"],
                "`semi_major_axis_km` is negative, but that of an ellipse is positive",
            ));
        }
        Ok(Keplerian {
            size: required(self.size())?,
            shape: required(self.shape(conics))?,
            inclination_rad: required(self.inclination_deg)?.to_radians(),
            node_rad: required(self.node_deg)?.to_radians(),
            argument_of_periapsis_rad: required(self.argument_of_periapsis_deg)?.to_radians(),
            phase: self.phase(),
        })
    }

    /// The orbit as an incoming asymptote and its aim point.
    pub(super) fn b_plane(&self) -> Result<BPlane, OrbitFault> {
        Ok(BPlane {
            v_infinity_km_s: required(self.v_infinity_km_s)?,
            ra_rad: required(self.ra_deg)?.to_radians(),
            dec_rad: required(self.dec_deg)?.to_radians(),
            b_t_km: required(self.b_t_km)?,
            b_r_km: required(self.b_r_km)?,
            phase: self.phase(),
        })
    }

    /// The state in the case's axes, if the orbit has the Cartesian form.
    pub(super) fn cartesian(&self) -> Option<State> {
        let position_km = [self.x_km?, self.y_km?, self.z_km?];
        let velocity_km_s = [self.vx_km_s?, self.vy_km_s?, self.vz_km_s?];
        Some(State::new(position_km, velocity_km_s))
    }

    /// Gives the six Cartesian keys the components of `state`.
    pub(in crate::case) fn set_cartesian(&mut self, state: &State) {
        [self.x_km, self.y_km, self.z_km, self.vx_km_s, self.vy_km_s, self.vz_km_s] =
            state.to_array().map(Some);
    }

    /// The orbit in polar-nodal variables.
    pub(super) fn polar_nodal(&self) -> Result<PolarNodal, OrbitFault> {
        Ok(PolarNodal {
            radius_km: required(self.r_km)?,
            argument_of_latitude_rad: required(self.theta_deg)?.to_radians(),
            node_rad: required(self.nu_deg)?.to_radians(),
            radial_velocity_km_s: required(self.p_r_km_s)?,
            momentum: AngularMomentum::new(required(self.p_theta_km2_s)?, required(self.p_nu_km2_s)?)?,
        })
    }

    /// The orbit in the paper's Jacobi-type variables.
    pub(super) fn jacobi(&self) -> Result<Jacobi, OrbitFault> {
        Ok(Jacobi {
            time_from_pericentre_s: required(self.q_k_s)?,
            argument_of_pericentre_rad: required(self.q_theta_deg)?.to_radians(),
            node_rad: required(self.q_n_deg)?.to_radians(),
            energy_km2_s2: required(self.k0_km2_s2)?,
            momentum: AngularMomentum::new(required(self.theta0_km2_s)?, required(self.n0_km2_s)?)?,
        })
    }
}
