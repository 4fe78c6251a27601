//! A date in a time scale, and its distance from J2000 in the seconds of TDB or of TT.

use std::fmt;

use sofars::consts::DJ00;
use sofars::ts::{dat, dtdb};

use super::{Date, Seconds};

/// The last day for which the table of leap seconds is known to be complete (IERS Bulletin C 72, July 2026).
const LAST_KNOWN_DAY: (i32, i32, i32) = (2027, 6, 28);

const TT_MINUS_TAI: Seconds = Seconds::milli(32_184);
const TAI_MINUS_GPS: Seconds = Seconds::whole(19);
const DAY: Seconds = Seconds::whole(86_400);

/// ISO 8601's ways to say that a date is in UTC.
const ZERO_OFFSETS: [&str; 4] = ["Z", "z", "+00:00", "+0000"];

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

    /// In any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|scale| scale.name().eq_ignore_ascii_case(name))
    }
}

/// The text of a date, parted from what follows it.
#[derive(Clone, Copy)]
pub(crate) struct DateText<'a> {
    pub date: &'a str,
    /// The scale that is named after the date, as in `1998-01-22 19:23:00 UTC`.
    pub scale: Option<TimeScale>,
    /// Whether the date ends in Z or +00:00. That means UTC, but CCSDS and pandas write it after any date.
    pub has_zero_offset: bool,
}

impl<'a> DateText<'a> {
    pub fn new(text: &'a str) -> Self {
        let named = text.rsplit_once(char::is_whitespace);
        let named = named.and_then(|(date, name)| Some((date.trim_end(), Some(TimeScale::named(name)?))));
        let (rest, scale) = named.unwrap_or((text, None));
        let bare = ZERO_OFFSETS.iter().find_map(|offset| rest.strip_suffix(offset));
        Self { date: bare.map_or(rest, str::trim_end), scale, has_zero_offset: bare.is_some() }
    }

    pub fn is_date(&self) -> bool {
        Date::parse(self.date).is_ok()
    }
}

/// The seconds that t counts. The two run apart by up to 3.3e-10, and by 3.3 ms over half a year.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Second {
    /// That of planetary ephemerides, Horizons and SPICE.
    #[default]
    Tdb,
    /// The atomic second, which TAI, GPS and UTC share.
    Tt,
}

impl Second {
    pub const ALL: [Self; 2] = [Self::Tdb, Self::Tt];

    /// As a case writes it.
    pub fn key(self) -> &'static str {
        ["tdb", "tt"][self as usize]
    }

    pub fn scale(self) -> TimeScale {
        [TimeScale::Tdb, TimeScale::Tt][self as usize]
    }

    pub fn other(self) -> Self {
        [Self::Tt, Self::Tdb][self as usize]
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
    let ((year, month, day), fraction) = (date.year_month_day(), date.time_of_day().to_f64() / 86_400.0);
    Seconds::of_correction(dat(year, month, day, fraction.min(1.0)).unwrap_or_default())
}

/// TDB − TT at Earth's centre, so many seconds of TT after J2000, by the series of Fairhead and Bretagnon.
fn tdb_minus_tt(tt: Seconds) -> Seconds {
    Seconds::of_correction(dtdb(DJ00, tt.to_f64() / 86_400.0, 0.0, 0.0, 0.0, 0.0))
}

impl Epoch {
    /// The error says why there is no such instant.
    pub fn new(date: Date, scale: TimeScale) -> Result<Self, &'static str> {
        let leap = || tai_minus_utc(&date.next_midnight()) - tai_minus_utc(&date);
        match date.time_of_day() - DAY {
            over if over < Seconds::default() => Ok(Self { date, scale }),
            _ if scale != TimeScale::Utc => Err("only UTC has leap seconds"),
            over if over < leap() => Ok(Self { date, scale }),
            _ => Err("no leap second is known at the end of that day"),
        }
    }

    /// A date as [`Date::parse`] reads it, with any ending that [`DateText`] knows.
    pub fn parse(text: &str, scale: TimeScale) -> Result<Self, &'static str> {
        let written = DateText::new(text);
        if written.scale.is_some_and(|own| own != scale) {
            return Err("it names another time scale than its header or the first row does");
        }
        Self::new(Date::parse(written.date)?, scale)
    }

    /// The instant so many of this `second` after J2000, as a date in that second's scale.
    pub fn after_j2000(count: Seconds, second: Second) -> Result<Self, &'static str> {
        Ok(Self { date: Date::after_j2000(count)?, scale: second.scale() })
    }

    /// The instant so many atomic seconds later, leap seconds included. In TDB they are that scale's seconds.
    pub fn after(&self, seconds: Seconds) -> Result<Self, &'static str> {
        if seconds == Seconds::default() {
            return Ok(*self);
        }
        let scale = if self.scale == TimeScale::Tdb { TimeScale::Tdb } else { TimeScale::Tt };
        Ok(Self { date: Date::after_j2000(self.uniform() + seconds)?, scale })
    }

    /// The seconds since J2000: of TDB in that scale, and of TT in any other.
    fn uniform(&self) -> Seconds {
        self.date.since_j2000()
            + match self.scale {
                TimeScale::Tdb | TimeScale::Tt => Seconds::default(),
                TimeScale::Tai => TT_MINUS_TAI,
                TimeScale::Gps => TT_MINUS_TAI + TAI_MINUS_GPS,
                TimeScale::Utc => TT_MINUS_TAI + tai_minus_utc(&self.date),
            }
    }

    /// How many of this `second` have passed since J2000.
    pub fn since_j2000(&self, second: Second) -> Seconds {
        let own = self.uniform();
        match (self.scale, second) {
            // The series is given TDB for TT, which changes it by under a picosecond.
            (TimeScale::Tdb, Second::Tt) => own - tdb_minus_tt(own),
            (TimeScale::Tdb, Second::Tdb) | (_, Second::Tt) => own,
            (_, Second::Tdb) => own + tdb_minus_tt(own),
        }
    }

    /// A warning, if this is a UTC date that the table of leap seconds does not settle.
    pub fn warning(&self) -> Option<String> {
        let (year, month, day) = LAST_KNOWN_DAY;
        match (self.scale == TimeScale::Utc).then(|| self.date.year_month_day())? {
            (..1960, ..) => Some(format!(
                "{self} is before 1972, and even before UTC began in 1960: it is taken for TAI, so give it in TDB or TT"
            )),
            (..1972, ..) => Some(format!(
                "{self} is before 1972, when UTC did not yet run on atomic seconds: programs convert it differently, so prefer TDB or TT"
            )),
            own => (own > LAST_KNOWN_DAY).then(|| {
                format!(
                    "{self} is beyond the table of leap seconds, which ends on {year}-{month:02}-{day:02}: no later leap second is assumed"
                )
            }),
        }
    }
}

impl fmt::Display for Epoch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.date, self.scale.name())
    }
}
