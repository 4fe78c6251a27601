//! The study of a timing: cost against accuracy, for each theory and for Dop853, on one thread.

mod stopwatch;
mod workload;

use std::hint::black_box;

use serde::{Deserialize, Serialize};

use super::progress::{Observer, Stage};
use super::{Error, Named};
use crate::case::Case;
use crate::catalogue::{Listing, Solution};
use crate::orbit::State;
use crate::reference::Watch;
use crate::sequence::min_max;
use crate::solver::{SecularTransform, Transform, ZonalStep};
use crate::text::to_digits;
use stopwatch::Work;
use workload::Workload;
pub use workload::{Measurement, Task};

/// How many of Dop853's tolerances are tried in each decade from 1e-3 to 1e-15.
const TOLERANCES_A_DECADE: i32 = 3;

/// A theory against Dop853 at the loosest tolerance that is as accurate, or else at its most accurate.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Speedup {
    /// The theory.
    pub theory: String,
    /// The task.
    pub task: Task,
    /// Dop853's time over the theory's.
    pub ratio: f64,
    /// Dop853's tolerance.
    pub tolerance: f64,
    /// Whether Dop853 is as accurate as the theory.
    pub as_accurate: bool,
}

/// Cost against accuracy. It serializes to `timing.json`.
#[derive(Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timing {
    /// The processor's name.
    pub processor: String,
    /// How many `f64` the vector registers in use hold.
    pub vector_width: usize,
    /// Whether this is a development build, or one with debug assertions. Their checks slow every method that is timed.
    pub debug_build: bool,
    /// The number of measurements behind each median.
    pub repeats: usize,
    /// The once-a-process derivation of each theory's series.
    pub derivation_s: Named<f64>,
    /// For each theory and task.
    pub speedups: Vec<Speedup>,
    /// The inputs, so that another program can be timed on the same tasks.
    tasks: Tasks,
    /// The rows of `timing.csv`.
    #[serde(skip)]
    pub rows: Vec<Measurement>,
}

impl Timing {
    /// All of it as text, for [`from_stored`](Self::from_stored). Unlike `timing.json`, that has the rows too.
    pub fn to_stored(&self) -> String {
        serde_json::json!([self, self.rows]).to_string()
    }

    /// The timing that [`to_stored`](Self::to_stored) wrote, if that is what the `text` is.
    pub fn from_stored(text: &str) -> Option<Self> {
        let (timing, rows) = serde_json::from_str(text).ok()?;
        Some(Self { rows, ..timing })
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct Tasks {
    end_s: f64,
    ephemeris_s: (f64, f64),
    ephemeris_samples: usize,
    /// The first is the case's own.
    batch_states: Vec<[f64; 6]>,
}

pub(super) fn run(case: &Case, start: &State, repeats: usize, observer: Observer) -> Result<Timing, Error> {
    let meter = observer.meter(Stage::Timing, repeats, usize::MAX);
    let workload = &Workload::new(case, start, &meter)?;
    let go_on = |done: Option<usize>| match (workload.failure.get(), done) {
        (Some(failure), _) => Err(failure.clone()),
        (None, Some(done)) => meter.reach(done),
        (None, None) if workload.is_long && !meter.goes_on() => Err(Error::Cancelled),
        (None, None) => Ok(()),
    };
    let mut entries = Vec::new();
    for task in Task::ALL {
        for model in case.closed_forms() {
            entries.extend(
                workload.entry((model.name(), None), task, move |take| workload.by_theory(model, task, take)),
            );
        }
        for step in 3 * TOLERANCES_A_DECADE..=15 * TOLERANCES_A_DECADE {
            go_on(None)?;
            let exact = 10_f64.powf(-f64::from(step) / f64::from(TOLERANCES_A_DECADE));
            let tolerance = to_digits(exact, 1);
            entries.extend(workload.entry(("dop853", Some(tolerance)), task, move |take| {
                workload.by_dop853(tolerance, task, take)
            }));
        }
    }
    let seconds =
        stopwatch::medians(&entries.iter().map(|(_, work)| work).collect::<Vec<_>>(), repeats, go_on)?;
    let share = |row: &Measurement| if row.task == Task::Batch { workload.starts.len() as f64 } else { 1.0 };
    let timed = |((row, _), seconds): (_, f64)| Measurement { seconds: seconds / share(&row), ..row };
    let rows: Vec<_> = entries.into_iter().zip(seconds).map(timed).collect();
    let of_theories = rows.iter().filter(|row| row.tolerance.is_none());

    let derivation = |model: &Listing| {
        let work: Work = match model.solution {
            Solution::ClosedForm(target, order @ 1..) => Box::new(move || {
                drop(black_box(Transform::derive_again(target, order)));
                ZonalStep::derive_again(order, case.body());
            }),
            Solution::Secular(order) => Box::new(move || SecularTransform::derive_again(order, case.body())),
            _ => return None,
        };
        Some((model.name().to_owned(), stopwatch::medians(&[&work], 1, |_| Ok(())).ok()?[0]))
    };
    Ok(Timing {
        processor: stopwatch::processor(),
        vector_width: stopwatch::vector_width(),
        debug_build: cfg!(debug_assertions) || env!("OBLATE_PROFILE") == "debug",
        repeats,
        derivation_s: case.models.iter().filter_map(derivation).collect(),
        speedups: of_theories.filter_map(|row| speedup(row, &rows)).collect(),
        tasks: Tasks {
            end_s: workload.starts[0].1,
            ephemeris_s: min_max(&workload.times),
            ephemeris_samples: workload.times.len(),
            batch_states: workload.starts.iter().map(|(state, _)| state.to_array()).collect(),
        },
        rows,
    })
}

fn speedup(theory: &Measurement, rows: &[Measurement]) -> Option<Speedup> {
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
