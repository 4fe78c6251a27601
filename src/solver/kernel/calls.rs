//! Runs any [`ClosedForm`] for one state, for many times on one orbit, and for many orbits.

use pulp::{Arch, Simd, WithSimd};

use super::broadcast::InLanes;
use crate::arithmetic::{Dispatch, Lanes, with_widest_instructions};
use crate::orbit::State;
use crate::orbit::cartesian::{Cartesian, all_finite, lane};
use crate::solver::Error;
use crate::solver::closed_form::ClosedForm;
use crate::solver::lie::{ManyOrbits, OneState, Summation};

/// A time in each lane of three registers. More registers hide the instructions' latency, until they run out.
type TimeLanes<S> = Lanes<S, 3>;

/// An orbit in each lane of two registers. That leaves more values to keep than a time does, so three would be slower.
type OrbitLanes<S> = Lanes<S, 2>;

/// How many chunks of times go by between two looks for an interrupt. They take a few milliseconds.
const CHUNKS_BETWEEN_INTERRUPTS: usize = 4096;

/// The constants of the orbit through the osculating `state`.
pub fn start<F: ClosedForm>(form: F, state: &State) -> Result<F::Orbit<f64>, Error> {
    with_widest_instructions(
        #[inline(always)]
        || form.checked_orbit(state),
    )
}

/// The state at one time on an `orbit`.
pub fn state_at<F: ClosedForm>(form: F, orbit: &F::Orbit<f64>, t: f64) -> Result<State, Error> {
    let state = with_widest_instructions(
        #[inline(always)]
        || form.state_at(orbit, t, &mut OneState::new()),
    );
    if all_finite(&state) { Ok(State::from_array(state)) } else { Err(Error::NotFinite(t)) }
}

/// The state at one time from a start, without keeping the orbit.
pub fn end_state(form: impl ClosedForm, state: &State, t: f64) -> Result<State, Error> {
    let end = with_widest_instructions(
        #[inline(always)]
        || propagate(form, &state.to_array(), t, &mut OneState::new()),
    );
    match end {
        Some(end) => Ok(State::from_array(end)),
        // The slower way has every check, and so names the cause.
        None => state_at(form, &start(form, state)?, t),
    }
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

/// The states at many `times` on one `orbit`, with the instructions of `arch`.
pub fn states_at<F: InLanes>(
    arch: Arch,
    form: F,
    orbit: &F::Orbit<f64>,
    times: &[f64],
) -> Result<Vec<State>, Error> {
    arch.dispatch(ManyTimes { form, orbit, times })
}

/// The end state of each start after its own time, with the instructions of `arch`.
pub fn end_states(arch: Arch, form: impl ClosedForm, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
    arch.dispatch(ManyStarts { form, starts })
}

/// The loop of [`states_at`]. It is a type, since a closure cannot be generic over the instructions.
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
            if (number + 1).is_multiple_of(CHUNKS_BETWEEN_INTERRUPTS) {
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

/// The loop of [`end_states`], as a type for the same reason as [`ManyTimes`].
struct ManyStarts<'a, F> {
    form: F,
    starts: &'a [(State, f64)],
}

impl<F: ClosedForm> WithSimd for ManyStarts<'_, F> {
    type Output = Vec<Result<State, Error>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { form, starts } = self;
        let mut states = Vec::with_capacity(starts.len());
        let mut summation = ManyOrbits::new(OrbitLanes::splat(simd, 0.0));
        for chunk in starts.chunks(OrbitLanes::<S>::COUNT) {
            let mut t = OrbitLanes::splat(simd, 0.0);
            let mut start_lanes = [t; 6];
            for index in 0..OrbitLanes::<S>::COUNT {
                // Spare lanes repeat the last start.
                let (state, time) = chunk[index.min(chunk.len() - 1)];
                t.values_mut()[index] = time;
                for (lanes, value) in start_lanes.iter_mut().zip(state.to_array()) {
                    lanes.values_mut()[index] = value;
                }
            }
            match propagate(form, &start_lanes, t, &mut summation) {
                Some(ends) => {
                    states.extend((0..chunk.len()).map(|index| Ok(State::from_array(lane(&ends, index)))))
                }
                None => states.extend(chunk.iter().map(|(state, t)| end_state(form, state, *t))),
            }
        }
        states
    }
}
