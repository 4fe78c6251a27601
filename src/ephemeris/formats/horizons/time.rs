//! The instant of a row, from its Julian date, its calendar date and its delta-T.

use crate::ephemeris::dated::{DatedFile, field};
use crate::frame::{Date, Epoch, SecondKind, Seconds, TimeScale};
use crate::text::{Error, Source};

const JULIAN_DATE_OF_J2000: i64 = 2_451_545;

/// The texts that give a row's time.
pub(super) struct RowTime<'a> {
    pub julian: &'a str,
    /// The calendar date, without its era.
    pub calendar: Option<&'a str>,
    /// TDB − UT in seconds.
    pub delta_t: Option<&'a str>,
}

impl RowTime<'_> {
    /// The instant of the row, whose dates are in this `scale`. Warnings go to the `dated` file.
    pub fn epoch(&self, source: &Source, scale: TimeScale, dated: &mut DatedFile) -> Result<Epoch, Error> {
        let epoch = self.stated_epoch(source, scale, dated)?;
        if scale == TimeScale::Utc { self.resolve_ut(source, epoch, dated) } else { Ok(epoch) }
    }

    /// The calendar date if there is one, since the Julian date is rounded by up to 43 µs. But the two must agree.
    fn stated_epoch(&self, source: &Source, scale: TimeScale, dated: &mut DatedFile) -> Result<Epoch, Error> {
        let is_utc = scale == TimeScale::Utc;
        let julian =
            julian_epoch(self.julian, scale).map_err(|cause| field::bad_date(source, self.julian, cause))?;
        let Some(calendar) = self.calendar else {
            let leap = if is_utc { ", and which cannot show a leap second" } else { "" };
            dated.warn_once(format!(
                "its rows have only Julian dates, whose nine decimals can be 43 µs off{leap}"
            ));
            return Ok(julian);
        };

        let epoch = field::parse_epoch(source, calendar, scale)?;
        let apart_s = (epoch.date.since_j2000() - julian.date.since_j2000()).to_f64().abs();
        // A Julian date cannot show a leap second.
        let allowed_s = if is_utc { 1.001 } else { 1e-3 };
        if apart_s > allowed_s {
            return Err(
                source.error_at(calendar, format!("this date is {apart_s:.3} s from the row’s Julian date"))
            );
        }
        Ok(epoch)
    }

    /// The instant of a row in Horizons' UT, whose date has been read as this `epoch` in UTC.
    fn resolve_ut(&self, source: &Source, epoch: Epoch, dated: &mut DatedFile) -> Result<Epoch, Error> {
        if self.delta_t.is_some() && epoch.warning().is_some() {
            let warning = "its dates in UT before 1972 or beyond the table of leap seconds are converted by its own delta-T";
            dated.warn_once(warning.into());
        } else {
            dated.check_date(&epoch);
        }

        let date = self.calendar.unwrap_or(self.julian);
        if let Some(delta_t) = self.delta_t {
            return with_delta_t(epoch, delta_t).map_err(|cause| field::bad_date(source, date, cause));
        }
        let (year, ..) = epoch.date.year_month_day();
        if year < 1962 {
            let message = "before 1962 Horizons’ UT is UT1, which cannot be converted without outside data";
            return Err(source.error_at(date, message).hint("ask Horizons for TIME_TYPE = TDB"));
        }
        Ok(epoch)
    }
}

/// The instant of a `julian` date in this `scale`, or why it has none.
fn julian_epoch(julian: &str, scale: TimeScale) -> Result<Epoch, &'static str> {
    let days = Seconds::parse(julian).ok_or("it is not a Julian date")?;
    let since_j2000 = (days - Seconds::whole(JULIAN_DATE_OF_J2000)).times(86_400);
    Epoch::new(Date::after_j2000(since_j2000)?, scale)
}

/// The instant at which Horizons computed a row in UT. Its delta-T has six decimals, so ours is kept where the two agree.
fn with_delta_t(epoch: Epoch, delta_t: &str) -> Result<Epoch, &'static str> {
    let their_tdb =
        epoch.date.since_j2000() + Seconds::parse(delta_t).ok_or("its delta-T is not a number")?;
    let apart_s = (their_tdb - epoch.since_j2000(SecondKind::Tdb)).to_f64().abs();
    if apart_s <= 1e-6 {
        return Ok(epoch);
    }
    // Within the table of leap seconds, the two differ only by their series for TDB − TT.
    let is_within_table = epoch.warning().is_none();
    if is_within_table && apart_s > 1e-3 {
        return Err("its delta-T is not TDB − UTC at that date");
    }
    Epoch::after_j2000(their_tdb, SecondKind::Tdb)
}
