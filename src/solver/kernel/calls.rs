//! Runs any [`ClosedForm`] for one state, for many times on one orbit, and for many orbits.

use pulp::{Arch, Simd, WithSimd};

use super::broadcast::InLanes;
use crate::arithmetic::{Dispatch, Lanes};
use crate::orbit::State;
use crate::orbit::cartesian::{Cartesian, all_finite, lane};
use crate::solver::Error;
use crate::solver::closed_form::ClosedForm;
use crate::solver::lie::{ManyOrbits, OneState, Summation};

// How many registers one number spans. More of them hide the instructions' latency, until they run out.
// These counts measured fastest: with a whole flyby in each lane, there are more values to keep.
type TimeLanes<S> = Lanes<S, 3>;
type FlybyLanes<S> = Lanes<S, 2>;

/// After so many chunks of times, which take a few milliseconds, it asks whether the caller wants to stop.
const CHUNKS_A_CHECK: usize = 4096;

pub fn start<F: ClosedForm>(form: F, state: &State) -> Result<F::Orbit<f64>, Error> {
    0.0.dispatch(
        #[inline(always)]
        || form.checked_orbit(state),
    )
}

pub fn state_at<F: ClosedForm>(form: F, orbit: &F::Orbit<f64>, t: f64) -> Result<State, Error> {
    let state = t.dispatch(
        #[inline(always)]
        || form.state_at(orbit, t, &mut OneState::new()),
    );
    if all_finite(&state) { Ok(State::from_array(state)) } else { Err(Error::NotFinite(t)) }
}

pub fn end_state(form: impl ClosedForm, state: &State, t: f64) -> Result<State, Error> {
    let end = t.dispatch(
        #[inline(always)]
        || propagate(form, &state.to_array(), t, &mut OneState::new()),
    );
    // If it may have failed, the way with every check names the cause.
    end.map_or_else(|| state_at(form, &start(form, state)?, t), |end| Ok(State::from_array(end)))
}

/// From a start to its end state. `None` if any lane may have failed, or if the lanes mix ellipses and hyperbolas.
#[inline(always)]
fn propagate<T: Dispatch>(
    form: impl ClosedForm,
    start: &Cartesian<T>,
    t: T,
    summation: &mut impl Summation<T>,
) -> Option<Cartesian<T>> {
    let orbit = form.orbit(start, summation)?;
    let end = form.state_at(&orbit, t, summation);
    all_finite(&end).then_some(end)
}

pub fn states_at<F: InLanes>(
    arch: Arch,
    form: F,
    orbit: &F::Orbit<f64>,
    times: &[f64],
) -> Result<Vec<State>, Error> {
    arch.dispatch(ManyTimes { form, orbit, times })
}

pub fn end_states(arch: Arch, form: impl ClosedForm, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
    arch.dispatch(ManyFlybys { form, flybys })
}

// These two are types, since a closure cannot be generic over the instructions.

struct ManyTimes<'a, F: ClosedForm> {
    form: F,
    orbit: &'a F::Orbit<f64>,
    times: &'a [f64],
}

impl<F: InLanes> WithSimd for ManyTimes<'_, F> {
    type Output = Result<Vec<State>, Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { form, orbit, times } = self;
        let (orbit, mut summation) = form.in_lanes(orbit, TimeLanes::splat(simd, 0.0));
        let mut states = Vec::with_capacity(times.len());
        for (number, chunk) in times.chunks(TimeLanes::<S>::COUNT).enumerate() {
            if (number + 1).is_multiple_of(CHUNKS_A_CHECK) {
                Error::if_interrupted()?;
            }
            let result = form.state_at(&orbit, TimeLanes::load(simd, chunk), &mut summation);
            if !all_finite(&result)
                && let Some(index) = (0..chunk.len()).find(|&index| !all_finite(&lane(&result, index)))
            {
                return Err(Error::NotFinite(chunk[index]));
            }
            states.extend((0..chunk.len()).map(|index| State::from_array(lane(&result, index))));
        }
        Ok(states)
    }
}

struct ManyFlybys<'a, F> {
    form: F,
    flybys: &'a [(State, f64)],
}

impl<F: ClosedForm> WithSimd for ManyFlybys<'_, F> {
    type Output = Vec<Result<State, Error>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { form, flybys } = self;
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
            match propagate(form, &starts, t, &mut summation) {
                Some(ends) => {
                    states.extend((0..chunk.len()).map(|index| Ok(State::from_array(lane(&ends, index)))))
                }
                None => states.extend(chunk.iter().map(|(state, t)| end_state(form, state, *t))),
            }
        }
        states
    }
}
