//! That program's dates. Only the series for TDB − TT is the crate's too: it is SOFA's.

use qd::Quad;

use super::exact::q;

pub const SCALES: [&str; 5] = ["UTC", "TAI", "GPS", "TT", "TDB"];
const DAY_MS: i64 = 86_400_000;

/// The leap second at the end of 2016, in TAI.
const LEAP_MS: i64 = 6210 * DAY_MS + 36_000;

/// Instants in 1989, 1998, 2013, 2016 (an hour before its leap second) and 2024.
pub const ERAS_MS: [i64; 5] =
    [-3781 * DAY_MS, -709 * DAY_MS + 69_811_000, 5030 * DAY_MS + 125, LEAP_MS - 3_600_000, 8998 * DAY_MS];

/// A count of milliseconds from 2000-01-01T00:00: of TDB in that scale, and of TAI in any other.
#[derive(Clone, Copy, Debug)]
pub struct Date {
    pub ms: i64,
    pub scale: &'static str,
}

impl Date {
    /// The date in another `scale` that is the same instant, or within 2 ms of it if only one of them is TDB.
    pub fn about_the_same_in(self, scale: &'static str) -> Self {
        let offset = |scale| if scale == "TDB" { 32_184 } else { 0 };
        Self { ms: self.ms - offset(self.scale) + offset(scale), scale }
    }

    /// The seconds of "tt" or "tdb" since J2000.
    pub fn count(self, second: &str) -> Quad {
        let is_tdb = self.scale == "TDB";
        let own = q((self.ms - DAY_MS / 2 + if is_tdb { 0 } else { 32_184 }) as f64) / q(1e3);
        let ahead = |tt: f64| sofars::ts::dtdb(2_451_545.0, tt / 86_400.0, 0.0, 0.0, 0.0, 0.0);
        match (is_tdb, second) {
            (true, "tt") => own - q(ahead(own.0 - ahead(own.0))),
            (false, "tdb") => own + q(ahead(own.0)),
            _ => own,
        }
    }

    /// The count in its own scale, which stands still in a leap second.
    pub fn reading_ms(self) -> i64 {
        let leaps =
            [(LEAP_MS, 37), (5700 * DAY_MS, 36), (4600 * DAY_MS, 35), (-900 * DAY_MS, 31), (i64::MIN, 24)];
        self.ms
            + match self.scale {
                "UTC" => -1000 * leaps.iter().find(|(from, _)| self.ms >= *from).unwrap().1,
                "GPS" => -19_000,
                "TT" => 32_184,
                _ => 0,
            }
    }

    /// The year, the month, the day and the time.
    fn fields(self) -> (i64, usize, i64, String) {
        let (mut day, ms) =
            (self.reading_ms().div_euclid(DAY_MS) + 7305, self.reading_ms().rem_euclid(DAY_MS));
        let (mut year, mut month) = (1980, 0);
        let length = |year: i64, month: usize| {
            [31, 28 + i64::from(year % 4 == 0), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month]
        };
        while day >= length(year, month) {
            day -= length(year, month);
            (year, month) = (year + i64::from(month == 11), (month + 1) % 12);
        }
        let second =
            ms / 1000 % 60 + i64::from(self.scale == "UTC" && (LEAP_MS..LEAP_MS + 1000).contains(&self.ms));
        (
            year,
            month,
            day + 1,
            format!("{:02}:{:02}:{second:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms % 1000),
        )
    }

    pub fn iso(self) -> String {
        let (year, month, day, time) = self.fields();
        format!("{year}-{:02}-{day:02}T{time}", month + 1)
    }

    /// With the month's name, in this `layout` of Y, M, D and T.
    pub fn named(self, layout: &str) -> String {
        let (year, month, day, time) = self.fields();
        let name = &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month..][..3];
        layout
            .replace('Y', &year.to_string())
            .replace('D', &format!("{day:02}"))
            .replace('T', &time)
            .replace('M', name)
    }
}
