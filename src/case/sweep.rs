//! Reads `[sweep]`.

use super::document::{Entry, TomlTable};
use super::keys::{KEYS, Key, higher_zonals};
use super::metric::{ACCURACIES, Metric};
use super::parameters::Parameters;
use crate::orbit::limits::MAX_SAMPLES;
use crate::sequence::linspace;
use crate::text::{Error, plain, to_digits};

const MAX_CELLS: usize = 10_000_000;

/// A grid of orbits. Cells count with the last axis fastest.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// One or two, in the file's order.
    pub axes: Vec<SweepAxis>,
    pub stated_metric: Option<Metric>,
    /// In the metric's unit, for the map of the lowest order that is good enough.
    pub accuracy: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct SweepAxis {
    pub key: &'static Key,
    pub values: Vec<f64>,
    pub spacing: Spacing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spacing {
    Listed,
    Linear,
    Log,
}

impl SweepAxis {
    /// One of the values in words, as "eccentricity = 1.2".
    pub fn describe(&self, value: f64) -> String {
        format!("{} = {}", self.key.name, plain(self.rounded(value)))
    }

    /// One of the values, with the digits that are worth printing.
    ///
    /// A value of up to twelve digits was probably typed, and is kept. Any other gets six digits, or
    /// more if they are needed to tell it from its neighbours.
    pub fn rounded(&self, value: f64) -> f64 {
        let rounded = |digits: usize| to_digits(value, digits);
        let is_within = |digits: &usize, slack: f64| (rounded(*digits) - value).abs() <= slack;
        let gaps = self.values.iter().map(|other| (other - value).abs()).filter(|gap| *gap > 0.0);
        let gap = gaps.fold(f64::INFINITY, f64::min);
        let typed = Some(12).filter(|digits| is_within(digits, 1e-15 * value.abs()));
        let digits = typed.or((6..17).find(|digits| is_within(digits, 0.01 * gap)));
        digits.map_or(value, rounded)
    }
}

/// The key of each of these `axes`, with its value in this `cell` of their grid.
pub(super) fn point_on<'a>(
    axes: impl Iterator<Item = &'a SweepAxis> + Clone,
    cell: usize,
) -> impl Iterator<Item = (&'static Key, f64)> {
    let mut stride: usize = axes.clone().map(|axis| axis.values.len()).product();
    axes.map(move |axis| {
        stride /= axis.values.len();
        (axis.key, axis.values[cell / stride % axis.values.len()])
    })
}

impl Sweep {
    pub fn metric(&self) -> Metric {
        self.stated_metric.unwrap_or(Metric::DEFAULT)
    }

    /// Whether its only axis is J2, or a factor on that.
    pub fn is_over_j2(&self) -> bool {
        matches!(&self.axes[..], [axis] if ["j2", "zonal_scale"].contains(&axis.key.name))
    }

    pub fn cells(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// The axis of the key with this `name`.
    pub fn axis(&self, name: &str) -> Option<&SweepAxis> {
        self.axes.iter().find(|axis| axis.key.name == name)
    }

    /// Each axis's key with its value in `cell`.
    pub fn point(&self, cell: usize) -> impl Iterator<Item = (&'static Key, f64)> {
        point_on(self.axes.iter(), cell)
    }

    /// The value of each of `keys` in `cell`. A zonal that `degree` leaves out is 0.
    pub fn values_in_use(&self, base: &Parameters, cell: usize, keys: &[&Key]) -> Vec<f64> {
        let parameters = self.parameters(base, cell);
        let body = parameters.body().ok();
        let value = |key: &&Key| body.and_then(|body| key.constant_of(&body)).or(parameters.numbers[key]);
        keys.iter().map(|key| value(key).unwrap_or(0.0)).collect()
    }

    /// The values of `cell` in words.
    pub fn describe(&self, cell: usize) -> String {
        let values = self.axes.iter().zip(self.point(cell)).map(|(axis, (_, value))| axis.describe(value));
        values.collect::<Vec<_>>().join(", ")
    }

    /// `base` with the values of `cell`.
    pub fn parameters(&self, base: &Parameters, cell: usize) -> Parameters {
        self.at(base, self.point(cell))
    }

    /// `base` with the values of a `point`. A swept `degree` cuts every zonal above it, even one that has its own key.
    pub(super) fn at(
        &self,
        base: &Parameters,
        point: impl Iterator<Item = (&'static Key, f64)>,
    ) -> Parameters {
        let mut parameters = base.clone();
        point.for_each(|(key, value)| parameters.numbers[key] = Some(value));
        if let Some(degree) = self.axis("degree").and(parameters.numbers.degree) {
            let cut = higher_zonals().filter(|(n, _)| *n as f64 > degree);
            cut.for_each(|(_, key)| parameters.numbers[key] = None);
        }
        parameters
    }
}

pub(super) fn read<'a>(
    entry: &Entry<'a>,
    warnings: &mut Vec<String>,
) -> Result<(Sweep, TomlTable<'a>), Error> {
    let accuracies = ACCURACIES.map(|(_, key, _)| key);
    let known: Vec<_> = KEYS.iter().map(|key| key.name).chain(["metric"]).chain(accuracies).collect();
    let table = entry.table("[sweep]", &known)?;
    let key_of = |entry: &Entry| KEYS.iter().find(|key| key.name == entry.key);
    let given: Vec<_> = table.entries.iter().filter_map(|entry| Some((key_of(entry)?, entry))).collect();
    if !(1..=2).contains(&given.len()) {
        return Err(table.error(format!("[sweep] has {} axes, but must have one or two", given.len())));
    }
    let cells: u64 =
        given.iter().map(|(_, entry)| Ok(length(entry)? as u64)).product::<Result<_, Error>>()?;
    if cells > MAX_CELLS as u64 {
        return Err(table.error(format!("the sweep has {cells} cells, but the limit is {MAX_CELLS}")));
    }
    let axes = given.into_iter().map(|(key, entry)| axis(key, entry)).collect::<Result<_, _>>()?;
    let choice = table.get("metric").map(|entry| entry.choice(&Metric::ALL.map(Metric::key))).transpose()?;
    let stated_metric = choice.map(|index| Metric::ALL[index]);
    let accuracy = accuracy(&table, stated_metric.unwrap_or(Metric::DEFAULT), warnings)?;
    Ok((Sweep { axes, stated_metric, accuracy }, table))
}

fn accuracy(table: &TomlTable, metric: Metric, warnings: &mut Vec<String>) -> Result<f64, Error> {
    let (unit, key, default) = metric.accuracy();
    let accuracy = table.number_or(key, 1e-30..=1e30, default)?;
    for (_, other, _) in ACCURACIES.iter().filter(|(_, other, _)| *other != key && table.get(other).is_some())
    {
        let (metric, accuracy) = (metric.key(), plain(accuracy));
        warnings.push(format!(
            "`{other}` is not used, since {metric} is in {unit}: the sweep takes `{key} = {accuracy}`"
        ));
    }
    Ok(accuracy)
}

fn range<'a>(entry: &Entry<'a>) -> Result<TomlTable<'a>, Error> {
    if !entry.is_table() {
        return Err(entry.must_be("a list of values, or a range such as { from = 1, to = 2, steps = 11 }"));
    }
    entry.table(&format!("the range of `{}`", entry.key), &["from", "to", "steps", "scale"])
}

fn length(entry: &Entry) -> Result<usize, Error> {
    if entry.is_list() {
        return Ok(entry.list(1..=MAX_SAMPLES)?.len());
    }
    range(entry)?.require("steps")?.count(2, MAX_CELLS)
}

fn axis(key: &'static Key, entry: &Entry) -> Result<SweepAxis, Error> {
    let number = |entry: &Entry| entry.number(key.allowed.clone());
    let (values, spacing): (Vec<f64>, _) = if entry.is_list() {
        (entry.list(1..=MAX_SAMPLES)?.map(|item| number(&item)).collect::<Result<_, _>>()?, Spacing::Listed)
    } else {
        let (table, steps) = (range(entry)?, length(entry)?);
        let (from, to) = (number(table.require("from")?)?, number(table.require("to")?)?);
        match table.get("scale") {
            Some(scale) if scale.choice(&["linear", "log"])? == 1 => {
                if !(to / from).is_normal() || to / from < 0.0 {
                    return Err(scale.error(format!("a log scale needs `from` and `to` of one sign and not 0, but they are {from:?} and {to:?}")));
                }
                let value = |x: f64| if x == 1.0 { to } else { from * (to / from).powf(x) };
                (linspace(0.0, 1.0, steps).map(value).collect(), Spacing::Log)
            }
            _ => (linspace(from, to, steps).collect(), Spacing::Linear),
        }
    };
    let mut sorted = values.clone();
    sorted.sort_by(f64::total_cmp);
    if let Some(&[value, _]) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(entry
            .error(format!("`{}` takes the value {value:?} twice, but its values must differ", key.name)));
    }
    Ok(SweepAxis { key, values, spacing })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_named_with_the_digits_that_tell_it_from_the_others() {
        let key = KEYS.iter().find(|key| key.name == "eccentricity").unwrap();
        let name = |values: [f64; 2]| {
            SweepAxis { key, values: values.into(), spacing: Spacing::Listed }.describe(values[0])
        };
        assert_eq!(name([1.000_000_1, 3.0]), "eccentricity = 1.0000001");
        assert_eq!(name([1.1 + 0.1, 3.0]), "eccentricity = 1.2");
        assert_eq!(name([4.0 / 3.0, 3.0]), "eccentricity = 1.33333");
        assert_eq!(name([1.0 + 1e-6 / 7.0, 1.0 + 8e-6 / 7.0]), "eccentricity = 1.00000014");
    }
}
