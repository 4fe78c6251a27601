//! Notices an ephemeris that is right by another convention than the case's: in other seconds, or about another pole.

use crate::case::Case;
use crate::comparison::scoring::ReferenceArc;
use crate::ephemeris::Ephemeris;
use crate::frame::{Axes, Calendar};
use crate::orbit::{State, Vector3};
use crate::reference::{IntegrationJob, Method, Trajectory};
use crate::sequence::{argmin, probes};
use crate::text::rounded;

/// An error is smooth in time, so this many rows stand for all.
const PROBES: usize = 100;

/// Tries other conventions on an ephemeris whose error is resolved.
pub(super) struct ConventionCheck<'a> {
    case: &'a Case,
    ephemeris: &'a Ephemeris,
    /// The reference at the ephemeris's times.
    arc: &'a ReferenceArc<'a>,
    /// The probes, and the row with the largest error.
    rows: Vec<usize>,
    /// The largest position error by the case's conventions.
    error_m: f64,
}

/// The length of the longest vector, in metres.
fn largest_m(vectors_km: impl Iterator<Item = Vector3<f64>>) -> f64 {
    1e3 * vectors_km.map(|vector| vector.norm()).fold(0.0, f64::max)
}

impl<'a> ConventionCheck<'a> {
    pub fn new(case: &'a Case, ephemeris: &'a Ephemeris, arc: &'a ReferenceArc) -> Self {
        let miss_km = |row: usize| (ephemeris.states[row].position_km - arc.states[row].position_km).norm();
        let worst = argmin(arc.times.len(), |row| -miss_km(row));
        let rows = probes(arc.times.len(), PROBES).chain([worst]).collect();
        Self { case, ephemeris, arc, rows, error_m: 1e3 * miss_km(worst) }
    }

    /// A warning, if the other `seconds` move the rows by a tenth of their error, unless they would clearly be worse.
    ///
    /// They need not be better: a theory's own error can partly cancel that of the wrong seconds.
    pub fn other_seconds(&self) -> Option<String> {
        let Self { case, ephemeris, arc, rows, error_m } = self;
        if !ephemeris.is_dated {
            return None;
        }
        let calendar = case.frame().calendar()?;
        let other_calendar = Calendar::new(&case.frame().epoch?, calendar.second.other());

        // In the other seconds a row is δ later, and the reference has moved on by v δ.
        let shift_km = |&row: &usize| {
            let t_s = ephemeris.times[row];
            let date = calendar.date_at(t_s).ok()?;
            let delay_s = other_calendar.time_of(&date) - t_s;
            Some(delay_s * arc.states[row].velocity_km_s)
        };
        let shifts: Vec<_> = rows.iter().map(shift_km).collect::<Option<_>>()?;
        let misses = rows.iter().map(|&row| ephemeris.states[row].position_km - arc.states[row].position_km);
        let other_error_m = largest_m(misses.zip(&shifts).map(|(miss, shift)| miss - shift));
        let shift_m = largest_m(shifts.into_iter());

        let seconds_matter = shift_m >= 0.1 * error_m && other_error_m < 2.0 * error_m;
        if !seconds_matter {
            return None;
        }
        Some(format!(
            "its error of {} m depends on the seconds that its program counted: t is in {} seconds, and in {} seconds the error is {} m. If it counted those, set `seconds = \"{}\"` under [frame]. TT’s are the atomic seconds of UTC, TAI and GPS",
            rounded(*error_m, 3),
            calendar.second.scale().name(),
            other_calendar.second.scale().name(),
            rounded(other_error_m, 3),
            other_calendar.second.key()
        ))
    }

    /// A warning, if the rows are ten times nearer to the motion from the `initial` state in a field about the z axis
    /// of the case's axes. A dated file is never in the body's axes, so for such a case ICRF is tried.
    pub fn other_pole(&self, initial: &State) -> Option<String> {
        let Self { case, ephemeris, arc, rows, error_m } = self;
        let frame = case.frame();
        let axes = if frame.axes == Axes::Body { Axes::Icrf } else { frame.axes };
        let rotation = frame.rotation(Axes::Body, axes)?;

        let times: Vec<_> = rows.iter().map(|&row| ephemeris.times[row]).collect();
        let job = IntegrationJob { start: rotation.rotate_state(initial), ..arc.job(&times) };
        let (about_z, _) = Trajectory::with_nearest(job, Method::Dop853 { tolerance: 1e-13 }).ok()?;
        let states_about_z = about_z.states_at(&times).ok()?;

        let positions = rows.iter().map(|&row| rotation.rotate_vector(ephemeris.states[row].position_km));
        let misses = positions.zip(states_about_z).map(|(position, state)| position - state.position_km);
        let error_about_z_m = largest_m(misses);

        let z_fits_better = error_about_z_m < 0.1 * error_m;
        if !z_fits_better {
            return None;
        }
        let pole = rotation.rotate_vector(Vector3::z());
        Some(format!(
            "its error of {} m falls to {} m in a field about z of the {}, so its program seems to take z for the pole. In those axes the body’s pole is ({:.9}, {:.9}, {:.9})",
            rounded(*error_m, 3),
            rounded(error_about_z_m, 3),
            axes.in_words(),
            pole.x,
            pole.y,
            pole.z
        ))
    }
}
