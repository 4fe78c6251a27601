//! The state at t = 0 from the `file` of `[orbit]`.

use crate::case::document::TomlEntry;
use crate::case::problem::parameters::{Parameters, Problem};
use crate::ephemeris::{Ephemeris, File, Request, StateVector, TableKeys, Window};
use crate::frame::{Frame, Seconds};
use crate::orbit::State;
use crate::reference::{Method, Trajectory};
use crate::sequence::{argmin, min_max, probes};
use crate::text::{Error, plain, rounded};

/// A row this near to t = 0 is the epoch's own, up to the rounding of a date that was converted by hand.
const SAME_DATE_S: f64 = 1e-3;

/// The trajectory has left a row if it misses it by this fraction of the row's distance from the centre.
/// From six hours out, the Sun and the Moon move a real Earth flyby by a third of that.
const LARGEST_MISS: f64 = 5e-3;

/// With fewer digits than this, a file's numbers are more likely typed than rounded.
const LEAST_ROUNDED_DIGITS: u8 = 7;

/// About how many of the file's rows are compared with the trajectory.
const COMPARED_ROWS: usize = 200;

/// The file of `[orbit]`, with its rows in the case's axes.
pub(super) struct OrbitFile<'a> {
    /// The key `file`, at which errors point.
    entry: &'a TomlEntry<'a>,
    rows: Ephemeris,
    /// The row nearest to t = 0.
    start_row: usize,
}

/// How far each number of a row may be from the one that the file rounded.
#[derive(Default)]
pub(super) struct RowRounding {
    pub position_km: f64,
    pub velocity_km_s: f64,
}

/// How far the trajectory passes from one of the file's rows.
struct Miss {
    t_s: f64,
    distance_km: f64,
    /// The distance as a fraction of the row's from the centre.
    fraction: f64,
}

impl<'a> OrbitFile<'a> {
    /// Reads the rows of `file`, which must be centred on the preset `centre`. The case will integrate this `arc`.
    pub fn read(
        entry: &'a TomlEntry<'a>,
        file: File,
        frame: &Frame,
        centre: Option<&'static str>,
        arc: Window,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let first_date = file.first_epoch_and_axes().map(|(epoch, _)| epoch);
        let table = &TableKeys::default();
        let request =
            Request { frame, body: centre, window: Window::default(), needed: arc, table, cells: None };
        let rows = file.read(&request)?;
        if !rows.has_velocity {
            return Err(entry.error("this file has positions only, but the orbit needs a velocity too"));
        }

        let (earliest, latest) = min_max(&rows.times);
        if earliest > SAME_DATE_S || latest < -SAME_DATE_S {
            let message = format!(
                "this file has no state at the epoch: its rows are from t = {} s to {} s",
                rounded(earliest, 9),
                rounded(latest, 9)
            );
            let cure = first_date.map(|date| {
                format!("it starts at \"{date}\": set `epoch` to a date in it, or leave `epoch` out")
            });
            return Err(entry.error(message).hints(cure));
        }

        let mut warn = |warning: &str| warnings.push(format!("the file of [orbit]: {warning}"));
        for warning in &rows.warnings {
            warn(warning);
        }
        let start_row = argmin(rows.times.len(), |row| rows.times[row].abs());
        let start_s = rows.times[start_row];
        if start_s.abs() > SAME_DATE_S {
            warn(&format!(
                "it has no row at the epoch, so its row at t = {} s is carried there through the case’s own field",
                rounded(start_s, 9)
            ));
        }
        Ok(Self { entry, rows, start_row })
    }

    /// Gives the `parameters` the state of the row nearest to t = 0.
    pub fn set_state(&self, parameters: &mut Parameters) {
        let row = self.start_row;
        let state = &self.rows.states[row];
        parameters.numbers.set_cartesian(state);
        parameters.is_converted =
            self.rows.times[row] != 0.0 || self.rows.states_in_file_axes()[row] != *state;
    }

    /// Replaces the state that [`set_state`](Self::set_state) gave by the one at t = 0, which the reference integrates to.
    pub fn carry_to_epoch(&self, frame: &Frame, parameters: &mut Parameters) -> Result<(), Error> {
        let to_epoch_s = -self.rows.times[self.start_row];
        if to_epoch_s == 0.0 {
            return Ok(());
        }
        // Any fault of the parameters is reported when the case resolves them.
        let Ok(Problem { body, state, .. }) = parameters.clone().resolve() else { return Ok(()) };

        let state = Trajectory::zonal_problem(&body, &state, &[to_epoch_s], Method::Taylor)
            .and_then(|trajectory| trajectory.state_at(to_epoch_s))
            .map_err(|error| {
                self.entry.error(format!("this file’s nearest row cannot be carried to the epoch: {error}"))
            })?;
        parameters.numbers.set_cartesian(&frame.to_case_axes(&state));
        Ok(())
    }

    /// Half a unit of the file's last digit, or 0 if its numbers look typed.
    pub fn rounding(&self) -> RowRounding {
        let most_digits = self.rows.digits.iter().map(|digits| digits.position.min(digits.velocity)).max();
        if most_digits < Some(LEAST_ROUNDED_DIGITS) {
            return RowRounding::default();
        }
        let position_km = 0.5 * self.rows.rounding_of(StateVector::Position);
        let velocity_km_s = 0.5 * self.rows.rounding_of(StateVector::Velocity);
        RowRounding { position_km, velocity_km_s }
    }

    /// The distance of this `row` from the centre.
    fn radius_km(&self, row: usize) -> f64 {
        self.rows.states[row].position_km.norm()
    }

    /// The rows to compare with the trajectory: a sample of those on the `arc` or on the way to `nearest_row`, and that row.
    fn rows_to_compare(&self, arc: Window, nearest_row: usize) -> Vec<usize> {
        let times = &self.rows.times;
        let is_on_the_way = |row: usize| (0.0..=1.0).contains(&(times[row] / times[nearest_row]));
        let rows: Vec<_> =
            (0..times.len()).filter(|&row| arc.contains(times[row]) || is_on_the_way(row)).collect();
        probes(rows.len(), COMPARED_ROWS).map(|place| rows[place]).chain([nearest_row]).collect()
    }

    /// The worst miss of these `rows` by the `integrated` states at their times, which are in the body's axes.
    fn worst_miss(&self, rows: &[usize], integrated: &[State], frame: &Frame) -> Option<Miss> {
        let misses = rows.iter().zip(integrated).map(|(&row, state)| {
            let distance_km =
                (frame.to_case_axes(state).position_km - self.rows.states[row].position_km).norm();
            Miss { t_s: self.rows.times[row], distance_km, fraction: distance_km / self.radius_km(row) }
        });
        misses.max_by(|a, b| a.fraction.total_cmp(&b.fraction))
    }

    /// A warning, if the trajectory from the state at t = 0 leaves the file's own rows.
    ///
    /// The rows of the `arc` count. On a flyby, so do those on the way to the encounter, on which the asymptotes depend.
    pub fn departure_warning(&self, nominal: &Problem, frame: &Frame, arc: Window) -> Option<String> {
        let Problem { body, state, kind, .. } = nominal;
        // A bound orbit has no encounter to be far from. It can be long, and Dop853 is accurate enough here.
        let is_bound = nominal.period_s().is_some();
        let nearest_row =
            if is_bound { self.start_row } else { argmin(self.rows.times.len(), |row| self.radius_km(row)) };
        let method = if is_bound { Method::Dop853 { tolerance: 1e-14 } } else { Method::Taylor };

        let rows = self.rows_to_compare(arc, nearest_row);
        let times: Vec<_> = rows.iter().map(|&row| self.rows.times[row]).collect();
        let integrated = Trajectory::zonal_problem(body, state, &times, method)
            .and_then(|trajectory| trajectory.states_at(&times));

        let starts_far_out = self.radius_km(self.start_row) > 2.0 * self.radius_km(nearest_row);
        let departure = match integrated {
            Ok(integrated) => {
                let miss =
                    self.worst_miss(&rows, &integrated, frame).filter(|miss| miss.fraction > LARGEST_MISS)?;
                format!(
                    "misses its row at t = {} s by {} km",
                    rounded(miss.t_s, 7),
                    rounded(miss.distance_km, 3)
                )
            }
            Err(error) if starts_far_out => format!("does not reach its other rows, since {error}"),
            Err(_) => return None,
        };
        let cure = if starts_far_out {
            self.how_to_start_from(nearest_row, frame)
        } else {
            "Keep [span], and `epoch` under [frame], to the part of the file that this field explains".into()
        };
        Some(format!(
            "the file of [orbit]: the flight from t = 0, {} km from the centre, {departure}. So it is not the file’s {}: the case has only the zonals of one body, and no manoeuvres. {cure}",
            rounded(state.position_km.norm(), 3),
            kind.noun()
        ))
    }

    /// The advice to start from this `row`, which is the nearest to the body.
    fn how_to_start_from(&self, row: usize, frame: &Frame) -> String {
        let t_s = self.rows.times[row];
        let offset = Seconds::milli((1e3 * t_s).round() as i64);
        let date = match frame.epoch {
            Some(epoch) if self.rows.is_dated => epoch.after(offset).ok(),
            _ => None,
        };
        match date {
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
