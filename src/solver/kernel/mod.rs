//! Runs the chain of `floria.rs` for one state, for many times on one orbit, and for many orbits.
//!
//! There is no formula here. The chain is compiled once for each set of vector instructions, and a
//! call takes the widest set that the processor has. All give the same numbers.

mod broadcast;

use std::convert::identity;

use pulp::{Arch, Simd, WithSimd};

use broadcast::Broadcast;

use super::intermediary::Orbit;
use super::lie::{ManyOrbits, OneState, Summation};
use super::{AnyConic, Chain, Error, Floria, Jacobi, Kepler, MAX_ORDER, Theory, TransformedKepler};
use crate::arithmetic::{Dispatch, Lanes, Real};
use crate::orbit::cartesian::Cartesian;
use crate::orbit::conic::Conics;
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};

// How many registers one number spans. More of them hide the instructions' latency, until they run out.
// These counts measured fastest: with a whole flyby in each lane, there are more values to keep.
type TimeLanes<S> = Lanes<S, 3>;
type FlybyLanes<S> = Lanes<S, 2>;

/// Implements [`Theory`] for a type that has a `body` and an `orbit` of the intermediary `$target`, and for the same in [`AnyConic`].
macro_rules! run_chain {
    ($name:ident $(<$parameter:ident>)?, $target:ident, $order:expr) => {
        impl<$(const $parameter: usize)?> $name<$($parameter)?> {
            fn chain(body: &Body, conics: Conics) -> Chain<'_> {
                const { assert!(MAX_ORDER.checked_sub($order).is_some(), "the order is above MAX_ORDER") };
                Chain::new(body, Intermediary::$target, $order, conics)
            }

            fn on(conics: Conics, body: &Body, state: &State) -> Result<Self, Error> {
                Ok(Self { body: *body, orbit: start(Self::chain(body, conics), state)? })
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
                state_at($unwrap(self).started(), &$unwrap(self).orbit, t_s)
            }

            fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
                states_at(Arch::new(), $unwrap(self).started(), &$unwrap(self).orbit, times_s)
            }

            fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
                end_state(<$inner>::chain(body, Conics::$conics), state, t_s)
            }

            fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
                end_states(Arch::new(), <$inner>::chain(body, Conics::$conics), flybys)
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
        Ok(Floria::<0> { body: *self.body, orbit: start(self, osculating)? }.jacobi())
    }
}

// These are not generic, so that all orders share one compiled copy.

fn start(chain: Chain, state: &State) -> Result<Orbit<f64>, Error> {
    0.0.dispatch(
        #[inline(always)]
        || {
            let orbit = chain.start(&state.to_array(), &mut OneState::new());
            chain.check(&orbit, state).map(|()| orbit)
        },
    )
}

fn state_at(chain: Chain, orbit: &Orbit<f64>, t: f64) -> Result<State, Error> {
    let state = t.dispatch(
        #[inline(always)]
        || chain.state_at(orbit, t, &mut OneState::new()),
    );
    if all_finite(&state) { Ok(State::from_array(state)) } else { Err(Error::NotFinite(t)) }
}

fn end_state(chain: Chain, state: &State, t: f64) -> Result<State, Error> {
    let end = t.dispatch(
        #[inline(always)]
        || propagate(chain, &state.to_array(), t, &mut OneState::new()),
    );
    // If it may have failed, the way with every check names the cause.
    end.map_or_else(|| state_at(chain, &start(chain, state)?, t), |end| Ok(State::from_array(end)))
}

/// From a start to its end state. `None` if any lane may have failed, or if the lanes mix ellipses and hyperbolas.
#[inline(always)]
fn propagate<T: Dispatch>(
    chain: Chain,
    start: &Cartesian<T>,
    t: T,
    summation: &mut impl Summation<T>,
) -> Option<Cartesian<T>> {
    let orbit = chain.start(start, summation);
    let end = chain.state_at(&orbit, t, summation);
    (all_finite(&end) && orbit.start.has_plane()).then_some(end)
}

fn states_at(arch: Arch, chain: Chain, orbit: &Orbit<f64>, times: &[f64]) -> Result<Vec<State>, Error> {
    arch.dispatch(ManyTimes { chain, orbit, times })
}

fn end_states(arch: Arch, chain: Chain, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
    arch.dispatch(ManyFlybys { chain, flybys })
}

// These two are types, since a closure cannot be generic over the instructions.

struct ManyTimes<'a> {
    chain: Chain<'a>,
    orbit: &'a Orbit<f64>,
    times: &'a [f64],
}

impl WithSimd for ManyTimes<'_> {
    type Output = Result<Vec<State>, Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { chain, orbit, times } = self;
        let zero = TimeLanes::splat(simd, 0.0);
        let mut summation = chain.transform.direct.on_one_orbit(chain.body, &orbit.start, zero);
        let orbit = orbit.broadcast(zero);
        let mut states = Vec::with_capacity(times.len());
        for chunk in times.chunks(TimeLanes::<S>::COUNT) {
            let result = chain.state_at(&orbit, TimeLanes::load(simd, chunk), &mut summation);
            if !all_finite(&result)
                && let Some(index) = (0..chunk.len()).find(|&index| !lane(&result, index).is_finite())
            {
                return Err(Error::NotFinite(chunk[index]));
            }
            states.extend((0..chunk.len()).map(|index| lane(&result, index)));
        }
        Ok(states)
    }
}

struct ManyFlybys<'a> {
    chain: Chain<'a>,
    flybys: &'a [(State, f64)],
}

impl WithSimd for ManyFlybys<'_> {
    type Output = Vec<Result<State, Error>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { chain, flybys } = self;
        let mut states = Vec::with_capacity(flybys.len());
        let mut summation = ManyOrbits::new(FlybyLanes::splat(simd, 0.0));
        for chunk in flybys.chunks(FlybyLanes::<S>::COUNT) {
            let mut t = FlybyLanes::splat(simd, 0.0);
            let mut starts = [t; 6];
            for index in 0..FlybyLanes::<S>::COUNT {
                // Spare lanes repeat the last flyby.
                let (state, time) = chunk[index.min(chunk.len() - 1)];
                t.values_mut()[index] = time;
                for (lanes, value) in starts.iter_mut().zip(state.to_array()) {
                    lanes.values_mut()[index] = value;
                }
            }
            match propagate(chain, &starts, t, &mut summation) {
                Some(ends) => states.extend((0..chunk.len()).map(|index| Ok(lane(&ends, index)))),
                None => states.extend(chunk.iter().map(|(state, t)| end_state(chain, state, *t))),
            }
        }
        states
    }
}

#[inline(always)]
fn all_finite<T: Real>([x, y, z, vx, vy, vz]: &Cartesian<T>) -> bool {
    ((*x + *y + *z) + (*vx + *vy + *vz)).abs().all_less(f64::INFINITY)
}

#[inline(always)]
fn lane<S: Simd, const N: usize>(states: &Cartesian<Lanes<S, N>>, index: usize) -> State {
    State::from_array(states.each_ref().map(|lanes| lanes.values()[index]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orbit::Intermediary::{Deprit, Kepler};

    #[test]
    fn every_instruction_set_gives_the_numbers_of_the_scalar_path() {
        let sets = crate::arithmetic::instruction_sets();
        let body = Body::preset("saturn").unwrap();
        let flyby = State::new([-39223.0, -1675705.0, -201788.0], [1.7675, 10.5174, 1.234]);
        let bound = State::new([-39223.0, -167570.0, -20178.0], [14.7675, 3.5174, 8.234]);
        let times: Vec<f64> = (-5..32).map(|i| 8100.0 * f64::from(i)).collect();
        let whole = Body::preset_with_zonals("saturn").unwrap();
        for (state, conics) in [(flyby, Conics::Hyperbolas), (bound, Conics::All)] {
            let chains = [(&body, Deprit), (&whole, Deprit), (&whole, Kepler)]
                .map(|(body, target)| (0..=4).map(move |order| Chain::new(body, target, order, conics)));
            // The last vectors mix the two conics.
            let starts: Vec<_> = times.iter().map(|&t| (if t > 2.4e5 { flyby } else { state }, t)).collect();
            for chain in chains.into_iter().flatten() {
                let orbit = start(chain, &state).unwrap();
                let scalar: Result<Vec<_>, _> = times.iter().map(|&t| state_at(chain, &orbit, t)).collect();
                let ends: Vec<_> =
                    starts.iter().map(|(state, t)| state_at(chain, &start(chain, state)?, *t)).collect();
                assert!(scalar.is_ok() && ends.iter().all(Result::is_ok));
                for &arch in &sets {
                    assert_eq!(states_at(arch, chain, &orbit, &times), scalar);
                    assert_eq!(end_states(arch, chain, &starts), ends);
                }
            }
        }
    }
}
