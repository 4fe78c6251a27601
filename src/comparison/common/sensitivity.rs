//! How far a small error of the start moves the later states.

use super::floor::Floor;
use crate::orbit::{Body, State};
use crate::solver::{Kepler, Theory};

/// The relative step of the differences: some 4,000 roundings, and small enough to be linear from any start.
const STEP: f64 = 1e-12;

/// The most that the states at `times_s` move if each component of the `start` is off by up to that of `error`.
///
/// That is Σ |∂x(t)/∂xⱼ(0)| errorⱼ. Only its size matters, so the derivatives are those of the two-body hyperbola
/// that has the same position, direction and energy.
pub(crate) fn effect(body: &Body, start: &State, error: &State, times_s: &[f64]) -> Floor {
    if *error == State::default() {
        return Floor::default();
    }
    let (two_body, radius) = (body.spherical(), start.position_km.norm());
    let speed =
        (2.0 * (start.zonal_problem_energy_km2_s2(body) + body.mu_km3_s2() / radius)).sqrt() * (1.0 + STEP);
    let start = State::new(start.position_km, speed * start.velocity_km_s.normalize()).to_array();
    let fly =
        |state: [f64; 6]| Kepler::new(&two_body, &State::from_array(state)).ok()?.states_at(times_s).ok();
    let (unmoved, mut floors) = (fly(start).unwrap_or_default(), vec![Floor::default(); times_s.len()]);
    for (component, error) in error.to_array().into_iter().enumerate() {
        // A step away from zero raises the energy, so the orbit stays a hyperbola.
        let (mut moved, step) = (start, STEP * if component < 3 { radius } else { speed });
        moved[component] += step.copysign(start[component]);
        for ((floor, moved), unmoved) in floors.iter_mut().zip(fly(moved).unwrap_or_default()).zip(&unmoved) {
            floor.position_m += 1e3 * error / step * (moved.position_km - unmoved.position_km).norm();
            floor.velocity_m_s += 1e3 * error / step * (moved.velocity_km_s - unmoved.velocity_km_s).norm();
        }
    }
    floors
        .into_iter()
        .fold(Floor::default(), |most, floor| most.at_least(floor.position_m, floor.velocity_m_s))
}
