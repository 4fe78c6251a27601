//! Reads `[sweep]`.

use super::{Spacing, Sweep, SweepAxis};
use crate::case::document::{TomlEntry, TomlTable};
use crate::case::metric::{AccuracyKey, Metric};
use crate::case::problem::keys::{KEYS, Key};
use crate::orbit::limits::MAX_SAMPLES;
use crate::sequence::linspace;
use crate::text::{Error, plain};

const MAX_CELLS: usize = 10_000_000;

/// A sweep with the table that it was read from, at which later checks can point.
pub(crate) struct SweepTable<'a> {
    pub sweep: Sweep,
    pub table: TomlTable<'a>,
}

impl<'a> SweepTable<'a> {
    /// The entry and the values of the axis of this `key`, if the sweep has one.
    pub fn axis_entry(&self, key: &str) -> Option<(&TomlEntry<'a>, &[f64])> {
        Some((self.table.get(key)?, &self.sweep.axis(key)?.values))
    }
}

/// The sweep that `entry` describes.
pub(crate) fn read_sweep<'a>(
    entry: &TomlEntry<'a>,
    warnings: &mut Vec<String>,
) -> Result<SweepTable<'a>, Error> {
    let mut known: Vec<_> = KEYS.iter().map(|key| key.name).collect();
    known.push("metric");
    known.extend(AccuracyKey::ALL.map(|key| key.name));
    let table = entry.table("[sweep]", &known)?;

    let axes = read_axes(&table)?;
    let stated_metric = table.optional("metric", |entry| entry.variant(&Metric::ALL, Metric::key))?;
    let accuracy = read_accuracy(&table, stated_metric.unwrap_or(Metric::DEFAULT), warnings)?;
    Ok(SweepTable { sweep: Sweep { axes, stated_metric, accuracy }, table })
}

/// The axes, in the file's order. The cells are counted before any value is stored.
fn read_axes(table: &TomlTable) -> Result<Vec<SweepAxis>, Error> {
    let key_of = |entry: &TomlEntry| KEYS.iter().find(|key| key.name == entry.key);
    let axes: Vec<_> = table.entries.iter().filter_map(|entry| Some((key_of(entry)?, entry))).collect();
    if !(1..=2).contains(&axes.len()) {
        return Err(table.error(format!("[sweep] has {} axes, but must have one or two", axes.len())));
    }

    let mut cells: u64 = 1;
    for (_, entry) in &axes {
        cells *= count_values(entry)? as u64;
    }
    if cells > MAX_CELLS as u64 {
        return Err(table.error(format!("the sweep has {cells} cells, but the limit is {MAX_CELLS}")));
    }
    axes.into_iter().map(|(key, entry)| read_axis(key, entry)).collect()
}

/// The error that is good enough in this `metric`. An accuracy in another unit earns a warning.
fn read_accuracy(table: &TomlTable, metric: Metric, warnings: &mut Vec<String>) -> Result<f64, Error> {
    let AccuracyKey { name, unit, default } = metric.accuracy_key();
    let accuracy = table.number_or(name, 1e-30..=1e30, default)?;
    for other in AccuracyKey::ALL.map(|key| key.name) {
        if other != name && table.get(other).is_some() {
            warnings.push(format!(
                "`{other}` is not used, since {} is in {unit}: the sweep takes `{name} = {}`",
                metric.key(),
                plain(accuracy)
            ));
        }
    }
    Ok(accuracy)
}

/// The table of an axis that is not a list.
fn range_table<'a>(entry: &TomlEntry<'a>) -> Result<TomlTable<'a>, Error> {
    if !entry.is_table() {
        return Err(entry.must_be("a list of values, or a range such as { from = 1, to = 2, steps = 11 }"));
    }
    entry.table(&format!("the range of `{}`", entry.key), &["from", "to", "steps", "scale"])
}

/// How many values the axis at `entry` has.
fn count_values(entry: &TomlEntry) -> Result<usize, Error> {
    if entry.is_list() {
        return Ok(entry.list(1..=MAX_SAMPLES)?.len());
    }
    range_table(entry)?.require("steps")?.count(2, MAX_CELLS)
}

/// The axis of `key`, whose values must all differ.
fn read_axis(key: &'static Key, entry: &TomlEntry) -> Result<SweepAxis, Error> {
    let axis = if entry.is_list() { read_list(key, entry)? } else { read_range(key, entry)? };

    let mut sorted = axis.values.clone();
    sorted.sort_by(f64::total_cmp);
    if let Some(&[value, _]) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        let message = format!("`{}` takes the value {value:?} twice, but its values must differ", key.name);
        return Err(entry.error(message));
    }
    Ok(axis)
}

/// An axis such as `[1, 2, 5]`.
fn read_list(key: &'static Key, entry: &TomlEntry) -> Result<SweepAxis, Error> {
    let items = entry.list(1..=MAX_SAMPLES)?;
    let values = items.map(|item| item.number(key.allowed.clone())).collect::<Result<_, _>>()?;
    Ok(SweepAxis { key, values, spacing: Spacing::Listed })
}

/// An axis such as `{ from = 1, to = 2, steps = 11 }`.
fn read_range(key: &'static Key, entry: &TomlEntry) -> Result<SweepAxis, Error> {
    let table = range_table(entry)?;
    let steps = count_values(entry)?;
    let from = table.require("from")?.number(key.allowed.clone())?;
    let to = table.require("to")?.number(key.allowed.clone())?;

    match table.get("scale") {
        Some(scale) if scale.choice(&["linear", "log"])? == "log" => {
            let ratio = to / from;
            if !ratio.is_normal() || ratio < 0.0 {
                return Err(scale.error(format!(
                    "a log scale needs `from` and `to` of one sign and not 0, but they are {from:?} and {to:?}"
                )));
            }
            let value_at = |fraction: f64| if fraction == 1.0 { to } else { from * ratio.powf(fraction) };
            let values = linspace(0.0, 1.0, steps).map(value_at).collect();
            Ok(SweepAxis { key, values, spacing: Spacing::Log })
        }
        _ => Ok(SweepAxis { key, values: linspace(from, to, steps).collect(), spacing: Spacing::Linear }),
    }
}
