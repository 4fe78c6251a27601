//! The straight line that a flyby comes in on, or leaves on.

use super::{Body, Error, State, Vector3, positive, require};

/// One of the two ends of a flyby.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// t → −∞.
    Incoming,
    /// t → +∞.
    Outgoing,
}

impl Side {
    /// The two ends, in the order of time.
    pub(crate) const BOTH: [Self; 2] = [Self::Incoming, Self::Outgoing];

    /// The sign of t at this end.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Incoming => -1.0,
            Self::Outgoing => 1.0,
        }
    }

    /// Whether `state` is on this side of its periapsis, by more than rounding.
    pub(crate) fn contains(self, state: &State) -> bool {
        self.sign() * state.position_km.normalize().dot(&state.velocity_km_s.normalize()) > 1e-12
    }
}

/// The unit vector that has this right ascension and declination.
pub(crate) fn direction(ra: f64, dec: f64) -> Vector3<f64> {
    // The cosine of an f64 is never exactly 0.
    let cos_dec = if dec.abs() == std::f64::consts::FRAC_PI_2 { 0.0 } else { dec.cos() };
    Vector3::new(cos_dec * ra.cos(), cos_dec * ra.sin(), dec.sin())
}

/// Within this many radians of the z axis, a direction has no right ascension.
const POLAR: f64 = 1e-6;

/// Whether the unit vector `s` is so near the z axis that it has no right ascension.
pub(crate) fn is_polar(s: &Vector3<f64>) -> bool {
    s.xy().norm() < POLAR
}

/// The axes T = S × ẑ/|S × ẑ| and R = S × T of the B-plane of an asymptote along S (Kizner 1961, Planetary
/// and Space Science 7, 125–131). If S is along ẑ, x̂ stands in for that.
pub(crate) fn b_plane_axes(s: &Vector3<f64>) -> [Vector3<f64>; 2] {
    let pole = if is_polar(s) { Vector3::x() } else { Vector3::z() };
    let t = s.cross(&pole).normalize();
    [t, s.cross(&t)]
}

/// The limit of a flyby at one of its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Asymptote {
    /// The unit vector S along the velocity.
    pub direction: Vector3<f64>,
    /// The excess speed v∞.
    pub v_infinity_km_s: f64,
    /// B = S × h/v∞, where h is the limit of r × v. It reaches from the centre to the asymptote.
    pub b_km: Vector3<f64>,
}

impl Asymptote {
    /// Refuses an asymptote that a program has put together wrongly. Six digits of each vector are enough to pass.
    pub(crate) fn check(&self) -> Result<(), Error> {
        positive("v_infinity_km_s", self.v_infinity_km_s)?;
        let b = positive("the length of b_km", self.b_km.norm())?;
        let length = self.direction.norm();
        require("the length of the direction", length, (length - 1.0).abs() < 1e-5, "1")?;
        let along = self.b_km.dot(&self.direction);
        require("the part of b_km along the direction", along, along.abs() < 1e-5 * b, "0")?;
        Ok(())
    }

    /// The asymptote with these limits of the velocity's direction, of the speed and of r × v, if all are finite.
    pub(crate) fn new(direction: Vector3<f64>, v_infinity_km_s: f64, h: Vector3<f64>) -> Option<Self> {
        let b_km = direction.cross(&h) / v_infinity_km_s;
        if b_km.norm().is_finite() { Some(Self { direction, v_infinity_km_s, b_km }) } else { None }
    }

    /// The asymptote of the two-body hyperbola through `state`, whose r × v and energy are given.
    pub(crate) fn osculating(
        body: &Body,
        state: &State,
        h: Vector3<f64>,
        energy: f64,
        side: Side,
    ) -> Option<Self> {
        let mu = body.mu_km3_s2();
        let speed = (2.0 * energy).sqrt();
        // e = v × h/μ − r̂
        let e = state.velocity_km_s.cross(&h) / mu - state.position_km.normalize();
        // S = (v∞ h × e/μ ∓ e)/e², with the upper sign on the way out.
        let direction = (h.cross(&e) * (speed / mu) - side.sign() * e).normalize();
        Self::new(direction, speed, h)
    }
}
