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

/// An ephemeris whose error is resolved, beside the reference at its times.
pub(super) struct Suspect<'a> {
    case: &'a Case,
    ephemeris: &'a Ephemeris,
    arc: &'a ReferenceArc<'a>,
    /// The probes, and the row with the largest error.
    rows: Vec<usize>,
    error_m: f64,
}

fn largest_m(vectors_km: impl Iterator<Item = Vector3<f64>>) -> f64 {
    1e3 * vectors_km.map(|vector| vector.norm()).fold(0.0, f64::max)
}

impl<'a> Suspect<'a> {
    pub fn new(case: &'a Case, ephemeris: &'a Ephemeris, arc: &'a ReferenceArc) -> Self {
        let miss = |row: usize| (ephemeris.states[row].position_km - arc.states[row].position_km).norm();
        let worst = argmin(arc.times.len(), |row| -miss(row));
        let rows = probes(arc.times.len(), PROBES).chain([worst]).collect();
        Self { case, ephemeris, arc, rows, error_m: 1e3 * miss(worst) }
    }

    /// A warning, if the other `seconds` move the rows by a tenth of their error, unless they would clearly be worse.
    ///
    /// They need not be better: a theory's own error can partly cancel that of the wrong seconds.
    pub fn other_seconds(&self) -> Option<String> {
        let Self { case, ephemeris, arc, rows, error_m } = self;
        let own = case.frame().calendar().filter(|_| ephemeris.is_dated)?;
        let other = Calendar::new(&case.frame().epoch?, own.second.other());
        // In the other seconds a row is δ later, and the reference has moved on by v δ.
        let shift = |&row: &usize| {
            let t_s = ephemeris.times[row];
            Some((other.time_of(&own.date_at(t_s).ok()?) - t_s) * arc.states[row].velocity_km_s)
        };
        let shifts: Vec<_> = rows.iter().map(shift).collect::<Option<_>>()?;
        let misses = rows.iter().map(|&row| ephemeris.states[row].position_km - arc.states[row].position_km);
        let other_m = largest_m(misses.zip(&shifts).map(|(miss, shift)| miss - shift));
        let shift_m = largest_m(shifts.into_iter());
        (shift_m >= 0.1 * error_m && other_m < 2.0 * error_m).then(|| {
            let [error_m, other_m] = [*error_m, other_m].map(|error| rounded(error, 3));
            let [own_name, other_name] = [own, other].map(|calendar| calendar.second.scale().name());
            format!(
                "its error of {error_m} m depends on the seconds that its program counted: t is in {own_name} seconds, and in {other_name} seconds the error is {other_m} m. If it counted those, set `seconds = \"{}\"` under [frame]. TT’s are the atomic seconds of UTC, TAI and GPS",
                other.second.key()
            )
        })
    }

    /// A warning, if the rows are ten times nearer to the flight from the `initial` state in a field about the z axis
    /// of the case's axes. A dated file is never in the body's axes, so for such a case ICRF is tried.
    pub fn other_pole(&self, initial: &State) -> Option<String> {
        let Self { case, ephemeris, arc, rows, error_m } = self;
        let frame = case.frame();
        let axes = if frame.axes == Axes::Body { Axes::Icrf } else { frame.axes };
        let rotation = frame.rotation(Axes::Body, axes)?;
        let times: Vec<_> = rows.iter().map(|&row| ephemeris.times[row]).collect();
        let method = Method::Dop853 { tolerance: 1e-13 };
        let job = IntegrationJob { start: rotation.state(initial), ..arc.job(&times) };
        let (setup, _) = Trajectory::with_nearest(job, method).ok()?;
        let misses = rows.iter().zip(setup.states_at(&times).ok()?);
        let miss = |(&row, state): (&usize, State)| {
            rotation.vector(ephemeris.states[row].position_km) - state.position_km
        };
        let about_z_m = largest_m(misses.map(miss));
        (about_z_m < 0.1 * error_m).then(|| {
            let [error_m, about_z_m] = [*error_m, about_z_m].map(|error| rounded(error, 3));
            let pole = rotation.vector(Vector3::z());
            format!(
                "its error of {error_m} m falls to {about_z_m} m in a field about z of the {}, so its program seems to take z for the pole. In those axes the body’s pole is ({:.9}, {:.9}, {:.9})",
                axes.in_words(),
                pole.x,
                pole.y,
                pole.z
            )
        })
    }
}
