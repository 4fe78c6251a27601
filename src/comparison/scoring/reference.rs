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
const SWEEP_PROBES: usize = 32;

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
    pub trajectory: Trajectory,
    /// A more accurate integration of the same arc.
    pub second: Trajectory,
    pub floor: Floor,
    pub scale: Scale,
    pub rounding: Rounding,
    /// The time and state of the point nearest to the centre.
    pub nearest: (f64, State),
    /// The same reference at the times of [`ErrorModel::probes`], if there are any.
    pub probes: Option<Box<Self>>,
}

impl<'a> ReferenceArc<'a> {
    /// At the times of the `job`, with no floor yet.
    pub(super) fn new(
        error_model: &'static dyn ErrorModel,
        job: IntegrationJob,
        watch: &'a dyn Watch,
        runs: TwoRuns,
    ) -> Result<Self, Error> {
        let (IntegrationJob { body, start, times, .. }, TwoRuns { first: trajectory, second, nearest }) =
            (job, runs);
        let (times, states, period_s) = (times.to_vec(), trajectory.states_at(times)?, start.period_s(&body));
        let (floor, scale, rounding, probes) = Default::default();
        #[rustfmt::skip]
        let mut arc = Self {
            error_model, watch, period_s, body, start, times, states, trajectory, second, floor, scale, rounding, nearest, probes,
        };
        arc.scale = error_model.scale(&arc);
        arc.rounding = Rounding::over(arc.samples().map(|(t, state)| error_model.rounding(&arc, t, state)));
        Ok(arc)
    }

    /// The same, with its floor measured against the second of the `runs` at every sample.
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

    /// The same arc with only the sample of this `index`. It keeps the floor of them all.
    pub fn at_sample(&self, index: usize) -> Result<Self, Error> {
        let runs =
            TwoRuns { first: self.trajectory.clone(), second: self.second.clone(), nearest: self.nearest };
        Ok(Self {
            floor: self.floor,
            ..Self::new(self.error_model, self.job(&[self.times[index]]), self.watch, runs)?
        })
    }

    /// How far the `states` of a `trajectory` may be off, which is this flight in a cut field by `method`.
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

    /// The errors of this flight in a `cut` field, integrated by the Taylor method.
    pub fn score_of_cut(&self, cut: &Trajectory) -> Result<Score, Error> {
        let states = cut.states_at(&self.times)?;
        Ok(Score::new(&states, &self.states, self.floor.plus(Floor::of_rounding(&states))))
    }

    /// How far the `states` of a rival intermediary by Dop853 may be off, given a `second` run.
    pub fn floor_of_rival(&self, second: &Trajectory, states: &[State]) -> Result<Floor, Error> {
        let floor = Floor::estimate(self.times.iter().copied().zip(states), second, &self.scale)?;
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
        let stride = if self.period_s.is_some() { 1 } else { times.len().div_ceil(SWEEP_PROBES) };
        let (first, last) = min_max(times);
        let probes = samples.enumerate().filter(|(i, (t, _))| i % stride == 0 || *t == first || *t == last);
        let floor = Floor::estimate(probes.map(|(_, sample)| sample), second, &self.scale)?;
        Ok(floor.at_least(1e3 * self.error_model.shared_error_km(self), 0.0))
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
        self.probes
            .as_ref()
            .map_or(Cow::Borrowed(&self.times), |probes| [&self.times[..], &probes.times].concat().into())
    }

    pub fn samples(&self) -> impl ExactSizeIterator<Item = (f64, &State)> {
        self.times.iter().copied().zip(&self.states)
    }

    pub fn lowest_km(&self) -> f64 {
        self.nearest.1.position_km.norm()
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
