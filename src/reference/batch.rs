//! Integrates many flybys over the same times. Taylor runs are much cheaper together, and give the same numbers.

use super::taylor::Run;
use super::{Error, Method, Trajectory};
use crate::orbit::{Body, State};

/// An arc in a body's whole field, integrated twice.
pub(crate) struct TwoRuns {
    pub first: Trajectory,
    /// The more accurate run.
    pub second: Trajectory,
    /// The time and the state of the point nearest to the centre.
    pub nearest: (f64, State),
}

impl TwoRuns {
    /// One flyby's run by `method`, and its refined run.
    pub fn new(body: &Body, start: &State, times_s: &[f64], method: Method) -> Result<Self, Error> {
        Self::of_all(&[(body, start)], times_s, method).remove(0)
    }

    /// The same for each of the `flybys`.
    pub fn of_all(flybys: &[(&Body, &State)], times_s: &[f64], method: Method) -> Vec<Result<Self, Error>> {
        if method != Method::Taylor {
            let in_turn = |&(body, start)| {
                let (first, nearest) = Trajectory::with_nearest(body, start, times_s, method)?;
                Ok(Self { second: first.refined()?, first, nearest })
            };
            return flybys.iter().map(in_turn).collect();
        }
        let runs = |is_refined| flybys.iter().map(move |&(body, start)| Run { body, start, is_refined });
        let mut firsts = Trajectory::by_taylor(&runs(false).chain(runs(true)).collect::<Vec<_>>(), times_s);
        let seconds = firsts.split_off(flybys.len());
        let pairs = firsts.into_iter().zip(seconds).map(|(first, second)| {
            let (first, nearest) = first?.clear_of_body()?;
            Ok(Self { first, second: second?, nearest })
        });
        pairs.collect()
    }
}

/// [`Trajectory::main_problem`] by the Taylor method, for each of the `flybys`.
pub(crate) fn main_problems(flybys: &[(&Body, &State)], times_s: &[f64]) -> Vec<Result<Trajectory, Error>> {
    let cut: Vec<_> = flybys.iter().map(|&(body, start)| (body.cut_at(2), start)).collect();
    let runs: Vec<_> = cut.iter().map(|(body, start)| Run { body, start, is_refined: false }).collect();
    Trajectory::by_taylor(&runs, times_s).into_iter().map(|run| Ok(run?.clear_of_body()?.0)).collect()
}
