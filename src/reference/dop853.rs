//! Drives `ode_solvers`' Dop853 around the faults of version 0.6.2.
//!
//! Its dense output hangs when |t| decreases, and can drop or extrapolate the last sample. So each
//! direction is one pass with sparse output from local time 0, and a sample is a short integration
//! from the step before it, which is not fed back.

use std::ops::RangeInclusive;

use nalgebra::SVector;
use ode_solvers::dop_shared::IntegrationError;
use ode_solvers::{Dop853, OutputType};

use super::equations::{Equations, MainProblem};
use super::{Error, Steps};
use crate::orbit::{Body, State};

const MAX_STEPS: u32 = 100_000;

/// The crate cannot step over zero time, and nothing moves in less than this many seconds.
const INSTANT: f64 = 1e-200;

#[derive(Clone, Copy, Debug)]
struct Stepper<E> {
    equations: E,
    relative: f64,
    absolute: f64,
}

impl<E> Stepper<E> {
    fn new(equations: E, tolerance: f64, start: &State) -> Self {
        // One absolute tolerance serves km and km/s. It shrinks for an orbit that is small in either.
        let size = start.position_km.norm().min(start.velocity_km_s.norm()).min(1.0);
        Self { equations, relative: tolerance, absolute: tolerance * size }
    }

    /// Integrates from `y` over `duration`, and gives every step to `take`. A `first_step` of 0 is estimated.
    fn run<const N: usize, R>(
        &self,
        y: &SVector<f64, N>,
        duration: f64,
        first_step: f64,
        take: impl FnOnce(&[f64], &[SVector<f64, N>]) -> R,
    ) -> Result<R, Error>
    where
        E: Equations<N>,
    {
        if duration.abs() < INSTANT {
            return Ok(take(&[0.0], &[*y]));
        }
        // The crate's own step control: safety 0.9, β = 0, a step between 0.333 and 6 times the last.
        // u32::MAX turns the stiffness test off.
        #[rustfmt::skip]
        let mut solver = Dop853::from_param(
            self.equations, 0.0, duration, 0.0, *y, self.relative, self.absolute,
            0.9, 0.0, 0.333, 6.0, duration, first_step, MAX_STEPS, u32::MAX, OutputType::Sparse,
        );
        solver.integrate().map_err(|error| match error {
            IntegrationError::MaxNumStepReached { x, .. }
            | IntegrationError::StepSizeUnderflow { x }
            | IntegrationError::StiffnessDetected { x } => Error::Stalled { t_s: x },
        })?;
        let (times, states) = (solver.x_out(), solver.y_out());
        let last = &states[states.len() - 1];
        if !last.iter().all(|value| value.is_finite()) {
            return Err(Error::Stalled { t_s: times[times.len() - 1] });
        }
        if self.equations.fallen(last) {
            return Err(Error::Impact { radius_km: self.equations.state(last).position_km.norm() });
        }
        Ok(take(times, states))
    }

    fn end<const N: usize>(&self, y: &SVector<f64, N>, duration: f64, first_step: f64) -> Result<State, Error>
    where
        E: Equations<N>,
    {
        self.run(y, duration, first_step, |_, states| self.equations.state(&states[states.len() - 1]))
    }
}

/// An integrated arc.
#[derive(Clone, Debug)]
pub(super) struct Path<E, const N: usize> {
    stepper: Stepper<E>,
    steps: Steps<SVector<f64, N>>,
}

impl<E: Equations<N>, const N: usize> Path<E, N> {
    pub fn new(
        equations: E,
        y: SVector<f64, N>,
        span: &RangeInclusive<f64>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let stepper = Stepper::new(equations, tolerance, &equations.state(&y));
        let pass = |end| {
            stepper.run(&y, end, 0.0, |times, states| {
                times.iter().copied().zip(states.iter().copied()).collect()
            })
        };
        Ok(Self { stepper, steps: Steps::new(span, pass)? })
    }

    pub fn state_at(&self, t: f64) -> Result<State, Error> {
        let (start, y) = self.steps.before(t);
        self.stepper.end(y, t - start, t - start)
    }

    pub fn nodes(&self) -> Vec<(f64, State)> {
        self.steps.iter().map(|(t, y)| (*t, self.stepper.equations.state(y))).collect()
    }
}

/// The Main Problem's state at one time, in one pass: Dop853 at its cheapest.
pub(crate) fn end_state(body: &Body, state: &State, t_s: f64, tolerance: f64) -> Result<State, Error> {
    Stepper::new(MainProblem::new(body), tolerance, state).end(&state.to_array().into(), t_s, 0.0)
}
