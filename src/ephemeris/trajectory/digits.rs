//! How many digits a file gives its numbers, and how far their rounding can move a state.

use super::Ephemeris;
use super::vector::StateVector;
use crate::ephemeris::notation::number;
use crate::orbit::{State, Vector3};
use crate::text::last_digit;

/// The most significant digits that a row gives any coordinate, and any component of its velocity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Digits {
    pub position: u8,
    pub velocity: u8,
}

impl Digits {
    /// The digits of the position, or of the velocity.
    pub fn of(self, vector: StateVector) -> u8 {
        match vector {
            StateVector::Position => self.position,
            StateVector::Velocity => self.velocity,
        }
    }

    /// Takes account of a `field` that holds a component of this `vector`.
    pub(in crate::ephemeris) fn include(&mut self, vector: StateVector, field: &str) {
        let count = u8::try_from(number::significant_digits(field)).unwrap_or(u8::MAX);
        match vector {
            StateVector::Position => self.position = self.position.max(count),
            StateVector::Velocity => self.velocity = self.velocity.max(count),
        }
    }
}

/// Whether each component, as far as it is written down to this `unit`, is a number in single precision.
pub(crate) fn fits_f32(vector: Vector3<f64>, unit: f64) -> bool {
    vector.iter().all(|&x| (f64::from(x as f32) - x).abs() <= unit)
}

/// How far single precision can have moved one `vector` of some `states`, if every number of it has that precision. If not, 0.
pub(crate) fn single_precision(states: &[State], vector: StateVector) -> f64 {
    if !states.iter().all(|state| fits_f32(vector.of(state), 0.0)) {
        return 0.0;
    }
    f64::from(f32::EPSILON) * largest_component(states, vector)
}

fn largest_component(states: &[State], vector: StateVector) -> f64 {
    states.iter().map(|state| vector.of(state).amax()).fold(0.0, f64::max)
}

impl Ephemeris {
    /// The size of the largest component of this `vector` in any row, in the file's axes.
    pub fn largest_component(&self, vector: StateVector) -> f64 {
        largest_component(self.states_in_file_axes(), vector)
    }

    /// How far the file's digits, or single precision, can move this `vector` of a row, in km or km/s.
    ///
    /// A row may be short because its numbers happen to be round, so the longest row shows the file's format.
    pub fn rounding_of(&self, vector: StateVector) -> f64 {
        let largest = self.largest_component(vector);
        let most_digits = self.digits.iter().map(|digits| digits.of(vector)).max().unwrap_or(0);
        let unit = last_digit(largest, most_digits.into());
        let is_single = self.states_in_file_axes().iter().all(|state| fits_f32(vector.of(state), unit));
        if is_single { unit.max(f64::from(f32::EPSILON) * largest) } else { unit }
    }
}
