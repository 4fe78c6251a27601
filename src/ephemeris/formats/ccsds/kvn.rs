//! The keyword-value notation: lines of `KEY = value [unit]`, and in an OEM lines of a date and a state.

use super::block::{KeyBlock, KeyValue, VELOCITY_KEYS};
use super::message::{Message, MessageKind};
use crate::ephemeris::dated::DatedFile;
use crate::ephemeris::notation::lines::{check_line_lengths, filled_lines};
use crate::ephemeris::notation::number;
use crate::text::{Error, Source, counted};

/// The velocities of so many rows before an OEM's last one help to show whether that is cut off.
const ROWS_COMPARED: usize = 2;

/// Whether the `text` has a version or a block of metadata near its start.
pub(crate) fn recognises(text: &str) -> bool {
    filled_lines(text).take(200).any(|line| line == "META_START" || kind_and_version(line).is_some())
}

pub(in crate::ephemeris) fn read(source: &Source) -> Result<DatedFile, Error> {
    check_line_lengths(source)?;
    let mut lines = filled_lines(&source.text).filter(|line| !is_comment(line));
    let first = lines.next().unwrap_or_default();
    let (kind, version) = kind_and_version(first).ok_or_else(|| {
        source.error_at(first, "a CCSDS message must start with its version, as `CCSDS_OEM_VERS = 2.0`")
    })?;

    let mut message = Message::new(source);
    match MessageKind::new(source, kind, version)? {
        MessageKind::Oem => read_oem(source, lines, &mut message)?,
        MessageKind::Opm => read_opm(source, first, lines, &mut message)?,
    }
    message.finished()
}

/// Reads the `lines` that follow the `first` of an OPM, all as one block.
fn read_opm<'a>(
    source: &Source,
    first: &'a str,
    lines: impl Iterator<Item = &'a str>,
    message: &mut Message,
) -> Result<(), Error> {
    let mut block = KeyBlock::new(first);
    for line in lines.filter(|line| !["META_START", "META_STOP"].contains(line)) {
        let entry = require_key_value(source, line)?;
        if entry.key.eq_ignore_ascii_case("MAN_EPOCH_IGNITION") {
            message.has_manoeuvre = true;
        }
        block.add(source, entry)?;
    }
    message.start_segment(&block)?;
    message.add_state(&block)?;

    let speeds: Vec<_> = VELOCITY_KEYS.iter().filter_map(|key| Some(block.get(key)?.value)).collect();
    check_not_cut_off(source, &speeds)
}

/// The part of an OEM in which a line stands.
enum Section<'a> {
    Header,
    Metadata(KeyBlock<'a>),
    Rows,
    /// A covariance, which is skipped, with the line that starts it.
    Covariance(&'a str),
}

/// Reads the `lines` that follow the version of an OEM.
fn read_oem<'a>(
    source: &Source,
    lines: impl Iterator<Item = &'a str>,
    message: &mut Message,
) -> Result<(), Error> {
    let unclosed = |start: &str| {
        source.error_at(start, format!("this block has no {}", start.to_uppercase().replace("START", "STOP")))
    };
    let mut section = Section::Header;
    let mut latest_speeds = Vec::new();
    for line in lines {
        let is = |mark: &str| line.eq_ignore_ascii_case(mark);
        match &mut section {
            Section::Header | Section::Rows if is("META_START") => {
                section = Section::Metadata(KeyBlock::new(line))
            }
            // The header's keys do not bear on the states.
            Section::Header => _ = require_key_value(source, line)?,
            Section::Metadata(block) if is("META_STOP") => {
                message.start_segment(block)?;
                section = Section::Rows;
            }
            Section::Metadata(block) => block.add(source, require_key_value(source, line)?)?,
            Section::Rows if is("COVARIANCE_START") => section = Section::Covariance(line),
            // Where two messages were joined, the second has its own header.
            Section::Rows if kind_and_version(line).is_some() => section = Section::Header,
            Section::Rows => {
                let velocity = read_row(source, line, message)?;
                let surplus = latest_speeds.len().saturating_sub(ROWS_COMPARED * velocity.len());
                latest_speeds.drain(..surplus);
                latest_speeds.extend(velocity);
            }
            Section::Covariance(_) if is("COVARIANCE_STOP") => section = Section::Rows,
            Section::Covariance(start) if is("META_START") => return Err(unclosed(start)),
            Section::Covariance(_) => (),
        }
    }
    match section {
        Section::Metadata(KeyBlock { start, .. }) | Section::Covariance(start) => Err(unclosed(start)),
        Section::Header => {
            Err(Error::in_file(&source.name, "no META_START follows the header: the file may be cut short"))
        }
        Section::Rows => check_not_cut_off(source, &latest_speeds),
    }
}

/// Adds the state on this `line` to the `message`, and returns the fields of its velocity. An acceleration is ignored.
fn read_row<'a>(source: &Source, line: &'a str, message: &mut Message) -> Result<[&'a str; 3], Error> {
    let fields: Vec<_> = line.split_whitespace().collect();
    match fields[..] {
        [date, x, y, z, vx, vy, vz] | [date, x, y, z, vx, vy, vz, _, _, _] => {
            message.add_row(date, &[x, y, z, vx, vy, vz])?;
            Ok([vx, vy, vz])
        }
        _ => {
            let count = counted(fields.len(), "field");
            Err(source.error_at(line, format!("the row has {count}, but must have a date and 6 or 9 values")))
        }
    }
}

/// Refuses a file that seems to end within the last of these `speeds`. What is left of it would still be read.
fn check_not_cut_off(source: &Source, speeds: &[&str]) -> Result<(), Error> {
    let Some((last, earlier)) = speeds.split_last() else { return Ok(()) };
    let ends_file = source.range_of(last).end == source.text.len();
    if ends_file && number::is_cut_short(last, earlier) {
        let message = "the file seems to be cut off: this value is shorter than those before it, and no line end follows";
        return Err(source.error_at(last, message).hint("if the value is whole, end its line"));
    }
    Ok(())
}

fn is_comment(line: &str) -> bool {
    line.get(.."COMMENT".len()).is_some_and(|start| start.eq_ignore_ascii_case("COMMENT"))
}

/// The parts of a line `KEY = value [unit]`.
fn key_value(line: &str) -> Option<KeyValue<'_>> {
    let (key, value) = line.split_once('=')?;
    let key = key.trim();
    let value = value.trim();
    // In a name, brackets are part of the text.
    if !key.eq_ignore_ascii_case("OBJECT_NAME")
        && let Some(unclosed) = value.strip_suffix(']')
        && let Some((value, unit)) = unclosed.rsplit_once('[')
    {
        return Some(KeyValue { key, value: value.trim(), unit: Some(unit.trim()) });
    }
    Some(KeyValue { key, value, unit: None })
}

fn require_key_value<'a>(source: &Source, line: &'a str) -> Result<KeyValue<'a>, Error> {
    key_value(line).ok_or_else(|| source.error_at(line, "this line must have the form KEY = value"))
}

/// The kind and the version, from a line such as `CCSDS_OEM_VERS = 2.0`.
fn kind_and_version(line: &str) -> Option<(&str, &str)> {
    const PREFIX: &str = "CCSDS_";
    const SUFFIX: &str = "_VERS";
    let KeyValue { key, value: version, .. } = key_value(line)?;
    let upper = key.to_ascii_uppercase();
    if !upper.starts_with(PREFIX) || !upper.ends_with(SUFFIX) {
        return None;
    }
    let kind = key.get(PREFIX.len()..key.len() - SUFFIX.len())?;
    Some((kind, version))
}
