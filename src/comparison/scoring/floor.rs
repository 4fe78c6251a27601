//! The floor of a reference: how far it may itself be off.

use crate::orbit::{State, Vector3};
use crate::reference::{Error, Trajectory};

/// What the Taylor integrator is tested to, as a fraction of the arc's largest radius or speed.
const TAYLOR_ACCURACY: f64 = 1e-22;

/// Dop853's rounding, as a fraction of the arc's scale. Two runs can agree by chance within it, so an
/// estimated floor is never lower.
pub(crate) const DOP853_NOISE: f64 = 1e-14;

/// How far a reference may be off.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Floor {
    pub position_m: f64,
    pub velocity_m_s: f64,
}

/// How far a `vector` may be from the truth, given a better one as `rounded` + `rest`: the larger of its distances from
/// `rounded` and from that sum, plus the error of the better one.
fn distance(vector: &Vector3<f64>, rounded: &Vector3<f64>, rest: &Vector3<f64>) -> f64 {
    let difference = vector - rounded;
    difference.norm().max((difference - rest).norm()) + TAYLOR_ACCURACY * vector.norm()
}

impl Floor {
    /// The largest distance of `samples` from `better`, both before and after rounding that to `f64`.
    pub fn measure<'a>(
        samples: impl Iterator<Item = (f64, &'a State)>,
        better: &Trajectory,
    ) -> Result<Self, Error> {
        let mut floor = Self::default();
        for (t, state) in samples {
            // The better state is `rounded` + `rest`, to 32 digits.
            let (rounded, rest) = better.precise_state_at(t)?;
            let position = distance(&state.position_km, &rounded.position_km, &rest.position_km);
            let velocity = distance(&state.velocity_km_s, &rounded.velocity_km_s, &rest.velocity_km_s);
            floor = floor.at_least(1e3 * position, 1e3 * velocity);
        }
        // The margin covers the rounding of these differences.
        Ok(floor.times(1.05))
    }

    /// The floor of a Dop853 run: twice its distance from a `second` one, since that has an error too.
    pub fn estimate<'a>(
        samples: impl Iterator<Item = (f64, &'a State)>,
        second: &Trajectory,
        scale: &Scale,
    ) -> Result<Self, Error> {
        let noise = 1e3 * DOP853_NOISE;
        let position_noise_m = noise * scale.length_km.max(0.1 * scale.energy_drift_km);
        let velocity_noise_m_s = noise * scale.speed_km_s;
        let distance = Self::measure(samples, second)?;
        Ok(distance.times(2.0).at_least(position_noise_m, velocity_noise_m_s))
    }

    /// The floor of `states` from the Taylor integrator without a second run: twice the most that rounding
    /// them to `f64` can lose, which is far more than the integration does.
    pub fn of_rounding(states: &[State]) -> Self {
        let largest_radius_km = states.iter().map(|state| state.position_km.norm()).fold(0.0, f64::max);
        let largest_speed_km_s = states.iter().map(|state| state.velocity_km_s.norm()).fold(0.0, f64::max);
        let rounding = 1e3 * f64::EPSILON;
        Self { position_m: rounding * largest_radius_km, velocity_m_s: rounding * largest_speed_km_s }
    }

    /// The floor of a difference between two things that have these floors.
    pub fn plus(self, Self { position_m, velocity_m_s }: Self) -> Self {
        Self { position_m: self.position_m + position_m, velocity_m_s: self.velocity_m_s + velocity_m_s }
    }

    fn times(self, factor: f64) -> Self {
        Self { position_m: factor * self.position_m, velocity_m_s: factor * self.velocity_m_s }
    }

    pub fn max(self, other: Self) -> Self {
        self.at_least(other.position_m, other.velocity_m_s)
    }

    /// This floor, raised to these levels where it is below them.
    pub fn at_least(self, position_m: f64, velocity_m_s: f64) -> Self {
        Self {
            position_m: self.position_m.max(position_m),
            velocity_m_s: self.velocity_m_s.max(velocity_m_s),
        }
    }
}

/// The sizes of an arc that rounding errors are proportional to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scale {
    /// The length whose rounding every later state inherits from the start.
    pub start_km: f64,
    /// The larger of `start_km` and the greatest radius.
    pub length_km: f64,
    /// How far a relative error of 1 in the energy would move a sample, to first order.
    pub energy_drift_km: f64,
    /// The speed at the point nearest to the body, or the change of velocity that goes with the energy drift if it is more.
    pub speed_km_s: f64,
}
