//! Checks `degree` against the zonals that a body has, and finds the highest degree in a case.

use super::document::Entry;
use super::keys::higher_zonals;
use super::parameters::Parameters;
use super::sweep::{Sweep, SweepAxis};
use crate::text::{Error, plain};

/// Refuses any of the `values` of `degree` that is not whole, or is above the body's last zonal.
pub(super) fn check(
    entry: &Entry,
    values: &[f64],
    preset: Option<&str>,
    parameters: &Parameters,
) -> Result<(), Error> {
    if let Some(value) = values.iter().find(|value| value.fract() != 0.0) {
        return Err(entry.error(format!("`degree` is {}, but must be a whole number", plain(*value))));
    }
    let given = higher_zonals().filter(|(_, key)| parameters.get(key.name).is_some()).map(|(n, _)| n);
    let last = parameters.model.map_or(given.max().unwrap_or(2), |model| model.degree());
    let Some(value) = values.iter().find(|value| **value > last as f64) else { return Ok(()) };
    Err(match preset {
        Some(name) => entry
            .error(format!("`degree` is {value}, but the gravity model of {name} ends at J{last}"))
            .hint(format!("a further zonal can be given under its own key, as `j{value}`")),
        None => entry
            .error(format!("`degree` is {value}, but the last zonal that the case gives is `j{last}`"))
            .hint("give the others under their own keys, or the `name` of a preset"),
    })
}

/// A warning, if `degree` leaves out a zonal that the case gives.
pub(super) fn left_out(parameters: &Parameters) -> Option<String> {
    let is_left_out =
        |&(n, key): &_| parameters.zonal(n, key).is_none() && parameters.get(key.name).is_some();
    let names: Vec<_> = higher_zonals().filter(is_left_out).map(|(_, key)| key.name).collect();
    let degree = parameters.get("degree").filter(|_| !names.is_empty())?;
    Some(format!("`degree = {degree}` leaves out `{}`", names.join("`, `")))
}

/// A warning, if a swept `degree` leaves out a zonal that the case gives in every cell.
pub(super) fn left_out_of_all(sweep: &Sweep, parameters: &Parameters) -> Option<String> {
    let widest = widest(sweep, parameters);
    let is_left_out = |name: &&str| parameters.get(name).is_some() && widest.get(name).is_none();
    let names: Vec<_> = higher_zonals().map(|(_, key)| key.name).filter(is_left_out).collect();
    (!names.is_empty())
        .then(|| format!("the swept `degree` leaves out `{}` in every cell", names.join("`, `")))
}

/// The highest degree of the body in any cell of the `sweep`.
pub(super) fn highest_in(sweep: &Sweep, parameters: &Parameters) -> usize {
    widest(sweep, parameters).body().map_or(2, |body| body.degree())
}

/// The `parameters` with the largest value of each axis.
fn widest(sweep: &Sweep, parameters: &Parameters) -> Parameters {
    let largest = |axis: &SweepAxis| axis.values.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
    sweep.at(parameters, sweep.axes.iter().filter_map(|axis| Some((axis.key, largest(axis)?))))
}
