//! Notices an ephemeris whose errors are the rounding of its numbers, and not its theory's.

use crate::comparison::common::ReferenceArc;
use crate::ephemeris::{Digits, Ephemeris};
use crate::orbit::{State, Vector3};
use crate::sequence::{argsort, median};
use crate::text::last_digit;

/// With fewer rows, errors can jump by chance.
const LEAST_ROWS: usize = 12;

/// Whether each component, as far as it is written down to this `unit`, is a number in single precision.
fn fits_f32(vector: Vector3<f64>, unit: f64) -> bool {
    vector.iter().all(|&x| (f64::from(x as f32) - x).abs() <= unit)
}

/// How far the file's digits, or single precision, can move a position (km) and a velocity (km/s).
///
/// A row may be short because its numbers happen to be round, so the longest row shows the file's format.
pub(in crate::comparison) fn written_rounding(ephemeris: &Ephemeris) -> [f64; 2] {
    let of_part = |of: fn(&State) -> Vector3<f64>, digits: fn(&Digits) -> u8| {
        let largest = ephemeris.as_written().iter().map(|state| of(state).amax()).fold(0.0, f64::max);
        let unit = last_digit(largest, ephemeris.digits.iter().map(digits).max().unwrap_or(0).into());
        let is_single = ephemeris.as_written().iter().all(|state| fits_f32(of(state), unit));
        if is_single { unit.max(f64::from(f32::EPSILON) * largest) } else { unit }
    };
    [
        of_part(|state| state.position_km, |digits| digits.position),
        of_part(|state| state.velocity_km_s, |digits| digits.velocity),
    ]
}

/// The cause and the cure, if the errors jump from row to row and rounding explains it.
///
/// A theory's error is smooth in time. An integrator's can jump too, at a loose tolerance, so the
/// jumps alone are no evidence.
pub(in crate::comparison) fn finding(ephemeris: &Ephemeris, arc: &ReferenceArc) -> Option<String> {
    let times = &arc.times;
    let rows = argsort(times.len(), |row| times[row]);
    // Whether most rows' errors are more than `size` off the straight line between their neighbours'.
    let jumps = |error: &dyn Fn(usize) -> Vector3<f64>, size: f64| {
        let is_off_the_line = |three: &&[usize]| {
            let share = (times[three[1]] - times[three[0]]) / (times[three[2]] - times[three[0]]);
            (error(three[1]) - error(three[0]).lerp(&error(three[2]), share)).norm() > size
        };
        rows.len() >= LEAST_ROWS && 2 * rows.windows(3).filter(is_off_the_line).count() > rows.len()
    };
    let of_part = |is_position: bool| {
        let of = |state: &State| if is_position { state.position_km } else { state.velocity_km_s };
        let (name, floor_m) = match is_position {
            true => ("position", arc.floor.position_m),
            false => ("velocity", arc.floor.velocity_m_s),
        };
        let digits = |row: usize| {
            let Digits { position, velocity } = ephemeris.digits[row];
            f64::from(if is_position { position } else { velocity })
        };
        let error = |row: usize| of(&ephemeris.states[row]) - of(&arc.states[row]);
        let worst = rows.iter().map(|&row| error(row).norm()).fold(0.0, f64::max);
        let largest = ephemeris.as_written().iter().map(|state| of(state).amax()).fold(0.0, f64::max);
        // More digits would not remove noise at the level of f64 or of the reference's floor.
        if 1e3 * worst <= 10.0 * floor_m || worst <= 1e-13 * largest || !jumps(&error, 0.1 * worst) {
            return None;
        }
        // The unit of the last digit of a row's largest component.
        let unit = |row: usize| last_digit(of(&ephemeris.as_written()[row]).amax(), digits(row));
        // Most rows are over `worst`/10 off their neighbours' line. Rounding to a unit u moves a row less
        // than 2u off it, so it can be the cause only if `worst` is under 20u.
        let explains = |unit: f64| worst < 20.0 * unit;
        let typical = |of: &dyn Fn(usize) -> f64| median(rows.iter().map(|&row| of(row)));
        // A rounded time moves a position along the path only.
        let across = |row: usize| error(row).cross(&arc.states[row].velocity_km_s.normalize());
        let digits = typical(&digits)?.floor();
        // With fewer than nine digits, any number can look like an f32.
        let cause = if digits >= 9.0
            && explains(f64::from(f32::EPSILON) * largest)
            && rows.iter().all(|&row| fits_f32(of(&ephemeris.as_written()[row]), unit(row)))
        {
            "the rounding of its states to single precision: compute them in double precision".into()
        } else if explains(typical(&unit)?) {
            format!("the rounding of its states to {digits} digits: use double precision and write 17 digits")
        } else if is_position && !jumps(&across, 1e-3 * worst) {
            "the rounding of its times, since they lie along the path: give each row its time in full".into()
        } else {
            return None;
        };
        Some(format!("its {name} errors jump from row to row, and seem to be {cause}"))
    };
    of_part(true).or_else(|| ephemeris.has_velocity.then(|| of_part(false))?)
}
