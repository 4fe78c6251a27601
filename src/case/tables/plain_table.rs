//! Reads the keys of `[[external]]` that state what a plain table does not say.

use crate::case::document::{MAX_NAMES, TomlEntry, TomlTable};
use crate::case::scenario::frame::read_axes;
use crate::ephemeris::TableKeys;
use crate::ephemeris::units::Dimension;
use crate::frame::{Axes, Frame};
use crate::orbit::limits::TIME;
use crate::text::Error;

/// The keys that only a plain table takes.
pub(super) const KEYS: [&str; 6] =
    ["columns", "time_unit", "length_unit", "velocity_unit", "time_offset_s", "axes"];

const REQUIRED_COLUMNS: [&str; 4] = ["t", "x", "y", "z"];
const VELOCITY_COLUMNS: [&str; 3] = ["vx", "vy", "vz"];
const SKIPPED_COLUMN: &str = "-";

/// What the `[[external]]` in `table` states about its plain table.
pub(super) fn read(table: &TomlTable, frame: &Frame) -> Result<TableKeys, Error> {
    let mut keys = TableKeys {
        columns: table.optional("columns", read_columns)?,
        time_offset_s: table.optional("time_offset_s", |entry| entry.number(TIME))?,
        ..TableKeys::default()
    };
    for (unit, dimension) in keys.units.iter_mut().zip(Dimension::ALL) {
        let Some(entry) = table.get(dimension.key()) else { continue };
        let name = entry.text()?;
        let size = dimension.size(name).ok_or_else(|| entry.must_be(dimension.choices()))?;
        *unit = Some((name.to_owned(), size));
    }
    keys.axes = table.optional("axes", |entry| read_table_axes(entry, frame))?;
    Ok(keys)
}

/// What each column of the table holds, from the left.
fn read_columns(list: &TomlEntry) -> Result<Vec<&'static str>, Error> {
    let mut names = Vec::new();
    for item in list.list(REQUIRED_COLUMNS.len()..=MAX_NAMES)? {
        let name = item.choice(&TableKeys::COLUMN_NAMES)?;
        if name != SKIPPED_COLUMN && names.contains(&name) {
            return Err(item.error(format!("`columns` lists \"{name}\" twice")));
        }
        names.push(name);
    }

    let mut needed = REQUIRED_COLUMNS.to_vec();
    if VELOCITY_COLUMNS.iter().any(|name| names.contains(name)) {
        needed.extend(VELOCITY_COLUMNS);
    }
    if let Some(missing) = needed.iter().find(|name| !names.contains(name)) {
        return Err(list
            .error(format!("`columns` has no \"{missing}\""))
            .hint("it needs t, x, y and z, and all or none of vx, vy and vz"));
    }
    Ok(names)
}

/// The axes of the table, if they can be turned into those of the case's `frame`.
fn read_table_axes(entry: &TomlEntry, frame: &Frame) -> Result<Axes, Error> {
    let axes = read_axes(entry)?;
    if frame.rotation(axes, frame.axes).is_none() {
        let cause = "to turn the table into the case’s axes, the case needs the direction of the body’s pole";
        let cure = "give `epoch` under [frame], or `pole_ra_deg` and `pole_dec_deg`";
        return Err(entry.error(cause).hint(cure));
    }
    Ok(axes)
}
