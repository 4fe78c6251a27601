//! The tuned path: one state, many times on one flyby, and many flybys.
//!
//! All three run the arithmetic of [`Flight`], compiled for the instructions that the processor
//! has, and give the same numbers.

mod flight;
mod lanes;

use pulp::{Arch, Simd, WithSimd};

pub(super) use flight::Flight;
use lanes::Lanes;

use super::lie::{Coefficients, InLanes, Powers, Weights};
use super::{Error, Transform};
use crate::orbit::nodal::Cartesian;
use crate::orbit::real::Real;
use crate::orbit::{Body, State};

/// The fastest widths, as measured. Many flybys keep more numbers in registers at a time.
type TimeLanes<S> = Lanes<S, 3>;
type FlybyLanes<S> = Lanes<S, 2>;

pub(super) fn start(transform: &Transform, body: &Body, state: &State) -> Result<Flight<f64>, Error> {
    Arch::new().dispatch(Start { transform, body, state })
}

pub(super) fn state_at(
    transform: &Transform,
    body: &Body,
    flight: &Flight<f64>,
    t: f64,
) -> Result<State, Error> {
    Arch::new().dispatch(OneTime { transform, body, flight, t })
}

pub(super) fn end_state(transform: &Transform, body: &Body, state: &State, t: f64) -> Result<State, Error> {
    Arch::new().dispatch(EndState(Start { transform, body, state }, t))
}

pub(super) fn states_at(
    arch: Arch,
    transform: &Transform,
    body: &Body,
    flight: &Flight<f64>,
    times: &[f64],
) -> Result<Vec<State>, Error> {
    arch.dispatch(ManyTimes { transform, body, flight, times })
}

pub(super) fn end_states(
    arch: Arch,
    transform: &Transform,
    body: &Body,
    flybys: &[(State, f64)],
) -> Vec<Result<State, Error>> {
    arch.dispatch(ManyFlybys { transform, body, flybys })
}

// Each call is a type of its own: a closure would not be inlined, and would lose the fused multiply-add.

struct Start<'a> {
    transform: &'a Transform,
    body: &'a Body,
    state: &'a State,
}

impl WithSimd for Start<'_> {
    type Output = Result<Flight<f64>, Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let flight = Flight::new::<Weights<f64>>(
            &self.transform.inverse,
            self.body,
            &self.state.to_array(),
            &mut Powers::new(0.0),
        );
        flight.check(self.body, self.state)?;
        Ok(flight)
    }
}

struct OneTime<'a> {
    transform: &'a Transform,
    body: &'a Body,
    flight: &'a Flight<f64>,
    t: f64,
}

impl WithSimd for OneTime<'_> {
    type Output = Result<State, Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Self { transform: Transform { direct, .. }, body, flight, t } = self;
        let state = flight.at(direct, body, &Weights::new(body, flight.start()), &mut Powers::new(0.0), t);
        if all_finite(&state) { Ok(State::from_array(state)) } else { Err(Error::NotFinite(t)) }
    }
}

struct EndState<'a>(Start<'a>, f64);

impl WithSimd for EndState<'_> {
    type Output = Result<State, Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Self(Start { transform, body, state }, t) = self;
        match fly::<f64, Weights<f64>>(transform, body, &state.to_array(), t, &mut Powers::new(0.0)) {
            Some(end) => Ok(State::from_array(end)),
            None => in_two_steps(transform, body, state, t),
        }
    }
}

/// From a start to its end state, unless any lane is in doubt.
#[inline(always)]
fn fly<T: Real, C: Coefficients<T> + From<Weights<T>>>(
    transform: &Transform,
    body: &Body,
    start: &Cartesian<T>,
    t: T,
    powers: &mut Powers<T>,
) -> Option<Cartesian<T>> {
    let flight = Flight::new::<C>(&transform.inverse, body, start, powers);
    let end = flight.at(&transform.direct, body, &C::from(Weights::new(body, flight.start())), powers, t);
    (all_finite(&end) && flight.has_plane()).then_some(end)
}

/// The same with every check, which names the cause of a failure.
#[cold]
fn in_two_steps(transform: &Transform, body: &Body, state: &State, t: f64) -> Result<State, Error> {
    state_at(transform, body, &start(transform, body, state)?, t)
}

struct ManyTimes<'a> {
    transform: &'a Transform,
    body: &'a Body,
    flight: &'a Flight<f64>,
    times: &'a [f64],
}

impl WithSimd for ManyTimes<'_> {
    type Output = Result<Vec<State>, Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let direct = &self.transform.direct;
        let folded = direct.folded(self.body, self.flight.start());
        let zero = TimeLanes::splat(simd, 0.0);
        let (flight, mut powers) = (self.flight.splat(zero), Powers::new(zero));
        let mut states = Vec::with_capacity(self.times.len());
        for chunk in self.times.chunks(TimeLanes::<S>::COUNT) {
            let result = flight.at(direct, self.body, &folded, &mut powers, TimeLanes::load(simd, chunk));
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
    transform: &'a Transform,
    body: &'a Body,
    flybys: &'a [(State, f64)],
}

impl WithSimd for ManyFlybys<'_> {
    type Output = Vec<Result<State, Error>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { transform, body, flybys } = self;
        let mut states = Vec::with_capacity(flybys.len());
        let mut powers = Powers::new(FlybyLanes::splat(simd, 0.0));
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
            match fly::<_, InLanes<_>>(transform, body, &starts, t, &mut powers) {
                Some(ends) => states.extend((0..chunk.len()).map(|index| Ok(lane(&ends, index)))),
                None => states.extend(chunk.iter().map(|(state, t)| end_state(transform, body, state, *t))),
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

    /// The public tests reach only the widest instruction set that the processor has.
    #[test]
    fn every_instruction_set_gives_the_numbers_of_the_scalar_path() {
        let mut sets = vec![Arch::Scalar, Arch::new()];
        #[cfg(target_arch = "x86_64")]
        sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
        let body = Body::preset("saturn").unwrap();
        let state = State::new([-39223.0, -1675705.0, -201788.0], [1.7675, 10.5174, 1.234]);
        let times: Vec<f64> = (-5..32).map(|i| 8100.0 * f64::from(i)).collect();
        let flybys: Vec<_> = times.iter().map(|&t| (state, t)).collect();
        for order in 0..=4 {
            let transform = Transform::derived(order);
            let flight = start(transform, &body, &state).unwrap();
            let scalar: Vec<_> = times.iter().map(|&t| state_at(transform, &body, &flight, t)).collect();
            for &arch in &sets {
                assert_eq!(
                    states_at(arch, transform, &body, &flight, &times),
                    scalar.iter().cloned().collect()
                );
                assert_eq!(end_states(arch, transform, &body, &flybys), scalar);
            }
        }
    }
}
