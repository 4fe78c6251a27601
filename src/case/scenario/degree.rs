//! Checks `degree` against the zonals that a body has, and finds the highest degree in a case.

use super::orbit_keys::OrbitKeys;
use crate::case::document::TomlEntry;
use crate::case::problem::keys::higher_zonals;
use crate::case::problem::parameters::Parameters;
use crate::case::sweep::read::SweepTable;
use crate::case::sweep::{Sweep, SweepAxis};
use crate::text::{Error, plain};

/// Makes the preset's zonals numbers of the case, unless each cell of the `sweep` is to choose its own.
pub(super) fn take_zonals(parameters: &mut Parameters, sweep: Option<&Sweep>) {
    if sweep.is_some_and(|sweep| sweep.axis("degree").is_some()) {
        return;
    }
    for (n, key) in higher_zonals() {
        if let Some(value) = parameters.zonal(n, key) {
            parameters.numbers[key] = Some(value);
        }
    }
}

/// Refuses a `degree`, in `[body]` or in the `sweep`, that is not whole or is above the body's last zonal.
pub(super) fn check(
    keys: &OrbitKeys,
    sweep: Option<&SweepTable>,
    parameters: &Parameters,
) -> Result<(), Error> {
    let last_zonal = last_zonal(parameters);
    if let Some(entry) = keys.body.get("degree") {
        check_values(entry, parameters.numbers.degree.as_slice(), last_zonal, keys.preset)?;
    }
    if let Some((entry, values)) = sweep.and_then(|sweep| sweep.axis_entry("degree")) {
        check_values(entry, values, last_zonal, keys.preset)?;
    }
    Ok(())
}

/// The degree of the preset's gravity model, or else of the last zonal that has a number.
fn last_zonal(parameters: &Parameters) -> usize {
    if let Some(model) = parameters.model {
        return model.degree();
    }
    let stated = higher_zonals().filter(|(_, key)| parameters.numbers[key].is_some());
    stated.map(|(n, _)| n).max().unwrap_or(2)
}

/// Refuses the `degrees` at `entry`, unless each is whole and at most `last`.
fn check_values(entry: &TomlEntry, degrees: &[f64], last: usize, preset: Option<&str>) -> Result<(), Error> {
    if let Some(degree) = degrees.iter().find(|degree| degree.fract() != 0.0) {
        return Err(entry.error(format!("`degree` is {}, but must be a whole number", plain(*degree))));
    }
    let Some(degree) = degrees.iter().find(|degree| **degree > last as f64) else { return Ok(()) };
    Err(match preset {
        Some(name) => entry
            .error(format!("`degree` is {degree}, but the gravity model of {name} ends at J{last}"))
            .hint(format!("a further zonal can be given under its own key, as `j{degree}`")),
        None => entry
            .error(format!("`degree` is {degree}, but the last zonal that the case gives is `j{last}`"))
            .hint("give the others under their own keys, or the `name` of a preset"),
    })
}

/// A warning, if `degree` leaves out a zonal that the case gives. A swept one must do so in every cell.
pub(super) fn left_out_warning(parameters: &Parameters, sweep: Option<&Sweep>) -> Option<String> {
    match sweep {
        Some(sweep) if sweep.axis("degree").is_some() => {
            let names = left_out_keys(parameters, &at_largest_values(sweep, parameters))?;
            Some(format!("the swept `degree` leaves out `{names}` in every cell"))
        }
        _ => {
            let degree = parameters.numbers.degree?;
            let names = left_out_keys(parameters, parameters)?;
            Some(format!("`degree = {degree}` leaves out `{names}`"))
        }
    }
}

/// The zonals that are `stated` but not `in_use`, as a message lists them, if there are any.
fn left_out_keys(stated: &Parameters, in_use: &Parameters) -> Option<String> {
    let left_out =
        higher_zonals().filter(|&(n, key)| stated.numbers[key].is_some() && in_use.zonal(n, key).is_none());
    let names: Vec<_> = left_out.map(|(_, key)| key.name).collect();
    if names.is_empty() { None } else { Some(names.join("`, `")) }
}

/// The highest degree of the body in any cell of the `sweep`.
pub(super) fn highest_in(sweep: &Sweep, parameters: &Parameters) -> usize {
    let largest = at_largest_values(sweep, parameters);
    // The largest scale may be refused, while smaller ones are not.
    largest.body().or_else(|_| largest.unscaled_body()).map_or(2, |body| body.degree())
}

/// The `parameters` with the largest value of each axis.
fn at_largest_values(sweep: &Sweep, parameters: &Parameters) -> Parameters {
    let largest = |axis: &SweepAxis| axis.values.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
    let point = sweep.axes.iter().filter_map(|axis| Some((axis.key, largest(axis)?)));
    sweep.parameters_at(parameters, point)
}
