//! Checks the dates of a table whose times are read from its column of elapsed time.

use super::fields::{Delimiter, is_date};
use super::layout::{Layout, scale_of_dates};
use super::line::Line;
use super::{label, rows};
use crate::ephemeris::units::letters;
use crate::ephemeris::{Request, Window, number};
use crate::frame::{Date, DateText, Epoch, Seconds, TimeScale};
use crate::text::{excerpt, rounded};

/// A field that holds a date.
struct DateField {
    date: Date,
    /// `None` if the table does not name one that is known.
    scale: Option<TimeScale>,
    /// The unit of its last digit.
    resolution_s: f64,
}

/// The unit of the last decimal of a number.
fn last_decimal(text: &str) -> f64 {
    0.1_f64.powi(text.rsplit_once('.').map_or(0, |(_, decimals)| decimals.len().min(30)) as i32)
}

impl DateField {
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
        let (at_j2000, scale) = match (name.strip_suffix("modjulian"), name.strip_prefix("mjd")) {
            (Some(scale), _) => ("21545", scale),
            (_, Some(scale)) => ("51544.5", scale),
            _ => ("2451545", name.strip_prefix("jd")?),
        };
        let text = number::plain_form(field, decimal)?;
        let (mantissa, exponent) = text.split_once('e')?;
        let last_digit_days = last_decimal(mantissa) * 10_f64.powi(exponent.parse().ok()?);
        let since_j2000 = (Seconds::parse(&text)? - Seconds::parse(at_j2000)?).times(86_400);
        Some(Self {
            date: Date::after_j2000(since_j2000).ok()?,
            scale: TimeScale::named(scale).or(label::scale(label)),
            // An `f64` holds a Julian date to 40 µs.
            resolution_s: (86_400.0 * last_digit_days).max(1e-4),
        })
    }
}

/// A warning, if the date of one of these `rows` is not the one that its elapsed time and the case's epoch give.
pub(super) fn contradicted<'a>(
    mut rows: impl Iterator<Item = Line<'a>>,
    (delimiter, decimal): (Delimiter, char),
    layout: &Layout,
    request: &Request,
) -> Option<String> {
    let (epoch, calendar) = request.frame.epoch.zip(request.frame.calendar())?;
    rows.find_map(|line| {
        let t_s = rows::row(&line, delimiter, decimal, layout, None).ok()?.t_s;
        let fields = delimiter.split(line.text).into_iter().enumerate();
        let dates = fields.filter(|(index, _)| *index != layout.columns[0].0).filter_map(|(index, field)| {
            let label = layout.labels.get(index).map_or("", String::as_str);
            let read = if is_date(field) { DateField::calendar(label, field) } else { DateField::julian(label, field, decimal) }?;
            let scales = TimeScale::ALL.into_iter().filter(|scale| read.scale.is_none_or(|own| own == *scale));
            let leads = scales.filter_map(|scale| Some(calendar.time_of(&Epoch::new(read.date, scale).ok()?) - t_s));
            let lead_s = leads.min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
            // A scale that is not known, such as GMAT's A1 or UT1, is within a second of one that is.
            let allowed_s = read.resolution_s + Window::slack(t_s) + f64::from(read.scale.is_none());
            Some((field, lead_s, lead_s.abs() > allowed_s))
        });
        // A table may hold other dates too, such as that of its making. One that agrees is enough.
        let (field, lead_s, _) = dates.min_by_key(|(.., is_off)| *is_off).filter(|(.., is_off)| *is_off)?;
        let offset_s = request.table.time_offset_s.unwrap_or(0.0) - lead_s;
        let [t_s, dated_s, offset_s] = [t_s, t_s + lead_s, offset_s].map(|t| rounded((1e3 * t).round() / 1e3 + 0.0, 12));
        Some(format!(
            "its dates contradict the epoch {epoch}: line {} is read at t = {t_s} s, by its elapsed time, but its date, {}, is at t = {dated_s} s. Set `epoch` under [frame] to the date of elapsed time 0, or remove the elapsed time, or, for an [[external]], set `time_offset_s = {offset_s}`",
            line.number,
            excerpt(field, 40),
        ))
    })
}
