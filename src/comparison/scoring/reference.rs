//! The reference at the sample times, and how far it or another integration may be off.

use std::borrow::Cow;

use super::ErrorModel;
use super::floor::{Floor, Scale};
use super::rounding::Rounding;
use super::score::Score;
use crate::orbit::{Body, State};
use crate::reference::{Error, IntegrationJob, Method, Trajectory, TwoRuns, Watch};
use crate::sequence::min_max;

/// The most samples of a flyby at which a sweep's two integrations are compared. On a bound orbit so few could miss every periapsis.
const MOST_COMPARED_SAMPLES: usize = 32;

/// The motion in the body's whole field over a set of times, which count from the models' start.
pub(in crate::comparison) struct ReferenceArc<'a> {
    pub error_model: &'static dyn ErrorModel,
    /// Follows every integration that is made for this arc.
    pub watch: &'a dyn Watch,
    /// The period, if the motion repeats.
    pub period_s: Option<f64>,
    pub body: Body,
    pub start: State,
    pub times: Vec<f64>,
    pub states: Vec<State>,
    /// The integration that gave the `states`.
    pub trajectory: Trajectory,
    /// A more accurate integration of the same arc.
    pub second: Trajectory,
    /// How far the `states` may be off.
    pub floor: Floor,
    pub scale: Scale,
    /// The levels under which a closed form's errors may be its rounding.
    pub rounding: Rounding,
    /// The time and state of the point nearest to the centre.
    pub nearest: (f64, State),
    /// The reference at the times of [`ErrorModel::probes`], if there are any.
    pub probes: Option<Box<Self>>,
}

impl<'a> ReferenceArc<'a> {
    /// The first of the `runs` at the times of the `job`, with no floor yet.
    pub(super) fn new(
        error_model: &'static dyn ErrorModel,
        job: IntegrationJob,
        watch: &'a dyn Watch,
        runs: TwoRuns,
    ) -> Result<Self, Error> {
        let mut arc = Self {
            error_model,
            watch,
            period_s: job.start.period_s(&job.body),
            body: job.body,
            start: job.start,
            times: job.times.to_vec(),
            states: runs.first.states_at(job.times)?,
            trajectory: runs.first,
            second: runs.second,
            floor: Floor::default(),
            scale: Scale::default(),
            rounding: Rounding::default(),
            nearest: runs.nearest,
            probes: None,
        };
        arc.scale = error_model.scale(&arc);
        arc.rounding = Rounding::over(arc.samples().map(|(t, state)| error_model.rounding(&arc, t, state)));
        Ok(arc)
    }

    /// The first of the `runs` at the times of the `job`, with its floor measured against the second at every sample.
    pub fn measured(
        error_model: &'static dyn ErrorModel,
        job: IntegrationJob,
        watch: &'a dyn Watch,
        runs: TwoRuns,
    ) -> Result<Self, Error> {
        let mut arc = Self::new(error_model, job, watch, runs)?;
        arc.floor = Floor::measure(arc.samples(), &arc.second)?;
        Ok(arc)
    }

    /// This arc with only the samples of these `indices`, and no probes. It keeps the floor of them all.
    pub fn at_samples(&self, indices: &[usize]) -> Result<Self, Error> {
        let times: Vec<_> = indices.iter().map(|&index| self.times[index]).collect();
        let runs =
            TwoRuns { first: self.trajectory.clone(), second: self.second.clone(), nearest: self.nearest };
        let mut arc = Self::new(self.error_model, self.job(&times), self.watch, runs)?;
        arc.floor = self.floor;
        Ok(arc)
    }

    /// How far the `states` may be from the true orbit through the arc's own start. The reference takes this `method`.
    pub fn floor_of_integration(&self, method: Method) -> Result<Floor, Error> {
        match method {
            Method::Taylor => Ok(Floor::of_rounding(&self.states)),
            _ => self.cell_floor(&self.times, &self.states, &self.second, method),
        }
    }

    /// How far the `states` of a `trajectory` may be off. It is this orbit in a field cut at a lower degree, integrated by `method`.
    pub fn floor_of_cut(
        &self,
        trajectory: &Trajectory,
        states: &[State],
        method: Method,
    ) -> Result<Floor, Error> {
        match method {
            Method::Taylor => Ok(Floor::of_rounding(states)),
            _ => self.cell_floor(&self.times, states, &trajectory.refined(&self.times, self.watch)?, method),
        }
    }

    /// The errors of this orbit in a `cut` field, integrated by the Taylor method.
    pub fn score_of_cut(&self, cut: &Trajectory) -> Result<Score, Error> {
        let states = cut.states_at(&self.times)?;
        Ok(Score::new(&states, &self.states, self.floor.plus(Floor::of_rounding(&states))))
    }

    /// How far the `states` of a rival intermediary by Dop853 may be off, given a `second` run.
    pub fn floor_of_rival(&self, second: &Trajectory, states: &[State]) -> Result<Floor, Error> {
        self.floor_of_dop853(self.times.iter().copied().zip(states), second)
    }

    /// How far the `samples` of a Dop853 run may be off: by their distance from a `second` run, or by the error that both can share.
    fn floor_of_dop853<'s>(
        &self,
        samples: impl Iterator<Item = (f64, &'s State)>,
        second: &Trajectory,
    ) -> Result<Floor, Error> {
        let floor = Floor::estimate(samples, second, &self.scale)?;
        Ok(floor.at_least(1e3 * self.error_model.shared_error_km(self), 0.0))
    }

    /// The floor of `states`, from a `second` run. `times` are the samples' times as that run counts them.
    pub(super) fn cell_floor(
        &self,
        times: &[f64],
        states: &[State],
        second: &Trajectory,
        method: Method,
    ) -> Result<Floor, Error> {
        let samples = times.iter().copied().zip(states);
        if method == Method::Taylor {
            return Floor::measure(samples, second);
        }
        let stride = if self.period_s.is_some() { 1 } else { times.len().div_ceil(MOST_COMPARED_SAMPLES) };
        let (first, last) = min_max(times);
        let is_compared = |index: usize, t: f64| index.is_multiple_of(stride) || t == first || t == last;
        let compared = samples.enumerate().filter(|(index, (t, _))| is_compared(*index, *t));
        self.floor_of_dop853(compared.map(|(_, sample)| sample), second)
    }

    /// An integration from this arc's start to these `times`.
    pub fn job<'t>(&self, times: &'t [f64]) -> IntegrationJob<'t>
    where
        'a: 't,
    {
        IntegrationJob::new(&self.body, &self.start, times, self.watch)
    }

    /// The times of the samples, and then those of the probes.
    pub fn all_times(&self) -> Cow<'_, [f64]> {
        match &self.probes {
            None => Cow::Borrowed(&self.times),
            Some(probes) => Cow::Owned([&self.times[..], &probes.times].concat()),
        }
    }

    /// Each time with its state.
    pub fn samples(&self) -> impl ExactSizeIterator<Item = (f64, &State)> {
        self.times.iter().copied().zip(&self.states)
    }

    /// The least radius of the arc.
    pub fn lowest_km(&self) -> f64 {
        let (_, nearest) = &self.nearest;
        nearest.position_km.norm()
    }

    /// |J2| Rₑ²/p², in which the theories are series.
    pub fn small_parameter(&self) -> f64 {
        let p = self.start.angular_momentum_km2_s().norm_squared() / self.body.mu_km3_s2();
        self.body.epsilon_radius2_km2().abs() / (p * p)
    }

    /// How many local time scales r/v pass from one time to another.
    pub fn time_scales(&self, from: f64, to: f64) -> f64 {
        self.error_model.time_scales_until(self, to) - self.error_model.time_scales_until(self, from)
    }
}
