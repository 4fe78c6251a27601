//! The units in the YAML header of an ECSV table, as astropy writes it.
//!
//! Under `datatype:` each column has an entry, as `- {name: x, unit: m, datatype: float64}` or with a key on each line.

use crate::ephemeris::formats::table::columns::Columns;
use crate::ephemeris::formats::table::label::Unit;
use crate::ephemeris::formats::table::line::Line;
use crate::ephemeris::notation::Objection;
use crate::text::excerpt;

/// The unit that an ECSV header gives the column of this name.
pub(super) struct EcsvUnit {
    column: String,
    unit: String,
}

/// The value of the first key in an `entry` that is the `wanted` one.
fn value(entry: &str, wanted: &str) -> Option<String> {
    let mut pairs = entry.split(['{', '}', ',', '\n']).filter_map(|pair| pair.split_once(':'));
    let (_, value) = pairs.find(|(key, _)| key.trim() == wanted)?;
    Some(value.trim().trim_matches(['\'', '"']).to_owned())
}

/// Takes the entries of the columns out of the `titles`, if those are an ECSV header, and returns their units.
pub(super) fn take_units(titles: &mut Vec<Line>) -> Vec<EcsvUnit> {
    let is_ecsv = titles.first().is_some_and(|line| line.content().trim_start().starts_with("%ECSV"));
    if !is_ecsv {
        return Vec::new();
    }
    let Some(heading) = titles.iter().position(|line| line.content().trim() == "datatype:") else {
        return Vec::new();
    };

    let first = heading + 1;
    let is_in_list = |line: &&Line| [" - ", "  "].iter().any(|indent| line.content().starts_with(indent));
    let count = titles[first..].iter().take_while(is_in_list).count();
    let list: String =
        titles.drain(first..first + count).map(|line| format!("\n{}", line.content())).collect();

    let unit_of = |entry: &str| Some(EcsvUnit { column: value(entry, "name")?, unit: value(entry, "unit")? });
    list.split("\n - ").filter_map(unit_of).collect()
}

/// The `columns`, each with the one of these `units` that is for it. Julian dates stay dates.
pub(super) fn with_units(mut columns: Columns, units: &[EcsvUnit]) -> Result<Columns, Objection> {
    for column in &mut columns.quantities {
        let label = columns.labels.get(column.field);
        let Some(entry) = units.iter().find(|entry| Some(&entry.column) == label) else { continue };
        if entry.unit.is_empty() || column.unit == Unit::Julian {
            continue;
        }

        let dimension = column.quantity.dimension();
        let Some(size) = dimension.size(&entry.unit) else {
            return Err(entry
                .objection("which is not known", format!("convert the column to {}", dimension.choices())));
        };
        if matches!(column.unit, Unit::Size(in_label) if in_label != size) {
            return Err(entry.objection("but its name gives another", "correct one of the two".into()));
        }
        column.unit = Unit::Size(size);
    }
    Ok(columns)
}

impl EcsvUnit {
    /// The objection to this unit, whose sentence ends with the `cause`.
    fn objection(&self, cause: &str, cure: String) -> Objection {
        let column = excerpt(&self.column, 40);
        let unit = excerpt(&self.unit, 40);
        Objection::new(format!("the ECSV header gives column `{column}` the unit `{unit}`, {cause}"), cure)
    }
}
