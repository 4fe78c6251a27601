//! Finds the closest approach on any trajectory.

use crate::orbit::State;

/// The search ends after so many steps, with the best point that it has.
const MOST_STEPS: usize = 100;

/// A time, and the state then.
pub(super) type TimedState = (f64, State);

/// r · v, which is negative while the motion is inward.
pub(super) fn outward_rate(state: &State) -> f64 {
    state.position_km.dot(&state.velocity_km_s)
}

/// Of two points, the one nearer to the centre. A tie goes to the second.
pub(super) fn nearer(first: Option<TimedState>, second: Option<TimedState>) -> Option<TimedState> {
    let radius =
        |point: Option<TimedState>| point.map_or(f64::INFINITY, |(_, state)| state.position_km.norm());
    if radius(second) <= radius(first) { second } else { first }
}

/// The time between `before` and `after` at which r · v rises through zero, and the state there.
///
/// `None` unless the motion is inward at `before` and outward at `after`.
pub(crate) fn closest_approach<E>(
    state_at: impl Fn(f64) -> Result<State, E>,
    before: f64,
    after: f64,
) -> Result<Option<(f64, State)>, E> {
    let mut best_t = after;
    let mut best_state = state_at(after)?;
    let mut other_t = before;
    let mut other_rate = outward_rate(&state_at(before)?);
    let has_root = other_rate <= 0.0 && outward_rate(&best_state) >= 0.0;
    if !has_root {
        return Ok(None);
    }

    // The Illinois form of regula falsi, which keeps the root between `other_t` and `best_t`.
    for _ in 0..MOST_STEPS {
        let best_rate = outward_rate(&best_state);
        let t = best_t - best_rate / (best_rate - other_rate) * (best_t - other_t);
        if best_rate == 0.0 || t == best_t {
            break;
        }
        let state = state_at(t)?;
        let is_on_same_side = (outward_rate(&state) < 0.0) == (best_rate < 0.0);
        if is_on_same_side {
            other_rate *= 0.5;
        } else {
            other_t = best_t;
            other_rate = best_rate;
        }
        best_t = t;
        best_state = state;
    }
    Ok(Some((best_t, best_state)))
}
