//! What the readers of dated formats produce: segments of states, each with its centre and its axes.

use std::ops::Range;

use super::{Digits, number};
use crate::frame::{Axes, Epoch, TimeScale};
use crate::orbit::State;
use crate::orbit::limits::{COORDINATE, MAX_SAMPLES};
use crate::text::{Error, LONGEST_LINE, Source, excerpt, plain};

pub(super) struct Dated {
    /// As "a CCSDS OEM".
    pub format: &'static str,
    /// Never empty, and none of them is.
    pub segments: Vec<Segment>,
    pub warnings: Vec<String>,
    rows: usize,
}

/// A stretch of states with no manoeuvre inside it.
#[derive(Clone)]
pub(super) struct Segment {
    /// Where the file names the spacecraft, if it does, and the centre.
    pub object: Option<Range<usize>>,
    pub centre: Range<usize>,
    /// Or else where an OEM names a frame that is not read. That matters only if the segment is needed.
    pub axes: Result<Axes, Range<usize>>,
    pub has_velocity: bool,
    pub rows: Vec<DatedRow>,
}

#[derive(Clone)]
pub(super) struct DatedRow {
    pub epoch: Epoch,
    pub state: State,
    pub digits: Digits,
    /// Where its first coordinate stands in the file.
    pub offset: usize,
}

impl Dated {
    pub fn new(format: &'static str) -> Self {
        Self { format, segments: Vec::new(), warnings: Vec::new(), rows: 0 }
    }

    /// Adds a row to the last segment. `fields` are its three or six components, and `units` the sizes of the
    /// file's length and speed in km and km/s.
    pub fn push(
        &mut self,
        source: &Source,
        epoch: Epoch,
        fields: &[&str],
        units: [f64; 2],
    ) -> Result<(), Error> {
        let (mut values, mut digits) = ([0.0; 6], Digits::default());
        for (component, field) in fields.iter().enumerate().take(6) {
            values[component] = units[component / 3] * value(source, field)?;
            if !COORDINATE.contains(&values[component]) {
                let limit = plain(*COORDINATE.end());
                return Err(source.error_at(field, format!("this value is beyond the limit of ±{limit}")));
            }
            digits.include(component, field);
        }
        self.rows += 1;
        if self.rows > MAX_SAMPLES {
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

    pub fn warn_once(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Adds a warning about a date, unless there is one already.
    pub fn check_date(&mut self, epoch: &Epoch) {
        if !self.warnings.iter().any(|warning| warning.starts_with("its date ")) {
            self.warnings.extend(epoch.warning().map(|warning| format!("its date {warning}")));
        }
    }

    /// Refuses a file without a state, or with a segment that has none.
    pub fn finished(self, source: &Source) -> Result<Self, Error> {
        match self.segments.iter().find(|segment| segment.rows.is_empty()) {
            Some(empty) => {
                Err(source
                    .error(empty.centre.clone(), "no state follows this header: the file may be cut short"))
            }
            None if self.segments.is_empty() => {
                Err(Error::in_file(&source.name, format!("this is {}, but it has no state", self.format)))
            }
            None => Ok(self),
        }
    }
}

/// The lines that are not empty, without their outer blanks.
pub(super) fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

pub(super) fn check_line_lengths(source: &Source) -> Result<(), Error> {
    match source.text.lines().find(|line| line.len() > LONGEST_LINE) {
        Some(line) => Err(source.error_at(line, format!("the line is longer than {LONGEST_LINE} bytes"))),
        None => Ok(()),
    }
}

/// A finite number. Fortran's D may stand for E.
pub(super) fn value(source: &Source, field: &str) -> Result<f64, Error> {
    let parsed = field.parse().or_else(|_| field.replace(['D', 'd'], "e").parse());
    parsed.ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        let cause =
            if number::is_numeric(field) { "it is not a plain number" } else { number::fault(field, '.') };
        source.error_at(field, format!("a value is `{}`: {cause}", excerpt(field, 40)))
    })
}

pub(super) fn epoch(source: &Source, field: &str, scale: TimeScale) -> Result<Epoch, Error> {
    Epoch::parse(field, scale).map_err(|cause| bad_date(source, field, cause))
}

pub(super) fn bad_date(source: &Source, field: &str, cause: &str) -> Error {
    source.error_at(field, format!("a date is `{}`: {cause}", excerpt(field, 40)))
}

/// The refusal of the frame that is called `name`. `known` are the format's names for those that are read.
pub(super) fn other_frame(source: &Source, name: &str, known: &str) -> Error {
    let upper = name.to_uppercase();
    let rotating = ["ITR", "FIXED", "IAU_", "ECEF", "EFG", "TDR", "GRC", "ROTATING"];
    let kind = if rotating.iter().any(|mark| upper.contains(mark)) {
        "rotates with the body"
    } else if upper.contains("DATE") || ["TOD", "MOD", "TEME"].contains(&&*upper) {
        "is of date, so its axes turn"
    } else {
        "is not one that is known"
    };
    source
        .error_at(name, format!("the frame {} {kind}", excerpt(name, 60)))
        .hint(format!("write the file again in {known}"))
}

/// The refusal of the time system that is called `name`.
pub(super) fn other_scale(source: &Source, name: &str) -> Error {
    let needs_data = ["UT1", "MET", "MRT", "SCLK", "GMST"].contains(&&*name.to_uppercase());
    let kind =
        if needs_data { "cannot be converted without outside data" } else { "is not one that is known" };
    source
        .error_at(name, format!("the time system {} {kind}", excerpt(name, 60)))
        .hint(format!("write the file again in {}", TimeScale::LIST))
}
