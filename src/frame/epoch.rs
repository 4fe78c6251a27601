//! A date in a time scale, and the TDB seconds between two of them.

use std::fmt;

use sofars::consts::DJ00;
use sofars::ts::{dat, dtdb};

use super::{Date, Seconds};

/// The last day for which the table of leap seconds is known to be complete (IERS Bulletin C 72, July 2026).
const LAST_KNOWN_DAY: (i32, i32, i32) = (2027, 6, 28);

const TT_MINUS_TAI: Seconds = Seconds::milli(32_184);
const TAI_MINUS_GPS: Seconds = Seconds::whole(19);
const DAY: Seconds = Seconds::whole(86_400);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    Tdb,
    Tt,
    Tai,
    Gps,
    Utc,
}

impl Scale {
    pub const LIST: &str = "TDB, TT, TAI, GPS or UTC";

    fn name(self) -> &'static str {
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
        [Self::Tdb, Self::Tt, Self::Tai, Self::Gps, Self::Utc]
            .into_iter()
            .find(|scale| scale.name().eq_ignore_ascii_case(name))
    }
}

/// A date that exists in its scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Epoch {
    pub date: Date,
    scale: Scale,
}

/// TAI − UTC. From 1960 to 1971 it drifted, and before that it is taken to be 0.
fn tai_minus_utc(date: &Date) -> Seconds {
    let ((year, month, day), fraction) = (date.year_month_day(), date.time_of_day().to_f64() / 86_400.0);
    Seconds::of_correction(dat(year, month, day, fraction.min(1.0)).unwrap_or_default())
}

impl Epoch {
    /// The error says why there is no such instant.
    pub fn new(date: Date, scale: Scale) -> Result<Self, &'static str> {
        let leap = || tai_minus_utc(&date.next_midnight()) - tai_minus_utc(&date);
        match date.time_of_day() - DAY {
            over if over < Seconds::default() => Ok(Self { date, scale }),
            _ if scale != Scale::Utc => Err("only UTC has leap seconds"),
            over if over < leap() => Ok(Self { date, scale }),
            _ => Err("no leap second is known at the end of that day"),
        }
    }

    /// A date as [`Date::parse`] reads it, which may end in ISO 8601's Z.
    pub fn parse(text: &str, scale: Scale) -> Result<Self, &'static str> {
        Self::new(Date::parse(text.strip_suffix(['Z', 'z']).unwrap_or(text))?, scale)
    }

    /// The instant so many TDB seconds after J2000.
    pub fn from_tdb(seconds: Seconds) -> Result<Self, &'static str> {
        Ok(Self { date: Date::after_j2000(seconds)?, scale: Scale::Tdb })
    }

    /// The instant so many atomic seconds later, leap seconds included. In TDB they are that scale's seconds.
    pub fn after(&self, seconds: Seconds) -> Result<Self, &'static str> {
        if seconds == Seconds::default() {
            return Ok(*self);
        }
        let scale = if self.scale == Scale::Tdb { Scale::Tdb } else { Scale::Tt };
        Ok(Self { date: Date::after_j2000(self.uniform() + seconds)?, scale })
    }

    /// The seconds since J2000: of TDB in that scale, and of TT in any other.
    fn uniform(&self) -> Seconds {
        self.date.since_j2000()
            + match self.scale {
                Scale::Tdb | Scale::Tt => Seconds::default(),
                Scale::Tai => TT_MINUS_TAI,
                Scale::Gps => TT_MINUS_TAI + TAI_MINUS_GPS,
                Scale::Utc => TT_MINUS_TAI + tai_minus_utc(&self.date),
            }
    }

    /// The TDB seconds since J2000. TDB − TT is that at Earth's centre, by the series of Fairhead and Bretagnon.
    pub fn tdb(&self) -> Seconds {
        let seconds = self.uniform();
        match self.scale {
            Scale::Tdb => seconds,
            _ => {
                seconds + Seconds::of_correction(dtdb(DJ00, seconds.to_f64() / 86_400.0, 0.0, 0.0, 0.0, 0.0))
            }
        }
    }

    /// A warning, if this is a UTC date that the table of leap seconds does not settle.
    pub fn warning(&self) -> Option<String> {
        let (year, month, day) = LAST_KNOWN_DAY;
        match (self.scale == Scale::Utc).then(|| self.date.year_month_day())? {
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
