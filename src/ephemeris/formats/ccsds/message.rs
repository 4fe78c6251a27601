//! What the keys of an OEM or an OPM mean, in either syntax.

use super::block::{KeyBlock, POSITION_KEYS, VELOCITY_KEYS};
use crate::ephemeris::dated::{DatedFile, Segment, UnitSizes, field};
use crate::frame::{Axes, Epoch, Seconds, TimeScale};
use crate::text::{Error, Source, counted, excerpt};

/// The ends of a segment may be written with fewer decimals than its rows.
const SPAN_SLACK: Seconds = Seconds::whole(1);

/// The standard allows only km and km/s.
const UNITS: UnitSizes = UnitSizes { length_km: 1.0, speed_km_s: 1.0 };

/// The two kinds of message that are read.
pub(super) enum MessageKind {
    /// An orbit ephemeris message, with any number of states.
    Oem,
    /// An orbit parameter message, with one state.
    Opm,
}

impl MessageKind {
    /// The kind that has this `name`, unless that or the `version` is one that is not read.
    pub fn new(source: &Source, name: &str, version: &str) -> Result<Self, Error> {
        let kind = match &*name.to_uppercase() {
            "OEM" => Self::Oem,
            "OPM" => Self::Opm,
            other => {
                let message =
                    format!("this is a CCSDS {}, but only an OEM or an OPM is read", excerpt(other, 20));
                return Err(source.error_at(name, message));
            }
        };
        if !version.parse().is_ok_and(|version: f64| [1.0, 2.0, 3.0].contains(&version)) {
            let message = format!("the version is `{}`, but must be 1.0, 2.0 or 3.0", excerpt(version, 20));
            return Err(source.error_at(name, message));
        }
        Ok(kind)
    }
}

/// The dates between which a segment's metadata says that its rows lie. Either may be missing.
#[derive(Clone, Copy, Default)]
struct StatedSpan {
    start: Option<Epoch>,
    stop: Option<Epoch>,
}

impl StatedSpan {
    /// Whether a `time` since J2000 is outside the span by more than the slack.
    fn excludes(&self, time: Seconds) -> bool {
        self.start.is_some_and(|start| time + SPAN_SLACK < start.date.since_j2000())
            || self.stop.is_some_and(|stop| stop.date.since_j2000() + SPAN_SLACK < time)
    }
}

/// A message as it is read.
pub(super) struct Message<'a> {
    source: &'a Source,
    dated: DatedFile,
    /// The time scale of the current segment.
    scale: TimeScale,
    /// The current segment's START_TIME and STOP_TIME.
    span: StatedSpan,
    /// The current segment's USEABLE_START_TIME and USEABLE_STOP_TIME.
    useable_span: StatedSpan,
    /// How many rows lie outside their segment's useable span.
    padding_rows: usize,
    /// The warning for the first segment that stops before its metadata says so.
    cut_short: Option<String>,
    pub has_manoeuvre: bool,
}

impl<'a> Message<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            dated: DatedFile::new("a CCSDS message"),
            scale: TimeScale::Tdb,
            span: StatedSpan::default(),
            useable_span: StatedSpan::default(),
            padding_rows: 0,
            cut_short: None,
            has_manoeuvre: false,
        }
    }

    /// Ends the current segment, and starts one with this `metadata`.
    pub fn start_segment(&mut self, metadata: &KeyBlock) -> Result<(), Error> {
        self.check_segment_end();
        let source = self.source;
        let centre = metadata.require(source, "CENTER_NAME")?.value;
        let frame = metadata.require(source, "REF_FRAME")?.value;
        let time_system = metadata.require(source, "TIME_SYSTEM")?.value;

        let axes = match &*frame.to_uppercase() {
            "ICRF" | "ICRF2" | "ICRF3" | "GCRF" => Ok(Axes::Icrf),
            "EME2000" | "J2000" => Ok(Axes::Eme2000),
            "ECLIPJ2000" => Ok(Axes::Ecliptic),
            _ => Err(source.range_of(frame)),
        };
        let Some(scale) = TimeScale::named(time_system) else {
            let mut error = field::other_scale(source, time_system);
            // If both are refused, say so at once.
            if axes.is_err() {
                error = error.hint(format!("its frame, {}, is not read either", excerpt(frame, 60)));
            }
            return Err(error);
        };

        let date = |key: &str| match metadata.get(key) {
            Some(entry) => field::parse_epoch(source, entry.value, scale).map(Some),
            None => Ok(None),
        };
        self.scale = scale;
        self.span = StatedSpan { start: date("START_TIME")?, stop: date("STOP_TIME")? };
        self.useable_span =
            StatedSpan { start: date("USEABLE_START_TIME")?, stop: date("USEABLE_STOP_TIME")? };
        self.dated.segments.push(Segment {
            object: metadata.get("OBJECT_NAME").map(|entry| source.range_of(entry.value)),
            centre: source.range_of(centre),
            axes,
            has_velocity: true,
            rows: Vec::new(),
        });
        Ok(())
    }

    /// Adds a state from its `date` and its six `components`.
    pub fn add_row(&mut self, date: &str, components: &[&str]) -> Result<(), Error> {
        let source = self.source;
        if self.dated.segments.is_empty() {
            return Err(source.error_at(date, "this state has no metadata before it"));
        }
        let epoch = field::parse_epoch(source, date, self.scale)?;
        let time = epoch.date.since_j2000();
        if self.span.excludes(time) {
            return Err(
                source.error_at(date, "this date is not between its segment’s START_TIME and STOP_TIME")
            );
        }
        if self.useable_span.excludes(time) {
            self.padding_rows += 1;
        }
        self.dated.check_date(&epoch);
        self.dated.push(source, epoch, components, UNITS)
    }

    /// Adds a `state` that is given key by key.
    pub fn add_state(&mut self, state: &KeyBlock) -> Result<(), Error> {
        let source = self.source;
        let mut components = Vec::new();
        for (keys, allowed) in [(POSITION_KEYS, "km"), (VELOCITY_KEYS, "km/s")] {
            for key in keys {
                let entry = state.require(source, key)?;
                if let Some(unit) = entry.unit
                    && !unit.eq_ignore_ascii_case(allowed)
                {
                    let unit = excerpt(unit, 20);
                    let message =
                        format!("the unit of {key} is `{unit}`, but the standard allows only {allowed}");
                    return Err(source.error_at(entry.value, message));
                }
                components.push(entry.value);
            }
        }
        self.add_row(state.require(source, "EPOCH")?.value, &components)
    }

    /// Notes if the current segment stops early. An OEM has no mark at its end, so only its STOP_TIME can show that.
    fn check_segment_end(&mut self) {
        let Some(segment) = self.dated.segments.last() else { return };
        let last = segment.rows.iter().map(|row| row.epoch).max_by_key(|epoch| epoch.date.since_j2000());
        if self.cut_short.is_none()
            && let Some(last) = last
            && let Some(stop) = self.useable_span.stop.or(self.span.stop)
            && last.date.since_j2000() + SPAN_SLACK < stop.date.since_j2000()
        {
            let number = self.dated.segments.len();
            self.cut_short = Some(format!(
                "its file may be cut short: the rows of segment {number} end at {last}, but should reach {stop}"
            ));
        }
    }

    /// The states that have been read, with the warnings about the whole message.
    pub fn finished(mut self) -> Result<DatedFile, Error> {
        self.check_segment_end();
        let warnings = &mut self.dated.warnings;
        warnings.extend(self.cut_short);
        if self.padding_rows > 0 {
            warnings.push(format!(
                "its file has {} outside USEABLE_START_TIME to USEABLE_STOP_TIME: such rows are read like the others, but may only serve interpolation",
                counted(self.padding_rows, "row")
            ));
        }
        if self.has_manoeuvre {
            warnings.push("its file lists a manoeuvre, which is not flown".into());
        }
        self.dated.finished(self.source)
    }
}
