//! Errors at a sample and over an arc, each with the floor under it.

use serde::{Deserialize, Serialize};

use super::floor::Floor;
use super::rounding::Rounding;
use crate::case::Statistic;
use crate::orbit::State;

/// An error, and how far the reference that measured it may be off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measured {
    /// The error. Its unit is that of the field or method that gave it: metres for `max_position_error_m`.
    pub value: f64,
    /// How far the error may be off.
    pub floor: f64,
    /// Whether the error is more than three floors.
    pub resolved: bool,
    /// For a closed form, the level under which the error may be its `f64` rounding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<f64>,
}

impl Measured {
    /// An error must be more than this many floors to be believed.
    pub(crate) const MARGIN: f64 = 3.0;

    pub(crate) fn new(value: f64, floor: f64) -> Self {
        Self { value, floor, resolved: value.abs() > Self::MARGIN * floor, rounding: None }
    }

    /// An error with its floor, or `None` unless both numbers are finite.
    pub(crate) fn finite(value: f64, floor: f64) -> Option<Self> {
        if (value + floor).is_finite() { Some(Self::new(value, floor)) } else { None }
    }

    /// This error, with a floor that is higher by so much `more`.
    pub(crate) fn widened(self, more: f64) -> Self {
        Self { rounding: self.rounding, ..Self::new(self.value, self.floor + more) }
    }

    /// This error, with the `level` under which it may be rounding.
    pub(crate) fn rounding_at(self, level: f64) -> Self {
        Self { rounding: Some(level), ..self }
    }

    /// Whether the error is resolved, but small enough to be rounding.
    pub fn may_be_rounding(&self) -> bool {
        self.resolved && self.rounding.is_some_and(|level| self.value.abs() <= level)
    }

    /// What a figure draws: the error, or its upper bound if it is not resolved.
    pub(crate) fn value_or_bound(&self) -> f64 {
        if self.resolved { self.value } else { self.bound() }
    }

    /// The lowest bound that the reference can show the error to keep.
    pub fn bound(&self) -> f64 {
        (self.value.abs() + self.floor).max(Self::MARGIN * self.floor)
    }
}

/// A theory's state minus the reference's at one time: a row of `errors.csv`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SampleError {
    /// The time.
    pub t_s: f64,
    /// The distance between the positions.
    pub position_m: f64,
    /// The distance between the velocities, unless the theory is an ephemeris without them.
    pub velocity_m_s: Option<f64>,
    /// The part of the position error along the reference's r.
    pub radial_m: f64,
    /// The part of the position error along the reference's h × r, where h = r × v.
    pub transverse_m: f64,
    /// The part of the position error along the reference's h.
    pub normal_m: f64,
}

impl SampleError {
    /// The sizes of the errors: in position, in velocity, and radial, transverse and normal.
    pub(crate) fn sizes(&self) -> [f64; 5] {
        [self.position_m, self.velocity_m_s.unwrap_or(0.0), self.radial_m, self.transverse_m, self.normal_m]
            .map(f64::abs)
    }

    pub(crate) fn new(t_s: f64, state: &State, reference: &State, has_velocity: bool) -> Self {
        let offset = 1e3 * (state.position_km - reference.position_km);
        let radial = reference.position_km.normalize();
        let normal = reference.angular_momentum_km2_s().try_normalize(0.0).unwrap_or_default();
        let transverse = normal.cross(&radial);
        let velocity_m_s = has_velocity.then(|| 1e3 * (state.velocity_km_s - reference.velocity_km_s).norm());
        Self {
            t_s,
            position_m: offset.norm(),
            velocity_m_s,
            radial_m: radial.dot(&offset),
            transverse_m: transverse.dot(&offset),
            normal_m: normal.dot(&offset),
        }
    }
}

/// A theory's errors over the samples of an arc.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Score {
    /// The largest position error.
    pub max_position_error_m: f64,
    /// The position error at the last sample, or at the end of an ephemeris towards which the span runs.
    pub final_position_error_m: f64,
    /// The root mean square of the position errors.
    pub rms_position_error_m: f64,
    /// The largest velocity error, unless the theory is an ephemeris without velocities.
    pub max_velocity_error_m_s: Option<f64>,
    /// Whether the largest position error is more than three times its floor.
    pub resolved: bool,
    /// How far the reference's positions may be off at these samples. That of an integrated or a fitted theory includes its own part.
    pub error_floor_m: f64,
    /// How far the reference's velocities may be off.
    pub velocity_floor_m_s: f64,
    /// The levels under which these errors may be rounding. Only a closed form has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) rounding: Option<Rounding>,
}

impl Score {
    /// Scores `states` against the `reference` at the same times, which has this `floor`.
    pub(crate) fn new(states: &[State], reference: &[State], floor: Floor) -> Self {
        // Each of these is of squared errors.
        let mut largest_m2 = 0.0_f64;
        let mut last_m2 = 0.0_f64;
        let mut sum_m2 = 0.0;
        let mut largest_km2_s2 = 0.0_f64;
        for (state, reference) in states.iter().zip(reference) {
            last_m2 = (1e3 * (state.position_km - reference.position_km)).norm_squared();
            largest_m2 = largest_m2.max(last_m2);
            sum_m2 += last_m2;
            largest_km2_s2 =
                largest_km2_s2.max((state.velocity_km_s - reference.velocity_km_s).norm_squared());
        }
        Self {
            max_position_error_m: largest_m2.sqrt(),
            final_position_error_m: last_m2.sqrt(),
            rms_position_error_m: (sum_m2 / states.len() as f64).sqrt(),
            max_velocity_error_m_s: Some(1e3 * largest_km2_s2.sqrt()),
            resolved: Measured::new(largest_m2.sqrt(), floor.position_m).resolved,
            error_floor_m: floor.position_m,
            velocity_floor_m_s: floor.velocity_m_s,
            rounding: None,
        }
    }

    /// The largest position error, with its floor and its rounding level.
    pub fn max(&self) -> Measured {
        let rounding = self.rounding.map(|levels| levels.max_position_m);
        Measured { rounding, ..Measured::new(self.max_position_error_m, self.error_floor_m) }
    }

    /// How far the positions and the velocities may be off.
    pub(crate) fn floor(&self) -> Floor {
        Floor { position_m: self.error_floor_m, velocity_m_s: self.velocity_floor_m_s }
    }

    /// These errors, with floors that are higher by so much `more`.
    pub(crate) fn widened(self, more: Floor) -> Self {
        let Floor { position_m, velocity_m_s } = self.floor().plus(more);
        let resolved = Measured::new(self.max_position_error_m, position_m).resolved;
        Self { resolved, error_floor_m: position_m, velocity_floor_m_s: velocity_m_s, ..self }
    }

    /// Whether the states that were scored have velocities.
    pub(crate) fn has_velocity(&self) -> bool {
        self.max_velocity_error_m_s.is_some()
    }

    /// One `statistic` of the errors, with its floor and its rounding level. That of the velocity may be missing.
    pub(crate) fn statistic(&self, statistic: Statistic) -> Option<Measured> {
        let error = match statistic {
            Statistic::Max => Measured::new(self.max_position_error_m, self.error_floor_m),
            Statistic::Final => Measured::new(self.final_position_error_m, self.error_floor_m),
            Statistic::Rms => Measured::new(self.rms_position_error_m, self.error_floor_m),
            Statistic::Velocity => Measured::new(self.max_velocity_error_m_s?, self.velocity_floor_m_s),
        };
        let rounding = self.rounding.map(|levels| match statistic {
            Statistic::Max => levels.max_position_m,
            Statistic::Final => levels.final_position_m,
            Statistic::Rms => levels.rms_position_m,
            Statistic::Velocity => levels.max_velocity_m_s,
        });
        Some(Measured { rounding, ..error })
    }
}
