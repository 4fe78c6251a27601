//! Reads an STK ephemeris, `.e`: keywords, and then rows of seconds from an epoch with a Cartesian state.

use super::dated::{self, Dated, Segment, lines};
use super::units::Dimension;
use crate::frame::{Axes, Epoch, Seconds, TimeScale};
use crate::text::{Error, Source, counted, excerpt};

/// The keywords that start the rows, each with the number of values in a row. The last is STK 4's.
const LAYOUTS: [(&str, usize); 4] = [
    ("EphemerisTimePos", 4),
    ("EphemerisTimePosVel", 7),
    ("EphemerisTimePosVelAcc", 10),
    ("EphemerisEciTimePosVel", 7),
];

const USED: [&str; 6] = [
    "ScenarioEpoch",
    "CentralBody",
    "CoordinateSystem",
    "DistanceUnit",
    "TimeFormat",
    "NumberOfEphemerisPoints",
];

/// The starts of the keywords that leave the states' meaning alone. Any other might change it, and is refused.
const IGNORED: [&str; 10] = [
    "Interpolation",
    "Covariance",
    "NumberOfCovariance",
    "StateErrorTransition",
    "TrendingControl",
    "CoordinateSystemEpoch",
    "ComputeVelocity",
    "SmoothData",
    "BlockingFactor",
    "MessageLevel",
];

fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
}

/// The first word of a line, and the rest without its quotes.
fn keyword(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    (word, rest.trim().trim_matches('"'))
}

fn is_mark(line: &str, word: &str, block: &str) -> bool {
    let (own_word, own_block) = keyword(line);
    own_word.eq_ignore_ascii_case(word) && own_block.eq_ignore_ascii_case(block)
}

fn is_numbers(line: &str) -> bool {
    line.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
}

/// `None` if the file is not of this format.
pub(super) fn parse(source: &Source) -> Option<Result<Dated, Error>> {
    let is_stk = lines(&source.text)
        .take(50)
        .any(|line| starts_with(line, "stk.v.") || is_mark(line, "BEGIN", "Ephemeris"));
    is_stk.then(|| read(source))
}

fn read(source: &Source) -> Result<Dated, Error> {
    dated::check_line_lengths(source)?;
    let missing = |what: &str| Error::in_file(&source.name, format!("this STK file has no line `{what}`"));
    let mut lines = lines(&source.text).filter(|line| !line.starts_with('#')).peekable();
    lines
        .find(|line| is_mark(line, "BEGIN", "Ephemeris"))
        .ok_or_else(|| missing("BEGIN Ephemeris").hint("of STK’s files, only an ephemeris (.e) is read"))?;
    let (values, width) = keywords(source, &mut lines)?
        .ok_or_else(|| missing("EphemerisTimePosVel").hint("it may be cut short"))?;
    let [epoch, centre, frame, unit, time_format, count] = values;

    let epoch = dated::epoch(source, epoch.ok_or_else(|| missing("ScenarioEpoch"))?, TimeScale::Utc)?;
    let centre = centre.ok_or_else(|| missing("CentralBody").hint("add it, with the name of the body"))?;
    let frame = frame
        .ok_or_else(|| missing("CoordinateSystem").hint("without it, STK takes the rotating frame Fixed"))?;
    let axes = match &*frame.to_uppercase() {
        "ICRF" => Axes::Icrf,
        "J2000" => Axes::Eme2000,
        _ => return Err(dated::other_frame(source, frame, "ICRF or J2000")),
    };
    let unknown = |value: &str, key: &str, known: &str| {
        source.error_at(value, format!("{key} is `{}`, but must be {known}", excerpt(value, 40)))
    };
    let length = unit.map_or(Ok(1e-3), |unit| {
        Dimension::Length.size(unit).ok_or_else(|| unknown(unit, "DistanceUnit", "Meters or Kilometers"))
    })?;
    if let Some(format) = time_format.filter(|format| !format.eq_ignore_ascii_case("EpSec")) {
        return Err(unknown(format, "TimeFormat", "EpSec, the seconds from ScenarioEpoch"));
    }

    let mut dated = Dated::new("an STK ephemeris");
    let (centre, has_velocity) = (source.range_of(centre), width > 4);
    let segment = Segment { object: None, centre, axes: Ok(axes), has_velocity, rows: Vec::new() };
    let rows = std::iter::from_fn(|| lines.next_if(|line| is_numbers(line)));
    let found = read_rows(source, rows, &epoch, (width, length), &segment, &mut dated)?;
    // Only a covariance or a transition matrix may stand between the rows and the end.
    let is_block = |line: &&str| {
        let (word, rest) = keyword(line);
        ["END", "BEGIN", "Covariance", "StateErrorTransition"].iter().any(|start| starts_with(word, start))
            && !rest.contains(char::is_whitespace)
    };
    if let Some(line) = lines.peek().filter(|line| !is_block(line)) {
        return Err(source.error_at(line, "this line is not a row of numbers"));
    }
    lines
        .find(|line| is_mark(line, "END", "Ephemeris"))
        .ok_or_else(|| missing("END Ephemeris").hint("it may be cut short"))?;
    if let Some(line) = lines.next() {
        return Err(source
            .error_at(line, "the file goes on after `END Ephemeris`")
            .hint("put each ephemeris in a file of its own"));
    }
    match count {
        Some(count) if count.parse() != Ok(found) => {
            Err(unknown(count, "NumberOfEphemerisPoints", &format!("the number of rows, {found}")))
        }
        _ => dated.finished(source),
    }
}

/// The value of each keyword in [`USED`], and the number of values in a row.
type Keywords<'a> = ([Option<&'a str>; 6], usize);

/// Reads up to the keyword that starts the rows, if there is one.
fn keywords<'a>(
    source: &Source,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<Option<Keywords<'a>>, Error> {
    let mut values = [None; 6];
    while let Some(line) = lines.next() {
        let (word, value) = keyword(line);
        let name = if word.eq_ignore_ascii_case("BEGIN") { value } else { word };
        if let Some((_, width)) = LAYOUTS.iter().find(|(layout, _)| layout.eq_ignore_ascii_case(name)) {
            return Ok(Some((values, *width)));
        } else if let Some(place) = USED.iter().position(|used| used.eq_ignore_ascii_case(name)) {
            if values[place].replace(value).is_some() {
                return Err(source.error_at(word, format!("{} is given twice", USED[place])));
            }
        } else if starts_with(name, "Ephemeris") {
            let is_geographic = |mark: &&str| starts_with(&name["Ephemeris".len()..], mark);
            let cause = match name {
                _ if starts_with(name, "EphemerisEcf") => "rotate with the body",
                _ if ["LLA", "LLR", "MSL", "Terrain", "Geo"].iter().any(is_geographic) => {
                    "are not Cartesian vectors"
                }
                _ => "are in a layout that is not known",
            };
            return Err(source
                .error_at(name, format!("the rows are {}, which {cause}", excerpt(name, 40)))
                .hint("write the file again as EphemerisTimePosVel"));
        } else if name == value {
            // A list of times, such as the segments' boundaries. The rows show those by a repeated time.
            if !lines.find(|line| !is_numbers(line)).is_some_and(|end| is_mark(end, "END", name)) {
                return Err(source.error_at(line, "this list of times has no END"));
            }
        } else if !IGNORED.iter().any(|start| starts_with(name, start)) {
            return Err(source
                .error_at(word, format!("the keyword `{}` is not known", excerpt(word, 40)))
                .hint("if it does not change the meaning of the rows, start its line with #"));
        }
    }
    Ok(None)
}

/// Adds the rows, which have `width` values in a unit of `length` km, and counts them.
fn read_rows<'a>(
    source: &Source,
    rows: impl Iterator<Item = &'a str>,
    epoch: &Epoch,
    (width, length): (usize, f64),
    segment: &Segment,
    dated: &mut Dated,
) -> Result<usize, Error> {
    dated.check_date(epoch);
    let (mut previous, mut count) = (None, 0);
    for line in rows {
        let fields: Vec<_> = line.split_whitespace().collect();
        if fields.len() != width {
            let count = counted(fields.len(), "value");
            return Err(source.error_at(line, format!("the row has {count}, but must have {width}")));
        }
        let time = Seconds::parse(fields[0]).ok_or("it is not a number of seconds");
        let date = time
            .and_then(|time| epoch.after(time))
            .map_err(|cause| dated::bad_date(source, fields[0], cause))?;
        if previous.replace(date).is_none_or(|previous| previous == date) {
            dated.segments.push(segment.clone());
        }
        dated.push(source, date, &fields[1..], [length; 2])?;
        count += 1;
    }
    Ok(count)
}
