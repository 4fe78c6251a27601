//! Where the quantities stand in a row, and their units: what the table says, completed by what the case states.

use super::columns::{Columns, QuantityColumn};
use super::fields::is_date;
use super::label::{Unit, scale_of_dates};
use super::quantity::Quantity;
use crate::ephemeris::notation::Objection;
use crate::ephemeris::notation::units::{Dimension, letters};
use crate::ephemeris::request::{Request, TableKeys};
use crate::frame::{Calendar, Date, DateText, Seconds, TimeScale};

/// How the column of times gives the seconds from t = 0.
#[derive(Clone, Copy, Debug)]
pub(super) enum TimeReading {
    /// The column counts from t = 0.
    Elapsed,
    /// The column counts from another origin, and has this value at t = 0.
    Offset(Seconds),
    /// The column holds dates in this scale, which the case's calendar converts.
    Dates(TimeScale, Calendar),
}

/// The column of one quantity, with its unit settled.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScaledColumn {
    pub quantity: Quantity,
    /// The index among the fields of a row.
    pub field: usize,
    /// The factor to s, km or km/s.
    pub factor: f64,
}

/// How to read a row.
#[derive(Debug)]
pub(super) struct Layout {
    /// The columns of t, x, y, z and perhaps vx, vy, vz, in that order.
    pub columns: Vec<ScaledColumn>,
    /// Each field's label, or nothing if the table has no header.
    pub labels: Vec<String>,
    /// The number of fields in a full row.
    pub width: usize,
    pub time_reading: TimeReading,
    /// The `time_unit` in seconds, if nothing says whether the speeds are per that or per second.
    pub speeds_may_be_per: Option<f64>,
    /// The warning for the first column whose unit is not known, and is assumed.
    pub assumed_unit: Option<String>,
}

impl Layout {
    /// Completes the table's `columns` by the keys of the `request`. `first_row` is split into its fields.
    pub fn new(columns: Columns, first_row: &[&str], request: &Request) -> Result<Self, Objection> {
        let keys = request.table;
        let time_reading = match first_row.get(columns.time().field) {
            Some(first) if is_date(first) => reading_of_dates(&columns, first, request)?,
            _ => keys
                .time_offset_s
                .and_then(Seconds::from_f64)
                .map_or(TimeReading::Elapsed, TimeReading::Offset),
        };

        let mut scaled = Vec::new();
        let mut assumed_unit = None;
        for column in &columns.quantities {
            let holds_dates =
                column.quantity == Quantity::Time && matches!(time_reading, TimeReading::Dates(..));
            let factor =
                if holds_dates { 1.0 } else { unit_size(&columns, column, keys, &mut assumed_unit)? };
            scaled.push(ScaledColumn { quantity: column.quantity, field: column.field, factor });
        }

        let speeds_may_be_per = possible_time_of_speeds(&columns, keys)?;
        let Columns { labels, width, .. } = columns;
        Ok(Self { columns: scaled, labels, width, time_reading, speeds_may_be_per, assumed_unit })
    }

    pub fn has_velocity(&self) -> bool {
        self.columns.len() == Quantity::ALL.len()
    }

    /// Whether the times are read from calendar dates.
    pub fn is_dated(&self) -> bool {
        matches!(self.time_reading, TimeReading::Dates(..))
    }

    /// Whether any column is in another unit than s, km or km/s.
    pub fn is_scaled(&self) -> bool {
        self.columns.iter().any(|column| column.factor != 1.0)
    }

    /// The field of a `quantity` that the table has.
    pub fn field(&self, quantity: Quantity) -> usize {
        self.columns[quantity as usize].field
    }

    /// The field of the first column with this `name`, in any letter case and punctuation.
    pub fn field_named(&self, name: &str) -> Option<usize> {
        self.labels.iter().position(|label| letters(label) == letters(name))
    }

    /// Whether `other` puts a quantity in another field, or gives it another unit.
    pub fn differs_from(&self, other: &Columns) -> bool {
        self.columns.iter().zip(&other.quantities).any(|(column, other)| {
            column.field != other.field || matches!(other.unit, Unit::Size(size) if size != column.factor)
        })
    }
}

/// How to read a column of calendar dates, of which this is the `first`.
fn reading_of_dates(columns: &Columns, first: &str, request: &Request) -> Result<TimeReading, Objection> {
    let label = columns.shown_label(columns.time());
    let dates = format!("column `{label}` holds calendar dates");
    if Date::parse(DateText::new(first).date) == Err(Date::HAS_ZONE_OFFSET) {
        return Err(Objection::new(format!("{dates} with the offset of a time zone"), "convert them to UTC"));
    }
    let Some(scale) = scale_of_dates(&label, first) else {
        let cause = format!("{dates}, but no header names a time scale for them that is known");
        let cure = format!(
            "call it `date_utc`, with whichever of {} they are in, or add a column of elapsed time",
            TimeScale::LIST
        );
        return Err(Objection::new(cause, cure));
    };
    let Some(calendar) = request.frame.calendar() else {
        let cure = "give the date of t = 0 as `epoch` under [frame], and the axes of [orbit] and this table as `axes`";
        return Err(Objection::new(format!("{dates}, but the case has no epoch"), cure));
    };
    if request.table.time_offset_s.is_some() || request.table.unit(Dimension::Time).is_some() {
        let cure = "remove `time_unit` and `time_offset_s`";
        return Err(Objection::new(format!("{dates}, which have no unit and no offset"), cure));
    }
    Ok(TimeReading::Dates(scale, calendar))
}

/// The size of a `column`'s unit in s, km or km/s: as the table gives it, or as the `keys` do, or the default.
///
/// If the unit is only assumed, and there is no `warning` yet, it sets one.
fn unit_size(
    columns: &Columns,
    column: &QuantityColumn,
    keys: &TableKeys,
    warning: &mut Option<String>,
) -> Result<f64, Objection> {
    let label = columns.shown_label(column);
    let dimension = column.quantity.dimension();
    let key = dimension.key();

    let unit = columns.unit(column)?;
    let size_in_table = match unit {
        Unit::Julian if keys.time_offset_s.is_none() => {
            let cause =
                format!("the times in column `{label}` are dates in days, and not the time from t = 0");
            let cure = "under [[external]], set `time_unit = \"days\"`, and `time_offset_s` to 86400 times that column’s value at t = 0; in UTC, no leap second may lie between";
            return Err(Objection::new(cause, cure));
        }
        Unit::Julian => Some(86_400.0),
        Unit::Size(size) => Some(size),
        Unit::Unstated | Unit::Unknown => None,
    };

    if let Some((name, stated_size)) = keys.unit(dimension) {
        if size_in_table.is_some_and(|size| size != stated_size) {
            let cause = format!("the table gives column `{label}` another unit than `{key} = \"{name}\"`");
            let cure = format!("`{key}` is for a table that does not say: remove it, or correct the header");
            return Err(Objection::new(cause, cure));
        }
        return Ok(stated_size);
    }
    if let Some(size) = size_in_table {
        return Ok(size);
    }

    if unit == Unit::Unknown {
        let choices = dimension.choices();
        let state_it = format!(
            "if it is {choices}, state that as `{key}` under [[external]]; otherwise convert the column"
        );
        if !columns.is_prose {
            return Err(unknown_unit(column.quantity, &label, state_it));
        }
        if warning.is_none() {
            let assumed = column.quantity.label();
            *warning = Some(format!(
                "the unit of its column `{label}` is not known, so it is read as {assumed}: {state_it}"
            ));
        }
    }
    // A speed follows a length that is stated: m gives m/s.
    match (dimension, keys.unit(Dimension::Length)) {
        (Dimension::Speed, Some((_, length_km))) => Ok(length_km),
        _ => Ok(1.0),
    }
}

/// The objection to the column of this `quantity` and `label`, whose unit is not known. `state_it` tells how to give one.
fn unknown_unit(quantity: Quantity, label: &str, state_it: String) -> Objection {
    if quantity == Quantity::Time {
        Objection::new(
            format!("the unit of column `{label}` is not known, and its values cannot be read as dates"),
            format!("write dates as 1998-01-22T19:23:00. Elapsed time needs a unit: {state_it}"),
        )
    } else {
        Objection::new(format!("the unit of column `{label}` is not known"), state_it)
    }
}

/// The stated `time_unit` in seconds, if it is not the second and nothing gives the unit of the speeds.
fn possible_time_of_speeds(columns: &Columns, keys: &TableKeys) -> Result<Option<f64>, Objection> {
    let Some(vx) = columns.quantities.get(Quantity::Vx as usize) else { return Ok(None) };
    if keys.unit(Dimension::Speed).is_some() || columns.unit(vx)? != Unit::Unstated {
        return Ok(None);
    }
    Ok(keys.unit(Dimension::Time).map(|(_, size)| size).filter(|size| *size != 1.0))
}
