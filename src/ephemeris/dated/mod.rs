//! What the readers of dated formats produce: segments of states, each with its centre and its axes.
//!
//! [`join()`] makes one trajectory of them.

mod breaks;
pub(super) mod field;
mod identity;
mod join;

use std::ops::Range;

pub(super) use join::join;

use super::trajectory::{Digits, StateVector};
use crate::frame::{Axes, Epoch};
use crate::orbit::State;
use crate::orbit::limits::{COORDINATE, MAX_SAMPLES};
use crate::text::{Error, Source, plain};

/// The states of a dated file, as the file gives them.
pub(super) struct DatedFile {
    /// The format in words, such as "a CCSDS OEM".
    pub format: &'static str,
    /// Once the file is finished, there is at least one segment, and each has a row.
    pub segments: Vec<Segment>,
    pub warnings: Vec<String>,
    /// The number of rows in all segments.
    row_count: usize,
}

/// A stretch of states with no manoeuvre inside it.
#[derive(Clone)]
pub(super) struct Segment {
    /// Where the file names the spacecraft, if it does.
    pub object: Option<Range<usize>>,
    /// Where the file names the centre.
    pub centre: Range<usize>,
    /// The axes, or else where an OEM names a frame that is not read. That matters only if the segment is needed.
    pub axes: Result<Axes, Range<usize>>,
    pub has_velocity: bool,
    pub rows: Vec<DatedRow>,
}

/// A state in km and km/s, in its segment's axes.
#[derive(Clone)]
pub(super) struct DatedRow {
    pub epoch: Epoch,
    pub state: State,
    pub digits: Digits,
    /// Where the row's first coordinate stands in the file.
    pub offset: usize,
}

/// The sizes of a file's units.
#[derive(Clone, Copy)]
pub(super) struct UnitSizes {
    pub length_km: f64,
    pub speed_km_s: f64,
}

impl DatedFile {
    pub fn new(format: &'static str) -> Self {
        Self { format, segments: Vec::new(), warnings: Vec::new(), row_count: 0 }
    }

    /// Adds a row to the last segment. `fields` are its three or six components.
    pub fn push(
        &mut self,
        source: &Source,
        epoch: Epoch,
        fields: &[&str],
        units: UnitSizes,
    ) -> Result<(), Error> {
        let mut values = [0.0; 6];
        let mut digits = Digits::default();
        for (component, (value, text)) in values.iter_mut().zip(fields).enumerate() {
            let vector = if component < 3 { StateVector::Position } else { StateVector::Velocity };
            let unit = match vector {
                StateVector::Position => units.length_km,
                StateVector::Velocity => units.speed_km_s,
            };
            *value = unit * field::parse_number(source, text)?;
            if !COORDINATE.contains(value) {
                let limit = plain(*COORDINATE.end());
                return Err(source.error_at(text, format!("this value is beyond the limit of ±{limit}")));
            }
            digits.include(vector, text);
        }

        self.row_count += 1;
        if self.row_count > MAX_SAMPLES {
            let message = format!("the ephemeris has more rows than the limit of {MAX_SAMPLES} samples");
            return Err(source.error_at(fields[0], message));
        }

        let offset = source.range_of(fields[0]).start;
        let row = DatedRow { epoch, state: State::from_array(values), digits, offset };
        if let Some(segment) = self.segments.last_mut() {
            segment.rows.push(row);
        }
        Ok(())
    }

    /// Adds a `warning`, unless the file has that one already.
    pub fn warn_once(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Adds a warning about a date, unless there is one already.
    pub fn check_date(&mut self, epoch: &Epoch) {
        let has_warned = self.warnings.iter().any(|warning| warning.starts_with("its date "));
        if !has_warned && let Some(warning) = epoch.warning() {
            self.warnings.push(format!("its date {warning}"));
        }
    }

    /// Refuses a file without a state, or with a segment that has none.
    pub fn finished(self, source: &Source) -> Result<Self, Error> {
        if self.segments.is_empty() {
            return Err(Error::in_file(
                &source.name,
                format!("this is {}, but it has no state", self.format),
            ));
        }
        if let Some(empty) = self.segments.iter().find(|segment| segment.rows.is_empty()) {
            let message = "no state follows this header: the file may be cut short";
            return Err(source.error(empty.centre.clone(), message));
        }
        Ok(self)
    }
}
