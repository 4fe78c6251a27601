//! Cost against accuracy, for each theory and for Dop853, on one thread.

mod stopwatch;

use std::hint::black_box;

use nalgebra::Rotation3;
use serde::Serialize;

use super::Measured;
use super::baseline::{Baseline, extent, local};
use super::summary::Named;
use crate::case::{Case, evenly_spaced};
use crate::orbit::{Body, State, Vector3};
use crate::reference::{self, Error, Method, Trajectory};
use crate::solver::{Model, Transform};
use stopwatch::Work;

const EPHEMERIS_SAMPLES: usize = 1000;
const BATCH_FLYBYS: usize = 128;
/// From 1e-3 to 1e-15.
const TOLERANCES_A_DECADE: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(into = "&str")]
pub(crate) enum Task {
    EndState,
    Ephemeris,
    Batch,
}

impl Task {
    pub const ALL: [Self; 3] = [Self::EndState, Self::Ephemeris, Self::Batch];
}

impl From<Task> for &str {
    fn from(task: Task) -> Self {
        ["end-state", "ephemeris", "batch"][task as usize]
    }
}

/// One method at one task.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub method: String,
    /// Dop853's tolerance. A theory has none.
    pub tolerance: Option<f64>,
    pub task: Task,
    /// The largest position error, in metres.
    pub error: Measured,
    /// For the whole task, or for one flyby of the batch.
    pub seconds: f64,
}

/// A theory against Dop853 at the loosest tolerance that is as accurate, or else at its most accurate.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Speedup {
    pub theory: String,
    pub task: Task,
    pub ratio: f64,
    pub tolerance: f64,
    pub as_accurate: bool,
}

/// It serializes to `timing.json`.
#[derive(Debug, Serialize)]
pub(crate) struct Timing {
    pub processor: String,
    pub vector_width: usize,
    /// Whether the build has debug assertions, which slow both sides.
    pub debug_build: bool,
    pub repeats: usize,
    /// The once-a-process derivation of each theory's series.
    pub derivation_s: Named<f64>,
    pub speedups: Vec<Speedup>,
    /// The inputs, so that another program can be timed on the same tasks.
    tasks: Tasks,
    #[serde(skip)]
    pub rows: Vec<Row>,
}

#[derive(Debug, Serialize)]
struct Tasks {
    end_s: f64,
    ephemeris_s: (f64, f64),
    ephemeris_samples: usize,
    /// The first is the case's own.
    batch_states: Vec<[f64; 6]>,
}

/// The inputs of the three tasks, with the true states and their floor for each.
struct Course {
    body: Body,
    times: Vec<f64>,
    flybys: Vec<(State, f64)>,
    truth: [(Vec<State>, f64); 3],
}

impl Course {
    fn new(case: &Case, start: &State) -> Result<Self, Error> {
        let body = *case.body();
        let (first, last) = extent(local(case, case.times_s()));
        let end = if last.abs() >= first.abs() { last } else { first };
        let truth = |state: &State, times: Vec<f64>| {
            Baseline::measured(&body, state, times, Method::Taylor)
                .map(|baseline| (baseline.states, baseline.floor.position_m))
        };
        let times: Vec<_> = evenly_spaced(first, last, EPHEMERIS_SAMPLES).collect();
        let own = truth(start, vec![end])?;
        let (mut flybys, (mut ends, mut floor)) = (vec![(*start, end)], own.clone());
        // A neighbour that is bound or enters the body is left out.
        for state in (1..BATCH_FLYBYS).map(|index| neighbour(start, index)) {
            if let Ok((states, own_floor)) = truth(&state, vec![end])
                && state.main_problem_energy_km2_s2(&body) > 0.0
            {
                flybys.push((state, end));
                ends.extend(states);
                floor = floor.max(own_floor);
            }
        }
        let truth = [own, truth(start, times.clone())?, (ends, floor)];
        Ok(Self { body, times, flybys, truth })
    }

    /// Does a task with a theory, from Cartesian states to Cartesian states, and shows the results to `take`.
    fn by_theory(&self, model: &Model, task: Task, take: &mut dyn FnMut(&[State])) -> Option<()> {
        let (body, flybys) = black_box((&self.body, &self.flybys[..]));
        let (start, end) = &flybys[0];
        match task {
            Task::EndState => take(&[(model.end_state)(body, start, *end).ok()?]),
            Task::Ephemeris => take(&model.start(body, start).ok()?.states_at(black_box(&self.times)).ok()?),
            Task::Batch => {
                take(&(model.end_states)(body, flybys).into_iter().collect::<Result<Vec<_>, _>>().ok()?)
            }
        }
        Some(())
    }

    /// The same with Dop853.
    fn by_dop853(&self, tolerance: f64, task: Task, take: &mut dyn FnMut(&[State])) -> Option<()> {
        let (body, flybys) = black_box((&self.body, &self.flybys[..]));
        let end_state = |(start, end): &(State, f64)| reference::end_state(body, start, *end, tolerance).ok();
        match task {
            Task::EndState => take(&[end_state(&flybys[0])?]),
            Task::Ephemeris => {
                let trajectory = Trajectory::main_problem(
                    body,
                    &flybys[0].0,
                    &[self.times[0], self.times[EPHEMERIS_SAMPLES - 1]],
                    Method::Dop853 { tolerance },
                );
                take(&trajectory.ok()?.states_at(&self.times).ok()?);
            }
            Task::Batch => take(&flybys.iter().map(end_state).collect::<Option<Vec<_>>>()?),
        }
        Some(())
    }

    /// The row of a method without its time, and the work to be timed. `None` if the method fails the task.
    fn entry<'a>(
        &self,
        (method, tolerance): (&str, Option<f64>),
        task: Task,
        attempt: impl Fn(&mut dyn FnMut(&[State])) -> Option<()> + 'a,
    ) -> Option<(Row, Work<'a>)> {
        let (truth, floor) = &self.truth[task as usize];
        let mut error = None;
        attempt(&mut |states| {
            let mut misses = states
                .iter()
                .zip(truth)
                .map(|(state, truth)| 1e3 * (state.position_km - truth.position_km).norm());
            error = misses.try_fold(0.0, |largest: f64, miss| miss.is_finite().then(|| largest.max(miss)));
        })?;
        let row = Row {
            method: method.to_owned(),
            tolerance,
            task,
            error: Measured::new(error?, *floor),
            seconds: 0.0,
        };
        let work = move || {
            attempt(&mut |states| {
                black_box(states);
            });
        };
        Some((row, Box::new(work)))
    }
}

/// The case's flyby, turned by up to 0.1 rad about each axis, and up to 2 % faster.
fn neighbour(start: &State, index: usize) -> State {
    let spread = |root: f64| (index as f64 * root.sqrt()).fract();
    let turn = Rotation3::new(0.1 * Vector3::new(spread(2.0), spread(3.0), spread(5.0)));
    State::new(turn * start.position_km, turn * start.velocity_km_s * (1.0 + 0.02 * spread(7.0)))
}

pub(super) fn run(case: &Case, start: &State, repeats: usize) -> Result<Timing, Error> {
    let course = &Course::new(case, start)?;
    let mut entries = Vec::new();
    for task in Task::ALL {
        for model in &case.models {
            entries.extend(
                course.entry((model.name(), None), task, move |take| course.by_theory(model, task, take)),
            );
        }
        for step in 3 * TOLERANCES_A_DECADE..=15 * TOLERANCES_A_DECADE {
            let exact = 10_f64.powf(-f64::from(step) / f64::from(TOLERANCES_A_DECADE));
            let tolerance = format!("{exact:.0e}").parse().unwrap_or(exact);
            entries.extend(course.entry(("dop853", Some(tolerance)), task, move |take| {
                course.by_dop853(tolerance, task, take)
            }));
        }
    }
    let seconds = stopwatch::medians(&entries.iter().map(|(_, work)| work).collect::<Vec<_>>(), repeats);
    let share = |row: &Row| if row.task == Task::Batch { course.flybys.len() as f64 } else { 1.0 };
    let rows: Vec<_> = entries
        .into_iter()
        .zip(seconds)
        .map(|((row, _), seconds)| Row { seconds: seconds / share(&row), ..row })
        .collect();

    let derivation = |order: usize| {
        let work: Work = Box::new(move || drop(black_box(Transform::derive_again(order))));
        stopwatch::medians(&[&work], 1)[0]
    };
    Ok(Timing {
        processor: stopwatch::processor(),
        vector_width: stopwatch::vector_width(),
        debug_build: cfg!(debug_assertions),
        repeats,
        derivation_s: case
            .models
            .iter()
            .filter_map(|model| Some((model.name(), derivation(model.order().filter(|&order| order > 0)?))))
            .collect(),
        speedups: rows
            .iter()
            .filter(|row| row.tolerance.is_none())
            .filter_map(|row| speedup(row, &rows))
            .collect(),
        tasks: Tasks {
            end_s: course.flybys[0].1,
            ephemeris_s: extent(&course.times),
            ephemeris_samples: EPHEMERIS_SAMPLES,
            batch_states: course.flybys.iter().map(|(state, _)| state.to_array()).collect(),
        },
        rows,
    })
}

fn speedup(theory: &Row, rows: &[Row]) -> Option<Speedup> {
    let rivals = || rows.iter().filter(|row| row.task == theory.task && row.tolerance.is_some());
    let loosest = rivals().find(|row| row.error.value <= theory.error.value);
    let rival = loosest.or(rivals().min_by(|a, b| a.error.value.total_cmp(&b.error.value)))?;
    Some(Speedup {
        theory: theory.method.clone(),
        task: theory.task,
        ratio: rival.seconds / theory.seconds,
        tolerance: rival.tolerance?,
        as_accurate: loosest.is_some(),
    })
}
