//! Integrates many jobs. Taylor runs are much cheaper together, and give the same numbers.

use super::taylor::Taylor;
use super::{Error, IntegrationJob, Method, Trajectory};
use crate::orbit::State;

/// An arc in a body's whole field, integrated twice.
#[derive(Clone)]
pub(crate) struct TwoRuns {
    /// The run by the method that was asked for.
    pub first: Trajectory,
    /// The more accurate run.
    pub second: Trajectory,
    /// The time and the state of the point nearest to the centre.
    pub nearest: (f64, State),
}

impl TwoRuns {
    /// The run of the `job` by `method`, and its refined run.
    pub fn new(job: IntegrationJob, method: Method) -> Result<Self, Error> {
        Self::for_jobs(&[job], method).remove(0)
    }

    /// The run of the `job` by `method`, and a more accurate one by the Taylor method.
    pub fn against_taylor(job: IntegrationJob, method: Method) -> Result<Self, Error> {
        if method == Method::Taylor {
            return Self::new(job, method);
        }
        let (second, nearest) = Trajectory::with_nearest(job, Method::Taylor)?;
        let (first, _) = Trajectory::with_nearest(job, method)?;
        Ok(Self { first, second, nearest })
    }

    /// For each of the `jobs`, its run by `method` and its refined run.
    pub fn for_jobs(jobs: &[IntegrationJob], method: Method) -> Vec<Result<Self, Error>> {
        match method {
            Method::Taylor => Self::together_by_taylor(jobs),
            Method::Dop853 { .. } => jobs.iter().map(|&job| Self::one_after_the_other(job, method)).collect(),
        }
    }

    /// The run of one `job`, and then the refined run, which needs the steps of the first.
    fn one_after_the_other(job: IntegrationJob, method: Method) -> Result<Self, Error> {
        let (first, nearest) = Trajectory::with_nearest(job, method)?;
        let second = first.refined(job.times, job.watch)?;
        Ok(Self { first, second, nearest })
    }

    /// Both runs of all the `jobs`, which share the vector lanes.
    fn together_by_taylor(jobs: &[IntegrationJob]) -> Vec<Result<Self, Error>> {
        let runs_by = |method: Taylor| jobs.iter().map(move |&job| (job, method));
        let runs: Vec<_> = runs_by(Taylor::Ordinary).chain(runs_by(Taylor::Refined)).collect();
        let mut firsts = Trajectory::by_taylor(&runs);
        let seconds = firsts.split_off(jobs.len());

        let paired = |(first, second): (Result<Trajectory, Error>, Result<Trajectory, Error>)| {
            let first = first?;
            let nearest = first.nearest_unless_impact()?;
            Ok(Self { first, second: second?, nearest })
        };
        firsts.into_iter().zip(seconds).map(paired).collect()
    }
}

impl Trajectory {
    /// One run of each of the `jobs`, by the Taylor method.
    pub(crate) fn for_jobs(jobs: &[IntegrationJob]) -> Vec<Result<Self, Error>> {
        let runs: Vec<_> = jobs.iter().map(|&job| (job, Taylor::Ordinary)).collect();
        let unless_impact = |run: Result<Self, Error>| {
            let trajectory = run?;
            trajectory.nearest_unless_impact()?;
            Ok(trajectory)
        };
        Self::by_taylor(&runs).into_iter().map(unless_impact).collect()
    }
}
