//! The two-body motion, as a yardstick: what ignoring J2 explains, and how far an error of the start moves the later states.

use super::floor::Floor;
use crate::orbit::{Body, State};
use crate::solver::{AnyConic, Kepler, Theory};

/// The relative step of the differences: some 4,000 roundings, and small enough to be linear from any start.
const RELATIVE_STEP: f64 = 1e-12;

/// The states at `times_s` on the conic that osculates at `start`, if there is such a motion.
pub(crate) fn states(body: &Body, start: &State, times_s: &[f64]) -> Option<Vec<State>> {
    AnyConic::<Kepler>::new(body, start).ok()?.states_at(times_s).ok()
}

/// The state at `t_s` on the conic that osculates at `start`, if there is such a motion.
pub(crate) fn state(body: &Body, start: &State, t_s: f64) -> Option<State> {
    AnyConic::<Kepler>::end_state(body, start, t_s).ok()
}

/// The most that the states at `times_s` move if each component of the `start` is off by up to that of `error`.
///
/// That is Σ |∂x(t)/∂xⱼ(0)| errorⱼ. Only its size matters, so the derivatives are those of the two-body orbit
/// that has the same position, direction and energy.
pub(crate) fn effect(body: &Body, start: &State, error: &State, times_s: &[f64]) -> Floor {
    if *error == State::default() {
        return Floor::default();
    }
    let radius = start.position_km.norm();
    let two_body_speed = (2.0 * (start.zonal_problem_energy_km2_s2(body) + body.mu_km3_s2() / radius)).sqrt();
    let speed = two_body_speed * (1.0 + RELATIVE_STEP);
    let start = State::new(start.position_km, speed * start.velocity_km_s.normalize()).to_array();
    let fly = |state: [f64; 6]| states(body, &State::from_array(state), times_s).unwrap_or_default();

    let unmoved = fly(start);
    let mut floors = vec![Floor::default(); times_s.len()];
    for (component, error) in error.to_array().into_iter().enumerate() {
        let is_position = component < 3;
        let step = RELATIVE_STEP * if is_position { radius } else { speed };
        // A step away from zero raises the energy, so a hyperbola stays one.
        let mut moved_start = start;
        moved_start[component] += step.copysign(start[component]);
        for ((floor, moved), unmoved) in floors.iter_mut().zip(fly(moved_start)).zip(&unmoved) {
            floor.position_m += 1e3 * error / step * (moved.position_km - unmoved.position_km).norm();
            floor.velocity_m_s += 1e3 * error / step * (moved.velocity_km_s - unmoved.velocity_km_s).norm();
        }
    }
    floors.into_iter().fold(Floor::default(), Floor::max)
}
