//! Reads `[expect]`.

use super::external::External;
use crate::case::document::TomlEntry;
use crate::case::metric::Statistic;
use crate::catalogue::Listing;
use crate::text::Error;

/// A limit of `[expect]` on one statistic of one theory.
#[derive(Clone, Debug)]
pub(crate) struct Expectation {
    /// The name of a theory or an external.
    pub theory: String,
    pub statistic: Statistic,
    pub limit: f64,
}

/// The expectations of a case that compares these `models` and `externals`.
pub(crate) fn read<'a>(
    entry: Option<&TomlEntry<'a>>,
    models: &'a [Listing],
    externals: &'a [External],
) -> Result<Vec<Expectation>, Error> {
    let Some(entry) = entry else { return Ok(Vec::new()) };
    let external_names = externals.iter().map(|external| external.name.as_str());
    let names: Vec<_> = models.iter().map(|model| model.name()).chain(external_names).collect();
    let table = entry.table("[expect], which takes the compared theories", &names)?;

    let mut expectations = Vec::new();
    for theory in &table.entries {
        expectations.extend(read_limits(theory, externals)?);
    }
    Ok(expectations)
}

/// The limits on one `theory`, which may be one of the `externals`.
fn read_limits(theory: &TomlEntry, externals: &[External]) -> Result<Vec<Expectation>, Error> {
    let name = theory.key;
    let keys = Statistic::ALL.map(Statistic::key);
    let table = theory.table(&format!("the bounds of {name}"), &keys)?;
    if table.entries.is_empty() {
        return Err(table.error(format!("`{name}` has no bound: give one of {}", keys.join(", "))));
    }

    let lacks_velocity =
        externals.iter().any(|external| external.name == name && !external.ephemeris.has_velocity);
    let mut expectations = Vec::new();
    for statistic in Statistic::ALL {
        let Some(entry) = table.get(statistic.key()) else { continue };
        if statistic == Statistic::Velocity && lacks_velocity {
            let cause = format!("the ephemeris of {name} has no velocities");
            return Err(entry.error(format!("`{}` cannot be checked: {cause}", entry.key)));
        }
        let limit = entry.number(1e-30..=1e30)?;
        expectations.push(Expectation { theory: name.to_owned(), statistic, limit });
    }
    Ok(expectations)
}
