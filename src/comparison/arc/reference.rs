//! The reference at the sample times, and how far it or another integration may be off.

use super::Motion;
use super::floor::{Floor, Scale};
use super::rounding::Rounding;
use super::score::Score;
use crate::orbit::{Body, State};
use crate::reference::{Error, Method, Trajectory, TwoRuns};
use crate::sequence::min_max;

/// The most samples at which a sweep's two integrations are compared.
const SWEEP_PROBES: usize = 32;

/// The motion in the body's whole field over a set of times, which count from the models' start.
pub(in crate::comparison) struct ReferenceArc {
    pub motion: &'static dyn Motion,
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
}

impl ReferenceArc {
    /// With no floor yet.
    pub(super) fn new(
        motion: &'static dyn Motion,
        body: &Body,
        start: &State,
        times: Vec<f64>,
        runs: TwoRuns,
    ) -> Result<Self, Error> {
        let TwoRuns { first: trajectory, second, nearest } = runs;
        let (body, start, states) = (*body, *start, trajectory.states_at(&times)?);
        let (floor, scale, rounding) = Default::default();
        let mut arc =
            Self { motion, body, start, times, states, trajectory, second, floor, scale, rounding, nearest };
        arc.scale = motion.scale(&arc);
        arc.rounding = Rounding::over(arc.samples().map(|(t, state)| motion.rounding(&arc, t, state)));
        Ok(arc)
    }

    /// An arc whose floor is measured against the Taylor integrator at every sample.
    pub fn measured(
        motion: &'static dyn Motion,
        body: &Body,
        start: &State,
        times: Vec<f64>,
        method: Method,
    ) -> Result<Self, Error> {
        let runs = match method {
            Method::Taylor => TwoRuns::new(body, start, &times, method)?,
            _ => {
                let (second, nearest) = Trajectory::with_nearest(body, start, &times, Method::Taylor)?;
                TwoRuns { first: Trajectory::zonal_problem(body, start, &times, method)?, second, nearest }
            }
        };
        let mut arc = Self::new(motion, body, start, times, runs)?;
        arc.floor = Floor::measure(arc.samples(), &arc.second)?;
        Ok(arc)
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
            _ => self.cell_floor(&self.times, states, &trajectory.refined()?, method),
        }
    }

    /// The errors of this flight in a `cut` field, integrated by the Taylor method.
    pub fn score_of_cut(&self, cut: &Trajectory) -> Result<Score, Error> {
        let states = cut.states_at(&self.times)?;
        Ok(Score::new(&states, &self.states, self.floor.plus(Floor::of_rounding(&states))))
    }

    /// How far the `states` may be off on the `trajectory` of a rival intermediary, by Dop853.
    pub fn floor_of_rival(&self, trajectory: &Trajectory, states: &[State]) -> Result<Floor, Error> {
        let floor =
            Floor::estimate(self.times.iter().copied().zip(states), &trajectory.refined()?, &self.scale)?;
        Ok(floor.at_least(1e3 * self.motion.shared_error_km(self), 0.0))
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
        let ((first, last), stride) = (min_max(times), times.len().div_ceil(SWEEP_PROBES));
        let probes = samples.enumerate().filter(|(i, (t, _))| i % stride == 0 || *t == first || *t == last);
        let floor = Floor::estimate(probes.map(|(_, sample)| sample), second, &self.scale)?;
        Ok(floor.at_least(1e3 * self.motion.shared_error_km(self), 0.0))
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
        self.motion.time_scales_until(self, to) - self.motion.time_scales_until(self, from)
    }
}
