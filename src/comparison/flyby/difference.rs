//! How far apart two asymptotes are, and how far rounding can move one.

use crate::comparison::scoring::STATE_ROUNDING;
use crate::orbit::{Asymptote, Body, State};

/// How far apart two asymptotes are, or may be, in their direction, their excess speed and their vector B.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AsymptoteDifference {
    pub angle_rad: f64,
    pub speed_km_s: f64,
    pub b_km: f64,
}

impl AsymptoteDifference {
    pub fn between(one: &Asymptote, other: &Asymptote) -> Self {
        let difference = other.direction - one.direction;
        let sum = other.direction + one.direction;
        Self {
            angle_rad: 2.0 * difference.norm().atan2(sum.norm()),
            speed_km_s: (other.v_infinity_km_s - one.v_infinity_km_s).abs(),
            b_km: (other.b_km - one.b_km).norm(),
        }
    }

    /// How far the rounding of a `state` on the orbit can move its `asymptote`.
    pub fn of_rounding(body: &Body, state: &State, asymptote: &Asymptote) -> Self {
        let r = state.position_km.norm();
        let v = state.velocity_km_s.norm();
        let v_infinity = asymptote.v_infinity_km_s;
        let b = asymptote.b_km.norm();

        // The energy v∞²/2 rounds as v² does, and h = B v∞ as r v does.
        let speed_km_s = STATE_ROUNDING * v * v / v_infinity;
        let b_km = (STATE_ROUNDING * r * v + b * speed_km_s) / v_infinity;
        // The path is bent by 2 atan(a/B).
        let a = body.mu_km3_s2() / (v_infinity * v_infinity);
        Self { angle_rad: STATE_ROUNDING + 2.0 * a * b_km / (a * a + b * b), speed_km_s, b_km }
    }

    /// One radian, v∞ and |B|: the sizes against which a difference from this `asymptote` is large or small.
    pub fn sizes(asymptote: &Asymptote) -> Self {
        Self { angle_rad: 1.0, speed_km_s: asymptote.v_infinity_km_s, b_km: asymptote.b_km.norm() }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            angle_rad: self.angle_rad + other.angle_rad,
            speed_km_s: self.speed_km_s + other.speed_km_s,
            b_km: self.b_km + other.b_km,
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            angle_rad: factor * self.angle_rad,
            speed_km_s: factor * self.speed_km_s,
            b_km: factor * self.b_km,
        }
    }

    /// The largest of the three ratios of this difference's angle, speed and B to those of `other`.
    pub fn largest_ratio_to(self, other: Self) -> f64 {
        (self.angle_rad / other.angle_rad).max(self.speed_km_s / other.speed_km_s).max(self.b_km / other.b_km)
    }
}
