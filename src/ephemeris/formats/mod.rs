//! The formats, one in each module, and the choice among them.
//!
//! A dated format has a function `recognises`, which looks for its mark, and a function `read`. [`DATED_FORMATS`] lists those.

mod ccsds;
mod horizons;
mod stk;
mod table;
mod unread;

use std::path::Path;

pub(crate) use ccsds::write_oem;
pub use table::{Column, state_columns, time_unit_s};

use super::dated::{self, DatedFile};
use super::request::Request;
use super::trajectory::Ephemeris;
use crate::frame::{Axes, Epoch};
use crate::text::{Error, Source};

/// The size of the largest file that is read.
const MAX_MB: u64 = 256;

/// A format that gives each state a date, a centre and axes.
struct DatedFormat {
    /// Whether a text has the mark of this format.
    recognises: fn(&str) -> bool,
    read: fn(&Source) -> Result<DatedFile, Error>,
}

/// The dated formats, in the order in which they are tried.
const DATED_FORMATS: [DatedFormat; 4] = [
    DatedFormat { recognises: ccsds::xml::recognises, read: ccsds::xml::read },
    DatedFormat { recognises: ccsds::kvn::recognises, read: ccsds::kvn::read },
    DatedFormat { recognises: stk::recognises, read: stk::read },
    DatedFormat { recognises: horizons::recognises, read: horizons::read },
];

/// A decoded file whose format is known.
pub(crate) struct File {
    source: Source,
    /// The states, unless the file is a plain table. A table cannot be read without the case's keys.
    dated: Option<DatedFile>,
}

impl File {
    /// Decodes a file, and tells its format by its content. A plain table comes last, since it has no mark of its own.
    pub fn open(path: &Path, content: Option<&[u8]>) -> Result<Self, Error> {
        let source = horizons::unwrap_json(Source::read(path, content, MAX_MB)?)?;
        unread::refuse(&source)?;
        let dated = match DATED_FORMATS.iter().find(|format| (format.recognises)(&source.text)) {
            Some(format) => Some((format.read)(&source)?),
            None => None,
        };
        Ok(Self { source, dated })
    }

    /// The name of the format, unless it is a plain table.
    pub fn dated_format(&self) -> Option<&'static str> {
        self.dated.as_ref().map(|dated| dated.format)
    }

    /// The date and the axes of the first state, unless it is a plain table.
    pub fn first_epoch_and_axes(&self) -> Option<(Epoch, Axes)> {
        let segment = self.dated.as_ref()?.segments.first()?;
        Some((segment.rows.first()?.epoch, segment.axes.clone().unwrap_or_default()))
    }

    /// The states in the axes of the request's frame, at their times from its epoch.
    pub fn read(self, request: &Request) -> Result<Ephemeris, Error> {
        match self.dated {
            Some(dated) => dated::join(&self.source, dated, request),
            None => table::read(self.source, request),
        }
    }
}
