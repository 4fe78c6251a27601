//! Drives `ode_solvers`' Dop853 around the faults of version 0.6.2.
//!
//! Its dense output hangs when |t| decreases, and can drop or extrapolate the last sample. So each
//! direction is one pass with sparse output from local time 0, and a sample is a short integration
//! from the step before it, which is not fed back.
//!
//! It also keeps every step until it ends. So a long pass is stopped and started again, a few thousand steps at a time.
//!
//! Like any error control, Dop853's sees only the force at its own nodes. Far from a small body it
//! finds none, and would step over the encounter. Such a step is taken again, shorter.
//!
//! The method is Dormand and Prince's Runge–Kutta pair of order 8(5,3), from Hairer, Nørsett and Wanner (1993),
//! *Solving Ordinary Differential Equations I*.

use std::cell::Cell;

use nalgebra::SVector;
use ode_solvers::dop_shared::IntegrationError;
use ode_solvers::{Dop853, OutputType, System};

use super::equations::{Equations, MainProblem, ZonalProblem};
use super::leg::{BothWays, Leg, Recorder, RoundedState, Stepping};
use super::path::Integrator;
use super::{Error, IntegrationJob};
use crate::orbit::{Body, State};

/// The most steps of a flyby, and of one call of the crate.
const MAX_STEPS: u32 = 100_000;

/// The crate is started again after this many steps.
const STEPS_PER_CALL: usize = 4096;

/// The crate cannot step over zero time, and nothing moves in less than this many seconds.
const SHORTEST_S: f64 = 1e-200;

/// The first step that tells the crate to estimate one.
const ESTIMATED_STEP: f64 = 0.0;

/// What limits the steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct StepControl {
    tolerance: f64,
    /// k: a step's path may be this many times its least distance from the centre.
    path_ratio: f64,
    /// The longest step in seconds.
    longest_s: BothWays<f64>,
}

impl StepControl {
    /// The control of a first run, whose steps have no fixed limit.
    pub fn new(tolerance: f64) -> Self {
        let longest_s = BothWays { backward: f64::INFINITY, forward: f64::INFINITY };
        Self { tolerance, path_ratio: 2.0, longest_s }
    }

    /// Whether a step of `duration` is long beside the distance at which its chord passes the centre.
    #[inline(always)]
    fn is_too_long(&self, before: &State, after: &State, duration: f64) -> bool {
        let speed2 = before.velocity_km_s.norm_squared().max(after.velocity_km_s.norm_squared());
        let path2 = speed2 * duration * duration;
        let k = self.path_ratio;
        // Even straight towards the centre, a path of under r k/(1 + k) keeps the limit. Most steps are that short.
        if path2 * (1.0 + k) * (1.0 + k) < k * k * before.position_km.norm_squared() {
            return false;
        }
        let chord = after.position_km - before.position_km;
        let share = (-before.position_km.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
        let nearest = before.position_km + share * chord;
        k * k * nearest.norm_squared() < path2
    }

    /// What to try from the state `before`, in place of a step of `duration` that was too long.
    fn shorter_step(&self, before: &State, duration: f64) -> f64 {
        // The path is a little under r k/(1 + k).
        let path = 0.8 * before.position_km.norm() * self.path_ratio / (1.0 + self.path_ratio);
        (path / before.velocity_km_s.norm()).min(0.5 * duration.abs()).copysign(duration)
    }
}

/// The equations as the crate takes them. They stop it at a step that is too long, has hit the body, or is the last of this call.
struct Guarded<'a, E> {
    equations: &'a E,
    control: &'a StepControl,
    /// The time at which the last step ended.
    previous_s: f64,
    /// The state in which the last step ended.
    previous: State,
    steps_left: usize,
    /// The crate keeps the system to itself, so it reports through this.
    was_too_long: &'a Cell<bool>,
}

impl<E: Equations<N>, const N: usize> System<f64, SVector<f64, N>> for Guarded<'_, E> {
    #[inline]
    fn system(&self, _: f64, y: &SVector<f64, N>, dy: &mut SVector<f64, N>) {
        *dy = self.equations.derivative(y);
    }

    #[inline(always)]
    fn solout(&mut self, t: f64, y: &SVector<f64, N>, _: &SVector<f64, N>) -> bool {
        let state = self.equations.state(y);
        self.was_too_long.set(self.control.is_too_long(&self.previous, &state, t - self.previous_s));
        self.previous_s = t;
        self.previous = state;
        self.steps_left -= 1;
        self.was_too_long.get() || self.equations.has_hit(y) || self.steps_left == 0
    }
}

/// Dop853 for one system of `N` equations and one start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stepper<E, const N: usize> {
    equations: E,
    /// The variables at t = 0.
    start: SVector<f64, N>,
    control: StepControl,
    absolute_tolerance: f64,
}

impl<E: Equations<N>, const N: usize> Stepper<E, N> {
    pub fn new(equations: E, start: SVector<f64, N>, control: StepControl) -> Self {
        // One absolute tolerance serves km and km/s. It shrinks for an orbit that is small in either.
        let State { position_km, velocity_km_s } = equations.state(&start);
        let size = position_km.norm().min(velocity_km_s.norm()).min(1.0);
        Self { equations, start, control, absolute_tolerance: control.tolerance * size }
    }

    /// The crate's solver for a `duration` from the variables `y`, with its time counted from there.
    fn solver<'a>(
        &'a self,
        y: SVector<f64, N>,
        duration: f64,
        first_step: f64,
        was_too_long: &'a Cell<bool>,
    ) -> Dop853<f64, SVector<f64, N>, Guarded<'a, E>> {
        let Self { ref equations, ref control, absolute_tolerance, .. } = *self;
        let limit = if duration > 0.0 { control.longest_s.forward } else { control.longest_s.backward };
        let longest = duration.abs().min(limit);
        let guarded = Guarded {
            equations,
            control,
            previous_s: 0.0,
            previous: equations.state(&y),
            steps_left: STEPS_PER_CALL,
            was_too_long,
        };
        // The crate's default step control: safety 0.9, β = 0, a step between 0.333 and 6 times the last.
        // u32::MAX turns the stiffness test off.
        #[rustfmt::skip]
        let solver = Dop853::from_param(
            guarded, 0.0, duration, 0.0, y, control.tolerance, absolute_tolerance,
            0.9, 0.0, 0.333, 6.0, longest, first_step, MAX_STEPS, u32::MAX, OutputType::Sparse,
        );
        solver
    }

    /// The variables `duration` after `y`. It gives the end of every step to `on_step`, with its time.
    /// It stalls after `most_calls` of the crate.
    fn run(
        &self,
        mut y: SVector<f64, N>,
        duration: f64,
        mut first_step: f64,
        most_calls: usize,
        mut on_step: impl FnMut(f64, &SVector<f64, N>) -> Result<(), Error>,
    ) -> Result<SVector<f64, N>, Error> {
        let equations = &self.equations;
        let mut elapsed = 0.0;
        for _ in 0..most_calls {
            let rest = duration - elapsed;
            if rest.abs() < SHORTEST_S {
                return Ok(y);
            }
            let was_too_long = Cell::new(false);
            let mut solver = self.solver(y, rest, first_step, &was_too_long);
            solver.integrate().map_err(|error| Error::Stalled { t_s: elapsed + time_of(&error) })?;

            // Both lists begin with the start of this call.
            let times = solver.x_out();
            let values = solver.y_out();
            let last = times.len() - 1;
            if !values[last].iter().all(|value| value.is_finite()) {
                return Err(Error::Stalled { t_s: elapsed + times[last] });
            }
            let last_kept = if was_too_long.get() { last - 1 } else { last };
            for index in 1..last_kept + 1 {
                on_step(elapsed + times[index], &values[index])?;
            }

            if was_too_long.get() {
                // Take the last step again, shorter.
                elapsed += times[last_kept];
                y = values[last_kept];
                first_step = self.control.shorter_step(&equations.state(&y), times[last] - times[last_kept]);
                if elapsed + first_step == elapsed {
                    break;
                }
            } else if equations.has_hit(&values[last]) {
                return Err(Error::Impact { radius_km: equations.state(&values[last]).position_km.norm() });
            } else if last < STEPS_PER_CALL {
                return Ok(values[last]);
            } else {
                // Start again from the time as it is rounded, so that the rounding does not build up.
                let end = elapsed + times[last];
                let rounding = (end - elapsed) - times[last];
                y = values[last] + rounding * equations.derivative(&values[last]);
                elapsed = end;
                first_step = times[last] - times[last - 1];
            }
        }
        Err(Error::Stalled { t_s: elapsed })
    }

    /// The state `duration` after the variables `y`. No step is kept.
    fn state_after(&self, y: SVector<f64, N>, duration: f64, first_step: f64) -> Result<State, Error> {
        let end = self.run(y, duration, first_step, MAX_STEPS as usize, |_, _| Ok(()))?;
        Ok(self.equations.state(&end))
    }

    /// Integrates from t = 0 to the end of the `recorder`'s leg.
    fn record_leg(&self, mut recorder: Recorder<Self>) -> Result<Leg<SVector<f64, N>>, Error> {
        recorder.push(self, 0.0, self.start)?;
        let end_s = recorder.end_s();
        let most_calls = recorder.most_steps;
        self.run(self.start, end_s, ESTIMATED_STEP, most_calls, |t, y| recorder.push(self, t, *y))?;
        Ok(recorder.finish())
    }
}

/// The time at which the crate gave up, from the start of its call.
fn time_of(error: &IntegrationError) -> f64 {
    match *error {
        IntegrationError::MaxNumStepReached { x, .. }
        | IntegrationError::StepSizeUnderflow { x }
        | IntegrationError::StiffnessDetected { x } => x,
    }
}

impl<E: Equations<N>, const N: usize> Stepping for Stepper<E, N> {
    /// The variables at the start of a step.
    type Step = SVector<f64, N>;
    const MOST_STEPS: usize = MAX_STEPS as usize;
    const STEPS_PER_REPORT: usize = 32_768;

    fn start_of(&self, y: &Self::Step) -> State {
        self.equations.state(y)
    }

    fn state_in(&self, y: &Self::Step, start_s: f64, t: f64) -> Result<RoundedState, Error> {
        // Part of a step that was accepted can be tried in one step.
        let duration = t - start_s;
        Ok(RoundedState { state: self.state_after(*y, duration, duration)?, remainder: State::default() })
    }
}

impl<E: Equations<N>, const N: usize> Integrator for Stepper<E, N> {
    fn integrate(&self, job: IntegrationJob) -> Result<BothWays<Leg<Self::Step>>, Error> {
        let BothWays { backward, forward } = Recorder::both_ways(job)?;
        Ok(BothWays { backward: self.record_leg(backward)?, forward: self.record_leg(forward)? })
    }

    /// A stepper whose steps are shorter, whichever limit set those of the `legs`.
    ///
    /// On a short arc a tighter tolerance can leave the steps as they were, so the longest is also cut to
    /// 0.8 of its length. That leaves a seventh of its error, and shorter steps would only add rounding.
    fn refined(&self, legs: &BothWays<Leg<Self::Step>>) -> Self {
        let limit = |leg: &Leg<Self::Step>| SHORTEST_S.max(0.8 * leg.longest_step_s);
        let control = StepControl {
            tolerance: (0.01 * self.control.tolerance).max(1e-16),
            path_ratio: 0.25 * self.control.path_ratio,
            longest_s: BothWays { backward: limit(&legs.backward), forward: limit(&legs.forward) },
        };
        Self::new(self.equations, self.start, control)
    }
}

/// The state at one time in the body's whole field, in one pass: Dop853 at its cheapest.
pub(crate) fn end_state(body: &Body, state: &State, t_s: f64, tolerance: f64) -> Result<State, Error> {
    let control = StepControl::new(tolerance);
    let y = state.to_array().into();
    match body.degree() {
        2 => Stepper::new(MainProblem::new(body), y, control).state_after(y, t_s, ESTIMATED_STEP),
        _ => Stepper::new(ZonalProblem::new(body), y, control).state_after(y, t_s, ESTIMATED_STEP),
    }
}
