//! Writes an OEM in the keyword-value notation, with every digit of its states and times.

use std::io::{self, Write};

use crate::frame::{Axes, Epoch, Frame, Seconds};
use crate::orbit::State;

/// Writes the `states`, which are in the body's axes, under the name `object`. Each of `comments` takes a line.
///
/// The standard has no name for the body's axes or the ecliptic, so those become ICRF. Its dates must rise.
pub(crate) fn write_oem(
    out: &mut dyn Write,
    frame: &Frame,
    [object, centre]: [&str; 2],
    comments: &[String],
    times: &[f64],
    states: &[State],
) -> io::Result<()> {
    let axes = if frame.axes == Axes::Eme2000 { Axes::Eme2000 } else { Axes::Icrf };
    let (epoch, rotation) = frame
        .epoch
        .zip(frame.rotation(Axes::Body, axes))
        .ok_or_else(|| io::Error::other("an OEM needs an epoch"))?;
    let zero = epoch.tdb();
    let mut rows: Vec<_> = times
        .iter()
        .zip(states)
        .filter_map(|(t, state)| Some((zero + Seconds::from_f64(*t)?, state)))
        .collect();
    rows.sort_by_key(|(time, _)| *time);
    rows.dedup_by_key(|(time, _)| *time);
    let date = |time: Seconds| Epoch::from_tdb(time).map(|epoch| epoch.date).map_err(io::Error::other);
    let [start, stop] = [rows.first(), rows.last()].map(|row| date(row.map_or(zero, |(time, _)| *time)));

    let mut out = io::BufWriter::new(out);
    writeln!(out, "CCSDS_OEM_VERS = 2.0")?;
    for comment in comments {
        // The standard allows 254 printable ASCII characters a line.
        let text = comment.chars().take(240).map(|c| if c == ' ' || c.is_ascii_graphic() { c } else { '?' });
        writeln!(out, "COMMENT {}", text.collect::<String>().trim())?;
    }
    writeln!(out, "COMMENT t = 0 is {epoch}.")?;
    writeln!(out, "COMMENT CREATION_DATE is a fixed placeholder, so that a rerun writes the same file.")?;
    writeln!(out, "CREATION_DATE = 2000-01-01T00:00:00\nORIGINATOR = OBLATE\n\nMETA_START")?;
    writeln!(out, "OBJECT_NAME = {object}\nOBJECT_ID = UNKNOWN\nCENTER_NAME = {}", centre.to_uppercase())?;
    writeln!(out, "REF_FRAME = {}\nTIME_SYSTEM = TDB", axes.key().to_uppercase())?;
    writeln!(out, "START_TIME = {:.3}\nSTOP_TIME = {:.3}\nMETA_STOP\n", start?, stop?)?;
    for (time, state) in rows {
        write!(out, "{:.3}", date(time)?)?;
        rotation.state(state).to_array().iter().try_for_each(|value| write!(out, " {value:.16e}"))?;
        writeln!(out)?;
    }
    out.flush()
}
