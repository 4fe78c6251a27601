//! Reads an STK ephemeris, `.e`: keywords, and then rows of seconds from an epoch with a Cartesian state.

use crate::ephemeris::dated::{DatedFile, Segment, UnitSizes, field};
use crate::ephemeris::notation::lines::{check_line_lengths, filled_lines};
use crate::ephemeris::notation::units::Dimension;
use crate::frame::{Axes, Epoch, Seconds, TimeScale};
use crate::text::{Error, Source, counted, excerpt};

/// The keywords that start the rows, each with the number of values in a row. The last is STK 4's.
const LAYOUTS: [(&str, usize); 4] = [
    ("EphemerisTimePos", 4),
    ("EphemerisTimePosVel", 7),
    ("EphemerisTimePosVelAcc", 10),
    ("EphemerisEciTimePosVel", 7),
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

/// Whether the `text` has the mark of an STK file near its start.
pub(super) fn recognises(text: &str) -> bool {
    filled_lines(text).take(50).any(|line| starts_with(line, "stk.v.") || is_mark(line, "BEGIN", "Ephemeris"))
}

pub(super) fn read(source: &Source) -> Result<DatedFile, Error> {
    check_line_lengths(source)?;
    let mut lines = filled_lines(&source.text).filter(|line| !line.starts_with('#')).peekable();
    if !lines.any(|line| is_mark(line, "BEGIN", "Ephemeris")) {
        return Err(missing(source, "BEGIN Ephemeris").hint("of STK’s files, only an ephemeris (.e) is read"));
    }
    let keywords = Keywords::read(source, &mut lines)?;
    let format = RowFormat::new(source, &keywords)?;

    let mut dated = DatedFile::new("an STK ephemeris");
    let rows = std::iter::from_fn(|| lines.next_if(|line| is_numbers(line)));
    let row_count = format.read_rows(source, rows, &mut dated)?;

    if let Some(line) = lines.peek()
        && !may_follow_rows(line)
    {
        return Err(source.error_at(line, "this line is not a row of numbers"));
    }
    if !lines.any(|line| is_mark(line, "END", "Ephemeris")) {
        return Err(missing(source, "END Ephemeris").hint("it may be cut short"));
    }
    if let Some(line) = lines.next() {
        return Err(source
            .error_at(line, "the file goes on after `END Ephemeris`")
            .hint("put each ephemeris in a file of its own"));
    }
    if let Some(count) = keywords.point_count
        && count.parse() != Ok(row_count)
    {
        let allowed = format!("the number of rows, {row_count}");
        return Err(wrong_value(source, "NumberOfEphemerisPoints", count, &allowed));
    }
    dated.finished(source)
}

/// What the lines before the rows say.
#[derive(Default)]
struct Keywords<'a> {
    epoch: Option<&'a str>,
    centre: Option<&'a str>,
    frame: Option<&'a str>,
    distance_unit: Option<&'a str>,
    time_format: Option<&'a str>,
    point_count: Option<&'a str>,
    /// The number of values in a row.
    width: usize,
}

impl<'a> Keywords<'a> {
    /// Reads the `lines` up to the keyword that starts the rows.
    fn read(source: &Source, lines: &mut impl Iterator<Item = &'a str>) -> Result<Self, Error> {
        let mut keywords = Self::default();
        while let Some(line) = lines.next() {
            let (word, value) = split_keyword(line);
            let name = if word.eq_ignore_ascii_case("BEGIN") { value } else { word };
            if let Some(&(_, width)) = LAYOUTS.iter().find(|(layout, _)| layout.eq_ignore_ascii_case(name)) {
                return Ok(Self { width, ..keywords });
            } else if let Some((keyword, slot)) = keywords.slot(name) {
                if slot.is_some() {
                    return Err(source.error_at(word, format!("{keyword} is given twice")));
                }
                *slot = Some(value);
            } else if starts_with(name, "Ephemeris") {
                return Err(other_layout(source, name));
            } else if name == value {
                // BEGIN opens a list of times, such as the segments' boundaries. The rows show those by a repeated time.
                let after_list = lines.find(|line| !is_numbers(line));
                if !after_list.is_some_and(|line| is_mark(line, "END", name)) {
                    return Err(source.error_at(line, "this list of times has no END"));
                }
            } else if !IGNORED.iter().any(|start| starts_with(name, start)) {
                return Err(source
                    .error_at(word, format!("the keyword `{}` is not known", excerpt(word, 40)))
                    .hint("if it does not change the meaning of the rows, start its line with #"));
            }
        }
        Err(missing(source, "EphemerisTimePosVel").hint("it may be cut short"))
    }

    /// The proper spelling of the keyword `name`, and the field for its value, if it is one that is used.
    fn slot(&mut self, name: &str) -> Option<(&'static str, &mut Option<&'a str>)> {
        let slots = [
            ("ScenarioEpoch", &mut self.epoch),
            ("CentralBody", &mut self.centre),
            ("CoordinateSystem", &mut self.frame),
            ("DistanceUnit", &mut self.distance_unit),
            ("TimeFormat", &mut self.time_format),
            ("NumberOfEphemerisPoints", &mut self.point_count),
        ];
        slots.into_iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(name))
    }
}

/// How to read the rows.
struct RowFormat {
    /// The date from which their seconds count.
    epoch: Epoch,
    /// The number of values in a row.
    width: usize,
    units: UnitSizes,
    /// What every segment starts as.
    empty_segment: Segment,
}

impl RowFormat {
    fn new(source: &Source, keywords: &Keywords) -> Result<Self, Error> {
        let epoch = keywords.epoch.ok_or_else(|| missing(source, "ScenarioEpoch"))?;
        let epoch = field::parse_epoch(source, epoch, TimeScale::Utc)?;
        let Some(centre) = keywords.centre else {
            return Err(missing(source, "CentralBody").hint("add it, with the name of the body"));
        };
        let Some(frame) = keywords.frame else {
            return Err(
                missing(source, "CoordinateSystem").hint("without it, STK takes the rotating frame Fixed")
            );
        };
        let axes = match &*frame.to_uppercase() {
            "ICRF" => Axes::Icrf,
            "J2000" => Axes::Eme2000,
            _ => return Err(field::other_frame(source, frame, "ICRF or J2000")),
        };
        // STK's default is the metre.
        let unit = keywords.distance_unit.unwrap_or("Meters");
        let Some(length_km) = Dimension::Length.size(unit) else {
            return Err(wrong_value(source, "DistanceUnit", unit, "Meters or Kilometers"));
        };
        if let Some(format) = keywords.time_format
            && !format.eq_ignore_ascii_case("EpSec")
        {
            return Err(wrong_value(source, "TimeFormat", format, "EpSec, the seconds from ScenarioEpoch"));
        }

        let empty_segment = Segment {
            object: None,
            centre: source.range_of(centre),
            axes: Ok(axes),
            has_velocity: keywords.width > 4,
            rows: Vec::new(),
        };
        let units = UnitSizes { length_km, speed_km_s: length_km };
        Ok(Self { epoch, width: keywords.width, units, empty_segment })
    }

    /// Adds the `rows` to the `dated` file, and counts them. A repeated time starts a new segment.
    fn read_rows<'a>(
        &self,
        source: &Source,
        rows: impl Iterator<Item = &'a str>,
        dated: &mut DatedFile,
    ) -> Result<usize, Error> {
        dated.check_date(&self.epoch);
        let mut previous_date = None;
        let mut count = 0;
        for line in rows {
            let fields: Vec<_> = line.split_whitespace().collect();
            if fields.len() != self.width {
                let values = counted(fields.len(), "value");
                return Err(
                    source.error_at(line, format!("the row has {values}, but must have {}", self.width))
                );
            }
            let date = self.date(fields[0]).map_err(|cause| field::bad_date(source, fields[0], cause))?;
            if previous_date.is_none() || previous_date == Some(date) {
                dated.segments.push(self.empty_segment.clone());
            }
            dated.push(source, date, &fields[1..], self.units)?;
            previous_date = Some(date);
            count += 1;
        }
        Ok(count)
    }

    /// The date of a row that starts with these `seconds`, or why it has none.
    fn date(&self, seconds: &str) -> Result<Epoch, &'static str> {
        self.epoch.after(Seconds::parse(seconds).ok_or("it is not a number of seconds")?)
    }
}

/// Whether the `text` has this `start`, in any letter case.
fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
}

/// The first word of a line, and the rest without its quotes.
fn split_keyword(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    (word, rest.trim().trim_matches('"'))
}

/// Whether the line is this `word`, BEGIN or END, and the name of this `block`.
fn is_mark(line: &str, word: &str, block: &str) -> bool {
    let (first_word, rest) = split_keyword(line);
    first_word.eq_ignore_ascii_case(word) && rest.eq_ignore_ascii_case(block)
}

/// Whether the line starts as a number does.
fn is_numbers(line: &str) -> bool {
    line.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
}

/// Whether the line is the end, or starts a covariance or a transition matrix. Nothing else may follow the rows.
fn may_follow_rows(line: &str) -> bool {
    let (word, rest) = split_keyword(line);
    ["END", "BEGIN", "Covariance", "StateErrorTransition"].iter().any(|start| starts_with(word, start))
        && !rest.contains(char::is_whitespace)
}

/// The refusal of a file that lacks this `line`.
fn missing(source: &Source, line: &str) -> Error {
    Error::in_file(&source.name, format!("this STK file has no line `{line}`"))
}

/// The refusal of the `value` of a `keyword`.
fn wrong_value(source: &Source, keyword: &str, value: &str, allowed: &str) -> Error {
    source.error_at(value, format!("{keyword} is `{}`, but must be {allowed}", excerpt(value, 40)))
}

/// The refusal of a layout whose `name` starts with `Ephemeris`, but is not one of the [`LAYOUTS`].
fn other_layout(source: &Source, name: &str) -> Error {
    let coordinates = &name["Ephemeris".len()..];
    let cause = if starts_with(coordinates, "Ecf") {
        "rotate with the body"
    } else if ["LLA", "LLR", "MSL", "Terrain", "Geo"].iter().any(|mark| starts_with(coordinates, mark)) {
        "are not Cartesian vectors"
    } else {
        "are in a layout that is not known"
    };
    source
        .error_at(name, format!("the rows are {}, which {cause}", excerpt(name, 40)))
        .hint("write the file again as EphemerisTimePosVel")
}
