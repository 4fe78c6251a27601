//! Other programs' files of states, in and out. Each format has its own module, and none knows what a case is.

mod ccsds;
mod centre;
mod dated;
mod digits;
mod horizons;
mod identity;
mod memory;
mod number;
mod request;
mod rows;
mod segments;
mod stk;
mod table;
pub(crate) mod units;
mod unread;

use std::path::Path;

pub(crate) use ccsds::write_oem;
pub(crate) use digits::{Digits, fits_f32, single_precision};
pub(crate) use request::{Cells, Request, TableKeys, Window};
pub use table::{Column, state_columns, time_unit_s};

use crate::frame::{Axes, Epoch, Rotation};
use crate::orbit::State;
use crate::sequence::min_max;
use crate::text::{Error, Source, plain};
use dated::Dated;

const MAX_MB: u64 = 256;

/// A trajectory in s from t = 0, km and km/s, or one for each cell of a sweep.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ephemeris {
    /// Never empty. Those of one trajectory are all different, and in the file's order.
    pub times: Vec<f64>,
    /// Their velocities are zero if the file has none.
    pub states: Vec<State>,
    /// The states in the file's own axes, if they have been turned since.
    unturned: Option<Vec<State>>,
    pub has_velocity: bool,
    /// Whether it is a plain table, whose units and axes may be other than we take them to be.
    pub is_table: bool,
    /// Whether it holds the states that a user's theory gave, from the models' start.
    pub is_of_function: bool,
    /// Whether its times come from dates, and so depend on the second that t counts.
    pub is_dated: bool,
    /// Whether it is a table in other units than s, km and km/s.
    is_scaled: bool,
    pub digits: Vec<Digits>,
    /// Each row's cell, in rising order. It is empty if the file is one trajectory.
    pub cells: Vec<u32>,
    /// What is odd about the file, though it can be read.
    pub warnings: Vec<String>,
}

/// A state as the file gives it, at its time from t = 0.
#[derive(Clone, Copy)]
struct Row {
    cell: Option<u32>,
    t_s: f64,
    state: State,
    digits: Digits,
}

impl Ephemeris {
    fn new(rows: &[Row], has_velocity: bool, warnings: Vec<String>) -> Self {
        Self {
            times: rows.iter().map(|row| row.t_s).collect(),
            states: rows.iter().map(|row| row.state).collect(),
            has_velocity,
            digits: rows.iter().map(|row| row.digits).collect(),
            cells: rows.iter().filter_map(|row| row.cell).collect(),
            warnings,
            ..Self::default()
        }
    }

    /// The same trajectory in other axes.
    pub fn turned(self, rotation: &Rotation) -> Self {
        if rotation.is_identity() {
            return self;
        }
        let states = self.states.iter().map(|state| rotation.state(state)).collect();
        Self { unturned: self.unturned.or(Some(self.states)), states, ..self }
    }

    /// The states whose components have the file's rounding.
    pub fn as_written(&self) -> &[State] {
        self.unturned.as_ref().unwrap_or(&self.states)
    }

    /// Whether its numbers have been rounded again, on their way from other axes, other units or dates.
    pub fn is_converted(&self) -> bool {
        self.unturned.is_some() || self.is_scaled || self.is_dated
    }

    pub fn has_cells(&self) -> bool {
        !self.cells.is_empty()
    }

    /// The trajectory of one cell, if that has any row.
    pub fn of_cell(&self, cell: usize) -> Option<Self> {
        let start = |cell: usize| self.cells.partition_point(|&own| (own as usize) < cell);
        let rows = start(cell)..start(cell + 1);
        (!rows.is_empty()).then(|| Self {
            times: self.times[rows.clone()].into(),
            states: self.states[rows.clone()].into(),
            unturned: self.unturned.as_ref().map(|states| states[rows.clone()].into()),
            digits: self.digits[rows].into(),
            cells: Vec::new(),
            warnings: Vec::new(),
            ..*self
        })
    }
}

/// The error for a file none of whose `times` is in the window.
fn outside_window(file: &str, times: impl Iterator<Item = f64>) -> Error {
    let (first, last) = min_max(times);
    Error::in_file(file, "no row lies between the `start_s` and the `end_s` of this [[external]]")
        .hint(format!("its rows are from t = {} s to {} s", plain(first), plain(last)))
}

/// A decoded file whose format is known.
pub(crate) struct File {
    source: Source,
    /// Its states, unless it is a plain table. A table cannot be read without the case's keys.
    dated: Option<Dated>,
}

impl File {
    /// The format is told by the content. A plain table comes last, since it has no mark of its own.
    pub fn open(path: &Path, content: Option<&[u8]>) -> Result<Self, Error> {
        let source = horizons::unwrapped(Source::read(path, content, MAX_MB)?)?;
        if let Some(refusal) = unread::refusal(&source) {
            return Err(refusal);
        }
        let readers = [ccsds::parse, stk::parse, horizons::parse];
        let dated = readers.iter().find_map(|parse| parse(&source)).transpose()?;
        Ok(Self { source, dated })
    }

    /// The name of the format, unless it is a plain table.
    pub fn dated_format(&self) -> Option<&'static str> {
        self.dated.as_ref().map(|dated| dated.format)
    }

    /// The date and the axes of the first state, unless it is a plain table.
    pub fn first(&self) -> Option<(Epoch, Axes)> {
        let segment = self.dated.as_ref()?.segments.first()?;
        Some((segment.rows.first()?.epoch, segment.axes.clone().unwrap_or_default()))
    }

    /// The states in the axes of the request's frame, at their times from its epoch.
    pub fn read(self, request: &Request) -> Result<Ephemeris, Error> {
        match self.dated {
            Some(dated) => segments::join(&self.source, dated, request),
            None => table::parse(self.source, request),
        }
    }
}
