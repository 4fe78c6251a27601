//! Where the quantities stand in a row, and their units: what the table says, completed by what the case states.

use super::fields::{DELIMITERS, is_date};
use super::label::{self, COLUMNS, Unit};
use crate::ephemeris::units::{Dimension, letters};
use crate::ephemeris::{Request, TableKeys};
use crate::frame::{Calendar, Date, DateText, Seconds, TimeScale};
use crate::text::excerpt;

/// What a table says of its columns.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// For t, x, y, z and perhaps vx, vy, vz: the field and its unit.
    pub fields: Vec<(usize, Unit)>,
    /// Each field's label, or nothing if the table has no header.
    pub labels: Vec<String>,
    /// The number of fields in a full row.
    pub width: usize,
    /// Whether the labels are from a comment or a sentence, where the words after a name need not be its unit.
    pub is_prose: bool,
}

/// How the column of times gives the seconds from t = 0.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clock {
    Elapsed,
    /// With the table's time at t = 0.
    Offset(Seconds),
    /// Dates in this scale.
    Dates(TimeScale, Calendar),
}

/// How to read a row.
#[derive(Debug)]
pub(super) struct Layout {
    /// For t, x, y, z and perhaps vx, vy, vz: the field, and the factor to s, km or km/s.
    pub columns: Vec<(usize, f64)>,
    pub labels: Vec<String>,
    pub width: usize,
    pub clock: Clock,
    /// The `time_unit` in seconds, if nothing says whether the speeds are per that or per second.
    pub speeds_may_be_per: Option<f64>,
    pub warnings: Vec<String>,
}

/// The cause, and the cure.
pub(super) type Fault = (String, String);

/// The time scale of a column of dates: that of its `label`, or else that which its `first` date ends in.
pub(super) fn scale_of_dates(label: &str, first: &str) -> Option<TimeScale> {
    let written = DateText::new(first);
    label::scale(label).or(written.scale).or(written.has_zero_offset.then_some(TimeScale::Utc))
}

impl Columns {
    /// The documented order, after `skipped` empty fields.
    pub fn documented(skipped: usize, width: usize) -> Self {
        let fields = (skipped..width).map(|field| (field, Unit::Unstated)).collect();
        Self { fields, labels: Vec::new(), width, is_prose: false }
    }

    /// From the `names` of the key `columns`.
    pub fn stated(names: &[&str]) -> Self {
        let field = |name: &&str| Some((names.iter().position(|own| own == name)?, Unit::Unstated));
        let label = |name: &&str| if *name == "cell" { "cell".into() } else { String::new() };
        Self {
            fields: TableKeys::COLUMN_NAMES[..7].iter().map_while(field).collect(),
            labels: names.iter().map(label).collect(),
            width: names.len(),
            is_prose: false,
        }
    }

    /// The same for rows that start with one more field, their name.
    pub fn after_row_name(self) -> Self {
        Self {
            fields: self.fields.into_iter().map(|(field, unit)| (field + 1, unit)).collect(),
            labels: [vec![String::new()], self.labels].concat(),
            width: self.width + 1,
            ..self
        }
    }

    /// Takes the units from a line that holds nothing else, and tells whether it is such a line.
    pub fn take_units(&mut self, line: &str) -> bool {
        let sizes = DELIMITERS.into_iter().find_map(|delimiter| {
            let units = delimiter.split(line);
            let size = |(quantity, (field, _)): (usize, &(usize, Unit))| {
                label::kind(quantity).size(units.get(*field)?)
            };
            self.fields.iter().enumerate().map(size).collect::<Option<Vec<_>>>()
        });
        for ((_, unit), size) in self.fields.iter_mut().zip(sizes.iter().flatten()) {
            *unit = if *unit == Unit::Julian { Unit::Julian } else { Unit::Size(*size) };
        }
        sizes.is_some()
    }

    fn label(&self, quantity: usize) -> String {
        let label = self.labels.get(self.fields[quantity].0).filter(|label| !label.is_empty());
        excerpt(label.map_or(COLUMNS[quantity], String::as_str), 60)
    }

    /// The unit of a `quantity`. One that is given once for a vector, as in `x y z [m]`, holds for all three components.
    fn unit(&self, quantity: usize) -> Result<Unit, Fault> {
        let of_kind = (0..self.fields.len()).filter(|other| label::kind(*other) == label::kind(quantity));
        let mut sizes =
            of_kind.map(|other| self.fields[other].1).filter(|unit| matches!(unit, Unit::Size(_)));
        match (self.fields[quantity].1, sizes.next()) {
            (Unit::Unstated, Some(first)) if sizes.all(|size| size == first) => Ok(first),
            (Unit::Unstated, Some(_)) => Err((
                format!(
                    "the unit of column `{}` is ambiguous, since the other two components differ",
                    self.label(quantity)
                ),
                "give each column its unit".into(),
            )),
            (unit, _) => Ok(unit),
        }
    }

    /// The size of a `quantity`'s unit. `default` serves if neither the table nor the case gives one.
    fn size(
        &self,
        quantity: usize,
        keys: &TableKeys,
        default: f64,
        warnings: &mut Vec<String>,
    ) -> Result<f64, Fault> {
        let (kind, label) = (label::kind(quantity), self.label(quantity));
        let (key, choices) = (kind.key(), kind.choices());
        let state_it = format!(
            "if it is {choices}, state that as `{key}` under [[external]]; otherwise convert the column"
        );
        match (self.unit(quantity)?, &keys.units[kind as usize]) {
            (Unit::Julian, _) if keys.time_offset_s.is_none() => Err((
                format!("the times in column `{label}` are dates in days, and not the time from t = 0"),
                "under [[external]], set `time_unit = \"days\"`, and `time_offset_s` to 86400 times that column’s value at t = 0; in UTC, no leap second may lie between".into(),
            )),
            (Unit::Julian, None) => Ok(86_400.0),
            (Unit::Size(size), None) => Ok(size),
            (unit, Some((name, size))) => match unit {
                Unit::Size(own) if own != *size => Err(name),
                Unit::Julian if *size != 86_400.0 => Err(name),
                _ => Ok(*size),
            }
            .map_err(|name| {
                let cure = format!("`{key}` is for a table that does not say: remove it, or correct the header");
                (format!("the table gives column `{label}` another unit than `{key} = \"{name}\"`"), cure)
            }),
            (Unit::Unstated, None) => Ok(default),
            (Unit::Unknown, None) if self.is_prose => {
                if warnings.is_empty() {
                    warnings.push(format!("the unit of its column `{label}` is not known, so it is read as {}: {state_it}", COLUMNS[quantity]));
                }
                Ok(default)
            }
            (Unit::Unknown, None) if quantity == 0 => Err((
                format!("the unit of column `{label}` is not known, and its values cannot be read as dates"),
                format!("write dates as 1998-01-22T19:23:00. Elapsed time needs a unit: {state_it}"),
            )),
            (Unit::Unknown, None) => Err((format!("the unit of column `{label}` is not known"), state_it)),
        }
    }

    /// The clock of a column of calendar dates, of which this is the `first`.
    fn calendar(&self, first: &str, request: &Request) -> Result<Clock, Fault> {
        let dates = format!("column `{}` holds calendar dates", self.label(0));
        if Date::parse(DateText::new(first).date) == Err(Date::ZONED) {
            return Err((format!("{dates} with the offset of a time zone"), "convert them to UTC".into()));
        }
        let scale = scale_of_dates(&self.label(0), first).ok_or_else(|| {
            let cure = format!(
                "call it `date_utc`, with whichever of {} they are in, or add a column of elapsed time",
                TimeScale::LIST
            );
            (format!("{dates}, but no header names a time scale for them that is known"), cure)
        })?;
        let calendar = request.frame.calendar().ok_or_else(|| {
            let cure = "give the date of t = 0 as `epoch` under [frame], and the axes of [orbit] and this table as `axes`";
            (format!("{dates}, but the case has no epoch"), cure.into())
        })?;
        if request.table.time_offset_s.is_some() || request.table.units[0].is_some() {
            let cure = "remove `time_unit` and `time_offset_s`";
            return Err((format!("{dates}, which have no unit and no offset"), cure.into()));
        }
        Ok(Clock::Dates(scale, calendar))
    }

    /// `first_row` is split into its fields.
    pub fn layout(self, first_row: &[&str], request: &Request) -> Result<Layout, Fault> {
        let (keys, mut warnings) = (request.table, Vec::new());
        let clock = match first_row.get(self.fields[0].0).filter(|field| is_date(field)) {
            Some(date) => self.calendar(date, request)?,
            None => keys.time_offset_s.and_then(Seconds::from_f64).map_or(Clock::Elapsed, Clock::Offset),
        };
        let stated = |kind: Dimension| keys.units[kind as usize].as_ref().map(|(_, size)| *size);
        let mut columns = Vec::new();
        for (quantity, (field, _)) in self.fields.iter().enumerate() {
            let default = stated(Dimension::Length).filter(|_| quantity > 3).unwrap_or(1.0);
            let is_date = quantity == 0 && matches!(clock, Clock::Dates(..));
            let size = if is_date { 1.0 } else { self.size(quantity, keys, default, &mut warnings)? };
            columns.push((*field, size));
        }
        let is_open =
            columns.len() > 4 && stated(Dimension::Speed).is_none() && self.unit(4)? == Unit::Unstated;
        let speeds_may_be_per = stated(Dimension::Time).filter(|size| is_open && *size != 1.0);
        Ok(Layout { columns, labels: self.labels, width: self.width, clock, speeds_may_be_per, warnings })
    }
}

impl Layout {
    /// The field of the first column with this `name`, in any letter case and punctuation.
    pub fn field_of(&self, name: &str) -> Option<usize> {
        self.labels.iter().position(|label| letters(label) == letters(name))
    }

    /// Whether `other` puts a quantity in another field, or gives it another unit.
    pub fn differs_from(&self, other: &Columns) -> bool {
        self.columns.iter().zip(&other.fields).any(|((field, size), (other_field, unit))| {
            field != other_field || matches!(unit, Unit::Size(other) if other != size)
        })
    }
}
