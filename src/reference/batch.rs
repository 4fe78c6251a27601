//! Integrates many courses. Taylor runs are much cheaper together, and give the same numbers.

use super::taylor::Taylor;
use super::{Error, IntegrationJob, Method, Trajectory};
use crate::orbit::State;

/// An arc in a body's whole field, integrated twice.
#[derive(Clone)]
pub(crate) struct TwoRuns {
    pub first: Trajectory,
    /// The more accurate run.
    pub second: Trajectory,
    /// The time and the state of the point nearest to the centre.
    pub nearest: (f64, State),
}

impl TwoRuns {
    /// The run of the `job` by `method`, and its refined run.
    pub fn new(job: IntegrationJob, method: Method) -> Result<Self, Error> {
        Self::of_all(&[job], method).remove(0)
    }

    /// Its run by `method`, and a more accurate one by the Taylor method.
    pub fn against_taylor(job: IntegrationJob, method: Method) -> Result<Self, Error> {
        if method == Method::Taylor {
            return Self::new(job, method);
        }
        let (second, nearest) = Trajectory::with_nearest(job, Method::Taylor)?;
        Ok(Self { first: Trajectory::with_nearest(job, method)?.0, second, nearest })
    }

    /// [`new`](Self::new) for each of the `courses`.
    pub fn of_all(courses: &[IntegrationJob], method: Method) -> Vec<Result<Self, Error>> {
        if method != Method::Taylor {
            let in_turn = |&job: &IntegrationJob| {
                let (first, nearest) = Trajectory::with_nearest(job, method)?;
                Ok(Self { second: first.refined(job.times, job.watch)?, first, nearest })
            };
            return courses.iter().map(in_turn).collect();
        }
        let runs = |is_refined| courses.iter().map(move |&job| (job, Taylor { is_refined }));
        let mut firsts = Trajectory::by_taylor(&runs(false).chain(runs(true)).collect::<Vec<_>>());
        let seconds = firsts.split_off(courses.len());
        let pairs = firsts.into_iter().zip(seconds).map(|(first, second)| {
            let (first, nearest) = first?.clear_of_body()?;
            Ok(Self { first, second: second?, nearest })
        });
        pairs.collect()
    }
}

impl Trajectory {
    /// One run of each of the `courses`, by the Taylor method.
    pub(crate) fn of_all(courses: &[IntegrationJob]) -> Vec<Result<Self, Error>> {
        let runs: Vec<_> = courses.iter().map(|&job| (job, Taylor { is_refined: false })).collect();
        Self::by_taylor(&runs).into_iter().map(|run| Ok(run?.clear_of_body()?.0)).collect()
    }
}
