//! The closest approach, where r · v = 0, and each theory's error in it.

use serde::Serialize;

use crate::comparison::scoring::{Floor, Measured, ReferenceArc, STATE_ROUNDING};
use crate::orbit::State;
use crate::reference::{Error, closest_approach};
use crate::sequence::{argsort, min_max};
use crate::solver;

/// How many samples near periapsis are interpolated: a cubic passes through them.
pub(super) const CUBIC_POINTS: usize = 4;

/// The point where r · v = 0.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Approach {
    /// The time of the closest approach.
    pub t_s: f64,
    /// The least distance from the centre.
    pub radius_km: f64,
}

/// A theory's closest approach minus the reference's. It is absent if either has none.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ApproachErrors {
    /// The error in the time.
    pub closest_approach_time_s: Option<Measured>,
    /// The error in the distance from the centre.
    pub closest_approach_radius_m: Option<Measured>,
}

/// r/v at the nearest point. At periapsis, the direction to the body turns by a radian in this time.
pub(super) fn time_scale(arc: &ReferenceArc) -> f64 {
    let (_, nearest) = &arc.nearest;
    nearest.position_km.norm() / nearest.velocity_km_s.norm()
}

/// The reference's closest approach, against which others are measured.
pub(super) struct ReferenceApproach<'a> {
    arc: &'a ReferenceArc<'a>,
    pub value: Approach,
    /// How far the time and the radius of `value` may be off.
    floor: Approach,
    /// The reference's state there.
    state: State,
}

impl<'a> ReferenceApproach<'a> {
    /// `None` unless the samples' span contains periapsis.
    pub fn new(arc: &'a ReferenceArc) -> Option<Self> {
        let (first, last) = min_max(&arc.times);
        let (t_s, state) = arc.nearest;
        let time_scale = time_scale(arc);

        let cosine = state.position_km.normalize().dot(&state.velocity_km_s.normalize()).abs();
        // An arc that starts or ends at periapsis contains it, whichever way r · v rounds.
        let is_periapsis = cosine < 1e-12 + 4.0 * STATE_ROUNDING * t_s.abs() / time_scale;
        let is_inside = (first - t_s).max(t_s - last) < 1e-9 * time_scale;
        if !is_periapsis || !is_inside {
            return None;
        }

        let radius_km = state.position_km.norm();
        // The nearest point comes from the Taylor integrator, so only rounding limits it.
        let floor = Approach {
            t_s: STATE_ROUNDING * (t_s.abs() + time_scale) + 2.0 * cosine * time_scale,
            radius_km: STATE_ROUNDING * radius_km,
        };
        Some(Self { arc, value: Approach { t_s, radius_km }, floor, state })
    }

    /// The errors of a theory that gives its state at any time. Its approach is sought ever farther from the reference's.
    pub fn errors_of_theory(&self, state_at: impl Fn(f64) -> Result<State, solver::Error>) -> ApproachErrors {
        let t = self.value.t_s;
        let mut half_widths = (0..12).map(|power| time_scale(self.arc) * 4_f64.powi(power - 2));
        let search =
            |half_width: f64| closest_approach(&state_at, t - half_width, t + half_width).ok().flatten();
        self.errors(half_widths.find_map(search))
    }

    /// The errors of a theory or an ephemeris that has only these `states`, at the times of the arc.
    ///
    /// Near periapsis their small difference from the reference is interpolated by a cubic. That
    /// needs four samples within half the time scale. The interpolation's own error is estimated
    /// from both a quadratic and a quartic, since either alone can agree with the cubic by chance.
    pub fn errors_of_samples(&self, states: &[State]) -> ApproachErrors {
        let distance_s = |row: usize| (self.arc.times[row] - self.value.t_s).abs();
        let nearest_rows = argsort(states.len(), distance_s);
        let last_needed = nearest_rows.get(CUBIC_POINTS - 1);
        if last_needed.is_none_or(|&row| distance_s(row) > 0.5 * time_scale(self.arc)) {
            return ApproachErrors::default();
        }

        let through = |points: usize| self.errors(self.interpolated_approach(states, &nearest_rows, points));
        let cubic = through(CUBIC_POINTS);
        let others = [through(CUBIC_POINTS - 1), through(CUBIC_POINTS + 1)];
        let with_spread = |field: fn(&ApproachErrors) -> Option<Measured>| {
            let error = field(&cubic)?;
            let differences = others.iter().filter_map(field).map(|other| (other.value - error.value).abs());
            let spread = differences.reduce(f64::max)?;
            Some(Measured::new(error.value, error.floor + 2.0 * spread))
        };
        ApproachErrors {
            closest_approach_time_s: with_spread(|errors| errors.closest_approach_time_s),
            closest_approach_radius_m: with_spread(|errors| errors.closest_approach_radius_m),
        }
    }

    /// The `errors`, with floors that also allow for states near periapsis that are off by `state_floor`.
    pub fn widened(&self, errors: ApproachErrors, state_floor: Floor) -> ApproachErrors {
        let Floor { position_m, velocity_m_s } = state_floor;
        // r · v is off by up to v δr + r δv, and at the periapsis of a flyby it rises faster than v²/2.
        let speed_m_s = 1e3 * self.state.velocity_km_s.norm();
        let time_s = 2.0 * (position_m + time_scale(self.arc) * velocity_m_s) / speed_m_s;

        ApproachErrors {
            closest_approach_time_s: errors.closest_approach_time_s.map(|error| error.widened(time_s)),
            closest_approach_radius_m: errors
                .closest_approach_radius_m
                .map(|error| error.widened(position_m)),
        }
    }

    /// A closed form's `errors`, with the levels under which they may be its rounding.
    pub fn with_rounding(&self, errors: ApproachErrors) -> ApproachErrors {
        let position_m = self.arc.error_model.rounding(self.arc, self.value.t_s, &self.state).position_m;
        // The root of r · v moves with the rounding of both the position and the velocity. So the time's
        // level is three times the time to cross the position's level (1e-3 turns that into km).
        let time_s = 3e-3 * position_m / self.state.velocity_km_s.norm();
        ApproachErrors {
            closest_approach_time_s: errors.closest_approach_time_s.map(|error| error.rounding_at(time_s)),
            closest_approach_radius_m: errors
                .closest_approach_radius_m
                .map(|error| error.rounding_at(position_m)),
        }
    }

    /// The time and the state of the closest approach, by Lagrange's polynomial through so many `points`.
    ///
    /// They are the first of the four or more `nearest_rows`, which rise in distance from periapsis.
    fn interpolated_approach(
        &self,
        states: &[State],
        nearest_rows: &[usize],
        points: usize,
    ) -> Option<(f64, State)> {
        let ReferenceArc { times, states: reference, trajectory, .. } = self.arc;
        let nodes = nearest_rows.get(..points)?;
        let state_at = |t: f64| -> Result<State, Error> {
            let mut state = trajectory.state_at(t)?;
            for &i in nodes {
                let others = nodes.iter().filter(|&&j| j != i);
                let weight: f64 = others.map(|&j| (t - times[j]) / (times[i] - times[j])).product();
                state.position_km += weight * (states[i].position_km - reference[i].position_km);
                state.velocity_km_s += weight * (states[i].velocity_km_s - reference[i].velocity_km_s);
            }
            Ok(state)
        };
        let (before, after) = min_max(nearest_rows[..CUBIC_POINTS].iter().map(|&row| times[row]));
        closest_approach(state_at, before, after).ok().flatten()
    }

    /// The errors of an `approach`, which is a time and a state, if one was found.
    fn errors(&self, approach: Option<(f64, State)>) -> ApproachErrors {
        let Some((t, state)) = approach else { return ApproachErrors::default() };
        let radius_m = 1e3 * (state.position_km.norm() - self.value.radius_km);
        ApproachErrors {
            closest_approach_time_s: Measured::finite(t - self.value.t_s, self.floor.t_s),
            closest_approach_radius_m: Measured::finite(radius_m, 1e3 * self.floor.radius_km),
        }
    }
}
