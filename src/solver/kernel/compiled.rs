//! The generic loops of `calls.rs`, compiled once for each closed form.
//!
//! Those loops inline all of a form's formulas, and take long to compile. The functions here are not generic,
//! so that every order, and every crate that uses this one, shares one copy of them.

use pulp::Arch;

use super::calls;
use crate::orbit::State;
use crate::solver::Error;
use crate::solver::brouwer::{BrouwerForm, BrouwerOrbit};
use crate::solver::chain::Chain;
use crate::solver::intermediary::IntermediaryOrbit;
use crate::solver::secular::{MeanOrbit, SecularChain};

impl Chain<'_> {
    /// Finds the constants of the orbit through the osculating `state`.
    pub(super) fn run_start(self, state: &State) -> Result<IntermediaryOrbit<f64>, Error> {
        calls::start(self, state)
    }

    pub(super) fn run_state_at(self, orbit: &IntermediaryOrbit<f64>, t_s: f64) -> Result<State, Error> {
        calls::state_at(self, orbit, t_s)
    }

    pub(super) fn run_states_at(
        self,
        orbit: &IntermediaryOrbit<f64>,
        times_s: &[f64],
    ) -> Result<Vec<State>, Error> {
        calls::states_at(Arch::new(), self, orbit, times_s)
    }

    pub(super) fn run_end_state(self, state: &State, t_s: f64) -> Result<State, Error> {
        calls::end_state(self, state, t_s)
    }

    pub(super) fn run_end_states(self, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        calls::end_states(Arch::new(), self, starts)
    }
}

impl SecularChain<'_> {
    /// Finds the constants of the orbit through the osculating `state`.
    pub(super) fn run_start(self, state: &State) -> Result<MeanOrbit<f64>, Error> {
        calls::start(self, state)
    }

    pub(super) fn run_state_at(self, orbit: &MeanOrbit<f64>, t_s: f64) -> Result<State, Error> {
        calls::state_at(self, orbit, t_s)
    }

    pub(super) fn run_states_at(self, orbit: &MeanOrbit<f64>, times_s: &[f64]) -> Result<Vec<State>, Error> {
        calls::states_at(Arch::new(), self, orbit, times_s)
    }

    pub(super) fn run_end_state(self, state: &State, t_s: f64) -> Result<State, Error> {
        calls::end_state(self, state, t_s)
    }

    pub(super) fn run_end_states(self, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        calls::end_states(Arch::new(), self, starts)
    }
}

impl BrouwerForm<'_> {
    /// Finds the constants of the orbit through the osculating `state`.
    pub(super) fn run_start(self, state: &State) -> Result<BrouwerOrbit<f64>, Error> {
        calls::start(self, state)
    }

    pub(super) fn run_state_at(self, orbit: &BrouwerOrbit<f64>, t_s: f64) -> Result<State, Error> {
        calls::state_at(self, orbit, t_s)
    }

    pub(super) fn run_states_at(
        self,
        orbit: &BrouwerOrbit<f64>,
        times_s: &[f64],
    ) -> Result<Vec<State>, Error> {
        calls::states_at(Arch::new(), self, orbit, times_s)
    }

    pub(super) fn run_end_state(self, state: &State, t_s: f64) -> Result<State, Error> {
        calls::end_state(self, state, t_s)
    }

    pub(super) fn run_end_states(self, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        calls::end_states(Arch::new(), self, starts)
    }
}

#[cfg(test)]
mod tests {
    use super::calls::{end_states, start, state_at, states_at};
    use super::*;
    use crate::orbit::Body;
    use crate::orbit::Intermediary::{Deprit, Kepler};
    use crate::orbit::conic::Conics;
    use crate::solver::SecularTransform;
    use crate::solver::kernel::broadcast::InLanes;

    /// The last vectors of the batch mix `state` with `other`.
    fn assert_same_numbers(form: impl InLanes, state: State, other: State) {
        let times: Vec<f64> = (-5..32).map(|i| 8100.0 * f64::from(i)).collect();
        let starts: Vec<_> = times.iter().map(|&t| (if t > 2.4e5 { other } else { state }, t)).collect();
        let orbit = start(form, &state).unwrap();
        let scalar: Result<Vec<_>, _> = times.iter().map(|&t| state_at(form, &orbit, t)).collect();
        let ends: Vec<_> = starts.iter().map(|(state, t)| state_at(form, &start(form, state)?, *t)).collect();
        assert!(scalar.is_ok());
        assert!(ends.iter().all(|end| matches!(end, Ok(_) | Err(Error::NotBound(_)))));
        for arch in crate::arithmetic::instruction_sets() {
            assert_eq!(states_at(arch, form, &orbit, &times), scalar);
            assert_eq!(end_states(arch, form, &starts), ends);
        }
    }

    #[test]
    fn every_instruction_set_gives_the_numbers_of_the_scalar_path() {
        let body = Body::preset("saturn").unwrap();
        let whole = Body::preset_with_zonals("saturn").unwrap();
        let flyby = State::new([-39223.0, -1675705.0, -201788.0], [1.7675, 10.5174, 1.234]);
        let bound = State::new([-39223.0, -167570.0, -20178.0], [14.7675, 3.5174, 8.234]);
        for order in 0..=4 {
            for (body, target) in [(&body, Deprit), (&whole, Deprit), (&whole, Kepler)] {
                assert_same_numbers(Chain::new(body, target, order, Conics::Hyperbolas), flyby, flyby);
                assert_same_numbers(Chain::new(body, target, order, Conics::All), bound, flyby);
            }
        }
        for order in 1..=4 {
            for body in [&body, &whole] {
                assert_same_numbers(
                    SecularChain { body, transform: SecularTransform { order } },
                    bound,
                    flyby,
                );
            }
        }
        // This orbit is retrograde, and its mean elements take fewer rounds.
        let distant = State::new([9e5, 1e5, 0.0], [0.5, -6.0, 1.0]);
        for body in [&body, &whole] {
            for other in [flyby, distant] {
                assert_same_numbers(BrouwerForm { body }, bound, other);
            }
        }
    }
}
