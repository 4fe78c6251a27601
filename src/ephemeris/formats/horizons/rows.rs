//! The rows between `$$SOE` and `$$EOE`.

use super::header::{VectorHeader, split_csv};
use super::time::RowTime;
use crate::ephemeris::dated::DatedFile;
use crate::ephemeris::notation::lines::filled_lines;
use crate::frame::TimeScale;
use crate::text::{Error, Source, counted, excerpt};

/// One row, cut into its parts.
struct RowText<'a> {
    time: RowTime<'a>,
    /// The fields after the Julian date.
    values: Vec<&'a str>,
}

/// Adds the rows in the `text` to the last segment of the `dated` file.
pub(super) fn read(
    source: &Source,
    header: &VectorHeader,
    text: &str,
    dated: &mut DatedFile,
) -> Result<(), Error> {
    let mut lines = filled_lines(text).peekable();
    while let Some(first) = lines.next() {
        let RowText { time, values } = if header.is_csv {
            csv_row(header, first)
        } else {
            let value_lines = std::iter::from_fn(|| lines.next_if(|line| !is_time_line(line)));
            RowText {
                time: time_line(source, header, first)?,
                values: labelled_values(source, header, value_lines)?,
            }
        };
        if values.len() != header.names.len() {
            let found = counted(values.len(), "value");
            let needed = header.names.len();
            let message =
                format!("this row has {found} after its Julian date, but the header names {needed}");
            return Err(source.error_at(first, message));
        }
        let components: Vec<_> = header.components.iter().map(|&place| values[place]).collect();
        let epoch = time.epoch(source, header.scale, dated)?;
        dated.push(source, epoch, &components, header.units)?;
    }
    Ok(())
}

/// The calendar date in a `field` that starts with an era. B.C. is left on, so that such a date is refusald.
fn without_era(field: &str) -> Option<&str> {
    if field.starts_with("B.C.") {
        return Some(field.trim());
    }
    field.strip_prefix("A.D.").map(str::trim)
}

fn csv_row<'a>(header: &VectorHeader, line: &'a str) -> RowText<'a> {
    let mut values = split_csv(line);
    let julian = values.remove(0);
    let value_named = |is_name: fn(&str) -> bool| {
        let place = header.names.iter().position(|name| is_name(name))?;
        values.get(place).copied()
    };
    // The calendar date is told by its era or by its column's name, which old tables leave empty.
    let by_era = values.iter().find_map(|field| without_era(field));
    let calendar = by_era.or(value_named(|name| name.is_empty() || name.starts_with("Calendar")));
    let delta_t = value_named(|name| name == "delta-T");
    RowText { time: RowTime { julian, calendar, delta_t }, values }
}

/// Whether the line starts with a Julian date. Unlike a value, that has no exponent.
fn is_time_line(line: &str) -> bool {
    let first = line.split([' ', '=']).next().unwrap_or_default();
    first.len() > 7 && first.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Reads a line such as `2451545.000000000 = A.D. 2000-Jan-01 12:00:00.0000 UTC [del_T= 64.183903 s]`, of which only the start is needed.
fn time_line<'a>(source: &Source, header: &VectorHeader, line: &'a str) -> Result<RowTime<'a>, Error> {
    let refusal = || {
        let example = "2451545.000000000 = A.D. 2000-Jan-01 12:00:00.0000 TDB";
        source.error_at(line, format!("this line must give a row’s date, as `{example}`"))
    };
    let (dates, delta_t) = match line.split_once("[del_T=") {
        Some((dates, rest)) => (dates, Some(rest.strip_suffix("s]").ok_or_else(refusal)?.trim())),
        None => (line, None),
    };
    let Some((julian, rest)) = dates.split_once('=') else {
        return Ok(RowTime { julian: dates.trim(), calendar: None, delta_t });
    };
    let (calendar, scale) =
        without_era(rest.trim()).and_then(|rest| rest.rsplit_once(' ')).ok_or_else(refusal)?;
    let row_scale = match scale.trim_matches(['(', ')']) {
        "CT" => Some(TimeScale::Tdb),
        "UT" | "UT1" => Some(TimeScale::Utc),
        other => TimeScale::named(other),
    };
    if row_scale != Some(header.scale) {
        return Err(
            source.error_at(scale, format!("the time scale `{}` is not the header’s", excerpt(scale, 20)))
        );
    }
    Ok(RowTime { julian: julian.trim(), calendar: Some(calendar.trim()), delta_t })
}

/// The values on the `lines` of one row. A label such as `X =` may touch its value, and must be the header's name for it.
fn labelled_values<'a>(
    source: &Source,
    header: &VectorHeader,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Vec<&'a str>, Error> {
    let mut values = Vec::new();
    for line in lines {
        // A line of uncertainties can have one label for all, before a colon.
        let mut rest = line.split_once(':').map_or(line, |(_, rest)| rest.trim_start());
        while !rest.is_empty() && values.len() <= header.names.len() {
            let (word, after) = rest.split_at(rest.find([' ', '\t', '=']).unwrap_or(rest.len()));
            rest = after.trim_start();
            let Some(after_label) = rest.strip_prefix('=') else {
                values.push(word);
                continue;
            };
            let due = header.names.get(values.len()).copied();
            if due != Some(word) {
                let label = excerpt(word, 20);
                let due = excerpt(due.unwrap_or("the next date"), 20);
                return Err(source.error_at(word, format!("the label is `{label}`, but {due} is due here")));
            }
            rest = after_label.trim_start();
        }
    }
    Ok(values)
}
