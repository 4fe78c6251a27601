//! Writes an OEM in the keyword-value notation, with every digit of its states and times.

use std::io::{self, Write};

use crate::frame::{Axes, Calendar, Frame};
use crate::orbit::State;

/// Writes the `states`, which are in the body's axes, under the name `object`. Each of `comments` takes a line.
///
/// The standard has no name for the body's axes or the ecliptic, so those become ICRF. Its dates must rise.
/// It allows a number 16 digits (CCSDS 502.0-B-3, 7.5.7), but an `f64` needs 17 to be read back, so it gets those.
pub(crate) fn write_oem(
    out: &mut dyn Write,
    frame: &Frame,
    [object, centre]: [&str; 2],
    comments: &[String],
    times: &[f64],
    states: &[State],
) -> io::Result<()> {
    let axes = if frame.axes == Axes::Eme2000 { Axes::Eme2000 } else { Axes::Icrf };
    let (Some(epoch), Some(rotation)) = (frame.epoch, frame.rotation(Axes::Body, axes)) else {
        return Err(io::Error::other("an OEM needs an epoch"));
    };

    let calendar = Calendar::new(&epoch, frame.second_kind);
    let dated = times.iter().zip(states).map(|(t, state)| Ok((calendar.date_at(*t)?.date, state)));
    let mut rows = dated.collect::<Result<Vec<_>, &str>>().map_err(io::Error::other)?;
    rows.sort_by_key(|(date, _)| date.since_j2000());
    rows.dedup_by_key(|(date, _)| *date);
    let start = rows.first().map_or(epoch.date, |(date, _)| *date);
    let stop = rows.last().map_or(epoch.date, |(date, _)| *date);

    let mut out = io::BufWriter::new(out);
    writeln!(out, "CCSDS_OEM_VERS = 2.0")?;
    for comment in comments {
        writeln!(out, "COMMENT {}", printable(comment).trim())?;
    }
    writeln!(out, "COMMENT t = 0 is {epoch}.")?;
    writeln!(out, "COMMENT CREATION_DATE is a fixed placeholder, so that a rerun writes the same file.")?;
    writeln!(out, "CREATION_DATE = 2000-01-01T00:00:00\nORIGINATOR = OBLATE\n\nMETA_START")?;
    writeln!(out, "OBJECT_NAME = {object}\nOBJECT_ID = UNKNOWN\nCENTER_NAME = {}", centre.to_uppercase())?;
    writeln!(out, "REF_FRAME = {}", axes.key().to_uppercase())?;
    writeln!(out, "TIME_SYSTEM = {}", frame.second_kind.scale().name())?;
    writeln!(out, "START_TIME = {start:.3}\nSTOP_TIME = {stop:.3}\nMETA_STOP\n")?;

    for (date, state) in rows {
        write!(out, "{date:.3}")?;
        for value in rotation.rotate_state(state).to_array() {
            write!(out, " {value:.16e}")?;
        }
        writeln!(out)?;
    }
    out.flush()
}

/// The part of a `comment` that fits on a line, for which the standard allows 254 printable ASCII characters.
fn printable(comment: &str) -> String {
    comment.chars().take(240).map(|c| if c == ' ' || c.is_ascii_graphic() { c } else { '?' }).collect()
}
