//! What the keys of an OEM or an OPM mean, in either syntax.

use crate::ephemeris::dated::{self, Dated, Segment};
use crate::frame::{Axes, Epoch, Seconds, TimeScale};
use crate::text::{Error, Source, counted, excerpt};

pub(super) const COMPONENTS: [&str; 6] = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

/// A key with its value, and its unit if it has one.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub key: &'a str,
    pub value: &'a str,
    pub unit: Option<&'a str>,
}

/// The entries of a segment's metadata, or of a state.
pub(super) struct Block<'a> {
    /// What starts the block in the file.
    pub start: &'a str,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Block<'a> {
    pub fn new(start: &'a str) -> Self {
        Self { start, entries: Vec::new() }
    }

    /// Keeps the `entry` if it bears on the states.
    pub fn add(&mut self, source: &Source, entry: Entry<'a>) -> Result<(), Error> {
        let others = ["OBJECT_NAME", "CENTER_NAME", "REF_FRAME", "TIME_SYSTEM", "EPOCH"];
        if self.get(entry.key).is_some() {
            return Err(source.error_at(entry.key, format!("{} is given twice", entry.key)));
        }
        if COMPONENTS.iter().chain(&SPAN_KEYS).chain(&others).any(|key| key.eq_ignore_ascii_case(entry.key)) {
            self.entries.push(entry);
        }
        Ok(())
    }

    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().find(|entry| entry.key.eq_ignore_ascii_case(key)).copied()
    }

    fn require(&self, source: &Source, key: &str) -> Result<Entry<'a>, Error> {
        let entry = self.get(key).filter(|entry| !entry.value.is_empty());
        entry.ok_or_else(|| source.error_at(self.start, format!("the block that starts here has no {key}")))
    }
}

const SPAN_KEYS: [&str; 4] = ["START_TIME", "STOP_TIME", "USEABLE_START_TIME", "USEABLE_STOP_TIME"];

/// The ends of a segment may be written with fewer decimals than its rows.
const SPAN_SLACK: Seconds = Seconds::whole(1);

/// A message as it is read.
pub(super) struct Message<'a> {
    source: &'a Source,
    dated: Dated,
    scale: TimeScale,
    /// The current segment's dates under [`SPAN_KEYS`].
    span: [Option<Epoch>; 4],
    /// The rows that lie outside their segment's useable span.
    padding: usize,
    /// The first segment that stops before its metadata says so.
    short: Option<String>,
    pub has_manoeuvre: bool,
}

/// Whether a message of this `kind`, such as OEM, is an ephemeris. The only other that is read is the OPM.
pub(super) fn is_oem(source: &Source, kind: &str, version: &str) -> Result<bool, Error> {
    let upper = kind.to_uppercase();
    if upper != "OEM" && upper != "OPM" {
        let message = format!("this is a CCSDS {}, but only an OEM or an OPM is read", excerpt(&upper, 20));
        return Err(source.error_at(kind, message));
    }
    if !version.parse().is_ok_and(|version: f64| [1.0, 2.0, 3.0].contains(&version)) {
        let message = format!("the version is `{}`, but must be 1.0, 2.0 or 3.0", excerpt(version, 20));
        return Err(source.error_at(kind, message));
    }
    Ok(upper == "OEM")
}

impl<'a> Message<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (dated, scale) = (Dated::new("a CCSDS message"), TimeScale::Tdb);
        Self { source, dated, scale, span: [None; 4], padding: 0, short: None, has_manoeuvre: false }
    }

    /// Starts a segment with this `metadata`.
    pub fn segment(&mut self, metadata: &Block) -> Result<(), Error> {
        self.check_end();
        let source = self.source;
        let [centre, frame, scale] =
            ["CENTER_NAME", "REF_FRAME", "TIME_SYSTEM"].map(|key| metadata.require(source, key));
        let (centre, frame, scale) = (centre?.value, frame?.value, scale?.value);
        let axes = match &*frame.to_uppercase() {
            "ICRF" | "ICRF2" | "ICRF3" | "GCRF" => Ok(Axes::Icrf),
            "EME2000" | "J2000" => Ok(Axes::Eme2000),
            "ECLIPJ2000" => Ok(Axes::Ecliptic),
            _ => Err(source.range_of(frame)),
        };
        // If both are refused, say so at once.
        self.scale = TimeScale::named(scale).ok_or_else(|| {
            let also =
                axes.is_err().then(|| format!("its frame, {}, is not read either", excerpt(frame, 60)));
            dated::other_scale(source, scale).hints(also)
        })?;
        for (date, key) in self.span.iter_mut().zip(SPAN_KEYS) {
            *date =
                metadata.get(key).map(|entry| dated::epoch(source, entry.value, self.scale)).transpose()?;
        }
        self.dated.segments.push(Segment {
            object: metadata.get("OBJECT_NAME").map(|entry| source.range_of(entry.value)),
            centre: source.range_of(centre),
            axes,
            has_velocity: true,
            rows: Vec::new(),
        });
        Ok(())
    }

    /// Adds a state from its `date` and its six components.
    pub fn row(&mut self, date: &str, fields: &[&str]) -> Result<(), Error> {
        if self.dated.segments.is_empty() {
            return Err(self.source.error_at(date, "this state has no metadata before it"));
        }
        let epoch = dated::epoch(self.source, date, self.scale)?;
        let (time, [start, stop, useable_start, useable_stop]) =
            (epoch.date.since_j2000(), self.span.map(|date| date.map(|epoch| epoch.date.since_j2000())));
        let is_outside = |start: Option<Seconds>, stop: Option<Seconds>| {
            start.is_some_and(|start| time + SPAN_SLACK < start)
                || stop.is_some_and(|stop| stop + SPAN_SLACK < time)
        };
        if is_outside(start, stop) {
            return Err(self
                .source
                .error_at(date, "this date is not between its segment’s START_TIME and STOP_TIME"));
        }
        self.padding += usize::from(is_outside(useable_start, useable_stop));
        self.dated.check_date(&epoch);
        self.dated.push(self.source, epoch, fields, [1.0; 2])
    }

    /// Adds a state that is given key by key.
    pub fn state(&mut self, state: &Block) -> Result<(), Error> {
        let (source, mut fields) = (self.source, Vec::new());
        for (key, needed) in COMPONENTS.into_iter().zip(["km", "km", "km", "km/s", "km/s", "km/s"]) {
            let entry = state.require(source, key)?;
            if let Some(unit) = entry.unit.filter(|unit| !unit.eq_ignore_ascii_case(needed)) {
                let unit = excerpt(unit, 20);
                let message = format!("the unit of {key} is `{unit}`, but the standard allows only {needed}");
                return Err(source.error_at(entry.value, message));
            }
            fields.push(entry.value);
        }
        self.row(state.require(source, "EPOCH")?.value, &fields)
    }

    /// An OEM has no mark at its end, so only its STOP_TIME can show that rows are missing there.
    fn check_end(&mut self) {
        let rows = self.dated.segments.last().into_iter().flat_map(|segment| &segment.rows);
        let last = rows.map(|row| row.epoch).max_by_key(|epoch| epoch.date.since_j2000());
        let [_, stop, _, useable_stop] = self.span;
        if let Some((last, stop)) = last.zip(useable_stop.or(stop))
            && last.date.since_j2000() + SPAN_SLACK < stop.date.since_j2000()
        {
            let segment = self.dated.segments.len();
            self.short.get_or_insert(format!(
                "its file may be cut short: the rows of segment {segment} end at {last}, but should reach {stop}"
            ));
        }
    }

    pub fn finished(mut self) -> Result<Dated, Error> {
        self.check_end();
        let padding = (self.padding > 0).then(|| {
            format!(
                "its file has {} outside USEABLE_START_TIME to USEABLE_STOP_TIME: such rows are read like the others, but may only serve interpolation",
                counted(self.padding, "row")
            )
        });
        let manoeuvre = self.has_manoeuvre.then(|| "its file lists a manoeuvre, which is not flown".into());
        self.dated.warnings.extend([self.short, padding, manoeuvre].into_iter().flatten());
        self.dated.finished(self.source)
    }
}
