//! The rows between `$$SOE` and `$$EOE`.

use super::header::Header;
use crate::ephemeris::dated::{self, Dated, lines};
use crate::frame::{Date, Epoch, Second, Seconds, TimeScale};
use crate::text::{Error, Source, counted, excerpt};

const JULIAN_DATE_OF_J2000: i64 = 2_451_545;

/// The texts that give a row's time.
struct Time<'a> {
    julian: &'a str,
    /// Without its era.
    calendar: Option<&'a str>,
    /// TDB − UT in seconds.
    delta_t: Option<&'a str>,
}

fn without_era(field: &str) -> Option<&str> {
    field.strip_prefix("A.D.").or(field.strip_prefix("B.C.").map(|_| field)).map(str::trim)
}

pub(super) fn read(source: &Source, header: &Header, text: &str, dated: &mut Dated) -> Result<(), Error> {
    let mut lines = lines(text).peekable();
    while let Some(first) = lines.next() {
        let (time, values) = match header.is_csv {
            true => csv_row(header, first),
            false => {
                let rest = std::iter::from_fn(|| lines.next_if(|line| !is_time_line(line)));
                (time_line(source, header, first)?, labelled_values(source, header, rest)?)
            }
        };
        if values.len() != header.names.len() {
            let (found, needed) = (counted(values.len(), "value"), header.names.len());
            let message =
                format!("this row has {found} after its Julian date, but the header names {needed}");
            return Err(source.error_at(first, message));
        }
        let fields: Vec<_> = header.components.iter().map(|&place| values[place]).collect();
        let epoch = epoch(source, header.scale, &time, dated)?;
        dated.push(source, epoch, &fields, header.units)?;
    }
    Ok(())
}

fn csv_row<'a>(header: &Header, line: &'a str) -> (Time<'a>, Vec<&'a str>) {
    let mut values: Vec<_> = line.trim_end_matches(',').split(',').map(str::trim).collect();
    let julian = values.remove(0);
    let named =
        |is_name: fn(&str) -> bool| values.get(header.names.iter().position(|name| is_name(name))?).copied();
    // The calendar date is told by its era or by its column's name, which old tables leave empty.
    let by_era = values.iter().find_map(|field| without_era(field));
    let calendar = by_era.or(named(|name| name.is_empty() || name.starts_with("Calendar")));
    (Time { julian, calendar, delta_t: named(|name| name == "delta-T") }, values)
}

/// Whether the line starts with a Julian date. Unlike a value, that has no exponent.
fn is_time_line(line: &str) -> bool {
    let first = line.split([' ', '=']).next().unwrap_or_default();
    first.len() > 7 && first.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// From `2451545.000000000 = A.D. 2000-Jan-01 12:00:00.0000 UTC [del_T= 64.183903 s]`, of which only the start is needed.
fn time_line<'a>(source: &Source, header: &Header, line: &'a str) -> Result<Time<'a>, Error> {
    let refuse = || {
        let example = "2451545.000000000 = A.D. 2000-Jan-01 12:00:00.0000 TDB";
        source.error_at(line, format!("this line must give a row’s date, as `{example}`"))
    };
    let (dates, delta_t) = match line.split_once("[del_T=") {
        Some((dates, rest)) => (dates, Some(rest.strip_suffix("s]").ok_or_else(refuse)?.trim())),
        None => (line, None),
    };
    let Some((julian, rest)) = dates.split_once('=') else {
        return Ok(Time { julian: dates.trim(), calendar: None, delta_t });
    };
    let (calendar, scale) =
        without_era(rest.trim()).and_then(|rest| rest.rsplit_once(' ')).ok_or_else(refuse)?;
    let own = match scale.trim_matches(['(', ')']) {
        "CT" => Some(TimeScale::Tdb),
        "UT" | "UT1" => Some(TimeScale::Utc),
        other => TimeScale::named(other),
    };
    if own != Some(header.scale) {
        return Err(
            source.error_at(scale, format!("the time scale `{}` is not the header’s", excerpt(scale, 20)))
        );
    }
    Ok(Time { julian: julian.trim(), calendar: Some(calendar.trim()), delta_t })
}

/// The values on the `lines` of one row. A label such as `X =` may touch its value, and must be the header's name for it.
fn labelled_values<'a>(
    source: &Source,
    header: &Header,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Vec<&'a str>, Error> {
    let mut values = Vec::new();
    for line in lines {
        // A line of uncertainties can have one label for all, before a colon.
        let mut rest = line.split_once(':').map_or(line, |(_, rest)| rest.trim_start());
        while !rest.is_empty() && values.len() <= header.names.len() {
            let (word, after) = rest.split_at(rest.find([' ', '\t', '=']).unwrap_or(rest.len()));
            rest = after.trim_start();
            match rest.strip_prefix('=') {
                Some(_) if header.names.get(values.len()) != Some(&word) => {
                    let due = header.names.get(values.len()).unwrap_or(&"the next date");
                    let [label, due] = [word, due].map(|name| excerpt(name, 20));
                    return Err(
                        source.error_at(word, format!("the label is `{label}`, but {due} is due here"))
                    );
                }
                Some(value) => rest = value.trim_start(),
                None => values.push(word),
            }
        }
    }
    Ok(values)
}

/// The calendar date is taken, since the Julian date is rounded by up to 43 µs. But the two must agree.
fn epoch(source: &Source, scale: TimeScale, time: &Time, dated: &mut Dated) -> Result<Epoch, Error> {
    let days = Seconds::parse(time.julian).ok_or("it is not a Julian date");
    let julian = days.map(|days| (days - Seconds::whole(JULIAN_DATE_OF_J2000)).times(86_400));
    let from_julian = julian.and_then(Date::after_j2000).and_then(|date| Epoch::new(date, scale));
    let from_julian = from_julian.map_err(|cause| dated::bad_date(source, time.julian, cause))?;
    let epoch = match time.calendar {
        Some(calendar) => {
            let epoch = dated::epoch(source, calendar, scale)?;
            let apart = (epoch.date.since_j2000() - from_julian.date.since_j2000()).to_f64().abs();
            // A Julian date cannot show a leap second.
            if apart > if scale == TimeScale::Utc { 1.001 } else { 1e-3 } {
                return Err(source
                    .error_at(calendar, format!("this date is {apart:.3} s from the row’s Julian date")));
            }
            epoch
        }
        None => {
            let leap = if scale == TimeScale::Utc { ", and which cannot show a leap second" } else { "" };
            dated.warn_once(format!(
                "its rows have only Julian dates, whose nine decimals can be 43 µs off{leap}"
            ));
            from_julian
        }
    };
    if scale != TimeScale::Utc {
        return Ok(epoch);
    }
    match time.delta_t.and(epoch.warning()) {
        Some(_) => dated.warn_once(
            "its dates in UT before 1972 or beyond the table of leap seconds are converted by its own delta-T".into(),
        ),
        None => dated.check_date(&epoch),
    }
    let place = time.calendar.unwrap_or(time.julian);
    match time.delta_t {
        Some(delta_t) => with_delta_t(epoch, delta_t).map_err(|cause| dated::bad_date(source, place, cause)),
        None if epoch.date.year_month_day().0 < 1962 => Err(source
            .error_at(
                place,
                "before 1962 Horizons’ UT is UT1, which cannot be converted without outside data",
            )
            .hint("ask Horizons for TIME_TYPE = TDB")),
        None => Ok(epoch),
    }
}

/// The instant at which Horizons computed a row in UT. Its delta-T has six decimals, so ours is kept where the two agree.
fn with_delta_t(epoch: Epoch, delta_t: &str) -> Result<Epoch, &'static str> {
    let theirs = epoch.date.since_j2000() + Seconds::parse(delta_t).ok_or("its delta-T is not a number")?;
    let apart = (theirs - epoch.since_j2000(Second::Tdb)).to_f64().abs();
    match epoch.warning() {
        _ if apart <= 1e-6 => Ok(epoch),
        // Within the table of leap seconds, the two differ only by their series for TDB − TT.
        None if apart > 1e-3 => Err("its delta-T is not TDB − UTC at that date"),
        _ => Epoch::after_j2000(theirs, Second::Tdb),
    }
}
