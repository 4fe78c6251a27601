//! What is kept of an integration in one direction from t = 0, by either method.
//!
//! A short leg keeps every step, and so gives the state at any time. A long one forgets its steps a block at a time,
//! so that its memory does not grow. It first takes from each block the states at the course's times, and the nearest point.

use std::fmt::Debug;

use super::{Error, IntegrationJob, closest_approach};
use crate::orbit::State;

/// The steps in a block, if no other times than the course's will be asked for.
const BLOCK: usize = 256;

/// How many further steps each revolution allows before an integration counts as stalled. A few hundred are usual.
const STEPS_A_REVOLUTION: f64 = 5000.0;

/// A state rounded to `f64`, and what the rounding left over.
pub(super) type Split = (State, State);

/// A time, and the state then.
pub(super) type Point = (f64, State);

/// How an integrator reads its own steps.
pub(super) trait Stepping {
    type Step: Clone + Debug;
    /// The most steps of a flyby, and the steps in a block of an open course.
    const MOST_STEPS: usize;
    /// About 30 ms of work.
    const STEPS_A_REPORT: usize;

    fn start_of(&self, step: &Self::Step) -> State;
    /// The state at `t`, in a `step` that starts at the time beside it.
    fn state_in(&self, step: &(f64, Self::Step), t: f64) -> Result<Split, Error>;
}

#[derive(Clone, Debug)]
pub(super) struct Leg<S> {
    end: f64,
    /// The last block of steps, each with the time at which it starts.
    steps: Vec<(f64, S)>,
    /// The states at t = 0 and at the course's times before that block, in the order of |t|.
    samples: Vec<(f64, Split)>,
    /// The lowest periapsis before that block.
    lowest: Option<Point>,
    /// The duration of the longest step.
    pub longest_s: f64,
}

/// Of two points, the one nearer to the centre. A tie goes to the second.
pub(super) fn nearer(first: Option<Point>, second: Option<Point>) -> Option<Point> {
    let radius = |point: Option<Point>| point.map_or(f64::INFINITY, |(_, state)| state.position_km.norm());
    if radius(second) <= radius(first) { second } else { first }
}

impl<S> Leg<S> {
    /// `None` if the step that holds `t` is forgotten, and `t` is not one of the course's times.
    pub fn state_at(&self, method: &impl Stepping<Step = S>, t: f64) -> Option<Result<Split, Error>> {
        match self.steps.partition_point(|(start, _)| start.abs() <= t.abs()) {
            0 => {
                let place = self.samples.binary_search_by(|(own, _)| own.abs().total_cmp(&t.abs())).ok()?;
                Some(Ok(self.samples[place].1))
            }
            after => Some(method.state_in(&self.steps[after - 1], t)),
        }
    }

    /// The lowest periapsis between t = 0 and the end.
    pub fn lowest_periapsis(&self, method: &impl Stepping<Step = S>) -> Result<Option<Point>, Error> {
        self.lowest_until(method, self.end)
    }

    fn lowest_until(&self, method: &impl Stepping<Step = S>, end: f64) -> Result<Option<Point>, Error> {
        let state_at =
            |t: f64| Ok::<_, Error>(self.state_at(method, t).ok_or(Error::OutsideSpan { t_s: t })??.0);
        let inner = self.steps.iter().filter(|(t, _)| t.abs() < end.abs());
        let mut points: Vec<_> = inner.map(|(t, step)| (*t, method.start_of(step))).collect();
        if points.is_empty() {
            return Ok(self.lowest);
        }
        points.push((end, state_at(end)?));
        if end < 0.0 {
            points.reverse();
        }
        let is_inward = |(_, state): &Point| state.position_km.dot(&state.velocity_km_s) < 0.0;
        let mut lowest = self.lowest;
        for pair in points.windows(2).filter(|pair| is_inward(&pair[0]) && !is_inward(&pair[1])) {
            // The search may round to just outside the two steps.
            let within = |t: f64| state_at(t.clamp(pair[0].0, pair[1].0));
            lowest = nearer(lowest, closest_approach(within, pair[0].0, pair[1].0)?);
        }
        Ok(lowest)
    }
}

/// A leg while it is integrated.
pub(super) struct Recorder<'a, M: Stepping> {
    job: IntegrationJob<'a>,
    leg: Leg<M::Step>,
    block: usize,
    /// The steps so far, and the most that there may be.
    count: usize,
    pub most_steps: usize,
    /// The course's times that are still to come, with the next one at the end. It is filled when the first block is forgotten.
    waiting: Option<Vec<f64>>,
    /// The |t| up to which the watch has been told.
    told_s: f64,
    /// The duration of both legs together.
    span_s: f64,
}

impl<'a, M: Stepping> Recorder<'a, M> {
    /// For the two legs of the `job`: backward and forward.
    pub fn both(job: IntegrationJob<'a>) -> Result<[Self; 2], Error> {
        let (first, last) = job.span()?.into_inner();
        let revolutions = job.revolutions();
        Ok([first, last].map(|end| Self {
            job,
            leg: Leg { end, steps: Vec::new(), samples: Vec::new(), lowest: None, longest_s: 0.0 },
            block: if job.is_open || revolutions.is_none() { M::MOST_STEPS } else { BLOCK },
            count: 0,
            most_steps: M::MOST_STEPS
                .saturating_add((STEPS_A_REVOLUTION * revolutions.unwrap_or(0.0)) as usize),
            waiting: None,
            told_s: 0.0,
            span_s: last - first,
        }))
    }

    pub fn end(&self) -> f64 {
        self.leg.end
    }

    /// Takes the `step` that starts at `t`.
    pub fn push(&mut self, method: &M, t: f64, step: M::Step) -> Result<(), Error> {
        if self.count == self.most_steps {
            return Err(Error::Stalled { t_s: t });
        }
        let before = self.leg.steps.last().map_or(t, |(start, _)| *start);
        self.leg.longest_s = self.leg.longest_s.max((t - before).abs());
        self.leg.steps.push((t, step));
        self.count += 1;
        if self.leg.steps.len() > self.block && t.abs() < self.leg.end.abs() {
            self.forget_before(method, t)?;
        }
        if self.count.is_multiple_of(M::STEPS_A_REPORT) {
            self.tell(t);
            return if self.job.watch.goes_on() { Ok(()) } else { Err(Error::Cancelled) };
        }
        Ok(())
    }

    /// Drops every step but the last, which starts at `t`.
    fn forget_before(&mut self, method: &M, t: f64) -> Result<(), Error> {
        let Self { job, leg, waiting, .. } = self;
        let waiting = waiting.get_or_insert_with(|| {
            let ahead = job.times.iter().filter(|time| **time * t > 0.0);
            let mut times: Vec<_> = ahead.copied().chain([0.0]).collect();
            times.sort_by(|a, b| b.abs().total_cmp(&a.abs()));
            times
        });
        while let Some(time) = waiting.pop_if(|time| time.abs() < t.abs()) {
            let state = leg.state_at(method, time).ok_or(Error::OutsideSpan { t_s: time })??;
            leg.samples.push((time, state));
        }
        leg.lowest = leg.lowest_until(method, t)?;
        leg.steps.drain(..leg.steps.len() - 1);
        Ok(())
    }

    fn tell(&mut self, t: f64) {
        if t.abs() > self.told_s {
            self.job.watch.add((t.abs() - self.told_s) / self.span_s);
            self.told_s = t.abs();
        }
    }

    pub fn finish(mut self) -> Leg<M::Step> {
        self.tell(self.leg.end);
        self.leg
    }
}

#[cfg(test)]
mod tests {
    use super::super::path::Integrator;
    use super::super::taylor::Taylor;
    use super::*;
    use crate::orbit::Body;

    #[test]
    fn a_long_leg_keeps_one_block_and_its_samples() {
        let (earth, start) =
            (Body::preset("earth").unwrap(), State::new([7000.0, 0.0, 0.0], [0.0, 6.0, 6.0]));
        let job = IntegrationJob::new(&earth, &start, &[2e6, 1e3, 1e6], &());
        let method = Taylor { is_refined: false };
        let [[_, kept], [_, whole]] =
            [job, IntegrationJob { is_open: true, ..job }].map(|job| method.integrate(job).unwrap());
        assert!(kept.steps.len() <= BLOCK + 1 && kept.samples.len() == 3 && whole.steps.len() > 10 * BLOCK);
        assert!(job.times.iter().all(|&t| kept.state_at(&method, t) == whole.state_at(&method, t)));
        assert_eq!(
            (kept.state_at(&method, 5.0), kept.lowest_periapsis(&method)),
            (None, whole.lowest_periapsis(&method))
        );
    }
}
