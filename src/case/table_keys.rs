//! Reads the keys of `[[external]]` that state what a plain table does not say.

use super::document::{Entry, TomlTable};
use super::frame;
use crate::ephemeris::TableKeys;
use crate::ephemeris::units::Dimension;
use crate::frame::Frame;
use crate::orbit::limits::TIME;
use crate::text::Error;

pub(super) const KEYS: [&str; 6] =
    ["columns", "time_unit", "length_unit", "velocity_unit", "time_offset_s", "axes"];

fn columns(list: &Entry) -> Result<Vec<&'static str>, Error> {
    let (known, mut names) = (TableKeys::COLUMN_NAMES, Vec::new());
    for item in list.list(4..=1000)? {
        let name = known[item.choice(&known)?];
        if name != "-" && names.contains(&name) {
            return Err(item.error(format!("`columns` lists \"{name}\" twice")));
        }
        names.push(name);
    }
    let has_velocity = known[4..7].iter().any(|name| names.contains(name));
    match known[..if has_velocity { 7 } else { 4 }].iter().find(|name| !names.contains(name)) {
        Some(name) => Err(list
            .error(format!("`columns` has no \"{name}\""))
            .hint("it needs t, x, y and z, and all or none of vx, vy and vz")),
        None => Ok(names),
    }
}

pub(super) fn read(table: &TomlTable, frame: &Frame) -> Result<TableKeys, Error> {
    let mut keys = TableKeys {
        columns: table.get("columns").map(columns).transpose()?,
        time_offset_s: table.get("time_offset_s").map(|entry| entry.number(TIME)).transpose()?,
        ..TableKeys::default()
    };
    for (unit, kind) in keys.units.iter_mut().zip(Dimension::ALL) {
        let Some(entry) = table.get(kind.key()) else { continue };
        let name = entry.text()?;
        *unit = Some((name.to_owned(), kind.size(name).ok_or_else(|| entry.must_be(kind.choices()))?));
    }
    if let Some(entry) = table.get("axes") {
        let axes = frame::axes(entry)?;
        if frame.rotation(axes, frame.axes).is_none() {
            let cause =
                "to turn the table into the case’s axes, the case needs the direction of the body’s pole";
            return Err(entry
                .error(cause)
                .hint("give `epoch` under [frame], or `pole_ra_deg` and `pole_dec_deg`"));
        }
        keys.axes = Some(axes);
    }
    Ok(keys)
}
