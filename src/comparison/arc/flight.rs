//! The case's own orbit, or that of a cell, from t = 0 to the reference's arcs.

use super::floor::Floor;
use super::reference::ReferenceArc;
use super::{Motion, two_body};
use crate::case::{Case, Problem};
use crate::comparison::kind;
use crate::orbit::State;
use crate::reference::{Error, Method, Trajectory, TwoRuns};

/// One orbit, carried to the time at which the theories start. Its methods count time from t = 0, not from there.
pub(in crate::comparison) struct Flight<'a> {
    pub case: &'a Case,
    pub problem: Problem,
    pub motion: &'static dyn Motion,
    /// The state at `initialize_at_s`, from which every model starts.
    pub start: State,
    /// The least radius on the way there.
    pub lowest_km: f64,
}

impl<'a> Flight<'a> {
    pub fn new(case: &'a Case, problem: Problem, method: Method) -> Result<Self, Error> {
        let (t, mut start, mut nearest) = (case.span.initialize_at, problem.state, problem.state);
        if t != 0.0 {
            let (trajectory, (_, state)) = Trajectory::with_nearest(&problem.body, &start, &[t], method)?;
            (start, nearest) = (trajectory.state_at(t)?, state);
        }
        let motion = kind::motion(problem.kind);
        Ok(Self { case, problem, motion, start, lowest_km: nearest.position_km.norm() })
    }

    /// The arc of the case's own orbit, whose floor is measured.
    pub fn measured_arc(&self, times_s: &[f64]) -> Result<ReferenceArc, Error> {
        let (Problem { body, state, .. }, span) = (&self.problem, &self.case.span);
        let times = span.since_start(times_s);
        let mut arc = ReferenceArc::measured(self.motion, body, &self.start, times, self.case.method)?;
        if span.initialize_at != 0.0 {
            // The start was rounded, so this arc is not quite the one through the state at t = 0.
            let from_zero = Trajectory::zonal_problem(body, state, times_s, Method::Taylor)?;
            arc.floor = arc.floor.max(Floor::measure(times_s.iter().copied().zip(&arc.states), &from_zero)?);
        }
        Ok(self.with_turn(arc))
    }

    /// The arc of a cell. Both `runs` begin at the start and use the case's method. Their difference gives the floor.
    pub fn arc_of_cell(&self, times_s: &[f64], runs: TwoRuns) -> Result<ReferenceArc, Error> {
        let (Problem { body, state, .. }, Case { span, method, .. }) = (&self.problem, self.case);
        let mut arc = ReferenceArc::new(self.motion, body, &self.start, span.since_start(times_s), runs)?;
        arc.floor = arc.cell_floor(&arc.times, &arc.states, &arc.second, *method)?;
        if span.initialize_at != 0.0 {
            // The start has the error of the integration that led to it.
            let from_zero = TwoRuns::new(body, state, times_s, *method)?.second;
            arc.floor = arc.floor.max(arc.cell_floor(times_s, &arc.states, &from_zero, *method)?);
        }
        Ok(self.with_turn(arc))
    }

    /// With a floor that also covers the rounding of the state at t = 0, as it was turned into the body's axes.
    fn with_turn(&self, arc: ReferenceArc) -> ReferenceArc {
        ReferenceArc { floor: arc.floor.plus(self.effect_of(&self.problem.turn_rounding(), &arc)), ..arc }
    }

    /// How far such an `error` of the state at t = 0 moves the samples of the `arc`.
    pub fn effect_of(&self, error: &State, arc: &ReferenceArc) -> Floor {
        let times_s: Vec<_> =
            self.motion.sensitive_times(arc).iter().map(|t| t + self.case.span.initialize_at).collect();
        two_body::effect(&arc.body, &self.problem.state, error, &times_s)
    }
}
