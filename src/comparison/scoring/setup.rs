//! One orbit of a case, the nominal one or a cell's, and the reference's arcs on it.

use std::borrow::Cow;

use super::floor::Floor;
use super::reference::ReferenceArc;
use super::{ErrorModel, two_body};
use crate::case::{Case, Problem, Span};
use crate::orbit::State;
use crate::reference::{Error, IntegrationJob, Method, Trajectory, TwoRuns, Watch};

/// One orbit, carried to the time at which the theories start. Its methods count time from t = 0, not from there.
pub(in crate::comparison) struct OrbitSetup<'a> {
    pub case: &'a Case,
    pub problem: Problem,
    /// The case's span, or a cell's own if the span depends on the orbit.
    pub span: Cow<'a, Span>,
    pub error_model: &'static dyn ErrorModel,
    /// Follows every integration that is made for this orbit.
    pub watch: &'a dyn Watch,
    /// The state at `initialize_at_s`, from which every model starts.
    pub start: State,
    /// The least radius between t = 0 and `initialize_at_s`.
    pub lowest_km: f64,
}

impl<'a> OrbitSetup<'a> {
    /// Carries the `problem` to the start of the theories, by this `method`.
    pub fn new(
        case: &'a Case,
        problem: Problem,
        span: Cow<'a, Span>,
        error_model: &'static dyn ErrorModel,
        method: Method,
        watch: &'a dyn Watch,
    ) -> Result<Self, Error> {
        let mut start = problem.state;
        let mut lowest_km = start.position_km.norm();
        if span.initialize_at_s != 0.0 {
            let times = [span.initialize_at_s];
            let job = IntegrationJob::new(&problem.body, &problem.state, &times, watch);
            let (trajectory, (_, nearest)) = Trajectory::with_nearest(job, method)?;
            start = trajectory.state_at(span.initialize_at_s)?;
            lowest_km = nearest.position_km.norm();
        }
        Ok(Self { case, problem, span, error_model, watch, start, lowest_km })
    }

    /// Whether the theories start at another time than t = 0.
    fn starts_later(&self) -> bool {
        self.span.initialize_at_s != 0.0
    }

    /// An integration from the models' start, to `times` that count from there.
    pub fn job<'t>(&'t self, times: &'t [f64]) -> IntegrationJob<'t> {
        IntegrationJob::new(&self.problem.body, &self.start, times, self.watch)
    }

    /// An integration from the state at t = 0, to `times_s` that count from there.
    pub fn job_from_zero<'t>(&'t self, times_s: &'t [f64]) -> IntegrationJob<'t> {
        IntegrationJob { start: self.problem.state, ..self.job(times_s) }
    }

    /// The reference of the nominal orbit, whose floor is measured against the Taylor method. It has probes if there are any `probes_s`.
    pub fn measured_arc(&self, times_s: &[f64], probes_s: &[f64]) -> Result<ReferenceArc<'a>, Error> {
        let all_s = [times_s, probes_s].concat();
        let runs = TwoRuns::against_taylor(self.job(&self.span.since_start(&all_s)), self.case.method)?;
        // A later start was rounded, so its arc is not quite the one through the state at t = 0.
        let mut from_zero = None;
        if self.starts_later() {
            let (trajectory, _) = Trajectory::with_nearest(self.job_from_zero(&all_s), Method::Taylor)?;
            from_zero = Some(trajectory);
        }

        let arc_at = |times_s: &[f64]| -> Result<ReferenceArc<'a>, Error> {
            let times = self.span.since_start(times_s);
            let mut arc =
                ReferenceArc::measured(self.error_model, self.job(&times), self.watch, runs.clone())?;
            if let Some(from_zero) = &from_zero {
                let samples = times_s.iter().copied().zip(&arc.states);
                arc.floor = arc.floor.max(Floor::measure(samples, from_zero)?);
            }
            self.add_rounding_of_axes(&mut arc);
            Ok(arc)
        };
        let probes = if probes_s.is_empty() { None } else { Some(Box::new(arc_at(probes_s)?)) };
        Ok(ReferenceArc { probes, ..arc_at(times_s)? })
    }

    /// The reference of a cell. Both `runs` begin at the theories' start and use the case's method. Their difference gives the floor.
    pub fn arc_of_cell(&self, times_s: &[f64], runs: TwoRuns) -> Result<ReferenceArc<'a>, Error> {
        let method = self.case.method;
        let times = self.span.since_start(times_s);
        let mut arc = ReferenceArc::new(self.error_model, self.job(&times), self.watch, runs)?;
        arc.floor = arc.cell_floor(&arc.times, &arc.states, &arc.second, method)?;
        if self.starts_later() {
            // The start has the error of the integration that led to it.
            let from_zero = TwoRuns::new(self.job_from_zero(times_s), method)?.second;
            arc.floor = arc.floor.max(arc.cell_floor(times_s, &arc.states, &from_zero, method)?);
        }
        self.add_rounding_of_axes(&mut arc);
        Ok(arc)
    }

    /// Raises the floor of the `arc` by the effect of rounding the state at t = 0, as it was turned into the body's axes.
    fn add_rounding_of_axes(&self, arc: &mut ReferenceArc) {
        arc.floor = arc.floor.plus(self.effect_of(&self.problem.turn_rounding(), arc));
    }

    /// How far an `error` of the state at t = 0 moves the samples of the `arc`.
    pub fn effect_of(&self, error: &State, arc: &ReferenceArc) -> Floor {
        let sensitive_times = self.error_model.sensitive_times(arc);
        let times_s: Vec<_> = sensitive_times.iter().map(|t| t + self.span.initialize_at_s).collect();
        two_body::effect(&arc.body, &self.problem.state, error, &times_s)
    }
}
