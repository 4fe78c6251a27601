//! An integrated arc, whichever equations and method made it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::approach::{TimedState, nearer};
use super::dop853::{StepControl, Stepper};
use super::equations::{Deprit, Equations, MainProblem, ZonalProblem};
use super::leg::RoundedState;
use super::path::{Path, PathBy, StepLengths};
use super::rivals::RivalEquations;
use super::taylor::Taylor;
use super::{Error, IMPACT_RADII, IntegrationJob, Method, TOLERANCES, Watch};
use crate::interrupt;
use crate::orbit::{self, Body, Intermediary, PolarNodal, State};

/// After so many states, which take a few milliseconds, a trajectory asks whether the caller wants to stop.
const STATES_PER_INTERRUPT_CHECK: usize = 1024;

/// A numerical solution that gives the state at any time of its span.
///
/// The span may hold up to 100,000 revolutions of a bound orbit. From about a thousand on, the memory stops growing:
/// the trajectory keeps only the states at the times that it was made for, and integrates again when it is asked for
/// others. So name all times at the start, or ask for them in one call of [`states_at`](Self::states_at).
#[derive(Clone, Debug)]
pub struct Trajectory {
    body: Body,
    start: State,
    span: RangeInclusive<f64>,
    path: Arc<dyn Path>,
}

/// Dop853's step control for this `tolerance`, unless that is out of range.
fn checked_control(tolerance: f64) -> Result<StepControl, Error> {
    if !TOLERANCES.contains(&tolerance) {
        let allowed = "from 1e-15 to 1e-3";
        return Err(orbit::Error::OutOfRange { name: "tolerance", value: tolerance, allowed }.into());
    }
    Ok(StepControl::new(tolerance))
}

impl Trajectory {
    /// Integrates the Main Problem from `start` at t = 0, far enough each way to reach all `times_s`.
    ///
    /// The Main Problem has J2 alone, whatever higher zonals the body has.
    ///
    /// # Errors
    /// If an argument is not valid, the arc is too long or passes below 0.9 of the body's radius, or the integration stalls.
    pub fn main_problem(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        Self::zonal_problem(&body.cut_at(2), start, times_s, method)
    }

    /// Integrates the motion under all of the body's zonals from `start` at t = 0, far enough each way to reach all `times_s`.
    ///
    /// # Errors
    /// If an argument is not valid, the arc is too long or passes below 0.9 of the body's radius, or the integration stalls.
    pub fn zonal_problem(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        let job = IntegrationJob::open(body, start, times_s)?;
        let (trajectory, _) = Self::with_nearest(job, method)?;
        Ok(trajectory)
    }

    /// Integrates the `job` in its body's whole field. It also gives the time and the state of the arc's point nearest
    /// to the centre, which is an end of the arc if periapsis is outside it.
    pub(crate) fn with_nearest(job: IntegrationJob, method: Method) -> Result<(Self, (f64, State)), Error> {
        let trajectory = match method {
            Method::Dop853 { tolerance } if job.body.degree() == 2 => {
                Self::by_dop853(MainProblem::new(&job.body), job, tolerance)?
            }
            Method::Dop853 { tolerance } => Self::by_dop853(ZonalProblem::new(&job.body), job, tolerance)?,
            Method::Taylor => Self::by_taylor(&[(job, Taylor::Ordinary)]).remove(0)?,
        };
        let nearest = trajectory.nearest_unless_impact()?;
        Ok((trajectory, nearest))
    }

    /// Integrates Hamilton's equations of Deprit's intermediary, with Dop853 and no change of variables,
    /// from `start` at t = 0 to all `times_s`.
    ///
    /// # Errors
    /// If an argument is not valid, or the orbit falls into the centre.
    pub fn deprit(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        Self::integrate_deprit(IntegrationJob::open(body, start, times_s)?, tolerance)
    }

    /// Integrates the `job` in Deprit's intermediary, in polar-nodal variables.
    pub(crate) fn integrate_deprit(job: IntegrationJob, tolerance: f64) -> Result<Self, Error> {
        let control = checked_control(tolerance)?;
        let start = PolarNodal::from_cartesian(&job.start)?;
        let stepper =
            Stepper::new(Deprit::new(&job.body, start.momentum), Deprit::variables(&start), control);
        Self::new(job, PathBy::integrate(stepper, job)?)
    }

    /// Integrates any `intermediary` of the family with Dop853, in Cartesian coordinates, from `start` at t = 0 to all `times_s`.
    /// The velocity is its momentum.
    ///
    /// # Errors
    /// If an argument is not valid, or the orbit falls into the centre.
    pub fn intermediary(
        body: &Body,
        intermediary: Intermediary,
        start: &State,
        times_s: &[f64],
        tolerance: f64,
    ) -> Result<Self, Error> {
        Self::integrate_intermediary(IntegrationJob::open(body, start, times_s)?, intermediary, tolerance)
    }

    /// Integrates the `job` in an `intermediary` of the family, in Cartesian coordinates.
    pub(crate) fn integrate_intermediary(
        job: IntegrationJob,
        intermediary: Intermediary,
        tolerance: f64,
    ) -> Result<Self, Error> {
        Self::by_dop853(RivalEquations::of_family(&job.body, intermediary), job, tolerance)
    }

    /// Integrates the motion in [Vinti's potential](State::vinti_energy_km2_s2) with Dop853, from `start` at t = 0 to all `times_s`.
    ///
    /// # Errors
    /// If an argument is not valid, J2 is negative, or the arc comes within Rₑ √J2 of the centre.
    pub fn vinti(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        Self::integrate_vinti(IntegrationJob::open(body, start, times_s)?, tolerance)
    }

    /// Integrates the `job` in Vinti's potential.
    pub(crate) fn integrate_vinti(job: IntegrationJob, tolerance: f64) -> Result<Self, Error> {
        let body = &job.body;
        if body.j2() < 0.0 {
            let allowed = "0 or more for Vinti's potential";
            return Err(orbit::Error::OutOfRange { name: "j2", value: body.j2(), allowed }.into());
        }
        let radius_km = body.radius_km() * body.j2().sqrt();
        let trajectory = match Self::by_dop853(RivalEquations::vinti(body, radius_km), job, tolerance) {
            Err(Error::Impact { .. }) => return Err(Error::FocalCircle { radius_km }),
            outcome => outcome?,
        };
        let (_, nearest) = trajectory.nearest()?;
        if nearest.position_km.norm() <= radius_km {
            return Err(Error::FocalCircle { radius_km });
        }
        Ok(trajectory)
    }

    /// The arc integrated again with shorter steps, for these `times` of its span.
    pub(crate) fn refined(&self, times: &[f64], watch: &dyn Watch) -> Result<Self, Error> {
        self.integrate_again(times, watch, StepLengths::Shorter)
    }

    /// Integrates the whole span again, and keeps the states at these `times`.
    fn integrate_again(&self, times: &[f64], watch: &dyn Watch, steps: StepLengths) -> Result<Self, Error> {
        // Dop853's steps depend on where the span ends.
        let times = [times, &[*self.span.start(), *self.span.end()]].concat();
        let job = IntegrationJob::new(&self.body, &self.start, &times, watch);
        Ok(Self { path: self.path.integrate_again(job, steps)?, ..self.clone() })
    }

    fn new(job: IntegrationJob, path: impl Path + 'static) -> Result<Self, Error> {
        Ok(Self { body: job.body, start: job.start, span: job.span()?, path: Arc::new(path) })
    }

    /// Integrates the `job` by `equations` whose variables are the Cartesian state.
    fn by_dop853(equations: impl Equations<6>, job: IntegrationJob, tolerance: f64) -> Result<Self, Error> {
        let control = checked_control(tolerance)?;
        job.start.check()?;
        let stepper = Stepper::new(equations, job.start.to_array().into(), control);
        Self::new(job, PathBy::integrate(stepper, job)?)
    }

    /// The trajectory of each of the `runs`, which share the vector lanes.
    pub(super) fn by_taylor(runs: &[(IntegrationJob, Taylor)]) -> Vec<Result<Self, Error>> {
        let trajectories = runs.iter().zip(Taylor::integrate_all(runs)).map(|(&(job, method), legs)| {
            job.start.check()?;
            Self::new(job, PathBy { method, legs: legs? })
        });
        trajectories.collect()
    }

    /// The state at a time between 0 and the times that were asked for.
    ///
    /// # Errors
    /// If the time is outside that span.
    pub fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.precise_state_at(t_s).map(|(state, _)| state)
    }

    /// The states at many times, in any order.
    ///
    /// # Errors
    /// If a time is outside the integrated span.
    pub fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let mut states = Vec::with_capacity(times_s.len());
        let mut source = self.clone();
        for (index, &t) in times_s.iter().enumerate() {
            if (index + 1).is_multiple_of(STATES_PER_INTERRUPT_CHECK) && interrupt::is_requested() {
                return Err(Error::Cancelled);
            }
            if let Some(rounded) = source.kept_state_at(t) {
                states.push(rounded?.state);
            } else {
                let inside: Vec<_> = times_s.iter().copied().filter(|t| self.span.contains(t)).collect();
                source = self.integrate_again(&inside, &(), StepLengths::Same)?;
                states.push(source.state_at(t)?);
            }
        }
        Ok(states)
    }

    /// The state, and the remainder that rounding it to `f64` left over (zero for Dop853).
    ///
    /// # Errors
    /// If a time is outside the integrated span.
    pub fn precise_state_at(&self, t_s: f64) -> Result<(State, State), Error> {
        let rounded = match self.kept_state_at(t_s) {
            Some(rounded) => rounded?,
            None => {
                let repeated = self.integrate_again(&[t_s], &(), StepLengths::Same)?;
                repeated.kept_state_at(t_s).unwrap_or(Err(Error::OutsideSpan { t_s }))?
            }
        };
        Ok((rounded.state, rounded.remainder))
    }

    /// The state at `t_s`, or `None` if it takes another integration.
    fn kept_state_at(&self, t_s: f64) -> Option<Result<RoundedState, Error>> {
        if self.span.contains(&t_s) { self.path.state_at(t_s) } else { Some(Err(Error::OutsideSpan { t_s })) }
    }

    /// The arc's point nearest to the centre: a periapsis, or one of its ends.
    fn nearest(&self) -> Result<TimedState, Error> {
        let point_at = |t: f64| self.state_at(t).map(|state| (t, state));
        let first = point_at(*self.span.start())?;
        let last = point_at(*self.span.end())?;
        let nearer_end = nearer(Some(last), Some(first));
        Ok(nearer(nearer_end, self.path.lowest_periapsis()?).unwrap_or(first))
    }

    /// The arc's point nearest to the centre, unless that is an impact. The integrators look for one only where a step ends.
    pub(super) fn nearest_unless_impact(&self) -> Result<TimedState, Error> {
        let (t, state) = self.nearest()?;
        let radius_km = state.position_km.norm();
        if radius_km < IMPACT_RADII * self.body.radius_km() {
            return Err(Error::Impact { radius_km });
        }
        Ok((t, state))
    }
}
