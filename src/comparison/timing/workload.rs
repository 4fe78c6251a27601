//! The three tasks, as a theory and as Dop853 do them.

use std::cell::OnceCell;
use std::hint::black_box;

use nalgebra::Rotation3;
use serde::{Deserialize, Serialize};

use super::stopwatch::Work;
use crate::case::{Case, Kind};
use crate::comparison::Error;
use crate::comparison::kind::error_model;
use crate::comparison::scoring::{Attempt, Measured, ReferenceArc, Runner};
use crate::orbit::{Body, State, Vector3};
use crate::reference::{self, IntegrationJob, Method, Trajectory, TwoRuns, Watch};
use crate::sequence::{linspace, min_max};

const EPHEMERIS_SAMPLES: usize = 1000;
const BATCH_SIZE: usize = 128;

/// Over more revolutions than this, the batch is just large enough to fill the vector lanes. A whole one would take many minutes.
const LONG_ARC_REVOLUTIONS: f64 = 10.0;
const LONG_BATCH_SIZE: usize = 16;

/// What is timed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "&str", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Task {
    /// The last state of the case's orbit.
    EndState,
    /// 1000 evenly spaced states of the case's orbit.
    Ephemeris,
    /// The last states of up to 128 orbits near the case's, or of 16 over more than ten revolutions.
    Batch,
}

impl Task {
    pub(crate) const ALL: [Self; 3] = [Self::EndState, Self::Ephemeris, Self::Batch];
}

impl From<Task> for &str {
    fn from(task: Task) -> Self {
        match task {
            Task::EndState => "end-state",
            Task::Ephemeris => "ephemeris",
            Task::Batch => "batch",
        }
    }
}

/// One method at one task.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// A theory, or `dop853`.
    pub method: String,
    /// Dop853's tolerance. A theory has none.
    pub tolerance: Option<f64>,
    /// The task.
    pub task: Task,
    /// The largest position error, in metres.
    pub error: Measured,
    /// The time for the whole task, or for one orbit of the batch.
    pub seconds: f64,
}

/// The true states of a task, and their floor.
#[derive(Clone)]
struct Truth {
    states: Vec<State>,
    floor_m: f64,
}

impl Truth {
    /// Integrates the case's field from a `start` to these `times`.
    fn new(case: &Case, start: &State, times: &[f64], watch: &dyn Watch) -> Result<Self, reference::Error> {
        let job = IntegrationJob::new(case.body(), start, times, watch);
        let runs = TwoRuns::new(job, Method::Taylor)?;
        let arc = ReferenceArc::measured(error_model(case.kind()), job, watch, runs)?;
        Ok(Self { states: arc.states, floor_m: arc.floor.position_m })
    }

    /// The largest position error of these `states`, unless one is not finite.
    fn error_of(&self, states: &[State]) -> Option<Measured> {
        let mut largest_m = 0.0_f64;
        for (state, truth) in states.iter().zip(&self.states) {
            let error_m = 1e3 * (state.position_km - truth.position_km).norm();
            if !error_m.is_finite() {
                return None;
            }
            largest_m = largest_m.max(error_m);
        }
        Some(Measured::new(largest_m, self.floor_m))
    }
}

/// A way to do the tasks.
#[derive(Clone, Copy)]
pub(super) enum Contender<'a> {
    Theory { name: &'a str, runner: Runner<'a> },
    Dop853 { tolerance: f64 },
}

/// The result of a task. One state is kept apart from many, so that no allocation is timed with it.
enum TaskResult {
    One(State),
    Many(Vec<State>),
}

/// The inputs of the three tasks, and the truth for each.
pub(super) struct Workload {
    body: Body,
    /// The case's own start, which is also the first of the batch.
    start: State,
    /// The time of the end states.
    pub end_s: f64,
    pub ephemeris_times: Vec<f64>,
    /// Each start of the batch, with the time of its end state.
    pub batch: Vec<(State, f64)>,
    true_end_state: Truth,
    true_ephemeris: Truth,
    true_batch: Truth,
    /// Whether a task can take a noticeable time.
    pub is_long: bool,
    /// The first failure of a theory. Work that is being timed returns nothing, so it is left here.
    pub failure: OnceCell<Error>,
}

impl Workload {
    /// Sets up the tasks from the theories' `start`, and integrates their truth.
    pub fn new(case: &Case, start: &State, watch: &dyn Watch) -> Result<Self, Error> {
        let body = *case.body();
        let (first_s, last_s) = min_max(case.span.since_start(case.times_s()));
        let end_s = if last_s.abs() >= first_s.abs() { last_s } else { first_s };
        let true_end_state = Truth::new(case, start, &[end_s], watch)?;

        let is_long = start.period_s(&body).is_some_and(|period| end_s.abs() > LONG_ARC_REVOLUTIONS * period);
        let batch_size = if is_long { LONG_BATCH_SIZE } else { BATCH_SIZE };
        let mut batch = vec![(*start, end_s)];
        let mut true_batch = true_end_state.clone();
        for index in 1..batch_size {
            let state = neighbour(start, index);
            // A neighbour of another kind, or one that enters the body, is left out.
            if Kind::of(&body, &state, case.conics()) == Some(case.kind())
                && let Ok(truth) = Truth::new(case, &state, &[end_s], watch)
            {
                batch.push((state, end_s));
                true_batch.states.extend(truth.states);
                true_batch.floor_m = true_batch.floor_m.max(truth.floor_m);
            }
        }

        let ephemeris_times: Vec<_> = linspace(first_s, last_s, EPHEMERIS_SAMPLES).collect();
        let true_ephemeris = Truth::new(case, start, &ephemeris_times, watch)?;
        Ok(Self {
            body,
            start: *start,
            end_s,
            ephemeris_times,
            batch,
            true_end_state,
            true_ephemeris,
            true_batch,
            is_long,
            failure: OnceCell::new(),
        })
    }

    /// Does a `task` once, to find its error. Gives the measurement without its time, and the work to be timed.
    /// `None` if the `contender` cannot do the task.
    pub fn prepare<'a>(&'a self, contender: Contender<'a>, task: Task) -> Option<(Measurement, Work<'a>)> {
        let truth = match task {
            Task::EndState => &self.true_end_state,
            Task::Ephemeris => &self.true_ephemeris,
            Task::Batch => &self.true_batch,
        };
        let error = match self.perform(&contender, task)? {
            TaskResult::One(state) => truth.error_of(&[state])?,
            TaskResult::Many(states) => truth.error_of(&states)?,
        };
        let (method, tolerance) = match contender {
            Contender::Theory { name, .. } => (name, None),
            Contender::Dop853 { tolerance } => (Method::Dop853 { tolerance }.name(), Some(tolerance)),
        };
        let measurement = Measurement { method: method.to_owned(), tolerance, task, error, seconds: 0.0 };
        let work = move || {
            black_box(&self.perform(&contender, task));
        };
        Some((measurement, Box::new(work)))
    }

    /// Does a `task`, from Cartesian states to Cartesian states.
    fn perform(&self, contender: &Contender, task: Task) -> Option<TaskResult> {
        // The compiler must not see that every call has the same inputs.
        let workload = black_box(self);
        match contender {
            Contender::Theory { runner, .. } => workload.by_theory(runner, task),
            Contender::Dop853 { tolerance } => workload.by_dop853(*tolerance, task),
        }
    }

    fn by_theory(&self, runner: &Runner, task: Task) -> Option<TaskResult> {
        let Self { body, start, .. } = self;
        Some(match task {
            Task::EndState => TaskResult::One(self.served(runner.end_state(body, start, self.end_s))?),
            Task::Ephemeris => {
                TaskResult::Many(self.served(runner.states_at(body, start, &self.ephemeris_times))?)
            }
            Task::Batch => TaskResult::Many(self.served(runner.end_states(body, &self.batch))?),
        })
    }

    /// A theory's result, if it gave one. A failure is noted.
    fn served<T>(&self, attempt: Result<Attempt<T>, Error>) -> Option<T> {
        match attempt {
            Ok(attempt) => attempt.served(),
            Err(failure) => {
                self.failure.get_or_init(|| failure);
                None
            }
        }
    }

    fn by_dop853(&self, tolerance: f64, task: Task) -> Option<TaskResult> {
        let end_state = |start: &State| reference::end_state(&self.body, start, self.end_s, tolerance).ok();
        Some(match task {
            Task::EndState => TaskResult::One(end_state(&self.start)?),
            Task::Ephemeris => {
                let times = &self.ephemeris_times;
                let method = Method::Dop853 { tolerance };
                let trajectory = Trajectory::zonal_problem(&self.body, &self.start, times, method).ok()?;
                TaskResult::Many(trajectory.states_at(times).ok()?)
            }
            Task::Batch => {
                let ends: Option<Vec<_>> = self.batch.iter().map(|(start, _)| end_state(start)).collect();
                TaskResult::Many(ends?)
            }
        })
    }
}

/// The case's orbit, turned by up to 0.1 rad about each axis, and up to 2 % faster.
fn neighbour(start: &State, index: usize) -> State {
    // The multiples of an irrational number spread evenly from 0 to 1, and those of different roots independently.
    let spread = |prime: f64| (index as f64 * prime.sqrt()).fract();
    let turn = Rotation3::new(0.1 * Vector3::new(spread(2.0), spread(3.0), spread(5.0)));
    State::new(turn * start.position_km, turn * start.velocity_km_s * (1.0 + 0.02 * spread(7.0)))
}
