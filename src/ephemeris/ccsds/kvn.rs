//! The keyword-value notation: lines of `KEY = value [unit]`, and in an OEM lines of a date and a state.

use super::message::{self, Block, COMPONENTS, Entry, Message};
use crate::ephemeris::dated::{self, Dated, lines};
use crate::ephemeris::number;
use crate::text::{Error, Source, counted};

fn is_comment(line: &str) -> bool {
    line.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("COMMENT"))
}

fn entry(line: &str) -> Option<Entry<'_>> {
    let (key, value) = line.split_once('=').map(|(key, value)| (key.trim(), value.trim()))?;
    // In a name, brackets are part of the text.
    let in_brackets = value.strip_suffix(']').filter(|_| !key.eq_ignore_ascii_case("OBJECT_NAME"));
    let with_unit = in_brackets.and_then(|rest| rest.rsplit_once('['));
    let (value, unit) = with_unit.map_or((value, None), |(value, unit)| (value.trim(), Some(unit.trim())));
    Some(Entry { key, value, unit })
}

/// The kind and the version, from a line such as `CCSDS_OEM_VERS = 2.0`.
fn version(line: &str) -> Option<(&str, &str)> {
    let Entry { key, value, .. } = entry(line)?;
    let upper = key.to_ascii_uppercase();
    Some((key.get(6..key.len().checked_sub(5)?)?, value))
        .filter(|_| upper.starts_with("CCSDS_") && upper.ends_with("_VERS"))
}

pub(super) fn is_kvn(text: &str) -> bool {
    lines(text).take(200).any(|line| line == "META_START" || version(line).is_some())
}

pub(super) fn read(source: &Source) -> Result<Dated, Error> {
    dated::check_line_lengths(source)?;
    let mut lines = lines(&source.text).filter(|line| !is_comment(line));
    let first = lines.next().unwrap_or_default();
    let (kind, number) = version(first).ok_or_else(|| {
        source.error_at(first, "a CCSDS message must start with its version, as `CCSDS_OEM_VERS = 2.0`")
    })?;
    let mut message = Message::new(source);
    match message::is_oem(source, kind, number)? {
        true => ephemeris(source, lines, &mut message)?,
        false => parameters(source, first, lines, &mut message)?,
    }
    message.finished()
}

fn require_entry<'a>(source: &Source, line: &'a str) -> Result<Entry<'a>, Error> {
    entry(line).ok_or_else(|| source.error_at(line, "this line must have the form KEY = value"))
}

/// Refuses a file that seems to end within the last of these `speeds`. What is left of it would still be read.
fn check_whole(source: &Source, speeds: &[&str]) -> Result<(), Error> {
    match speeds {
        [others @ .., last] if source.range_of(last).end == source.text.len() && number::is_cut_short(last, others) => {
            Err(source
                .error_at(last, "the file seems to be cut off: this value is shorter than those before it, and no line end follows")
                .hint("if the value is whole, end its line"))
        }
        _ => Ok(()),
    }
}

fn parameters<'a>(
    source: &Source,
    first: &'a str,
    lines: impl Iterator<Item = &'a str>,
    message: &mut Message,
) -> Result<(), Error> {
    let mut block = Block::new(first);
    for line in lines.filter(|line| !["META_START", "META_STOP"].contains(line)) {
        let entry = require_entry(source, line)?;
        message.has_manoeuvre |= entry.key.eq_ignore_ascii_case("MAN_EPOCH_IGNITION");
        block.add(source, entry)?;
    }
    message.segment(&block)?;
    message.state(&block)?;
    let speeds: Vec<_> = COMPONENTS[3..].iter().filter_map(|key| Some(block.get(key)?.value)).collect();
    check_whole(source, &speeds)
}

/// Where in an OEM a line stands. A block holds the line that starts it.
enum Place<'a> {
    Header,
    Metadata(Block<'a>),
    Rows,
    Covariance(&'a str),
}

fn ephemeris<'a>(
    source: &Source,
    lines: impl Iterator<Item = &'a str>,
    message: &mut Message,
) -> Result<(), Error> {
    let unclosed = |start: &str| {
        source.error_at(start, format!("this block has no {}", start.to_uppercase().replace("START", "STOP")))
    };
    let (mut place, mut speeds) = (Place::Header, Vec::new());
    for line in lines {
        let is = |mark: &str| line.eq_ignore_ascii_case(mark);
        match &mut place {
            Place::Header | Place::Rows if is("META_START") => place = Place::Metadata(Block::new(line)),
            Place::Header => drop(require_entry(source, line)?),
            Place::Metadata(block) if is("META_STOP") => {
                message.segment(block)?;
                place = Place::Rows;
            }
            Place::Metadata(block) => block.add(source, require_entry(source, line)?)?,
            Place::Rows if is("COVARIANCE_START") => place = Place::Covariance(line),
            // Where two messages were joined, the second has its own header.
            Place::Rows if version(line).is_some() => place = Place::Header,
            Place::Rows => {
                let fields: Vec<_> = line.split_whitespace().collect();
                if ![7, 10].contains(&fields.len()) {
                    let count = counted(fields.len(), "field");
                    let message = format!("the row has {count}, but must have a date and 6 or 9 values");
                    return Err(source.error_at(line, message));
                }
                message.row(fields[0], &fields[1..7])?;
                speeds.drain(..speeds.len().saturating_sub(6));
                speeds.extend(&fields[4..7]);
            }
            Place::Covariance(_) if is("COVARIANCE_STOP") => place = Place::Rows,
            Place::Covariance(start) if is("META_START") => return Err(unclosed(start)),
            Place::Covariance(_) => (),
        }
    }
    match place {
        Place::Metadata(Block { start, .. }) | Place::Covariance(start) => Err(unclosed(start)),
        Place::Header => {
            Err(Error::in_file(&source.name, "no META_START follows the header: the file may be cut short"))
        }
        Place::Rows => check_whole(source, &speeds),
    }
}
