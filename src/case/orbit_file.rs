//! The state at t = 0 from the `file` of `[orbit]`.

use super::document::Entry;
use super::parameters::Parameters;
use crate::ephemeris::{File, Request, TableKeys, Window};
use crate::frame::Frame;
use crate::orbit::State;
use crate::reference::{Method, Trajectory};
use crate::sequence::{argsort, min_max};
use crate::text::{Error, plain, to_digits};

/// A row this near to t = 0 is the epoch's own, up to the rounding of a date that was converted by hand.
const SAME_DATE_S: f64 = 1e-3;

/// The file's row nearest to t = 0.
pub(super) struct NearestRow {
    t_s: f64,
    /// In the case's axes.
    pub state: State,
}

impl NearestRow {
    pub fn read(
        entry: &Entry,
        file: File,
        frame: &Frame,
        body: Option<&'static str>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let first = file.first();
        let request =
            Request { frame, body, window: Window::default(), table: &TableKeys::default(), cells: None };
        let ephemeris = file.read(&request)?;
        if !ephemeris.has_velocity {
            return Err(entry.error("this file has positions only, but the orbit needs a velocity too"));
        }
        let (earliest, latest) = min_max(&ephemeris.times);
        if earliest > SAME_DATE_S || latest < -SAME_DATE_S {
            let [earliest, latest] = [earliest, latest].map(|t| plain(to_digits(t, 9)));
            let cure = first.map(|(epoch, _)| {
                format!("it starts at \"{epoch}\": set `epoch` to a date in it, or leave `epoch` out")
            });
            return Err(entry
                .error(format!(
                    "this file has no state at the epoch: its rows are from t = {earliest} s to {latest} s"
                ))
                .hints(cure));
        }
        let row = argsort(ephemeris.times.len(), |row| ephemeris.times[row].abs())[0];
        let t_s = ephemeris.times[row];
        let carried = (t_s.abs() > SAME_DATE_S).then(|| {
            format!(
                "it has no row at the epoch, so its row at t = {} s is carried there through the case’s own field",
                plain(to_digits(t_s, 9))
            )
        });
        warnings.extend(
            ephemeris
                .warnings
                .iter()
                .chain(&carried)
                .map(|warning| format!("the file of [orbit]: {warning}")),
        );
        Ok(Self { t_s, state: ephemeris.states[row] })
    }

    /// Replaces this row's state in the `parameters` by the one at t = 0, which the reference integrates to.
    pub fn carry(&self, entry: &Entry, frame: &Frame, parameters: &mut Parameters) -> Result<(), Error> {
        // Any fault of the parameters is reported when the case resolves them.
        let Some((body, state)) = parameters.resolve().ok().filter(|_| self.t_s != 0.0) else {
            return Ok(());
        };
        let state = Trajectory::zonal_problem(&body, &state, &[-self.t_s], Method::Taylor)
            .and_then(|trajectory| trajectory.state_at(-self.t_s))
            .map_err(|error| {
                entry.error(format!("this file’s nearest row cannot be carried to the epoch: {error}"))
            })?;
        parameters.set_state(&frame.to_case_axes(&state));
        Ok(())
    }
}
