//! Gregorian dates as people and programs write them, in no particular time scale.

use std::fmt;
use std::ops::RangeInclusive;

use sofars::cal::{cal2jd, jd2cal};
use sofars::consts::DJM0;

use super::seconds::Seconds;

/// Older dates may be in the Julian calendar, and later ones have five digits.
const YEARS: RangeInclusive<i32> = 1600..=9999;
const YEAR_OUT_OF_RANGE: &str = "its year must be from 1600 to 9999";
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// J2000 is noon of this modified Julian day.
const DAY_OF_J2000: i64 = 51_544;
const DAY_S: i64 = 86_400;

/// A day of the Gregorian calendar, and a time on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Date {
    /// The modified Julian day.
    day: i64,
    /// The time since midnight. In a leap second it is a day or more.
    time: Seconds,
}

/// The number in `text`, if that is nothing but digits, and has one of these `lengths`.
fn digits(text: &str, lengths: RangeInclusive<usize>) -> Option<i32> {
    let is_valid = lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_valid { text.parse().ok() } else { None }
}

/// The number, from 1, of the month whose first three letters are `text`.
fn month_named(text: &str) -> Option<i32> {
    MONTHS.iter().zip(1..).find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, month)| month)
}

/// The modified Julian day of a date, if there is such a date.
fn modified_julian_day(year: i32, month: i32, day: i32) -> Option<i64> {
    let (_, number) = cal2jd(year, month, day).ok()?;
    Some(number as i64)
}

/// A day as it is written, not yet checked.
struct DayFields {
    year: i32,
    /// The month, unless `day` counts through the year.
    month: Option<i32>,
    day: i32,
}

impl DayFields {
    /// Reads `1989-237`, `1989-08-25`, `1989-Aug-25` or `25 Aug 1989`.
    fn parse(text: &str) -> Option<Self> {
        if text.starts_with('-') {
            return None;
        }
        let fields: Vec<_> = text.split(['-', ' ']).filter(|field| !field.is_empty()).take(4).collect();
        match fields[..] {
            [year, day] => Some(Self { year: digits(year, 4..=4)?, month: None, day: digits(day, 3..=3)? }),
            [year, month, day] if year.len() == 4 => {
                let month = digits(month, 2..=2).or(month_named(month))?;
                Some(Self { year: digits(year, 4..=4)?, month: Some(month), day: digits(day, 2..=2)? })
            }
            [day, month, year] => {
                let month = month_named(month)?;
                Some(Self { year: digits(year, 4..=4)?, month: Some(month), day: digits(day, 1..=2)? })
            }
            _ => None,
        }
    }

    /// The modified Julian day, if there is such a day.
    fn number(&self) -> Option<i64> {
        let Self { year, month, day } = *self;
        if let Some(month) = month {
            return modified_julian_day(year, month, day);
        }
        let first = modified_julian_day(year, 1, 1)?;
        let last = modified_julian_day(year, 12, 31)?;
        let number = first + i64::from(day) - 1;
        (first..=last).contains(&number).then_some(number)
    }
}

/// A time of day as it is written, not yet checked.
struct ClockFields {
    hour: i32,
    minute: i32,
    second: Seconds,
}

impl ClockFields {
    /// Reads `03:56` or `03:56:36.5`.
    fn parse(text: &str) -> Option<Self> {
        let (hour, rest) = text.split_once(':')?;
        let (minute, second) = rest.split_once(':').unwrap_or((rest, "00"));
        let whole_second = second.split('.').next()?;
        if digits(whole_second, 2..=2).is_none() || second.contains(['e', 'E']) {
            return None;
        }
        Some(Self {
            hour: digits(hour, 2..=2)?,
            minute: digits(minute, 2..=2)?,
            second: Seconds::parse(second)?,
        })
    }

    /// The time since midnight, if there is such a time. The last minute of a day may have a leap second.
    fn since_midnight(&self) -> Option<Seconds> {
        let Self { hour, minute, second } = *self;
        let seconds_in_minute = if hour == 23 && minute == 59 { 61 } else { 60 };
        if hour > 23 || minute > 59 || second >= Seconds::whole(seconds_in_minute) {
            return None;
        }
        Some(Seconds::whole(i64::from(3600 * hour + 60 * minute)) + second)
    }
}

/// Whether the text of a `clock` ends in an offset such as +02:00.
fn has_zone_offset(clock: &str) -> bool {
    let Some((_, offset)) = clock.split_once(['+', '-']) else { return false };
    offset.chars().all(|c| c.is_ascii_digit() || c == ':')
}

impl Date {
    /// The error for a date such as `1989-08-25 05:56+02:00`.
    pub const HAS_ZONE_OFFSET: &str = "it has the offset of a time zone, and must be converted to UTC";

    /// Reads `1989-08-25`, `1989-237`, `1989-Aug-25` or `25 Aug 1989`, and then a time such as `03:56:36.5` after a T
    /// or a blank. The error says what is wrong with the text.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let separator = text.find(':').and_then(|colon| text[..colon].rfind(['T', 't', ' ']));
        let day_text = separator.map_or(text, |separator| &text[..separator]);
        let clock_text = separator.map_or("00:00", |separator| &text[separator + 1..]);

        let not_a_date = "it is not a date such as 1989-08-25T03:56:36.5";
        let day = DayFields::parse(day_text).ok_or(not_a_date)?;
        if has_zone_offset(clock_text) {
            return Err(Self::HAS_ZONE_OFFSET);
        }
        let clock = ClockFields::parse(clock_text).ok_or(not_a_date)?;

        if !YEARS.contains(&day.year) {
            return Err(YEAR_OUT_OF_RANGE);
        }
        let time = clock.since_midnight().ok_or("there is no such time of day")?;
        let day = day.number().ok_or("there is no such day")?;
        Ok(Self { day, time })
    }

    /// The date so long after J2000, if every day has 86400 s.
    pub fn after_j2000(seconds: Seconds) -> Result<Self, &'static str> {
        let (days, time) = (seconds + Seconds::whole(DAY_S / 2)).split(DAY_S);
        let date = Self { day: DAY_OF_J2000 + days, time };
        let (year, ..) = date.year_month_day();
        if YEARS.contains(&year) { Ok(date) } else { Err(YEAR_OUT_OF_RANGE) }
    }

    /// The time since J2000, if every day has 86400 s.
    pub fn since_j2000(&self) -> Seconds {
        Seconds::whole((self.day - DAY_OF_J2000) * DAY_S - DAY_S / 2) + self.time
    }

    /// The year, the month and the day. The year is 0 for a day beyond the calendar's range.
    pub fn year_month_day(&self) -> (i32, i32, i32) {
        jd2cal(DJM0, self.day as f64).map_or((0, 1, 1), |(year, month, day, _)| (year, month, day))
    }

    /// The seconds since midnight.
    pub(super) fn time_of_day(&self) -> Seconds {
        self.time
    }

    /// The start of the next day.
    pub(super) fn next_midnight(&self) -> Self {
        Self { day: self.day + 1, time: Seconds::default() }
    }
}

impl fmt::Display for Date {
    /// Writes ISO 8601, with every decimal that is not 0, and with at least as many as the precision asks for.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.year_month_day();
        let (whole_seconds, _) = self.time.split(1);
        // A leap second stays in the day's last minute.
        let minutes = (whole_seconds / 60).min(24 * 60 - 1);
        let hour = minutes / 60;
        let minute = minutes % 60;
        let second = whole_seconds - 60 * minutes;
        write!(formatter, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")?;

        let decimals = self.time.decimals();
        let places = formatter.precision().unwrap_or(0);
        if !decimals.is_empty() || places > 0 {
            write!(formatter, ".{decimals:0<places$}")?;
        }
        Ok(())
    }
}
