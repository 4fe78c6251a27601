//! The reference at the sample times, and how far it may be off.

use super::floor::{Floor, Scale};
use super::rounding::{Rounding, StateRounding};
use super::score::Score;
use super::sensitivity;
use crate::case::{Case, Parameters};
use crate::orbit::{Body, State};
use crate::reference::{Error, Method, Trajectory, TwoRuns};
use crate::sequence::min_max;

/// The most samples at which a sweep's two integrations are compared.
const SWEEP_PROBES: usize = 32;

/// The motion in the body's whole field over a set of times, which count from the models' start.
pub(crate) struct ReferenceArc {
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

/// The state at `initialize_at_s`, from which every model starts, and the least radius on the way there.
pub(crate) fn start_state(
    case: &Case,
    body: &Body,
    state: &State,
    method: Method,
) -> Result<(State, f64), Error> {
    let t = case.span.initialize_at;
    if t == 0.0 {
        return Ok((*state, state.position_km.norm()));
    }
    let (trajectory, (_, nearest)) = Trajectory::with_nearest(body, state, &[t], method)?;
    Ok((trajectory.state_at(t)?, nearest.position_km.norm()))
}

impl ReferenceArc {
    /// The case's own flyby from `start`, at `times` that count from t = 0.
    pub fn of_case(case: &Case, start: &State, times: &[f64]) -> Result<Self, Error> {
        let mut arc = Self::measured(case.body(), start, case.span.since_start(times), case.method)?;
        if case.span.initialize_at != 0.0 {
            // `start` was rounded, so this arc is not quite the one through the state at t = 0.
            let from_zero =
                Trajectory::zonal_problem(case.body(), case.initial_state(), times, Method::Taylor)?;
            let off = Floor::measure(times.iter().copied().zip(&arc.states), &from_zero)?;
            arc.floor = arc.floor.at_least(off.position_m, off.velocity_m_s);
        }
        Ok(arc.with_turn(case, &case.flyby.parameters, case.initial_state()))
    }

    /// With a floor that also covers the rounding of the `initial` state, at t = 0, as it was turned into the body's axes.
    fn with_turn(self, case: &Case, parameters: &Parameters, initial: &State) -> Self {
        Self {
            floor: self.floor.plus(self.effect_of(case, initial, &parameters.turn_rounding(initial))),
            ..self
        }
    }

    /// How far such an `error` of the `initial` state moves the samples. It moves most those at the ends or at periapsis.
    pub fn effect_of(&self, case: &Case, initial: &State, error: &State) -> Floor {
        let (first, last) = min_max(&self.times);
        let times_s = [first, self.nearest.0.clamp(first, last), last].map(|t| t + case.span.initialize_at);
        sensitivity::effect(&self.body, initial, error, &times_s)
    }

    /// An arc whose floor is measured against the Taylor integrator at every sample.
    pub fn measured(body: &Body, start: &State, times: Vec<f64>, method: Method) -> Result<Self, Error> {
        let runs = match method {
            Method::Taylor => TwoRuns::new(body, start, &times, method)?,
            _ => {
                let (second, nearest) = Trajectory::with_nearest(body, start, &times, Method::Taylor)?;
                TwoRuns { first: Trajectory::zonal_problem(body, start, &times, method)?, second, nearest }
            }
        };
        let mut arc = Self::new(body, start, times, runs)?;
        arc.floor = Floor::measure(arc.samples(), &arc.second)?;
        Ok(arc)
    }

    /// A cell of a sweep, from its `initial` state at t = 0 and its `start`, at `times_s` that count from t = 0.
    /// Both `runs` begin at that `start` and use the case's method. Their difference gives the floor.
    pub fn of_cell(
        case: &Case,
        parameters: &Parameters,
        body: &Body,
        initial: &State,
        start: &State,
        times_s: &[f64],
        runs: TwoRuns,
    ) -> Result<Self, Error> {
        let mut arc = Self::new(body, start, case.span.since_start(times_s), runs)?;
        arc.floor = arc.cell_floor(&arc.times, &arc.states, &arc.second, case.method)?;
        if case.span.initialize_at != 0.0 {
            // `start` has the error of the integration that led to it.
            let from_zero = TwoRuns::new(body, initial, times_s, case.method)?.second;
            let off = arc.cell_floor(times_s, &arc.states, &from_zero, case.method)?;
            arc.floor = arc.floor.at_least(off.position_m, off.velocity_m_s);
        }
        Ok(arc.with_turn(case, parameters, initial))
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
        Ok(floor.at_least(1e3 * self.impact_parameter_rounding_km(), 0.0))
    }

    /// The floor of `states`, from a `second` run. `times` are the samples' times as that run counts them.
    fn cell_floor(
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
        Ok(floor.at_least(1e3 * self.impact_parameter_rounding_km(), 0.0))
    }

    /// How far one rounding of the position near the start can move the samples beyond periapsis.
    ///
    /// A change δ of the impact parameter changes the deflection by about 2μδ/(v q)². For a distant start
    /// and a tight tolerance this is the largest error. Two runs can share it, so their difference may not show it.
    fn impact_parameter_rounding_km(&self) -> f64 {
        let (periapsis_s, nearest) = self.nearest;
        let shift = 0.5 * f64::EPSILON * self.start.position_km.norm();
        let turn = 2.0 * self.body.mu_km3_s2() * shift
            / (nearest.position_km.norm_squared() * nearest.velocity_km_s.norm_squared());
        let beyond = self.samples().filter(|(t, _)| (t - periapsis_s) * periapsis_s > 0.0);
        turn * beyond.map(|(_, state)| state.position_km.norm()).fold(0.0, f64::max)
    }

    fn new(body: &Body, start: &State, times: Vec<f64>, runs: TwoRuns) -> Result<Self, Error> {
        let TwoRuns { first: trajectory, second, nearest } = runs;
        let states = trajectory.states_at(&times)?;
        // A relative error in the flight time to the nearest point moves that point by the same fraction of speed × time.
        let speed_km_s = nearest.1.velocity_km_s.norm();
        let start_km = start.position_km.norm().max(speed_km_s * nearest.0.abs());
        let radii = states.iter().map(|state| state.position_km.norm());
        let time_over_speed =
            times.iter().zip(&states).map(|(t, state)| (t - nearest.0).abs() / state.velocity_km_s.norm());
        let scale = Scale {
            start_km,
            length_km: radii.fold(start_km, f64::max),
            energy_drift_km: speed_km_s * speed_km_s * time_over_speed.fold(0.0, f64::max),
            speed_km_s,
        };
        Ok(Self {
            body: *body,
            start: *start,
            times,
            rounding: Rounding::over(states.iter().map(|state| StateRounding::new(body, state, start_km))),
            states,
            trajectory,
            second,
            floor: Floor::default(),
            scale,
            nearest,
        })
    }

    pub fn samples(&self) -> impl Iterator<Item = (f64, &State)> {
        self.times.iter().copied().zip(&self.states)
    }

    /// A closed form's rounding at a `state` of this arc.
    pub fn rounding_at(&self, state: &State) -> StateRounding {
        StateRounding::new(&self.body, state, self.scale.start_km)
    }

    /// |J2| Rₑ²/p², in which the theories are series.
    pub fn small_parameter(&self) -> f64 {
        let p = self.start.angular_momentum_km2_s().norm_squared() / self.body.mu_km3_s2();
        self.body.epsilon_radius2_km2().abs() / (p * p)
    }

    /// r/v at the nearest point. At periapsis, the direction to the body turns by a radian in this time.
    pub fn time_scale(&self) -> f64 {
        self.nearest.1.position_km.norm() / self.nearest.1.velocity_km_s.norm()
    }

    /// About ∫ v/r dt from the nearest point to time `t`: the number of local time scales r/v that pass.
    pub fn time_scales_until(&self, t: f64) -> f64 {
        ((t - self.nearest.0) / self.time_scale()).asinh()
    }
}
