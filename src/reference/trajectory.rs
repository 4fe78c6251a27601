//! An integrated arc, whichever equations and method made it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::dop853::{Control, Stepper};
use super::equations::{Deprit, Equations, MainProblem, ZonalProblem};
use super::leg::nearer;
use super::path::{Integrator, Legs, Path};
use super::rivals::Rival;
use super::taylor::Taylor;
use super::{Error, IMPACT_RADII, IntegrationJob, Method, TOLERANCES, Watch};
use crate::interrupt;
use crate::orbit::{self, Body, Intermediary, PolarNodal, State};

/// After so many states, which take a few milliseconds, it asks whether the caller wants to stop.
const STATES_A_CHECK: usize = 1024;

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

fn control(tolerance: f64) -> Result<Control, Error> {
    if TOLERANCES.contains(&tolerance) {
        return Ok(Control::new(tolerance));
    }
    Err(orbit::Error::OutOfRange { name: "tolerance", value: tolerance, allowed: "from 1e-15 to 1e-3" }
        .into())
}

impl Trajectory {
    /// Integrates the Main Problem from `start` at t = 0, far enough each way to reach all `times_s`.
    ///
    /// That is the field of J2 alone, whatever higher zonals the body has.
    ///
    /// # Errors
    /// If an argument is not valid, the arc is too long or passes below 0.9 of the body's radius, or the integration stalls.
    pub fn main_problem(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        Self::zonal_problem(&body.cut_at(2), start, times_s, method)
    }

    /// The same with all of the body's zonals.
    ///
    /// # Errors
    /// As [`main_problem`](Self::main_problem).
    pub fn zonal_problem(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        Self::with_nearest(IntegrationJob::open(body, start, times_s)?, method)
            .map(|(trajectory, _)| trajectory)
    }

    /// As [`zonal_problem`](Self::zonal_problem), with the time and the state of the arc's point nearest
    /// to the centre. That is an end of the arc if periapsis is outside it.
    pub(crate) fn with_nearest(job: IntegrationJob, method: Method) -> Result<(Self, (f64, State)), Error> {
        let trajectory = match (method, job.body.degree()) {
            (Method::Dop853 { tolerance }, 2) => Self::by_dop853(MainProblem::new(&job.body), job, tolerance),
            (Method::Dop853 { tolerance }, _) => {
                Self::by_dop853(ZonalProblem::new(&job.body), job, tolerance)
            }
            (Method::Taylor, _) => Self::by_taylor(&[(job, Taylor { is_refined: false })]).remove(0),
        };
        trajectory?.clear_of_body()
    }

    /// The arc with its nearest point, unless that is an impact. The integrators look for one only where a step ends.
    pub(super) fn clear_of_body(self) -> Result<(Self, (f64, State)), Error> {
        let nearest = self.nearest()?;
        let radius_km = nearest.1.position_km.norm();
        if radius_km < IMPACT_RADII * self.body.radius_km() {
            return Err(Error::Impact { radius_km });
        }
        Ok((self, nearest))
    }

    /// The same for Hamilton's equations of Deprit's intermediary, with Dop853 and no change of variables.
    ///
    /// # Errors
    /// If an argument is not valid, or the orbit falls into the centre.
    pub fn deprit(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        Self::of_deprit(IntegrationJob::open(body, start, times_s)?, tolerance)
    }

    pub(crate) fn of_deprit(job: IntegrationJob, tolerance: f64) -> Result<Self, Error> {
        let control = control(tolerance)?;
        let (equations, y) = Deprit::new(&job.body, &PolarNodal::from_cartesian(&job.start)?);
        let stepper = Stepper::new(equations, y, control);
        Self::new(job, Legs(stepper, stepper.integrate(job)?))
    }

    /// The same for any `intermediary` of the family, in Cartesian coordinates. The velocity is its momentum.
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
        Self::of_intermediary(IntegrationJob::open(body, start, times_s)?, intermediary, tolerance)
    }

    pub(crate) fn of_intermediary(
        job: IntegrationJob,
        intermediary: Intermediary,
        tolerance: f64,
    ) -> Result<Self, Error> {
        Self::by_dop853(Rival::of_family(&job.body, intermediary), job, tolerance)
    }

    /// The same for the motion in [Vinti's potential](State::vinti_energy_km2_s2).
    ///
    /// # Errors
    /// If an argument is not valid, J2 is negative, or the arc comes within Rₑ √J2 of the centre.
    pub fn vinti(body: &Body, start: &State, times_s: &[f64], tolerance: f64) -> Result<Self, Error> {
        Self::of_vinti(IntegrationJob::open(body, start, times_s)?, tolerance)
    }

    pub(crate) fn of_vinti(job: IntegrationJob, tolerance: f64) -> Result<Self, Error> {
        let body = &job.body;
        if body.j2() < 0.0 {
            let allowed = "0 or more for Vinti's potential";
            return Err(orbit::Error::OutOfRange { name: "j2", value: body.j2(), allowed }.into());
        }
        let radius_km = body.radius_km() * body.j2().sqrt();
        let is_inside = |state: &State| state.position_km.norm() <= radius_km;
        match Self::by_dop853(Rival::vinti(body, radius_km), job, tolerance) {
            Ok(trajectory) if !is_inside(&trajectory.nearest()?.1) => Ok(trajectory),
            Ok(_) | Err(Error::Impact { .. }) => Err(Error::FocalCircle { radius_km }),
            Err(other) => Err(other),
        }
    }

    /// The same arc with shorter steps, for these `times` of its span.
    pub(crate) fn refined(&self, times: &[f64], watch: &dyn Watch) -> Result<Self, Error> {
        self.again(times, watch, true)
    }

    fn again(&self, times: &[f64], watch: &dyn Watch, is_refined: bool) -> Result<Self, Error> {
        // Dop853's steps depend on where the span ends.
        let times = [times, &[*self.span.start(), *self.span.end()]].concat();
        Ok(Self {
            path: self.path.again(IntegrationJob::new(&self.body, &self.start, &times, watch), is_refined)?,
            ..self.clone()
        })
    }

    fn new(job: IntegrationJob, path: impl Path + 'static) -> Result<Self, Error> {
        Ok(Self { body: job.body, start: job.start, span: job.span()?, path: Arc::new(path) })
    }

    fn by_dop853(equations: impl Equations<6>, job: IntegrationJob, tolerance: f64) -> Result<Self, Error> {
        let control = control(tolerance)?;
        job.start.check()?;
        let stepper = Stepper::new(equations, job.start.to_array().into(), control);
        Self::new(job, Legs(stepper, stepper.integrate(job)?))
    }

    /// The trajectory of each of the `runs`, which share the vector lanes.
    pub(super) fn by_taylor(runs: &[(IntegrationJob, Taylor)]) -> Vec<Result<Self, Error>> {
        let trajectories = runs.iter().zip(Taylor::of_all(runs)).map(|(&(job, method), legs)| {
            job.start.check()?;
            Self::new(job, Legs(method, legs?))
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
    /// As [`state_at`](Self::state_at).
    pub fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let mut states = Vec::with_capacity(times_s.len());
        let mut source = self.clone();
        for (index, &t) in times_s.iter().enumerate() {
            if (index + 1).is_multiple_of(STATES_A_CHECK) && interrupt::is_requested() {
                return Err(Error::Cancelled);
            }
            if let Some(state) = source.kept(t) {
                states.push(state?.0);
            } else {
                let inside: Vec<_> = times_s.iter().copied().filter(|t| self.span.contains(t)).collect();
                source = self.again(&inside, &(), false)?;
                states.push(source.state_at(t)?);
            }
        }
        Ok(states)
    }

    /// The state, and the remainder that rounding it to `f64` left over (zero for Dop853).
    ///
    /// # Errors
    /// As [`state_at`](Self::state_at).
    pub fn precise_state_at(&self, t_s: f64) -> Result<(State, State), Error> {
        let anew = || self.again(&[t_s], &(), false)?.kept(t_s).unwrap_or(Err(Error::OutsideSpan { t_s }));
        self.kept(t_s).unwrap_or_else(anew)
    }

    /// `None` if that takes another integration.
    fn kept(&self, t_s: f64) -> Option<Result<(State, State), Error>> {
        if self.span.contains(&t_s) { self.path.state_at(t_s) } else { Some(Err(Error::OutsideSpan { t_s })) }
    }

    fn nearest(&self) -> Result<(f64, State), Error> {
        let point = |t: f64| self.state_at(t).map(|state| (t, state));
        let (first, last) = (point(*self.span.start())?, point(*self.span.end())?);
        Ok(nearer(nearer(Some(last), Some(first)), self.path.lowest_periapsis()?).unwrap_or(first))
    }
}
