//! The closest approach, where r · v = 0, and each theory's error in it.

use serde::Serialize;

use crate::comparison::scoring::{Floor, Measured, ReferenceArc, STATE_ROUNDING};
use crate::orbit::State;
use crate::reference::{Error, closest_approach};
use crate::sequence::{argsort, min_max};
use crate::solver;

/// The point where r · v = 0.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Approach {
    /// Its time.
    pub t_s: f64,
    /// Its distance from the centre.
    pub radius_km: f64,
}

/// A theory's closest approach minus the reference's. It is absent if either has none.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ApproachErrors {
    /// In the time.
    pub closest_approach_time_s: Option<Measured>,
    /// In the distance from the centre.
    pub closest_approach_radius_m: Option<Measured>,
}

/// r/v at the nearest point. At periapsis, the direction to the body turns by a radian in this time.
pub(super) fn time_scale(arc: &ReferenceArc) -> f64 {
    arc.nearest.1.position_km.norm() / arc.nearest.1.velocity_km_s.norm()
}

/// The reference's closest approach, with the floors of its time and its radius.
pub(super) struct ReferenceApproach<'a> {
    arc: &'a ReferenceArc<'a>,
    pub value: Approach,
    floor: Approach,
}

impl<'a> ReferenceApproach<'a> {
    /// `None` unless the samples' span contains periapsis.
    pub fn new(arc: &'a ReferenceArc) -> Option<Self> {
        let ((first, last), time_scale) = (min_max(&arc.times), time_scale(arc));
        let (t_s, nearest) = arc.nearest;
        let radius_km = nearest.position_km.norm();
        let cosine = nearest.position_km.normalize().dot(&nearest.velocity_km_s.normalize()).abs();
        // An arc that starts or ends at periapsis contains it, whichever way r · v rounds.
        let is_periapsis = cosine < 1e-12 + 4.0 * STATE_ROUNDING * t_s.abs() / time_scale;
        let is_inside = (first - t_s).max(t_s - last) < 1e-9 * time_scale;
        // `nearest` comes from the Taylor integrator, so only rounding limits it.
        let floor = Approach {
            t_s: STATE_ROUNDING * (t_s.abs() + time_scale) + 2.0 * cosine * time_scale,
            radius_km: STATE_ROUNDING * radius_km,
        };
        (is_periapsis && is_inside).then_some(Self { arc, value: Approach { t_s, radius_km }, floor })
    }

    pub fn of_theory(&self, state_at: impl Fn(f64) -> Result<State, solver::Error>) -> ApproachErrors {
        let t = self.arc.nearest.0;
        let mut widths = (0..12).map(|power| time_scale(self.arc) * 4_f64.powi(power - 2));
        self.errors(widths.find_map(|width| closest_approach(&state_at, t - width, t + width).ok()?))
    }

    /// With floors that also allow for states near periapsis that are off by `own`.
    pub fn widened(&self, errors: ApproachErrors, own: Floor) -> ApproachErrors {
        // r · v is off by up to v δr + r δv, and at the periapsis of a flyby it rises faster than v²/2.
        let speed_m_s = 1e3 * self.arc.nearest.1.velocity_km_s.norm();
        let time_s = 2.0 * (own.position_m + time_scale(self.arc) * own.velocity_m_s) / speed_m_s;
        let widened =
            |error: Option<Measured>, more: f64| Some(Measured::new(error?.value, error?.floor + more));
        ApproachErrors {
            closest_approach_time_s: widened(errors.closest_approach_time_s, time_s),
            closest_approach_radius_m: widened(errors.closest_approach_radius_m, own.position_m),
        }
    }

    /// With the levels under which a closed form's `errors` may be its rounding.
    pub fn with_rounding(&self, errors: ApproachErrors) -> ApproachErrors {
        let nearest = self.arc.nearest.1;
        // The root of r · v moves with the rounding of both the position and the velocity. So the time's
        // level is three times the flight over the position's level (1e-3 turns that into km).
        let position_m = self.arc.error_model.rounding(self.arc, self.value.t_s, &nearest).position_m;
        let time_s = 3e-3 * position_m / nearest.velocity_km_s.norm();
        ApproachErrors {
            closest_approach_time_s: errors.closest_approach_time_s.map(|error| error.rounding_at(time_s)),
            closest_approach_radius_m: errors
                .closest_approach_radius_m
                .map(|error| error.rounding_at(position_m)),
        }
    }

    /// For `states` at the times of the arc.
    ///
    /// Near periapsis their small difference from the reference is interpolated by a cubic. That
    /// needs four samples within half the time scale. The interpolation's own error is estimated
    /// from both a quadratic and a quartic, since either alone can agree with the cubic by chance.
    pub fn of_samples(&self, states: &[State]) -> ApproachErrors {
        let distance = |row: usize| (self.arc.times[row] - self.value.t_s).abs();
        let nearest = argsort(states.len(), distance);
        if nearest.get(3).is_none_or(|&fourth| distance(fourth) > 0.5 * time_scale(self.arc)) {
            return ApproachErrors::default();
        }
        let [cubic, others @ ..] =
            [4, 3, 5].map(|points| self.errors(self.interpolated(states, &nearest, points)));
        let widened = |of: fn(&ApproachErrors) -> Option<Measured>| {
            let own = of(&cubic)?;
            let spread = others.iter().filter_map(of).map(|other| (other.value - own.value).abs());
            Some(Measured::new(own.value, own.floor + 2.0 * spread.reduce(f64::max)?))
        };
        ApproachErrors {
            closest_approach_time_s: widened(|errors| errors.closest_approach_time_s),
            closest_approach_radius_m: widened(|errors| errors.closest_approach_radius_m),
        }
    }

    /// From the first `points` of the four or more samples `nearest`, which rise in distance from periapsis.
    fn interpolated(&self, states: &[State], nearest: &[usize], points: usize) -> Option<(f64, State)> {
        let (ReferenceArc { times, states: reference, trajectory, .. }, near) =
            (self.arc, nearest.get(..points)?);
        let (before, after) = min_max(nearest[..4].iter().map(|&i| times[i]));
        let state_at = |t: f64| {
            let mut state = trajectory.state_at(t)?;
            for &i in near {
                let others = near.iter().filter(|&&j| j != i);
                let weight: f64 = others.map(|&j| (t - times[j]) / (times[i] - times[j])).product();
                state.position_km += weight * (states[i].position_km - reference[i].position_km);
                state.velocity_km_s += weight * (states[i].velocity_km_s - reference[i].velocity_km_s);
            }
            Ok::<_, Error>(state)
        };
        closest_approach(state_at, before, after).ok().flatten()
    }

    fn errors(&self, approach: Option<(f64, State)>) -> ApproachErrors {
        let Some((t, state)) = approach else { return ApproachErrors::default() };
        let radius_m = 1e3 * (state.position_km.norm() - self.value.radius_km);
        ApproachErrors {
            closest_approach_time_s: Measured::finite(t - self.value.t_s, self.floor.t_s),
            closest_approach_radius_m: Measured::finite(radius_m, 1e3 * self.floor.radius_km),
        }
    }
}
