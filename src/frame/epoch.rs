//! A date in a time scale, and its distance from J2000 in the seconds of TDB or of TT.

use std::fmt;

use sofars::consts::DJ00;
use sofars::ts::{dat, dtdb};

use super::date::Date;
use super::seconds::Seconds;

/// The last day for which the table of leap seconds is known to be complete (IERS Bulletin C 72, July 2026).
const LAST_KNOWN_DAY: (i32, i32, i32) = (2027, 6, 28);

const TT_MINUS_TAI: Seconds = Seconds::milli(32_184);
const TAI_MINUS_GPS: Seconds = Seconds::whole(19);
const DAY: Seconds = Seconds::whole(86_400);

/// ISO 8601's ways to say that a date is in UTC.
const ZERO_OFFSETS: [&str; 4] = ["Z", "z", "+00:00", "+0000"];

/// A time scale that a date can be in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TimeScale {
    Tdb,
    Tt,
    Tai,
    Gps,
    Utc,
}

impl TimeScale {
    pub const ALL: [Self; 5] = [Self::Tdb, Self::Tt, Self::Tai, Self::Gps, Self::Utc];
    /// The names of all the scales, for a message.
    pub const LIST: &str = "TDB, TT, TAI, GPS or UTC";

    pub fn name(self) -> &'static str {
        match self {
            Self::Tdb => "TDB",
            Self::Tt => "TT",
            Self::Tai => "TAI",
            Self::Gps => "GPS",
            Self::Utc => "UTC",
        }
    }

    /// The scale of this `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|scale| scale.name().eq_ignore_ascii_case(name))
    }
}

/// The text of a date, parted from what follows it.
#[derive(Clone, Copy)]
pub(crate) struct DateText<'a> {
    /// The date alone, with no offset and no scale.
    pub date: &'a str,
    /// The scale that is named after the date, as in `1998-01-22 19:23:00 UTC`.
    pub scale: Option<TimeScale>,
    /// Whether the date ends in Z or +00:00. That means UTC, but CCSDS and pandas write it after any date.
    pub has_zero_offset: bool,
}

impl<'a> DateText<'a> {
    /// Takes the name of a scale from the end of `text`, and then a zero offset.
    pub fn new(text: &'a str) -> Self {
        let mut parts = Self { date: text, scale: None, has_zero_offset: false };
        if let Some((date, last_word)) = text.rsplit_once(char::is_whitespace)
            && let Some(scale) = TimeScale::named(last_word)
        {
            parts.date = date.trim_end();
            parts.scale = Some(scale);
        }
        if let Some(date) = ZERO_OFFSETS.iter().find_map(|offset| parts.date.strip_suffix(offset)) {
            parts.date = date.trim_end();
            parts.has_zero_offset = true;
        }
        parts
    }

    /// Whether what is left is a valid date.
    pub fn is_date(&self) -> bool {
        Date::parse(self.date).is_ok()
    }
}

/// The seconds that t counts. The two run apart by up to 3.3e-10, and by 3.3 ms over half a year.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum SecondKind {
    /// The second of planetary ephemerides, Horizons and SPICE.
    #[default]
    Tdb,
    /// The atomic second, which TAI, GPS and UTC share.
    Tt,
}

impl SecondKind {
    pub const ALL: [Self; 2] = [Self::Tdb, Self::Tt];

    /// The name that a case gives this second.
    pub fn key(self) -> &'static str {
        match self {
            Self::Tdb => "tdb",
            Self::Tt => "tt",
        }
    }

    /// The time scale that counts this second from J2000.
    pub fn scale(self) -> TimeScale {
        match self {
            Self::Tdb => TimeScale::Tdb,
            Self::Tt => TimeScale::Tt,
        }
    }

    /// The kind of second that this one is not.
    pub fn other(self) -> Self {
        match self {
            Self::Tdb => Self::Tt,
            Self::Tt => Self::Tdb,
        }
    }
}

/// A date that exists in its scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Epoch {
    pub date: Date,
    scale: TimeScale,
}

/// TAI − UTC. From 1960 to 1971 it drifted, and before that it is taken to be 0.
fn tai_minus_utc(date: &Date) -> Seconds {
    let (year, month, day) = date.year_month_day();
    let fraction = date.time_of_day().to_f64() / 86_400.0;
    Seconds::of_correction(dat(year, month, day, fraction.min(1.0)).unwrap_or_default())
}

/// TDB − TT at Earth's centre, so many seconds of TT after J2000, by the series of Fairhead and Bretagnon.
fn tdb_minus_tt(tt: Seconds) -> Seconds {
    Seconds::of_correction(dtdb(DJ00, tt.to_f64() / 86_400.0, 0.0, 0.0, 0.0, 0.0))
}

impl Epoch {
    /// The instant of this `date` in this `scale`. The error says why there is no such instant.
    pub fn new(date: Date, scale: TimeScale) -> Result<Self, &'static str> {
        let into_leap_second = date.time_of_day() - DAY;
        if into_leap_second >= Seconds::default() {
            if scale != TimeScale::Utc {
                return Err("only UTC has leap seconds");
            }
            let leap = tai_minus_utc(&date.next_midnight()) - tai_minus_utc(&date);
            if into_leap_second >= leap {
                return Err("no leap second is known at the end of that day");
            }
        }
        Ok(Self { date, scale })
    }

    /// Reads a date as [`Date::parse`] does, with any ending that [`DateText`] knows.
    pub fn parse(text: &str, scale: TimeScale) -> Result<Self, &'static str> {
        let parts = DateText::new(text);
        if parts.scale.is_some_and(|named| named != scale) {
            return Err("it names another time scale than its header or the first row does");
        }
        Self::new(Date::parse(parts.date)?, scale)
    }

    /// The instant so many of this `second` after J2000, as a date in that second's scale.
    pub fn after_j2000(count: Seconds, second: SecondKind) -> Result<Self, &'static str> {
        Ok(Self { date: Date::after_j2000(count)?, scale: second.scale() })
    }

    /// The instant so many atomic seconds later, leap seconds included. In TDB they are that scale's seconds.
    pub fn after(&self, seconds: Seconds) -> Result<Self, &'static str> {
        if seconds == Seconds::default() {
            return Ok(*self);
        }
        let scale = if self.scale == TimeScale::Tdb { TimeScale::Tdb } else { TimeScale::Tt };
        Ok(Self { date: Date::after_j2000(self.uniform_since_j2000() + seconds)?, scale })
    }

    /// The seconds since J2000: of TDB in that scale, and of TT in any other.
    fn uniform_since_j2000(&self) -> Seconds {
        let to_uniform_scale = match self.scale {
            TimeScale::Tdb | TimeScale::Tt => Seconds::default(),
            TimeScale::Tai => TT_MINUS_TAI,
            TimeScale::Gps => TT_MINUS_TAI + TAI_MINUS_GPS,
            TimeScale::Utc => TT_MINUS_TAI + tai_minus_utc(&self.date),
        };
        self.date.since_j2000() + to_uniform_scale
    }

    /// How many of this `second` have passed since J2000.
    pub fn since_j2000(&self, second: SecondKind) -> Seconds {
        let count = self.uniform_since_j2000();
        match (self.scale, second) {
            // The series is given TDB for TT, which changes it by under a picosecond.
            (TimeScale::Tdb, SecondKind::Tt) => count - tdb_minus_tt(count),
            (TimeScale::Tdb, SecondKind::Tdb) | (_, SecondKind::Tt) => count,
            (_, SecondKind::Tdb) => count + tdb_minus_tt(count),
        }
    }

    /// A warning, if this is a UTC date that the table of leap seconds does not settle.
    pub fn warning(&self) -> Option<String> {
        if self.scale != TimeScale::Utc {
            return None;
        }
        match self.date.year_month_day() {
            (year, ..) if year < 1960 => Some(format!(
                "{self} is before 1972, and even before UTC began in 1960: it is taken for TAI, so give it in TDB or TT"
            )),
            (year, ..) if year < 1972 => Some(format!(
                "{self} is before 1972, when UTC did not yet run on atomic seconds: programs convert it differently, so prefer TDB or TT"
            )),
            date if date > LAST_KNOWN_DAY => {
                let (year, month, day) = LAST_KNOWN_DAY;
                Some(format!(
                    "{self} is beyond the table of leap seconds, which ends on {year}-{month:02}-{day:02}: no later leap second is assumed"
                ))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Epoch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.date, self.scale.name())
    }
}
