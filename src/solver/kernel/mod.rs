//! Implements `Theory` for the closed forms of `floria.rs` and `secular`.
//!
//! There is no formula here. Each form is compiled once for each set of vector instructions, and a
//! call takes the widest set that the processor has. All give the same numbers.

mod broadcast;
mod calls;

use std::convert::identity;

use pulp::Arch;

use super::intermediary::Orbit;
use super::secular::{MeanOrbit, SecularChain};
use super::{
    AnyConic, Chain, Error, Floria, Jacobi, Kepler, MAX_ORDER, Secular, SecularTransform, Theory,
    TransformedKepler,
};
use crate::orbit::conic::Conics;
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};

/// The functions of `calls.rs` for one form. These are not generic, so all orders and all crates share one compiled copy.
macro_rules! compile_once {
    ($form:ident, $orbit:ident) => {
        impl $form<'_> {
            fn one_orbit(self, state: &State) -> Result<$orbit<f64>, Error> {
                calls::start(self, state)
            }

            fn one_time(self, orbit: &$orbit<f64>, t: f64) -> Result<State, Error> {
                calls::state_at(self, orbit, t)
            }

            fn many_times(self, orbit: &$orbit<f64>, times: &[f64]) -> Result<Vec<State>, Error> {
                calls::states_at(Arch::new(), self, orbit, times)
            }

            fn one_end(self, state: &State, t: f64) -> Result<State, Error> {
                calls::end_state(self, state, t)
            }

            fn many_ends(self, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
                calls::end_states(Arch::new(), self, starts)
            }
        }
    };
}

compile_once!(Chain, Orbit);
compile_once!(SecularChain, MeanOrbit);

/// Implements [`Theory`] for a type that has a `body` and an `orbit` of the intermediary `$target`, and for the same in [`AnyConic`].
macro_rules! run_chain {
    ($name:ident $(<$parameter:ident>)?, $target:ident, $order:expr) => {
        impl<$(const $parameter: usize)?> $name<$($parameter)?> {
            fn chain(body: &Body, conics: Conics) -> Chain<'_> {
                const { assert!(MAX_ORDER.checked_sub($order).is_some(), "the order is above MAX_ORDER") };
                Chain::new(body, Intermediary::$target, $order, conics)
            }

            fn on(conics: Conics, body: &Body, state: &State) -> Result<Self, Error> {
                Ok(Self { body: *body, orbit: Self::chain(body, conics).one_orbit(state)? })
            }

            /// Once it has started, the conic is known.
            fn started(&self) -> Chain<'_> {
                Self::chain(&self.body, if self.orbit.conic.is_ellipse { Conics::All } else { Conics::Hyperbolas })
            }
        }

        run_chain!($name<$($parameter)?>, $name<$($parameter)?>, Hyperbolas, identity, identity $(, $parameter)?);
        run_chain!(AnyConic<$name<$($parameter)?>>, $name<$($parameter)?>, All, AnyConic, AnyConic::inner $(, $parameter)?);
    };
    ($outer:ty, $inner:ty, $conics:ident, $wrap:path, $unwrap:path $(, $parameter:ident)?) => {
        impl<$(const $parameter: usize)?> Theory for $outer {
            fn new(body: &Body, state: &State) -> Result<Self, Error> {
                <$inner>::on(Conics::$conics, body, state).map($wrap)
            }

            fn state_at(&self, t_s: f64) -> Result<State, Error> {
                $unwrap(self).started().one_time(&$unwrap(self).orbit, t_s)
            }

            fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
                $unwrap(self).started().many_times(&$unwrap(self).orbit, times_s)
            }

            fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
                <$inner>::chain(body, Conics::$conics).one_end(state, t_s)
            }

            fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
                <$inner>::chain(body, Conics::$conics).many_ends(flybys)
            }

            fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
                $unwrap(self).started().asymptote(&$unwrap(self).orbit, side)
            }
        }
    };
}

run_chain!(Floria<ORDER>, Deprit, ORDER);
run_chain!(TransformedKepler<ORDER>, Kepler, ORDER);
run_chain!(Kepler, Kepler, 0);

impl Chain<'_> {
    /// [`Floria::jacobi`], for an order that is chosen at run time.
    pub fn jacobi(self, osculating: &State) -> Result<Jacobi, Error> {
        Ok(Floria::<0> { body: *self.body, orbit: self.one_orbit(osculating)? }.jacobi())
    }
}

impl<const ORDER: usize> Secular<ORDER> {
    fn chain(body: &Body) -> SecularChain<'_> {
        const { assert!(0 < ORDER && ORDER <= MAX_ORDER, "the order is not from 1 to MAX_ORDER") };
        SecularChain { body, transform: SecularTransform { order: ORDER } }
    }
}

impl<const ORDER: usize> Theory for Secular<ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Ok(Self { body: *body, orbit: Self::chain(body).one_orbit(state)? })
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Self::chain(&self.body).one_time(&self.orbit, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        Self::chain(&self.body).many_times(&self.orbit, times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Self::chain(body).one_end(state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Self::chain(body).many_ends(flybys)
    }
}

#[cfg(test)]
mod tests {
    use super::broadcast::InLanes;
    use super::calls::{end_states, start, state_at, states_at};
    use super::*;
    use crate::orbit::Intermediary::{Deprit, Kepler};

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
        let (body, whole) = (Body::preset("saturn").unwrap(), Body::preset_with_zonals("saturn").unwrap());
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
    }
}
