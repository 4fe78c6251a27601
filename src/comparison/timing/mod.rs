//! The study of a timing: cost against accuracy, for each theory and for Dop853, on one thread.

mod stopwatch;
mod workload;

use std::hint::black_box;

use serde::{Deserialize, Serialize};

use super::progress::{Observer, Stage};
use super::scoring::Runner;
use super::{Error, Named};
use crate::case::Case;
use crate::catalogue::{Listing, Solution};
use crate::orbit::State;
use crate::reference::Watch;
use crate::sequence::min_max;
use crate::solver::{SecularTransform, Transform, ZonalStep};
use crate::text::to_digits;
use stopwatch::{Pause, Work};
use workload::{Contender, Workload};
pub use workload::{Measurement, Task};

/// How many of Dop853's tolerances are tried in each decade from 1e-3 to 1e-15.
const TOLERANCES_PER_DECADE: i32 = 3;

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
    /// How each theory compares with Dop853 at each task.
    pub speedups: Vec<Speedup>,
    /// The inputs, so that another program can be timed on the same tasks.
    tasks: TaskInputs,
    /// The rows of `timing.csv`.
    #[serde(skip)]
    pub rows: Vec<Measurement>,
}

impl Timing {
    /// The whole timing as text, for [`from_stored`](Self::from_stored). Unlike `timing.json`, that has the rows too.
    pub fn to_stored(&self) -> String {
        serde_json::json!([self, self.rows]).to_string()
    }

    /// The timing that [`to_stored`](Self::to_stored) wrote, if that is what the `text` is.
    pub fn from_stored(text: &str) -> Option<Self> {
        let (timing, rows) = serde_json::from_str(text).ok()?;
        Some(Self { rows, ..timing })
    }
}

/// The inputs of the three tasks.
#[derive(Debug, Serialize, Deserialize)]
struct TaskInputs {
    end_s: f64,
    ephemeris_s: (f64, f64),
    ephemeris_samples: usize,
    /// The starts of the batch. The first is the case's own.
    batch_states: Vec<[f64; 6]>,
}

/// Times every closed form of the `case`, and Dop853, from the theories' `start`. Each time is the median of so many `repeats`.
pub(super) fn run(case: &Case, start: &State, repeats: usize, observer: Observer) -> Result<Timing, Error> {
    // Integrations are not counted: only the repeats show the progress.
    let meter = observer.meter(Stage::Timing, repeats, usize::MAX);
    let workload = Workload::new(case, start, &meter)?;
    let on_pause = |pause: Pause| {
        if let Some(failure) = workload.failure.get() {
            return Err(failure.clone());
        }
        match pause {
            Pause::AfterRounds(done) => meter.reach(done),
            Pause::BetweenPieces if workload.is_long && !meter.should_continue() => Err(Error::Cancelled),
            Pause::BetweenPieces => Ok(()),
        }
    };

    let mut prepared = Vec::new();
    for task in Task::ALL {
        for model in case.closed_forms() {
            let theory = Contender::Theory { name: model.name(), runner: Runner::nominal(case, model) };
            prepared.extend(workload.prepare(theory, task));
        }
        for tolerance in tolerances() {
            on_pause(Pause::BetweenPieces)?;
            prepared.extend(workload.prepare(Contender::Dop853 { tolerance }, task));
        }
    }

    let pieces: Vec<_> = prepared.iter().map(|(_, work)| work).collect();
    let medians = stopwatch::medians(&pieces, repeats, on_pause)?;
    let mut rows = Vec::new();
    for ((row, _), seconds) in prepared.into_iter().zip(medians) {
        let orbits = if row.task == Task::Batch { workload.batch.len() } else { 1 };
        rows.push(Measurement { seconds: seconds / orbits as f64, ..row });
    }

    let derivations =
        case.closed_forms().filter_map(|model| Some((model.name(), derivation_s(case, model)?)));
    let rows_of_theories = rows.iter().filter(|row| row.tolerance.is_none());
    Ok(Timing {
        processor: stopwatch::processor(),
        vector_width: stopwatch::vector_width(),
        debug_build: cfg!(debug_assertions) || env!("OBLATE_PROFILE") == "debug",
        repeats,
        derivation_s: derivations.collect(),
        speedups: rows_of_theories.filter_map(|row| speedup(row, &rows)).collect(),
        tasks: TaskInputs {
            end_s: workload.end_s,
            ephemeris_s: min_max(&workload.ephemeris_times),
            ephemeris_samples: workload.ephemeris_times.len(),
            batch_states: workload.batch.iter().map(|(state, _)| state.to_array()).collect(),
        },
        rows,
    })
}

/// The tolerances at which Dop853 is timed, from 1e-3 down to 1e-15. Each has one digit.
fn tolerances() -> impl Iterator<Item = f64> {
    let steps = 3 * TOLERANCES_PER_DECADE..=15 * TOLERANCES_PER_DECADE;
    steps.map(|step| {
        let exponent = -f64::from(step) / f64::from(TOLERANCES_PER_DECADE);
        to_digits(10_f64.powf(exponent), 1)
    })
}

/// How long it takes to derive the series of the `model` for the case's body, if it has any.
fn derivation_s(case: &Case, model: &Listing) -> Option<f64> {
    let work: Work = match model.solution {
        Solution::ClosedForm(target, order @ 1..) => Box::new(move || {
            drop(black_box(Transform::derive_again(target, order)));
            ZonalStep::derive_again(order, case.body());
        }),
        Solution::Secular(order) => Box::new(move || SecularTransform::derive_again(order, case.body())),
        _ => return None,
    };
    let medians = stopwatch::medians(&[&work], 1, |_| Ok(())).ok()?;
    Some(medians[0])
}

/// Sets the measurement of a `theory` against those of Dop853 among the `rows`, which go from loose to tight.
fn speedup(theory: &Measurement, rows: &[Measurement]) -> Option<Speedup> {
    let of_dop853 = || rows.iter().filter(|row| row.task == theory.task && row.tolerance.is_some());
    let loosest_as_accurate = of_dop853().find(|row| row.error.value <= theory.error.value);
    let most_accurate = of_dop853().min_by(|a, b| a.error.value.total_cmp(&b.error.value));
    let rival = loosest_as_accurate.or(most_accurate)?;
    Some(Speedup {
        theory: theory.method.clone(),
        task: theory.task,
        ratio: rival.seconds / theory.seconds,
        tolerance: rival.tolerance?,
        as_accurate: loosest_as_accurate.is_some(),
    })
}
