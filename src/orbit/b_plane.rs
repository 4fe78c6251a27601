//! A flyby as it is aimed: by its incoming asymptote.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Matrix3;

use super::keplerian::{Orientation, state_on_conic};
use super::{Asymptote, Body, Error, Phase, State, b_plane_axes, direction, finite, require};

/// The two-body hyperbola that comes in along a direction S, and would miss the centre by a vector B.
///
/// The axes of the B-plane are T = S × ẑ/|S × ẑ| and R = S × T. If S is along ẑ, x̂ stands in for that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BPlane {
    /// The excess speed.
    pub v_infinity_km_s: f64,
    /// The right ascension of S.
    pub ra_rad: f64,
    /// The declination of S.
    pub dec_rad: f64,
    /// B · T.
    pub b_t_km: f64,
    /// B · R.
    pub b_r_km: f64,
    /// Where on the hyperbola the state is.
    pub phase: Phase,
}

impl BPlane {
    /// The incoming asymptote, as [`gravity_assist`](crate::gravity_assist) takes it. The phase is not used.
    ///
    /// # Errors
    /// If an angle is out of range.
    pub fn asymptote(&self) -> Result<Asymptote, Error> {
        let dec = require("dec_rad", self.dec_rad, self.dec_rad.abs() <= FRAC_PI_2, "from −π/2 to π/2")?;
        let direction = direction(finite("ra_rad", self.ra_rad)?, dec);
        let [t, r] = b_plane_axes(&direction);
        Ok(Asymptote {
            direction,
            v_infinity_km_s: self.v_infinity_km_s,
            b_km: self.b_t_km * t + self.b_r_km * r,
        })
    }

    /// The osculating state, in the axes from which the angles count. Of the body, only μ is used.
    ///
    /// # Errors
    /// If a number is out of range, the speed is not positive, B is zero, or the orbit has no point at this phase.
    pub fn to_cartesian(&self, body: &Body) -> Result<State, Error> {
        let speed = finite("v_infinity_km_s", self.v_infinity_km_s)?;
        let b_t = finite("b_t_km", self.b_t_km)?;
        let b_r = finite("b_r_km", self.b_r_km)?;
        let a = body.mu_km3_s2() / (speed * speed);
        let b = b_t.hypot(b_r);
        // q = B²/(a + √(a² + B²))
        let periapsis = b * b / (a + a.hypot(b));
        if speed < 0.0 || !a.is_finite() {
            let reason = "`v_infinity_km_s` must be above 0 for the orbit to have a B-plane";
            return Err(Error::degenerate("v_infinity_km_s", reason));
        }
        if periapsis == 0.0 {
            return Err(Error::degenerate("b_t_km", "`b_t_km` and `b_r_km` aim at the centre of the body"));
        }

        let Asymptote { direction: s, b_km, .. } = self.asymptote()?;
        let along_b = b_km / b;
        // Periapsis is along a S + B, and the angular momentum along B × S.
        let to_periapsis = (a * s + b * along_b) / a.hypot(b);
        let normal = along_b.cross(&s);
        let axes = Matrix3::from_columns(&[to_periapsis, normal.cross(&to_periapsis), normal]);
        let e_minus_one = periapsis / a;
        let in_plane = state_on_conic(body, periapsis, e_minus_one, Orientation::default(), self.phase)?;
        Ok(State::new(axes * in_plane.position_km, axes * in_plane.velocity_km_s))
    }
}
