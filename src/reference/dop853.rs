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
use super::leg::{Leg, Recorder, Split, Stepping};
use super::path::Integrator;
use super::{Error, IntegrationJob};
use crate::orbit::{Body, State};

const MAX_STEPS: u32 = 100_000;

/// The crate is started again after this many steps.
const STEPS_A_CALL: usize = 4096;

/// The crate cannot step over zero time, and nothing moves in less than this many seconds.
const SHORTEST_S: f64 = 1e-200;

/// What limits the steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Control {
    tolerance: f64,
    /// k: a step's path may be this many times its least distance from the centre.
    path_ratio: f64,
    /// The longest step in seconds, backward and forward.
    longest_s: [f64; 2],
}

impl Control {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, path_ratio: 2.0, longest_s: [f64::INFINITY; 2] }
    }

    /// Whether a step of `duration` is long beside the distance at which its chord passes the centre.
    #[inline(always)]
    fn is_too_long(&self, before: &State, after: &State, duration: f64) -> bool {
        let speed2 = before.velocity_km_s.norm_squared().max(after.velocity_km_s.norm_squared());
        let (path2, k) = (speed2 * duration * duration, self.path_ratio);
        // Even straight towards the centre, a path of under r k/(1 + k) keeps the limit. Most steps are that short.
        if path2 * (1.0 + k) * (1.0 + k) < k * k * before.position_km.norm_squared() {
            return false;
        }
        let chord = after.position_km - before.position_km;
        let share = (-before.position_km.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
        k * k * (before.position_km + share * chord).norm_squared() < path2
    }
}

/// The equations as the crate takes them. They stop it at a step that is too long, has hit the body, or is the last of this call.
struct Guarded<'a, E> {
    equations: E,
    control: &'a Control,
    previous: (f64, State),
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
        let ((start, before), after) = (&self.previous, self.equations.state(y));
        self.was_too_long.set(self.control.is_too_long(before, &after, t - start));
        (self.previous, self.steps_left) = ((t, after), self.steps_left - 1);
        self.was_too_long.get() || self.equations.has_hit(y) || self.steps_left == 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stepper<E, const N: usize> {
    equations: E,
    /// The variables at t = 0.
    start: SVector<f64, N>,
    control: Control,
    absolute_tolerance: f64,
}

impl<E: Equations<N>, const N: usize> Stepper<E, N> {
    pub fn new(equations: E, start: SVector<f64, N>, control: Control) -> Self {
        // One absolute tolerance serves km and km/s. It shrinks for an orbit that is small in either.
        let State { position_km, velocity_km_s } = equations.state(&start);
        let size = position_km.norm().min(velocity_km_s.norm()).min(1.0);
        Self { equations, start, control, absolute_tolerance: control.tolerance * size }
    }

    /// The variables `duration` after `y`. It gives the end of every step to `take`, with its time.
    /// A `first_step` of 0 is estimated. It stalls after `most_calls` of the crate.
    fn run(
        &self,
        mut y: SVector<f64, N>,
        duration: f64,
        mut first_step: f64,
        most_calls: usize,
        mut take: impl FnMut(f64, &SVector<f64, N>) -> Result<(), Error>,
    ) -> Result<SVector<f64, N>, Error> {
        let Self { equations, ref control, absolute_tolerance, .. } = *self;
        let mut elapsed = 0.0;
        for _ in 0..most_calls {
            let rest = duration - elapsed;
            if rest.abs() < SHORTEST_S {
                return Ok(y);
            }
            let longest = rest.abs().min(control.longest_s[usize::from(rest > 0.0)]);
            let was_too_long = &Cell::new(false);
            let previous = (0.0, equations.state(&y));
            let guarded = Guarded { equations, control, previous, steps_left: STEPS_A_CALL, was_too_long };
            // The crate's own step control: safety 0.9, β = 0, a step between 0.333 and 6 times the last.
            // u32::MAX turns the stiffness test off.
            #[rustfmt::skip]
            let mut solver = Dop853::from_param(
                guarded, 0.0, rest, 0.0, y, control.tolerance, absolute_tolerance,
                0.9, 0.0, 0.333, 6.0, longest, first_step, MAX_STEPS, u32::MAX, OutputType::Sparse,
            );
            solver.integrate().map_err(|error| match error {
                IntegrationError::MaxNumStepReached { x, .. }
                | IntegrationError::StepSizeUnderflow { x }
                | IntegrationError::StiffnessDetected { x } => Error::Stalled { t_s: elapsed + x },
            })?;
            let (times, values) = (solver.x_out(), solver.y_out());
            let last = times.len() - 1;
            if !values[last].iter().all(|value| value.is_finite()) {
                return Err(Error::Stalled { t_s: elapsed + times[last] });
            }
            let kept = last - usize::from(was_too_long.get());
            (1..=kept).try_for_each(|index| take(elapsed + times[index], &values[index]))?;
            if kept == last && equations.has_hit(&values[last]) {
                return Err(Error::Impact { radius_km: equations.state(&values[last]).position_km.norm() });
            } else if kept == last && last < STEPS_A_CALL {
                return Ok(values[last]);
            } else if kept == last {
                // Start again from the time as it is rounded, so that the rounding does not build up.
                let end = elapsed + times[last];
                y = values[last] + ((end - elapsed) - times[last]) * equations.derivative(&values[last]);
                (elapsed, first_step) = (end, times[last] - times[last - 1]);
                continue;
            }
            // Take the last step again, with a path that is a little under r k/(1 + k).
            (elapsed, y) = (elapsed + times[kept], values[kept]);
            let (before, step) = (equations.state(&y), times[last] - times[kept]);
            let path = 0.8 * before.position_km.norm() * control.path_ratio / (1.0 + control.path_ratio);
            first_step = (path / before.velocity_km_s.norm()).min(0.5 * step.abs()).copysign(step);
            if elapsed + first_step == elapsed {
                break;
            }
        }
        Err(Error::Stalled { t_s: elapsed })
    }

    fn end(&self, y: SVector<f64, N>, duration: f64, first_step: f64) -> Result<State, Error> {
        Ok(self.equations.state(&self.run(y, duration, first_step, MAX_STEPS as usize, |_, _| Ok(()))?))
    }
}

impl<E: Equations<N>, const N: usize> Stepping for Stepper<E, N> {
    /// The variables at its start.
    type Step = SVector<f64, N>;
    const MOST_STEPS: usize = MAX_STEPS as usize;
    const STEPS_A_REPORT: usize = 32_768;

    fn start_of(&self, y: &Self::Step) -> State {
        self.equations.state(y)
    }

    fn state_in(&self, (start, y): &(f64, Self::Step), t: f64) -> Result<Split, Error> {
        Ok((self.end(*y, t - start, t - start)?, State::default()))
    }
}

impl<E: Equations<N>, const N: usize> Integrator for Stepper<E, N> {
    fn integrate(&self, job: IntegrationJob) -> Result<[Leg<Self::Step>; 2], Error> {
        let pass = |mut recorder: Recorder<Self>| {
            recorder.push(self, 0.0, self.start)?;
            self.run(self.start, recorder.end(), 0.0, recorder.most_steps, |t, y| {
                recorder.push(self, t, *y)
            })?;
            Ok::<_, Error>(recorder.finish())
        };
        let [backward, forward] = Recorder::both(job)?;
        Ok([pass(backward)?, pass(forward)?])
    }

    /// The steps are shorter, whichever limit set those of the `legs`.
    ///
    /// On a short arc a tighter tolerance can leave the steps as they were, so the longest is also cut to
    /// 0.8 of its length. That leaves a seventh of its error, and shorter steps would only add rounding.
    fn refined(&self, legs: &[Leg<Self::Step>; 2]) -> Self {
        let control = Control {
            tolerance: (0.01 * self.control.tolerance).max(1e-16),
            path_ratio: 0.25 * self.control.path_ratio,
            longest_s: legs.each_ref().map(|leg| SHORTEST_S.max(0.8 * leg.longest_s)),
        };
        Self::new(self.equations, self.start, control)
    }
}

/// The state at one time in the body's whole field, in one pass: Dop853 at its cheapest.
pub(crate) fn end_state(body: &Body, state: &State, t_s: f64, tolerance: f64) -> Result<State, Error> {
    let (control, y) = (Control::new(tolerance), state.to_array().into());
    match body.degree() {
        2 => Stepper::new(MainProblem::new(body), y, control).end(y, t_s, 0.0),
        _ => Stepper::new(ZonalProblem::new(body), y, control).end(y, t_s, 0.0),
    }
}
