//! What is kept of an integration in one direction from t = 0, by either method.
//!
//! A short leg keeps every step, and so gives the state at any time. A long one forgets its steps a block at a time,
//! so that its memory does not grow. It first takes from each block the states at the job's times, and the nearest point.

use std::fmt::Debug;

use super::approach::{TimedState, closest_approach, nearer, outward_rate};
use super::{Error, IntegrationJob};
use crate::orbit::{Body, State};

/// The steps in a block, if no other times than the job's will be asked for.
const STEPS_PER_BLOCK: usize = 256;

/// How many further steps each revolution allows before an integration counts as stalled, up to degree 12. A few hundred are usual.
const STEPS_PER_REVOLUTION: f64 = 5000.0;

/// A state rounded to `f64`, and what the rounding left over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct RoundedState {
    pub state: State,
    pub remainder: State,
}

/// One value for each direction of time from t = 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct BothWays<T> {
    pub backward: T,
    pub forward: T,
}

/// How an integrator reads the steps that it has taken.
pub(super) trait Stepping {
    /// What the integrator keeps of one step.
    type Step: Clone + Debug;
    /// The most steps of a flyby, and the steps in a block of an [open](IntegrationJob::is_open) job.
    const MOST_STEPS: usize;
    /// The steps between two reports to the job's watch, which take about 30 ms up to degree 12.
    const STEPS_PER_REPORT: usize;

    /// The state at the start of a `step`.
    fn start_of(&self, step: &Self::Step) -> State;
    /// The state at `t`, in a `step` that starts at the time `start_s`.
    fn state_in(&self, step: &Self::Step, start_s: f64, t: f64) -> Result<RoundedState, Error>;
}

/// A step, with the time at which it starts.
#[derive(Clone, Debug)]
struct TimedStep<S> {
    start_s: f64,
    step: S,
}

/// An integration from t = 0 to one end of the span, whose steps are of the type `S`.
#[derive(Clone, Debug)]
pub(super) struct Leg<S> {
    end_s: f64,
    /// The last block of steps.
    steps: Vec<TimedStep<S>>,
    /// The states at t = 0 and at the job's times before the last block, each with its time, in the order of |t|.
    samples: Vec<(f64, RoundedState)>,
    /// The lowest periapsis before the last block.
    lowest: Option<TimedState>,
    /// The duration of the longest step.
    pub longest_step_s: f64,
}

impl<S> Leg<S> {
    /// The state at `t`, or `None` if the step that holds `t` is forgotten, and `t` is not one of the job's times.
    pub fn state_at(&self, method: &impl Stepping<Step = S>, t: f64) -> Option<Result<RoundedState, Error>> {
        let steps_begun = self.steps.partition_point(|step| step.start_s.abs() <= t.abs());
        if let Some(TimedStep { start_s, step }) = self.steps[..steps_begun].last() {
            return Some(method.state_in(step, *start_s, t));
        }
        let place = self.samples.binary_search_by(|(time, _)| time.abs().total_cmp(&t.abs())).ok()?;
        let (_, state) = self.samples[place];
        Some(Ok(state))
    }

    /// The state at a time that must not have been forgotten.
    fn kept_state_at(&self, method: &impl Stepping<Step = S>, t: f64) -> Result<RoundedState, Error> {
        self.state_at(method, t).unwrap_or(Err(Error::OutsideSpan { t_s: t }))
    }

    /// The lowest periapsis between t = 0 and the end.
    pub fn lowest_periapsis(&self, method: &impl Stepping<Step = S>) -> Result<Option<TimedState>, Error> {
        self.lowest_until(method, self.end_s)
    }

    /// The lowest periapsis between t = 0 and `end_s`, which is in the last block.
    fn lowest_until(
        &self,
        method: &impl Stepping<Step = S>,
        end_s: f64,
    ) -> Result<Option<TimedState>, Error> {
        let state_at = |t: f64| self.kept_state_at(method, t).map(|rounded| rounded.state);

        // The ends of the steps, in the order of time.
        let steps = self.steps.iter().filter(|timed| timed.start_s.abs() < end_s.abs());
        let mut points: Vec<_> = steps.map(|timed| (timed.start_s, method.start_of(&timed.step))).collect();
        if points.is_empty() {
            return Ok(self.lowest);
        }
        points.push((end_s, state_at(end_s)?));
        if end_s < 0.0 {
            points.reverse();
        }

        let is_inward = |state: &State| outward_rate(state) < 0.0;
        let mut lowest = self.lowest;
        for ((before_s, before), (after_s, after)) in points.iter().zip(&points[1..]) {
            if is_inward(before) && !is_inward(after) {
                // The search may round to just outside the step.
                let within_step = |t: f64| state_at(t.clamp(*before_s, *after_s));
                lowest = nearer(lowest, closest_approach(within_step, *before_s, *after_s)?);
            }
        }
        Ok(lowest)
    }
}

/// A leg while it is integrated.
pub(super) struct Recorder<'a, M: Stepping> {
    job: IntegrationJob<'a>,
    leg: Leg<M::Step>,
    /// How many steps are kept before they are forgotten.
    steps_per_block: usize,
    /// The steps so far.
    step_count: usize,
    /// After so many steps, the integration counts as stalled.
    pub most_steps: usize,
    /// The steps between two reports to the job's watch.
    steps_per_report: usize,
    /// The job's times that are still to come, with the next one at the end. It is filled when the first block is forgotten.
    waiting_times: Option<Vec<f64>>,
    /// The |t| up to which the progress has been reported to the watch.
    reported_s: f64,
    /// The duration of both legs together.
    span_s: f64,
}

impl<'a, M: Stepping> Recorder<'a, M> {
    /// A recorder for each leg of the `job`.
    pub fn both_ways(job: IntegrationJob<'a>) -> Result<BothWays<Self>, Error> {
        let (first, last) = job.span()?.into_inner();
        let revolutions = job.revolutions();
        let is_flyby = revolutions.is_none();
        let steps_per_block = if job.keeps_all_steps || is_flyby { M::MOST_STEPS } else { STEPS_PER_BLOCK };
        // Near the body, both the number of steps and the cost of one grow in proportion to the degree.
        let effort = job.body.degree().div_ceil(Body::MAX_DEGREE);
        let steps_of_revolutions =
            (STEPS_PER_REVOLUTION * effort as f64 * revolutions.unwrap_or(0.0)) as usize;
        let toward = |end_s: f64| Self {
            job,
            leg: Leg { end_s, steps: Vec::new(), samples: Vec::new(), lowest: None, longest_step_s: 0.0 },
            steps_per_block,
            step_count: 0,
            most_steps: M::MOST_STEPS.saturating_add(steps_of_revolutions),
            steps_per_report: M::STEPS_PER_REPORT / effort,
            waiting_times: None,
            reported_s: 0.0,
            span_s: last - first,
        };
        Ok(BothWays { backward: toward(first), forward: toward(last) })
    }

    /// The time at which the leg is to end.
    pub fn end_s(&self) -> f64 {
        self.leg.end_s
    }

    /// Takes the `step` that starts at `t`.
    pub fn push(&mut self, method: &M, t: f64, step: M::Step) -> Result<(), Error> {
        if self.step_count == self.most_steps {
            return Err(Error::Stalled { t_s: t });
        }
        let previous_s = self.leg.steps.last().map_or(t, |previous| previous.start_s);
        self.leg.longest_step_s = self.leg.longest_step_s.max((t - previous_s).abs());
        self.leg.steps.push(TimedStep { start_s: t, step });
        self.step_count += 1;

        if self.leg.steps.len() > self.steps_per_block && t.abs() < self.leg.end_s.abs() {
            self.forget_before(method, t)?;
        }
        if self.step_count.is_multiple_of(self.steps_per_report) {
            self.report_progress(t);
            if !self.job.watch.should_continue() {
                return Err(Error::Cancelled);
            }
        }
        Ok(())
    }

    /// Drops every step but the last, which starts at `t`.
    fn forget_before(&mut self, method: &M, t: f64) -> Result<(), Error> {
        let Self { job, leg, waiting_times, .. } = self;
        let waiting_times = waiting_times.get_or_insert_with(|| farthest_first(job.times, t));
        while let Some(time) = waiting_times.pop_if(|time| time.abs() < t.abs()) {
            let state = leg.kept_state_at(method, time)?;
            leg.samples.push((time, state));
        }
        leg.lowest = leg.lowest_until(method, t)?;
        leg.steps.drain(..leg.steps.len() - 1);
        Ok(())
    }

    /// Tells the watch that the leg has reached `t`.
    fn report_progress(&mut self, t: f64) {
        if t.abs() > self.reported_s {
            self.job.watch.add((t.abs() - self.reported_s) / self.span_s);
            self.reported_s = t.abs();
        }
    }

    /// Reports the rest of the progress, and gives the leg.
    pub fn finish(mut self) -> Leg<M::Step> {
        self.report_progress(self.leg.end_s);
        self.leg
    }
}

/// The `times` that have the sign of `side`, and 0, in the order of falling |t|.
fn farthest_first(times: &[f64], side: f64) -> Vec<f64> {
    let on_side = times.iter().copied().filter(|time| time * side > 0.0);
    let mut sorted: Vec<_> = on_side.chain([0.0]).collect();
    sorted.sort_by(|a, b| b.abs().total_cmp(&a.abs()));
    sorted
}

#[cfg(test)]
mod tests {
    use super::super::path::Integrator;
    use super::super::taylor::Taylor;
    use super::*;

    #[test]
    fn a_long_leg_keeps_one_block_and_its_samples() {
        let earth = Body::preset("earth").unwrap();
        let start = State::new([7000.0, 0.0, 0.0], [0.0, 6.0, 6.0]);
        let job = IntegrationJob::new(&earth, &start, &[2e6, 1e3, 1e6], &());
        let method = Taylor::Ordinary;
        let kept = method.integrate(job).unwrap().forward;
        let whole = method.integrate(IntegrationJob { keeps_all_steps: true, ..job }).unwrap().forward;

        assert!(kept.steps.len() <= STEPS_PER_BLOCK + 1);
        assert_eq!(kept.samples.len(), 3);
        assert!(whole.steps.len() > 10 * STEPS_PER_BLOCK);
        assert!(job.times.iter().all(|&t| kept.state_at(&method, t) == whole.state_at(&method, t)));
        assert_eq!(kept.state_at(&method, 5.0), None);
        assert_eq!(kept.lowest_periapsis(&method), whole.lowest_periapsis(&method));
    }
}
