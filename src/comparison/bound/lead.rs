//! A theory's lead: how much later the reference passes the place where the theory is.

use crate::comparison::scoring::two_body;
use crate::orbit::{Body, State, Vector3};

/// A lead that grows steadily, `offset_s` + `rate` · t, as that of a clock which is set wrongly and runs fast.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LinearLead {
    pub offset_s: f64,
    pub rate: f64,
}

impl LinearLead {
    /// The lead at time `t`, in seconds.
    pub fn at(self, t: f64) -> f64 {
        self.offset_s + self.rate * t
    }
}

/// How far the body has moved on from a state, and its velocity then.
pub(super) struct Advance {
    pub displacement_km: Vector3<f64>,
    pub velocity_km_s: Vector3<f64>,
}

/// The two-body motion from a `state` for `lead_s` seconds.
pub(super) fn advance(body: &Body, state: &State, lead_s: f64) -> Option<Advance> {
    let State { position_km, velocity_km_s } = *state;
    if (lead_s * velocity_km_s).norm() > 1e-5 * position_km.norm() {
        let later = two_body::state(body, state, lead_s)?;
        return Some(Advance {
            displacement_km: later.position_km - position_km,
            velocity_km_s: later.velocity_km_s,
        });
    }
    // So short a way has more digits as a series than as a difference.
    let velocity_change = -body.mu_km3_s2() / position_km.norm().powi(3) * lead_s * position_km;
    Some(Advance {
        displacement_km: lead_s * (velocity_km_s + 0.5 * velocity_change),
        velocity_km_s: velocity_km_s + velocity_change,
    })
}

/// The lead at which the conic through `state` comes nearest to the `position`, by Newton's method from a guess.
pub(super) fn nearest_lead_s(
    body: &Body,
    state: &State,
    position: &Vector3<f64>,
    guess_s: f64,
) -> Option<f64> {
    let mut lead_s = guess_s;
    for _ in 0..4 {
        let Advance { displacement_km, velocity_km_s } = advance(body, state, lead_s)?;
        let miss_km = position - state.position_km - displacement_km;
        lead_s += miss_km.dot(&velocity_km_s) / velocity_km_s.norm_squared();
    }
    Some(lead_s)
}
