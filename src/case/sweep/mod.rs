//! A sweep: a grid over one or two numbers of the body or the orbit.

pub(super) mod read;

use super::metric::Metric;
use super::problem::keys::Key;
use super::problem::parameters::Parameters;
use crate::text::{plain, to_digits};

/// A grid of orbits. Cells count with the last axis fastest.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// One or two axes, in the file's order.
    pub axes: Vec<SweepAxis>,
    /// The metric, if the case names one.
    pub stated_metric: Option<Metric>,
    /// The error that is good enough, in the metric's unit. The map of the lowest order uses it.
    pub accuracy: f64,
}

/// A key that a sweep varies, with its values.
#[derive(Clone, Debug)]
pub(crate) struct SweepAxis {
    pub key: &'static Key,
    pub values: Vec<f64>,
    pub spacing: Spacing,
}

/// How the case gives the values of an axis: one by one, or as a range.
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
        let as_typed = to_digits(value, 12);
        if (as_typed - value).abs() <= 1e-15 * value.abs() {
            return as_typed;
        }
        let gaps = self.values.iter().map(|other| (other - value).abs()).filter(|gap| *gap > 0.0);
        let nearest_gap = gaps.fold(f64::INFINITY, f64::min);
        let mut candidates = (6..17).map(|digits| to_digits(value, digits));
        candidates.find(|rounded| (rounded - value).abs() <= 0.01 * nearest_gap).unwrap_or(value)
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
    /// The metric that the case names, or else the default.
    pub fn metric(&self) -> Metric {
        self.stated_metric.unwrap_or(Metric::DEFAULT)
    }

    /// Whether the only axis is J2, or a factor on that.
    pub fn is_over_j2(&self) -> bool {
        matches!(&self.axes[..], [axis] if ["j2", "zonal_scale"].contains(&axis.key.name))
    }

    /// The number of cells.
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
        let body = parameters.body();
        let value =
            |key: &&Key| body.iter().find_map(|body| key.constant_of(body)).or(parameters.numbers[key]);
        keys.iter().map(|key| value(key).unwrap_or(0.0)).collect()
    }

    /// The values of `cell` in words.
    pub fn describe(&self, cell: usize) -> String {
        let values = self.axes.iter().zip(self.point(cell)).map(|(axis, (_, value))| axis.describe(value));
        values.collect::<Vec<_>>().join(", ")
    }

    /// `base` with the values of `cell`.
    pub fn parameters(&self, base: &Parameters, cell: usize) -> Parameters {
        self.parameters_at(base, self.point(cell))
    }

    /// `base` with the values of a `point`. A swept `degree` cuts every zonal above it, even one that has its own key.
    pub(super) fn parameters_at(
        &self,
        base: &Parameters,
        point: impl Iterator<Item = (&'static Key, f64)>,
    ) -> Parameters {
        let mut parameters = base.clone();
        for (key, value) in point {
            parameters.numbers[key] = Some(value);
        }
        if self.axis("degree").is_some()
            && let Some(degree) = parameters.numbers.degree
        {
            parameters.numbers.cut_at(degree as usize);
        }
        parameters
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::problem::keys::KEYS;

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
