//! Checks the dates of a table: those that give its times, and those that stand beside its elapsed times.

use super::row::RowReader;
use crate::ephemeris::formats::table::fields::is_date;
use crate::ephemeris::formats::table::label::{scale_of_dates, time_scale};
use crate::ephemeris::formats::table::line::Line;
use crate::ephemeris::formats::table::quantity::Quantity;
use crate::ephemeris::notation::number;
use crate::ephemeris::notation::units::letters;
use crate::ephemeris::request::{Request, Window};
use crate::frame::{Calendar, Date, DateText, Epoch, Seconds, TimeScale};
use crate::text::{excerpt, rounded};

/// A field that holds a date.
struct DateField {
    date: Date,
    /// The time scale, or `None` if the table does not name one that is known.
    scale: Option<TimeScale>,
    /// The unit of the date's last digit.
    resolution_s: f64,
}

/// The unit of the last decimal of a number.
fn last_decimal(text: &str) -> f64 {
    0.1_f64.powi(text.rsplit_once('.').map_or(0, |(_, decimals)| decimals.len().min(30)) as i32)
}

impl DateField {
    /// The date in a `field` under this `label`, if it holds one.
    fn parse(label: &str, field: &str, decimal: char) -> Option<Self> {
        if is_date(field) { Self::calendar(label, field) } else { Self::julian(label, field, decimal) }
    }

    /// A calendar date, written to the day, to the minute, or to some decimals of a second.
    fn calendar(label: &str, field: &str) -> Option<Self> {
        let text = DateText::new(field).date;
        let resolution_s = match text.matches(':').count() {
            0 => 86_400.0,
            1 => 60.0,
            _ => last_decimal(text),
        };
        Some(Self { date: Date::parse(text).ok()?, scale: scale_of_dates(label, field), resolution_s })
    }

    /// A Julian date, a modified one, or GMAT's `ModJulian`, which counts from another day.
    fn julian(label: &str, field: &str, decimal: char) -> Option<Self> {
        let name = letters(label.rsplit('.').next()?);
        let (at_j2000, scale) = if let Some(scale) = name.strip_suffix("modjulian") {
            ("21545", scale)
        } else if let Some(scale) = name.strip_prefix("mjd") {
            ("51544.5", scale)
        } else {
            ("2451545", name.strip_prefix("jd")?)
        };
        let text = number::plain_form(field, decimal)?;
        let (mantissa, exponent) = text.split_once('e')?;
        let last_digit_days = last_decimal(mantissa) * 10_f64.powi(exponent.parse().ok()?);
        let since_j2000 = (Seconds::parse(&text)? - Seconds::parse(at_j2000)?).times(86_400);
        Some(Self {
            date: Date::after_j2000(since_j2000).ok()?,
            scale: TimeScale::named(scale).or(time_scale(label)),
            // An `f64` holds a Julian date to 40 µs.
            resolution_s: (86_400.0 * last_digit_days).max(1e-4),
        })
    }

    /// How much later than `t_s` the date is. If its time scale is not known, the one that fits best is taken.
    fn lead_s(&self, calendar: &Calendar, t_s: f64) -> Option<f64> {
        let scales =
            TimeScale::ALL.into_iter().filter(|scale| self.scale.is_none_or(|named| named == *scale));
        let epochs = scales.filter_map(|scale| Epoch::new(self.date, scale).ok());
        epochs.map(|epoch| calendar.time_of(&epoch) - t_s).min_by(|a, b| a.abs().total_cmp(&b.abs()))
    }

    /// How far the date may be from `t_s` and still agree with it.
    fn tolerance_s(&self, t_s: f64) -> f64 {
        // A scale that is not known, such as GMAT's A1 or UT1, is within a second of one that is.
        let of_scale_s = if self.scale.is_none() { 1.0 } else { 0.0 };
        self.resolution_s + Window::slack(t_s) + of_scale_s
    }
}

/// The warning for the first of the `rows` whose date, in this `scale`, cannot be converted with certainty.
pub(super) fn doubtful<'a>(
    mut rows: impl Iterator<Item = Line<'a>>,
    scale: TimeScale,
    reader: &RowReader,
) -> Option<String> {
    let time_field = reader.layout.field(Quantity::Time);
    let warning = rows.find_map(|line| {
        let date = *reader.delimiter.split(line.text).get(time_field)?;
        Epoch::parse(date, scale).ok()?.warning()
    })?;
    Some(format!("its date {warning}"))
}

/// A warning, if the date of one of these `rows` is not the one that its elapsed time and the case's epoch give.
pub(super) fn contradicted<'a>(
    mut rows: impl Iterator<Item = Line<'a>>,
    reader: &RowReader,
    request: &Request,
) -> Option<String> {
    let epoch = request.frame.epoch?;
    let calendar = request.frame.calendar()?;
    let Contradiction { line, t_s, date, lead_s } =
        rows.find_map(|line| Contradiction::find(line, reader, &calendar))?;

    let offset_s = request.table.time_offset_s.unwrap_or(0.0) - lead_s;
    // To the millisecond. Adding 0 turns −0 into 0.
    let shown = |t_s: f64| rounded((1e3 * t_s).round() / 1e3 + 0.0, 12);
    Some(format!(
        "its dates contradict the epoch {epoch}: line {line} is read at t = {} s, by its elapsed time, but its date, {}, is at t = {} s. Set `epoch` under [frame] to the date of elapsed time 0, or remove the elapsed time, or, for an [[external]], set `time_offset_s = {}`",
        shown(t_s),
        excerpt(date, 40),
        shown(t_s + lead_s),
        shown(offset_s)
    ))
}

/// A row whose date does not agree with its elapsed time.
struct Contradiction<'a> {
    /// The number of its line.
    line: usize,
    /// The time at which the row is read.
    t_s: f64,
    date: &'a str,
    /// How much later than `t_s` the date is.
    lead_s: f64,
}

impl<'a> Contradiction<'a> {
    /// Compares the row on this `line` with its first date, unless any of its dates agrees.
    /// A table may hold other dates too, such as that of its making.
    fn find(line: Line<'a>, reader: &RowReader, calendar: &Calendar) -> Option<Self> {
        let t_s = reader.read(&line, None).ok()?.t_s;
        let time_field = reader.layout.field(Quantity::Time);
        let mut first = None;
        for (field, text) in reader.delimiter.split(line.text).into_iter().enumerate() {
            if field == time_field {
                continue;
            }
            let label = reader.layout.labels.get(field).map_or("", String::as_str);
            let Some(date) = DateField::parse(label, text, reader.decimal) else { continue };
            let Some(lead_s) = date.lead_s(calendar, t_s) else { continue };
            let disagrees = lead_s.abs() > date.tolerance_s(t_s);
            if !disagrees {
                return None;
            }
            if first.is_none() {
                first = Some(Self { line: line.number, t_s, date: text, lead_s });
            }
        }
        first
    }
}
