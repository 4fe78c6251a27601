//! The floor of a reference: how far it may itself be off.

use crate::orbit::State;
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

impl Floor {
    /// The largest distance of `samples` from `better`, both before and after rounding that to `f64`.
    pub fn measure<'a>(
        samples: impl Iterator<Item = (f64, &'a State)>,
        better: &Trajectory,
    ) -> Result<Self, Error> {
        let mut floor = Self::default();
        for (t, state) in samples {
            let (rounded, rest) = better.precise_state_at(t)?;
            let (dr, dv) =
                (state.position_km - rounded.position_km, state.velocity_km_s - rounded.velocity_km_s);
            let position =
                dr.norm().max((dr - rest.position_km).norm()) + TAYLOR_ACCURACY * state.position_km.norm();
            let velocity = dv.norm().max((dv - rest.velocity_km_s).norm())
                + TAYLOR_ACCURACY * state.velocity_km_s.norm();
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
        Ok(Self::measure(samples, second)?
            .times(2.0)
            .at_least(noise * scale.length_km.max(0.1 * scale.energy_drift_km), noise * scale.speed_km_s))
    }

    /// The floor of `states` from the Taylor integrator without a second run: twice the most that rounding
    /// them to `f64` can lose, which is far more than the integration does.
    pub fn of_rounding(states: &[State]) -> Self {
        let widen =
            |floor: Self, state: &State| floor.at_least(state.position_km.norm(), state.velocity_km_s.norm());
        states.iter().fold(Self::default(), widen).times(1e3 * f64::EPSILON)
    }

    pub fn plus(self, Self { position_m, velocity_m_s }: Self) -> Self {
        Self { position_m: self.position_m + position_m, velocity_m_s: self.velocity_m_s + velocity_m_s }
    }

    fn times(self, factor: f64) -> Self {
        Self { position_m: factor * self.position_m, velocity_m_s: factor * self.velocity_m_s }
    }

    pub fn max(self, other: Self) -> Self {
        self.at_least(other.position_m, other.velocity_m_s)
    }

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
    /// The larger of that and the greatest radius.
    pub length_km: f64,
    /// How far a relative error of 1 in the energy would move a sample, to first order.
    pub energy_drift_km: f64,
    /// The speed at the point nearest to the body, or the change of velocity that goes with that drift if it is more.
    pub speed_km_s: f64,
}
