//! How large an error the `f64` rounding of a closed form can make.

use serde::Serialize;

use crate::orbit::{Body, State};

/// The closed forms round at up to this fraction of the sizes that they work with.
pub(crate) const CLOSED_FORM_ROUNDING: f64 = 2.5e-15;

/// The relative error of a number formed in a few operations from a state in `f64`.
pub(crate) const STATE_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// The rounding of one state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StateRounding {
    pub position_m: f64,
    pub velocity_m_s: f64,
}

impl StateRounding {
    /// A closed form's rounding at `state`.
    ///
    /// The position rounds in proportion to its radius, or to `least_km` if that is more,
    /// since it inherits the rounding of the start.
    pub fn new(body: &Body, state: &State, least_km: f64) -> Self {
        let r = state.position_km.norm();
        let v = state.velocity_km_s.norm();
        let length = r.max(least_km);
        // An error δ along the path is an error δ/v in time, and in that time gravity changes the velocity.
        let speed = v + body.mu_km3_s2() / (r * r) * length / v;
        Self {
            position_m: 1e3 * CLOSED_FORM_ROUNDING * length,
            velocity_m_s: 1e3 * CLOSED_FORM_ROUNDING * speed,
        }
    }
}

/// For each score of an arc, the level under which it may be rounding alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Rounding {
    pub max_position_m: f64,
    pub final_position_m: f64,
    pub rms_position_m: f64,
    pub max_velocity_m_s: f64,
}

impl Rounding {
    /// These levels, raised to the given ones where they are below them.
    pub(crate) fn at_least(self, position_m: f64, velocity_m_s: f64) -> Self {
        Self {
            max_position_m: self.max_position_m.max(position_m),
            final_position_m: self.final_position_m.max(position_m),
            rms_position_m: self.rms_position_m.max(position_m),
            max_velocity_m_s: self.max_velocity_m_s.max(velocity_m_s),
        }
    }

    /// The levels of an arc's scores, from the rounding at each of its `samples`.
    pub(crate) fn over(samples: impl ExactSizeIterator<Item = StateRounding>) -> Self {
        let count = samples.len() as f64;
        let mut levels = Self::default();
        let mut squares = 0.0;
        for StateRounding { position_m, velocity_m_s } in samples {
            levels.max_position_m = levels.max_position_m.max(position_m);
            levels.max_velocity_m_s = levels.max_velocity_m_s.max(velocity_m_s);
            levels.final_position_m = position_m;
            squares += position_m * position_m;
        }
        Self { rms_position_m: (squares / count).sqrt(), ..levels }
    }
}
