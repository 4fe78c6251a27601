//! From a case's numbers, with their angles in degrees, to the typed form of its orbit.

use super::fault::{Fault, SIZE};
use super::keys::Numbers;
use crate::orbit::conic::Conics;
use crate::orbit::{AngularMomentum, BPlane, Keplerian, Phase, PolarNodal, Shape, Size, State};
use crate::solver::Jacobi;

/// `given.rs` has checked that each form is complete, once the sweep has added its numbers.
pub(super) fn need<T>(value: Option<T>) -> Result<T, Fault> {
    value.ok_or_else(|| Fault::new(SIZE, "a number of the body or the orbit is missing"))
}

impl Numbers {
    fn phase(&self) -> Phase {
        let mean = self.mean_anomaly_deg.map(f64::to_radians).map(Phase::MeanAnomalyRad);
        let given = self.time_from_periapsis_s.map(Phase::TimeFromPeriapsisS).or(mean);
        let given = given.or(self.start_radius_km.map(Phase::InboundRadiusKm));
        given.unwrap_or(Phase::TrueAnomalyRad(self.true_anomaly_deg.unwrap_or(0.0).to_radians()))
    }

    pub(super) fn keplerian(&self, conics: Conics) -> Result<Keplerian, Fault> {
        // For a flyby the sign of the axis is a matter of convention. Where the orbit may be bound, it tells the conic.
        let of_axis = |axis: f64| match conics {
            Conics::All if axis > 0.0 => Shape::EllipticAxisKm(axis),
            _ => Shape::SemiMajorAxisKm(axis),
        };
        if let (Conics::All, Some(..0.0), Some(..1.0)) = (conics, self.semi_major_axis_km, self.eccentricity)
        {
            return Err(Fault::new(
                &["semi_major_axis_km"],
                "`semi_major_axis_km` is negative, but that of an ellipse is positive",
            ));
        }
        let size = self.periapsis_km.map(Size::PeriapsisKm).or(self.altitude_km.map(Size::AltitudeKm));
        let speed = self.v_infinity_km_s.map(Shape::VInfinityKmS).or(self.c3_km2_s2.map(Shape::C3Km2S2));
        let shape =
            self.eccentricity.map(Shape::Eccentricity).or(speed).or(self.apoapsis_km.map(Shape::ApoapsisKm));
        Ok(Keplerian {
            size: need(size.or(self.semi_major_axis_km.map(Size::SemiMajorAxisKm)))?,
            shape: need(shape.or(self.semi_major_axis_km.map(of_axis)))?,
            inclination_rad: need(self.inclination_deg)?.to_radians(),
            node_rad: need(self.node_deg)?.to_radians(),
            argument_of_periapsis_rad: need(self.argument_of_periapsis_deg)?.to_radians(),
            phase: self.phase(),
        })
    }

    pub(super) fn b_plane(&self) -> Result<BPlane, Fault> {
        Ok(BPlane {
            v_infinity_km_s: need(self.v_infinity_km_s)?,
            ra_rad: need(self.ra_deg)?.to_radians(),
            dec_rad: need(self.dec_deg)?.to_radians(),
            b_t_km: need(self.b_t_km)?,
            b_r_km: need(self.b_r_km)?,
            phase: self.phase(),
        })
    }

    /// `None` in any other form.
    pub(super) fn cartesian(&self) -> Option<State> {
        Some(State::new([self.x_km?, self.y_km?, self.z_km?], [self.vx_km_s?, self.vy_km_s?, self.vz_km_s?]))
    }

    pub(super) fn set_cartesian(&mut self, state: &State) {
        [self.x_km, self.y_km, self.z_km, self.vx_km_s, self.vy_km_s, self.vz_km_s] =
            state.to_array().map(Some);
    }

    pub(super) fn polar_nodal(&self) -> Result<PolarNodal, Fault> {
        Ok(PolarNodal {
            radius_km: need(self.r_km)?,
            argument_of_latitude_rad: need(self.theta_deg)?.to_radians(),
            node_rad: need(self.nu_deg)?.to_radians(),
            radial_velocity_km_s: need(self.p_r_km_s)?,
            momentum: AngularMomentum::new(need(self.p_theta_km2_s)?, need(self.p_nu_km2_s)?)?,
        })
    }

    pub(super) fn jacobi(&self) -> Result<Jacobi, Fault> {
        Ok(Jacobi {
            time_from_pericentre_s: need(self.q_k_s)?,
            argument_of_pericentre_rad: need(self.q_theta_deg)?.to_radians(),
            node_rad: need(self.q_n_deg)?.to_radians(),
            energy_km2_s2: need(self.k0_km2_s2)?,
            momentum: AngularMomentum::new(need(self.theta0_km2_s)?, need(self.n0_km2_s)?)?,
        })
    }
}
