//! How many digits a file gives its numbers, and how far their rounding can move a state.

use super::{Ephemeris, number};
use crate::orbit::{State, Vector3};
use crate::text::last_digit;

/// The most significant digits that a row gives any coordinate, and any component of its velocity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Digits {
    pub position: u8,
    pub velocity: u8,
}

impl Digits {
    /// Counts the `field` that holds this one of the six components.
    pub(super) fn include(&mut self, component: usize, field: &str) {
        let most = if component < 3 { &mut self.position } else { &mut self.velocity };
        *most = u8::try_from(number::significant_digits(field)).unwrap_or(u8::MAX).max(*most);
    }
}

/// Whether each component, as far as it is written down to this `unit`, is a number in single precision.
pub(crate) fn fits_f32(vector: Vector3<f64>, unit: f64) -> bool {
    vector.iter().all(|&x| (f64::from(x as f32) - x).abs() <= unit)
}

/// How far single precision can have moved this part `of` some `states`, if every number of it has that precision. If not, 0.
pub(crate) fn single_precision(states: &[State], of: fn(&State) -> Vector3<f64>) -> f64 {
    if !states.iter().all(|state| fits_f32(of(state), 0.0)) {
        return 0.0;
    }
    f64::from(f32::EPSILON) * largest_component(states, of)
}

fn largest_component(states: &[State], of: fn(&State) -> Vector3<f64>) -> f64 {
    states.iter().map(|state| of(state).amax()).fold(0.0, f64::max)
}

impl Ephemeris {
    /// How far the file's digits, or single precision, can move a position (km) and a velocity (km/s).
    ///
    /// A row may be short because its numbers happen to be round, so the longest row shows the file's format.
    pub fn written_rounding(&self) -> [f64; 2] {
        let of_part = |of: fn(&State) -> Vector3<f64>, digits: fn(&Digits) -> u8| {
            let largest = largest_component(self.as_written(), of);
            let unit = last_digit(largest, self.digits.iter().map(digits).max().unwrap_or(0).into());
            let is_single = self.as_written().iter().all(|state| fits_f32(of(state), unit));
            if is_single { unit.max(f64::from(f32::EPSILON) * largest) } else { unit }
        };
        [
            of_part(|state| state.position_km, |digits| digits.position),
            of_part(|state| state.velocity_km_s, |digits| digits.velocity),
        ]
    }
}
