//! What a reader is told: the frame to put the states in, the rows to keep, and what a table does not say.

use super::notation::units::Dimension;
use crate::frame::{Axes, Frame};
use crate::sequence::min_max;
use crate::text::{Error, plain};

/// What a case asks of a file.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The axes and the epoch to put the states in.
    pub frame: &'a Frame,
    /// The preset that the states must be centred on, if the body is one.
    pub body: Option<&'static str>,
    /// The rows to keep.
    pub window: Window,
    /// The times that matter. Outside them, a segment of another object, centre or frame is passed over.
    pub needed: Window,
    pub table: &'a TableKeys,
    /// The cells of a sweep. If there are any, a table's column `cell` shares the rows out among them. Otherwise it is ignored.
    pub cells: Option<SweepCells<'a>>,
}

/// What the user states of a plain table.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TableKeys {
    /// One of [`COLUMN_NAMES`](Self::COLUMN_NAMES) for each field of a row.
    pub columns: Option<Vec<&'static str>>,
    /// The units of time, length and speed: each one's name, and its size in s, km or km/s.
    pub units: [Option<(String, f64)>; 3],
    /// The table's time at t = 0.
    pub time_offset_s: Option<f64>,
    /// The table's axes, if they are not the case's.
    pub axes: Option<Axes>,
}

impl TableKeys {
    /// What `columns` may call a field: the seven quantities in their documented order, the cell, or one to ignore.
    pub const COLUMN_NAMES: [&'static str; 9] = ["t", "x", "y", "z", "vx", "vy", "vz", "cell", "-"];

    /// The name and the size of the unit that is stated for this `dimension`.
    pub(super) fn unit(&self, dimension: Dimension) -> Option<(&str, f64)> {
        let (name, size) = self.units[dimension as usize].as_ref()?;
        Some((name, *size))
    }
}

/// The times to keep. Either end may be open, and the two may come in either order.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Window {
    pub start_s: Option<f64>,
    pub end_s: Option<f64>,
}

impl Window {
    /// The earlier and the later end.
    pub(super) fn ends(&self) -> (f64, f64) {
        let start = self.start_s.unwrap_or(f64::NEG_INFINITY);
        let end = self.end_s.unwrap_or(f64::INFINITY);
        (start.min(end), start.max(end))
    }

    /// How far from an end a row at `t` may be and still count as at it.
    ///
    /// A row that is 7200 s on in UTC is up to 2.4 µs from that in TDB, and Horizons has its own TDB − TT to 30 µs.
    pub fn slack(t: f64) -> f64 {
        (5e-5 + 4e-10 * t.abs()).min(4e-3)
    }

    /// Whether the stretch from `first` to `last` has more in common with the window than an end.
    pub(super) fn is_entered(&self, (first, last): (f64, f64)) -> bool {
        let (earliest, latest) = self.ends();
        last > earliest + Self::slack(last) && first < latest - Self::slack(first)
    }

    /// Whether `t` is inside the window, or within the slack of an end.
    pub fn contains(&self, t: f64) -> bool {
        let (earliest, latest) = self.ends();
        (earliest - Self::slack(t)..=latest + Self::slack(t)).contains(&t)
    }

    /// Refuses a `file` none of whose `times` is in the window.
    pub(super) fn require_any(
        &self,
        file: &str,
        times: impl Iterator<Item = f64> + Clone,
    ) -> Result<(), Error> {
        if times.clone().any(|t| self.contains(t)) {
            return Ok(());
        }
        let (first, last) = min_max(times);
        Err(Error::in_file(file, "no row lies between the `start_s` and the `end_s` of this [[external]]")
            .hint(format!("its rows are from t = {} s to {} s", plain(first), plain(last))))
    }
}

/// The cells of a sweep, which count from 0.
#[derive(Clone, Copy)]
pub(crate) struct SweepCells<'a> {
    pub count: usize,
    /// The names of the numbers that define a cell, apart from its state.
    pub names: &'a [&'a str],
    /// Gives the numbers at some rising places of `names`, for one cell.
    pub values: &'a dyn Fn(usize, &[usize]) -> Vec<f64>,
}
