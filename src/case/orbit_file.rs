//! The state at t = 0 from the `file` of `[orbit]`.

use super::document::Entry;
use super::parameters::{Parameters, Problem};
use crate::ephemeris::{Ephemeris, File, Request, TableKeys, Window};
use crate::frame::{Frame, Seconds};
use crate::orbit::State;
use crate::reference::{Method, Trajectory};
use crate::sequence::{argmin, min_max, probes};
use crate::text::{Error, plain, rounded};

/// A row this near to t = 0 is the epoch's own, up to the rounding of a date that was converted by hand.
const SAME_DATE_S: f64 = 1e-3;

/// The flight has left a row if it misses it by this fraction of the row's distance from the centre.
/// From six hours out, the Sun and the Moon move a real Earth flyby by a third of that.
const LARGEST_MISS: f64 = 5e-3;

/// With fewer digits than this, a file's numbers are more likely typed than rounded.
const LEAST_ROUNDED_DIGITS: u8 = 7;

/// The file's rows in the case's axes.
pub(super) struct OrbitFile<'a> {
    entry: &'a Entry<'a>,
    rows: Ephemeris,
    /// The one nearest to t = 0.
    start: usize,
}

impl<'a> OrbitFile<'a> {
    pub fn read(
        entry: &'a Entry<'a>,
        file: File,
        frame: &Frame,
        body: Option<&'static str>,
        arc: Window,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let (first, table) = (file.first(), &TableKeys::default());
        let rows =
            file.read(&Request { frame, body, window: Window::default(), needed: arc, table, cells: None })?;
        if !rows.has_velocity {
            return Err(entry.error("this file has positions only, but the orbit needs a velocity too"));
        }
        let (earliest, latest) = min_max(&rows.times);
        if earliest > SAME_DATE_S || latest < -SAME_DATE_S {
            let [earliest, latest] = [earliest, latest].map(|t| rounded(t, 9));
            let cure = first.map(|(epoch, _)| {
                format!("it starts at \"{epoch}\": set `epoch` to a date in it, or leave `epoch` out")
            });
            let rows = format!("its rows are from t = {earliest} s to {latest} s");
            return Err(entry.error(format!("this file has no state at the epoch: {rows}")).hints(cure));
        }
        let start = argmin(rows.times.len(), |row| rows.times[row].abs());
        let carried = (rows.times[start].abs() > SAME_DATE_S).then(|| {
            format!(
                "it has no row at the epoch, so its row at t = {} s is carried there through the case’s own field",
                rounded(rows.times[start], 9)
            )
        });
        warnings.extend(
            rows.warnings.iter().chain(&carried).map(|warning| format!("the file of [orbit]: {warning}")),
        );
        Ok(Self { entry, rows, start })
    }

    /// Gives the `parameters` the state of the row nearest to t = 0.
    pub fn set_state(&self, parameters: &mut Parameters) {
        let Self { rows, start, .. } = self;
        parameters.numbers.set_cartesian(&rows.states[*start]);
        parameters.is_converted =
            rows.times[*start] != 0.0 || rows.as_written()[*start] != rows.states[*start];
    }

    /// Replaces that state by the one at t = 0, which the reference integrates to.
    pub fn carry(&self, frame: &Frame, parameters: &mut Parameters) -> Result<(), Error> {
        let flight_s = -self.rows.times[self.start];
        // Any fault of the parameters is reported when the case resolves them.
        let Some(Problem { body, state, .. }) = parameters.clone().resolve().ok().filter(|_| flight_s != 0.0)
        else {
            return Ok(());
        };
        let state = Trajectory::zonal_problem(&body, &state, &[flight_s], Method::Taylor)
            .and_then(|trajectory| trajectory.state_at(flight_s))
            .map_err(|error| {
                self.entry.error(format!("this file’s nearest row cannot be carried to the epoch: {error}"))
            })?;
        parameters.numbers.set_cartesian(&frame.to_case_axes(&state));
        Ok(())
    }

    /// How far a coordinate (km) and a component of the velocity (km/s) may be from those that the file rounded.
    pub fn rounding(&self) -> [f64; 2] {
        let most = self.rows.digits.iter().map(|digits| digits.position.min(digits.velocity)).max();
        let is_rounded = most >= Some(LEAST_ROUNDED_DIGITS);
        self.rows.written_rounding().map(|unit| if is_rounded { 0.5 * unit } else { 0.0 })
    }

    /// A warning, if the flight from the state at t = 0 leaves the file's own rows.
    ///
    /// The rows of the `arc` count. On a flyby, so do those on the way to the encounter, on which the asymptotes depend.
    pub fn departure(
        &self,
        own @ Problem { body, state, kind, .. }: &Problem,
        frame: &Frame,
        arc: Window,
    ) -> Option<String> {
        let Ephemeris { times, states, .. } = &self.rows;
        let radius = |row: usize| states[row].position_km.norm();
        // A bound orbit has no encounter to be far from. It can be long, and Dop853 is accurate enough here.
        let (nearest, method) = match own.period_s() {
            Some(_) => (self.start, Method::Dop853 { tolerance: 1e-14 }),
            None => (argmin(times.len(), radius), Method::Taylor),
        };
        let is_on_the_way = |row: usize| (0.0..=1.0).contains(&(times[row] / times[nearest]));
        let rows: Vec<_> =
            (0..times.len()).filter(|&row| arc.contains(times[row]) || is_on_the_way(row)).collect();
        let rows: Vec<_> = probes(rows.len(), 200).map(|place| rows[place]).chain([nearest]).collect();
        let probed: Vec<_> = rows.iter().map(|&row| times[row]).collect();
        let flight = Trajectory::zonal_problem(body, state, &probed, method)
            .and_then(|flight| flight.states_at(&probed));

        let is_far_out = radius(self.start) > 2.0 * radius(nearest);
        let finding = match flight {
            Ok(flight) => {
                let miss = |(&row, state): (&usize, &State)| {
                    let miss_km = (frame.to_case_axes(state).position_km - states[row].position_km).norm();
                    (miss_km / radius(row), miss_km, times[row])
                };
                let worst = rows.iter().zip(&flight).map(miss).max_by(|a, b| a.0.total_cmp(&b.0));
                let (_, miss_km, t_s) = worst.filter(|(fraction, ..)| *fraction > LARGEST_MISS)?;
                let (t_s, miss_km) = (rounded(t_s, 7), rounded(miss_km, 3));
                format!("misses its row at t = {t_s} s by {miss_km} km")
            }
            Err(error) => is_far_out.then(|| format!("does not reach its other rows, since {error}"))?,
        };
        let cure = match is_far_out {
            true => self.nearer_start(nearest, frame),
            false => {
                "Keep [span], and `epoch` under [frame], to the part of the file that this field explains"
                    .into()
            }
        };
        Some(format!(
            "the file of [orbit]: the flight from t = 0, {} km from the centre, {finding}. So it is not the file’s {}: the case has only the zonals of one body, and no manoeuvres. {cure}",
            rounded(state.position_km.norm(), 3),
            kind.noun()
        ))
    }

    /// How to start from this `row`.
    fn nearer_start(&self, row: usize, frame: &Frame) -> String {
        let t_s = self.rows.times[row];
        let date = frame.epoch.filter(|_| self.rows.is_dated);
        match date.and_then(|epoch| epoch.after(Seconds::milli((1e3 * t_s).round() as i64)).ok()) {
            Some(date) => format!(
                "To start from the row nearest to the body, set `epoch = \"{date}\"` and `axes = \"{}\"` under [frame], and count [span] from there",
                frame.axes.key()
            ),
            None => format!(
                "The row nearest to the body is at t = {} s: count the file’s times from there, or give it dates and set `epoch` under [frame]",
                plain(t_s)
            ),
        }
    }
}
