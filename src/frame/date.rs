//! Gregorian dates as people and programs write them, in no particular time scale.

use std::fmt;
use std::ops::RangeInclusive;

use sofars::cal::{cal2jd, jd2cal};
use sofars::consts::DJM0;

use super::Seconds;

/// Older dates may be in the Julian calendar, and later ones have five digits.
const YEARS: RangeInclusive<i32> = 1600..=9999;
const OTHER_YEAR: &str = "its year must be from 1600 to 9999";
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// J2000 is noon of this modified Julian day.
const DAY_OF_J2000: i64 = 51_544;
const DAY: i64 = 86_400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Date {
    /// The modified Julian day.
    day: i64,
    /// From midnight. In a leap second it is a day or more.
    time: Seconds,
}

/// A field of so many digits.
fn digits(text: &str, lengths: RangeInclusive<usize>) -> Option<i32> {
    (lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().ok())?
}

fn month(text: &str) -> Option<i32> {
    MONTHS.iter().zip(1..).find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, month)| month)
}

/// The year, the month unless the day counts through the year, and the day.
fn day_fields(text: &str) -> Option<(i32, Option<i32>, i32)> {
    let fields: Vec<_> = text.split(['-', ' ']).filter(|field| !field.is_empty()).take(4).collect();
    match fields[..] {
        _ if text.starts_with('-') => None,
        [year, day] => Some((digits(year, 4..=4)?, None, digits(day, 3..=3)?)),
        [year, name, day] if year.len() == 4 => {
            Some((digits(year, 4..=4)?, Some(digits(name, 2..=2).or(month(name))?), digits(day, 2..=2)?))
        }
        [day, name, year] => Some((digits(year, 4..=4)?, Some(month(name)?), digits(day, 1..=2)?)),
        _ => None,
    }
}

fn clock_fields(text: &str) -> Option<(i32, i32, Seconds)> {
    let (hour, rest) = text.split_once(':')?;
    let (minute, second) = rest.split_once(':').unwrap_or((rest, "00"));
    digits(second.split('.').next()?, 2..=2).filter(|_| !second.contains(['e', 'E']))?;
    Some((digits(hour, 2..=2)?, digits(minute, 2..=2)?, Seconds::parse(second)?))
}

impl Date {
    /// The error for a date such as `1989-08-25 05:56+02:00`.
    pub const ZONED: &str = "it has the offset of a time zone, and must be converted to UTC";

    /// Reads `1989-08-25`, `1989-237`, `1989-Aug-25` or `25 Aug 1989`, and then a time such as `03:56:36.5` after a T
    /// or a blank. The error says what is wrong with the text.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let clock_start = text.find(':').and_then(|colon| text[..colon].rfind(['T', 't', ' ']));
        let (day, clock) = clock_start.map_or((text, "00:00"), |at| (&text[..at], &text[at + 1..]));
        let is_offset = |(_, offset): (&str, &str)| offset.chars().all(|c| c.is_ascii_digit() || c == ':');
        if clock.split_once(['+', '-']).is_some_and(is_offset) && day_fields(day).is_some() {
            return Err(Self::ZONED);
        }
        let ((year, month, day), (hour, minute, second)) = day_fields(day)
            .zip(clock_fields(clock))
            .ok_or("it is not a date such as 1989-08-25T03:56:36.5")?;
        if !YEARS.contains(&year) {
            return Err(OTHER_YEAR);
        }
        let number = |year, month, day| cal2jd(year, month, day).ok().map(|(_, day)| day as i64);
        let day = match month {
            Some(month) => number(year, month, day),
            None => number(year, 1, 1)
                .map(|first| first + i64::from(day) - 1)
                .filter(|&number_of_day| day > 0 && Some(number_of_day) <= number(year, 12, 31)),
        };
        let seconds_in_minute = if (hour, minute) == (23, 59) { 61 } else { 60 };
        if hour > 23 || minute > 59 || second >= Seconds::whole(seconds_in_minute) {
            return Err("there is no such time of day");
        }
        let time = Seconds::whole(i64::from(3600 * hour + 60 * minute)) + second;
        Ok(Self { day: day.ok_or("there is no such day")?, time })
    }

    /// The date so long after J2000, if every day has 86400 s.
    pub fn after_j2000(seconds: Seconds) -> Result<Self, &'static str> {
        let (days, time) = (seconds + Seconds::whole(DAY / 2)).split(DAY);
        let date = Self { day: DAY_OF_J2000 + days, time };
        if YEARS.contains(&date.year_month_day().0) { Ok(date) } else { Err(OTHER_YEAR) }
    }

    /// The time since J2000, if every day has 86400 s.
    pub fn since_j2000(&self) -> Seconds {
        Seconds::whole((self.day - DAY_OF_J2000) * DAY - DAY / 2) + self.time
    }

    /// The year is 0 for a day beyond the calendar's range.
    pub fn year_month_day(&self) -> (i32, i32, i32) {
        jd2cal(DJM0, self.day as f64).map_or((0, 1, 1), |(year, month, day, _)| (year, month, day))
    }

    /// The seconds since midnight.
    pub(super) fn time_of_day(&self) -> Seconds {
        self.time
    }

    pub(super) fn next_midnight(&self) -> Self {
        Self { day: self.day + 1, time: Seconds::default() }
    }
}

impl fmt::Display for Date {
    /// ISO 8601, with every decimal that is not 0, and with at least as many as the precision asks for.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((year, month, day), (whole, _)) = (self.year_month_day(), self.time.split(1));
        let minutes = (whole / 60).min(24 * 60 - 1);
        let (hour, minute, second) = (minutes / 60, minutes % 60, whole - 60 * minutes);
        write!(formatter, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")?;
        match (self.time.decimals(), formatter.precision().unwrap_or(0)) {
            (decimals, 0) if decimals.is_empty() => Ok(()),
            (decimals, places) => write!(formatter, ".{decimals:0<places$}"),
        }
    }
}
