//! The three tasks, as a theory and as Dop853 do them.

use std::cell::OnceCell;
use std::hint::black_box;

use nalgebra::Rotation3;
use serde::{Deserialize, Serialize};

use super::stopwatch::Work;
use crate::case::{Case, Kind};
use crate::comparison::Error;
use crate::comparison::kind::error_model;
use crate::comparison::scoring::{Measured, ReferenceArc};
use crate::orbit::{Body, State, Vector3};
use crate::reference::{self, IntegrationJob, Method, Trajectory, TwoRuns, Watch};
use crate::sequence::{linspace, min_max};
use crate::solver::{self, Model};

const EPHEMERIS_SAMPLES: usize = 1000;
const BATCH_SIZE: usize = 128;

/// Over more revolutions than this, the batch is just large enough to fill the vector lanes. A whole one would take many minutes.
const LONG_ARC: f64 = 10.0;
const LONG_BATCH_SIZE: usize = 16;

/// What is timed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "&str", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Task {
    /// The last state of the case's orbit.
    EndState,
    /// 1000 evenly spaced states of it.
    Ephemeris,
    /// The last states of up to 128 orbits near it, or of 16 over more than ten revolutions.
    Batch,
}

impl Task {
    pub(crate) const ALL: [Self; 3] = [Self::EndState, Self::Ephemeris, Self::Batch];
}

impl From<Task> for &str {
    fn from(task: Task) -> Self {
        ["end-state", "ephemeris", "batch"][task as usize]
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
    /// For the whole task, or for one orbit of the batch.
    pub seconds: f64,
}

/// The true states of a task, and their floor.
#[derive(Clone)]
struct Truth {
    states: Vec<State>,
    floor_m: f64,
}

/// The inputs of the three tasks, and the truth for each.
pub(super) struct Workload {
    body: Body,
    pub times: Vec<f64>,
    pub starts: Vec<(State, f64)>,
    truth: [Truth; 3],
    /// Whether a task can take a noticeable time.
    pub is_long: bool,
    /// The first failure of a theory.
    pub failure: OnceCell<Error>,
}

impl Workload {
    pub fn new(case: &Case, start: &State, watch: &dyn Watch) -> Result<Self, Error> {
        let body = *case.body();
        let (first, last) = min_max(case.span.since_start(case.times_s()));
        let end = if last.abs() >= first.abs() { last } else { first };
        let truth = |state: &State, times: Vec<f64>| {
            let job = IntegrationJob::new(&body, state, &times, watch);
            ReferenceArc::measured(error_model(case.kind()), job, watch, TwoRuns::new(job, Method::Taylor)?)
                .map(|arc| Truth { states: arc.states, floor_m: arc.floor.position_m })
        };
        let times: Vec<_> = linspace(first, last, EPHEMERIS_SAMPLES).collect();
        let own = truth(start, vec![end])?;
        let (mut starts, mut batch) = (vec![(*start, end)], own.clone());
        // A neighbour of another kind, or one that enters the body, is left out.
        let is_long = start.period_s(&body).is_some_and(|period| end.abs() > LONG_ARC * period);
        for state in
            (1..if is_long { LONG_BATCH_SIZE } else { BATCH_SIZE }).map(|index| neighbour(start, index))
        {
            if Kind::of(&body, &state, case.conics()) == Some(case.kind())
                && let Ok(Truth { states, floor_m }) = truth(&state, vec![end])
            {
                starts.push((state, end));
                batch.states.extend(states);
                batch.floor_m = batch.floor_m.max(floor_m);
            }
        }
        let truth = [own, truth(start, times.clone())?, batch];
        Ok(Self { body, times, starts, truth, is_long, failure: OnceCell::new() })
    }

    /// Does a task with a theory, from Cartesian states to Cartesian states, and shows the results to `take`.
    pub fn by_theory(&self, model: &Model, task: Task, take: &mut dyn FnMut(&[State])) -> Option<()> {
        let (body, starts) = black_box((&self.body, &self.starts[..]));
        let (start, end) = &starts[0];
        let outcome = match task {
            Task::EndState => model.end_state(body, start, *end).map(|state| take(&[state])),
            Task::Ephemeris => model
                .start(body, start)
                .and_then(|theory| theory.states_at(black_box(&self.times)))
                .map(|states| take(&states)),
            Task::Batch => {
                let ends = || model.end_states(body, starts).into_iter();
                // A failure counts even if it follows an orbit to which the theory does not apply.
                let failure =
                    || ends().filter_map(Result::err).find(|error| matches!(error, solver::Error::Failed(_)));
                let states = ends().collect::<Result<Vec<_>, _>>();
                states.map(|states| take(&states)).map_err(|first| failure().unwrap_or(first))
            }
        };
        let Err(error) = outcome else { return Some(()) };
        Error::unless_failed(model.name(), None, Err(error))
            .map_err(|failure| _ = self.failure.set(failure))
            .ok()?
            .ok()
    }

    /// The same with Dop853.
    pub fn by_dop853(&self, tolerance: f64, task: Task, take: &mut dyn FnMut(&[State])) -> Option<()> {
        let (body, starts) = black_box((&self.body, &self.starts[..]));
        let end_state = |(start, end): &(State, f64)| reference::end_state(body, start, *end, tolerance).ok();
        match task {
            Task::EndState => take(&[end_state(&starts[0])?]),
            Task::Ephemeris => {
                let trajectory =
                    Trajectory::zonal_problem(body, &starts[0].0, &self.times, Method::Dop853 { tolerance });
                take(&trajectory.ok()?.states_at(&self.times).ok()?);
            }
            Task::Batch => take(&starts.iter().map(end_state).collect::<Option<Vec<_>>>()?),
        }
        Some(())
    }

    /// Does the task once to find its error. Gives the measurement without a time, and the work to be timed.
    /// `None` if the method fails the task.
    pub fn entry<'a>(
        &self,
        (method, tolerance): (&str, Option<f64>),
        task: Task,
        attempt: impl Fn(&mut dyn FnMut(&[State])) -> Option<()> + 'a,
    ) -> Option<(Measurement, Work<'a>)> {
        let Truth { states: truth, floor_m } = &self.truth[task as usize];
        let mut error = None;
        attempt(&mut |states| {
            let pairs = states.iter().zip(truth);
            let mut misses = pairs.map(|(state, truth)| 1e3 * (state.position_km - truth.position_km).norm());
            error = misses.try_fold(0.0, |largest: f64, miss| miss.is_finite().then(|| largest.max(miss)));
        })?;
        let (method, error) = (method.to_owned(), Measured::new(error?, *floor_m));
        let row = Measurement { method, tolerance, task, error, seconds: 0.0 };
        let work = move || _ = attempt(&mut |states| _ = black_box(states));
        Some((row, Box::new(work)))
    }
}

/// The case's orbit, turned by up to 0.1 rad about each axis, and up to 2 % faster.
fn neighbour(start: &State, index: usize) -> State {
    let spread = |root: f64| (index as f64 * root.sqrt()).fract();
    let turn = Rotation3::new(0.1 * Vector3::new(spread(2.0), spread(3.0), spread(5.0)));
    State::new(turn * start.position_km, turn * start.velocity_km_s * (1.0 + 0.02 * spread(7.0)))
}
