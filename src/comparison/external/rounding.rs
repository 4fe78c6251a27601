//! Notices an ephemeris whose errors are the rounding of its numbers or of its start, and not its theory's.

use crate::comparison::scoring::{OrbitSetup, ReferenceArc, Score};
use crate::ephemeris::{Ephemeris, StateVector, fits_f32};
use crate::orbit::Vector3;
use crate::sequence::{argsort, median};
use crate::text::{last_digit, rounded};

/// With fewer rows, errors can jump by chance.
const LEAST_ROWS: usize = 12;

/// A bound orbit's errors swing with each revolution. They are smooth only between rows within this many time scales r/v.
const SMOOTH_STEP: f64 = 0.1;

/// A warning, if the rounding of the `ephemeris`'s rows explains its `score`.
pub(super) fn within_rows(ephemeris: &Ephemeris, arc: &ReferenceArc, score: &Score) -> Option<String> {
    JumpCheck::new(ephemeris, arc).warning().or_else(|| within_last_digit(ephemeris, score))
}

/// A warning, if a program that started from what the case means, and not from its rounded state, could have this `score`.
pub(in crate::comparison) fn start_rounding_warning(
    setup: &OrbitSetup,
    arc: &ReferenceArc,
    score: &Score,
) -> Option<String> {
    let level_m = setup.effect_of(&setup.case.scenario.start_rounding, arc).position_m;
    let is_explained = score.resolved && score.max_position_error_m <= level_m;
    if !is_explained {
        return None;
    }
    Some(format!(
        "its error of {} m may be the rounding of the start, which can cause {} m, unless its program started from exactly `elements.cartesian` in summary.json",
        rounded(score.max_position_error_m, 3),
        rounded(level_m, 2)
    ))
}

/// A warning, if the error is resolved but no larger than the file's last digit. That shows in any number of rows.
fn within_last_digit(ephemeris: &Ephemeris, score: &Score) -> Option<String> {
    let error_m = score.max_position_error_m;
    let unit_m = 1e3 * ephemeris.rounding_of(StateVector::Position);
    let is_explained = score.resolved && error_m <= unit_m + score.error_floor_m;
    if !is_explained {
        return None;
    }
    Some(format!(
        "its error of {} m may be the rounding of its positions, which are written to {} m: use double precision and write 17 digits",
        rounded(error_m, 3),
        rounded(unit_m, 1)
    ))
}

/// Looks for errors that jump from row to row, and for the rounding that explains them.
///
/// A theory's error is smooth in time. An integrator's can jump too, at a loose tolerance, so the
/// jumps alone are no evidence.
struct JumpCheck<'a> {
    ephemeris: &'a Ephemeris,
    /// The reference at the ephemeris's times.
    arc: &'a ReferenceArc<'a>,
    /// The indices of the rows, in the order of time.
    rows: Vec<usize>,
}

impl<'a> JumpCheck<'a> {
    fn new(ephemeris: &'a Ephemeris, arc: &'a ReferenceArc) -> Self {
        Self { ephemeris, arc, rows: argsort(arc.times.len(), |row| arc.times[row]) }
    }

    /// The warning for the positions, or else for the velocities.
    fn warning(&self) -> Option<String> {
        self.ephemeris.vectors().iter().find_map(|&vector| {
            let cause = self.cause(vector)?;
            Some(format!("its {} errors jump from row to row, and seem to be {cause}", vector.name()))
        })
    }

    /// The cause and the cure, if the errors in this `vector` jump and rounding explains it.
    fn cause(&self, vector: StateVector) -> Option<String> {
        let Self { ephemeris, arc, rows } = self;
        let error = |row: usize| vector.of(&ephemeris.states[row]) - vector.of(&arc.states[row]);
        let in_file = |row: usize| vector.of(&ephemeris.states_in_file_axes()[row]);
        let worst = rows.iter().map(|&row| error(row).norm()).fold(0.0, f64::max);
        let largest = ephemeris.largest_component(vector);

        // More digits would not remove noise at the level of f64 or of the reference's floor.
        let floor_m = match vector {
            StateVector::Position => arc.floor.position_m,
            StateVector::Velocity => arc.floor.velocity_m_s,
        };
        let is_negligible = 1e3 * worst <= 10.0 * floor_m || worst <= 1e-13 * largest;
        if is_negligible || !self.jumps(&error, 0.1 * worst) {
            return None;
        }

        let digits = |row: usize| f64::from(ephemeris.digits[row].of(vector));
        let usual_digits = median(rows.iter().map(|&row| digits(row)))?.floor();
        // The unit of the last digit of a row's largest component.
        let unit = |row: usize| last_digit(in_file(row).amax(), digits(row));
        // Most rows are over `worst`/10 off their neighbours' line. Rounding to a unit u moves a row less
        // than 2u off it, so it can be the cause only if `worst` is under 20u.
        let explains = |unit: f64| worst < 20.0 * unit;

        // With fewer than nine digits, any number can look like an f32.
        let is_single_precision = usual_digits >= 9.0
            && explains(f64::from(f32::EPSILON) * largest)
            && rows.iter().all(|&row| fits_f32(in_file(row), unit(row)));
        if is_single_precision {
            return Some(
                "the rounding of its states to single precision: compute them in double precision".into(),
            );
        }

        let usual_unit = median(rows.iter().map(|&row| unit(row)))?;
        if explains(usual_unit) {
            return Some(format!(
                "the rounding of its states to {usual_digits} digits: use double precision and write 17 digits"
            ));
        }

        // A rounded time moves a position along the path only.
        let across = |row: usize| error(row).cross(&arc.states[row].velocity_km_s.normalize());
        if vector == StateVector::Position && self.has_close_rows() && !self.jumps(&across, 1e-3 * worst) {
            return Some(
                "the rounding of its times, since they lie along the path: give each row its time in full"
                    .into(),
            );
        }
        None
    }

    /// Whether the `error` of most rows is more than `size` off the straight line between their neighbours'.
    fn jumps(&self, error: &dyn Fn(usize) -> Vector3<f64>, size: f64) -> bool {
        if self.rows.len() < LEAST_ROWS {
            return false;
        }
        let times = &self.arc.times;
        let is_off_the_line = |before: usize, row: usize, after: usize| {
            let share = (times[row] - times[before]) / (times[after] - times[before]);
            let on_the_line = error(before).lerp(&error(after), share);
            (error(row) - on_the_line).norm() > size
        };
        let off_the_line =
            self.rows.windows(3).filter(|rows| is_off_the_line(rows[0], rows[1], rows[2])).count();
        2 * off_the_line > self.rows.len()
    }

    /// Whether the rows are close enough for a theory's error to be smooth between them.
    fn has_close_rows(&self) -> bool {
        let Self { arc, rows, .. } = self;
        if arc.period_s.is_none() {
            return true;
        }
        let steps = rows.windows(2).map(|pair| arc.time_scales(arc.times[pair[0]], arc.times[pair[1]]));
        median(steps).is_some_and(|step| step < SMOOTH_STEP)
    }
}
