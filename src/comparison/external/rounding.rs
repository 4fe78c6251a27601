//! Notices an ephemeris whose errors are the rounding of its numbers, and not its theory's.

use crate::comparison::scoring::{ReferenceArc, Score};
use crate::ephemeris::{Digits, Ephemeris, fits_f32};
use crate::orbit::{State, Vector3};
use crate::sequence::{argsort, median};
use crate::text::{last_digit, rounded};

/// With fewer rows, errors can jump by chance.
const LEAST_ROWS: usize = 12;

/// A bound orbit's errors swing with each revolution. They are smooth only between rows within this many time scales r/v.
const SMOOTH_STEP: f64 = 0.1;

/// A warning, if rounding explains the `score` of the `ephemeris`.
pub(super) fn warning(ephemeris: &Ephemeris, arc: &ReferenceArc, score: &Score) -> Option<String> {
    finding(ephemeris, arc).or_else(|| within_digits(ephemeris, score))
}

/// The cause and the cure, if the errors jump from row to row and rounding explains it.
///
/// A theory's error is smooth in time. An integrator's can jump too, at a loose tolerance, so the
/// jumps alone are no evidence.
fn finding(ephemeris: &Ephemeris, arc: &ReferenceArc) -> Option<String> {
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
    let steps = || rows.windows(2).map(|pair| arc.time_scales(times[pair[0]], times[pair[1]]));
    let is_smooth = || arc.period_s.is_none() || median(steps()).is_some_and(|step| step < SMOOTH_STEP);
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
        } else if is_position && is_smooth() && !jumps(&across, 1e-3 * worst) {
            "the rounding of its times, since they lie along the path: give each row its time in full".into()
        } else {
            return None;
        };
        Some(format!("its {name} errors jump from row to row, and seem to be {cause}"))
    };
    of_part(true).or_else(|| ephemeris.has_velocity.then(|| of_part(false))?)
}

/// A warning, if the error is resolved but no larger than the file's last digit. That shows in any number of rows.
fn within_digits(ephemeris: &Ephemeris, score: &Score) -> Option<String> {
    let (error_m, unit_m) = (score.max_position_error_m, 1e3 * ephemeris.written_rounding()[0]);
    (score.resolved && error_m <= unit_m + score.error_floor_m).then(|| {
        format!(
            "its error of {} m may be the rounding of its positions, which are written to {} m: use double precision and write 17 digits",
            rounded(error_m, 3),
            rounded(unit_m, 1)
        )
    })
}
