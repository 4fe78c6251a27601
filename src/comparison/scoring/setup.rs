//! The case's own orbit, or that of a cell, from t = 0 to the reference's arcs.

use std::borrow::Cow;

use super::floor::Floor;
use super::reference::ReferenceArc;
use super::{ErrorModel, two_body};
use crate::case::{Case, Problem, Span};
use crate::comparison::kind;
use crate::orbit::State;
use crate::reference::{Error, IntegrationJob, Method, Trajectory, TwoRuns, Watch};

/// One orbit, carried to the time at which the theories start. Its methods count time from t = 0, not from there.
pub(in crate::comparison) struct OrbitSetup<'a> {
    pub case: &'a Case,
    pub problem: Problem,
    /// The case's, unless that depends on the orbit and this is a cell.
    pub span: Cow<'a, Span>,
    pub error_model: &'static dyn ErrorModel,
    pub watch: &'a dyn Watch,
    /// The state at `initialize_at_s`, from which every model starts.
    pub start: State,
    /// The least radius on the way there.
    pub lowest_km: f64,
}

impl<'a> OrbitSetup<'a> {
    pub fn new(
        case: &'a Case,
        problem: Problem,
        span: Cow<'a, Span>,
        method: Method,
        watch: &'a dyn Watch,
    ) -> Result<Self, Error> {
        let (t, mut start, mut nearest) = (span.initialize_at, problem.state, problem.state);
        if t != 0.0 {
            let (trajectory, (_, state)) =
                Trajectory::with_nearest(IntegrationJob::new(&problem.body, &start, &[t], watch), method)?;
            (start, nearest) = (trajectory.state_at(t)?, state);
        }
        let error_model = kind::error_model(problem.kind);
        Ok(Self { case, problem, span, error_model, watch, start, lowest_km: nearest.position_km.norm() })
    }

    /// An integration from the models' start, to `times` that count from there.
    pub fn job<'t>(&'t self, times: &'t [f64]) -> IntegrationJob<'t> {
        IntegrationJob::new(&self.problem.body, &self.start, times, self.watch)
    }

    /// The same from the state at t = 0.
    pub fn job_from_zero<'t>(&'t self, times_s: &'t [f64]) -> IntegrationJob<'t> {
        IntegrationJob { start: self.problem.state, ..self.job(times_s) }
    }

    /// The arc of the case's own orbit, whose floor is measured. It has probes if there are any `probes_s`.
    pub fn measured_arc(&self, times_s: &[f64], probes_s: &[f64]) -> Result<ReferenceArc<'a>, Error> {
        let all_s = [times_s, probes_s].concat();
        let runs = TwoRuns::against_taylor(self.job(&self.span.since_start(&all_s)), self.case.method)?;
        // A later start was rounded, so its arc is not quite the one through the state at t = 0.
        let from_zero = (self.span.initialize_at != 0.0)
            .then(|| Trajectory::with_nearest(self.job_from_zero(&all_s), Method::Taylor))
            .transpose()?;
        let at = |times_s: &[f64]| {
            let times = self.span.since_start(times_s);
            let mut arc =
                ReferenceArc::measured(self.error_model, self.job(&times), self.watch, runs.clone())?;
            if let Some((from_zero, _)) = &from_zero {
                arc.floor =
                    arc.floor.max(Floor::measure(times_s.iter().copied().zip(&arc.states), from_zero)?);
            }
            Ok::<_, Error>(self.with_turn(arc))
        };
        let probes = (!probes_s.is_empty()).then(|| at(probes_s).map(Box::new)).transpose()?;
        Ok(ReferenceArc { probes, ..at(times_s)? })
    }

    /// The arc of a cell. Both `runs` begin at the start and use the case's method. Their difference gives the floor.
    pub fn arc_of_cell(&self, times_s: &[f64], runs: TwoRuns) -> Result<ReferenceArc<'a>, Error> {
        let (times, method) = (self.span.since_start(times_s), self.case.method);
        let mut arc = ReferenceArc::new(self.error_model, self.job(&times), self.watch, runs)?;
        arc.floor = arc.cell_floor(&arc.times, &arc.states, &arc.second, method)?;
        if self.span.initialize_at != 0.0 {
            // The start has the error of the integration that led to it.
            let from_zero = TwoRuns::new(self.job_from_zero(times_s), method)?.second;
            arc.floor = arc.floor.max(arc.cell_floor(times_s, &arc.states, &from_zero, method)?);
        }
        Ok(self.with_turn(arc))
    }

    /// With a floor that also covers the rounding of the state at t = 0, as it was turned into the body's axes.
    fn with_turn(&self, arc: ReferenceArc<'a>) -> ReferenceArc<'a> {
        ReferenceArc { floor: arc.floor.plus(self.effect_of(&self.problem.turn_rounding(), &arc)), ..arc }
    }

    /// How far such an `error` of the state at t = 0 moves the samples of the `arc`.
    pub fn effect_of(&self, error: &State, arc: &ReferenceArc) -> Floor {
        let times_s: Vec<_> =
            self.error_model.sensitive_times(arc).iter().map(|t| t + self.span.initialize_at).collect();
        two_body::effect(&arc.body, &self.problem.state, error, &times_s)
    }
}
