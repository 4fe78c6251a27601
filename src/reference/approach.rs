//! Finds the closest approach on any trajectory.

use crate::orbit::State;

/// The time between `before` and `after` at which r · v rises through zero, and the state there.
///
/// `None` unless the motion is inward at `before` and outward at `after`.
pub(crate) fn closest_approach<E>(
    state_at: impl Fn(f64) -> Result<State, E>,
    before: f64,
    after: f64,
) -> Result<Option<(f64, State)>, E> {
    let rate = |state: &State| state.position_km.dot(&state.velocity_km_s);
    let mut best = (after, state_at(after)?);
    let (mut other, mut other_rate) = (before, rate(&state_at(before)?));
    if !(other_rate <= 0.0 && rate(&best.1) >= 0.0) {
        return Ok(None);
    }
    // The Illinois form of regula falsi, which keeps the root between `other` and `best`.
    for _ in 0..100 {
        let best_rate = rate(&best.1);
        let t = best.0 - best_rate / (best_rate - other_rate) * (best.0 - other);
        if best_rate == 0.0 || t == best.0 {
            break;
        }
        let state = state_at(t)?;
        if (rate(&state) < 0.0) == (best_rate < 0.0) {
            other_rate *= 0.5;
        } else {
            (other, other_rate) = (best.0, best_rate);
        }
        best = (t, state);
    }
    Ok(Some(best))
}
