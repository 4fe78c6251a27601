//! The units in the YAML header of an ECSV table, as astropy writes it.
//!
//! Under `datatype:` each column has an entry, as `- {name: x, unit: m, datatype: float64}` or with a key on each line.

use super::label::{self, Unit};
use super::layout::{Columns, Fault};
use super::line::Line;
use crate::text::excerpt;

/// A column's name, and its unit.
pub(super) type Described = (String, String);

/// The value of the first `key` in an `entry`.
fn value(entry: &str, key: &str) -> Option<String> {
    let mut pairs = entry.split(['{', '}', ',', '\n']).filter_map(|pair| pair.split_once(':'));
    let (_, value) = pairs.find(|(own, _)| own.trim() == key)?;
    Some(value.trim().trim_matches(['\'', '"']).to_owned())
}

/// Takes the entries of the columns out of the `titles`, if those are an ECSV header, and returns the ones with a unit.
pub(super) fn take_columns(titles: &mut Vec<Line>) -> Vec<Described> {
    let is_ecsv = titles.first().is_some_and(|line| line.content().trim_start().starts_with("%ECSV"));
    let list = titles.iter().position(|line| is_ecsv && line.content().trim() == "datatype:");
    let Some(first) = list.map(|list| list + 1) else { return Vec::new() };
    let is_inside = |line: &&Line| [" - ", "  "].iter().any(|indent| line.content().starts_with(indent));
    let count = titles[first..].iter().take_while(is_inside).count();
    let text: String =
        titles.drain(first..first + count).map(|line| format!("\n{}", line.content())).collect();
    text.split("\n - ").filter_map(|entry| value(entry, "name").zip(value(entry, "unit"))).collect()
}

/// The `columns`, each with the unit that is `described` for it.
pub(super) fn with_units(mut columns: Columns, described: &[Described]) -> Result<Columns, Fault> {
    for (quantity, (field, unit)) in columns.fields.iter_mut().enumerate() {
        let own = described.iter().find(|(name, _)| Some(name) == columns.labels.get(*field));
        let Some((name, text)) = own.filter(|(_, text)| !text.is_empty() && *unit != Unit::Julian) else {
            continue;
        };
        let kind = label::kind(quantity);
        let refuse = |cause: &str, cure: String| {
            let [name, text] = [name, text].map(|text| excerpt(text, 40));
            Err((format!("the ECSV header gives column `{name}` the unit `{text}`, {cause}"), cure))
        };
        *unit = match (kind.size(text), *unit) {
            (None, _) => {
                return refuse("which is not known", format!("convert the column to {}", kind.choices()));
            }
            (Some(size), Unit::Size(named)) if size != named => {
                return refuse("but its name gives another", "correct one of the two".into());
            }
            (Some(size), _) => Unit::Size(size),
        };
    }
    Ok(columns)
}
