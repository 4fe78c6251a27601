//! Checks `degree` against the zonals that a body has, and finds the highest degree in a case.

use super::MOST_NAMED_ZONALS;
use super::field::FieldSource;
use super::orbit_keys::OrbitKeys;
use crate::case::document::TomlEntry;
use crate::case::problem::keys::higher_zonals;
use crate::case::problem::parameters::Parameters;
use crate::case::sweep::read::SweepTable;
use crate::case::sweep::{Sweep, SweepAxis};
use crate::text::{Error, first_few, plain};

/// Makes the model's zonals numbers of the case, unless each cell of the `sweep` is to choose its own.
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
/// Without one, it refuses a gravity file that cannot be taken whole.
pub(super) fn check(
    keys: &OrbitKeys,
    sweep: Option<&SweepTable>,
    parameters: &Parameters,
) -> Result<(), Error> {
    let last_zonal = last_zonal(parameters);
    if let Some((file, entry)) = keys.field.file.as_ref().zip(keys.body.get("file"))
        && !keys.states("degree")
    {
        file.check_whole(entry)?;
    }
    if let Some(entry) = keys.body.get("degree") {
        check_values(entry, parameters.numbers.degree.as_slice(), last_zonal, &keys.field)?;
    }
    if let Some((entry, values)) = sweep.and_then(|sweep| sweep.axis_entry("degree")) {
        check_values(entry, values, last_zonal, &keys.field)?;
    }
    Ok(())
}

/// The degree of the model's last zonal, or else of the last one that has a number.
fn last_zonal(parameters: &Parameters) -> usize {
    match &parameters.model_zonals {
        Some(zonals) => zonals.len() + 1,
        None => parameters.numbers.last_zonal(),
    }
}

/// Refuses the `degrees` at `entry`, unless each is whole and at most `last`.
fn check_values(entry: &TomlEntry, degrees: &[f64], last: usize, field: &FieldSource) -> Result<(), Error> {
    if let Some(degree) = degrees.iter().find(|degree| degree.fract() != 0.0) {
        return Err(entry.error(format!("`degree` is {}, but must be a whole number", plain(*degree))));
    }
    let Some(degree) = degrees.iter().find(|degree| **degree > last as f64) else { return Ok(()) };
    if let Some(file) = field.file.as_ref().filter(|file| file.model.is_cut_short) {
        return Err(entry
            .error(format!("`degree` is {degree}, but {}", file.shortfall()))
            .hint(format!("its last zonal is J{last}")));
    }
    Err(match field.owner() {
        _ if field.listed.is_some() => entry
            .error(format!("`degree` is {degree}, but `zonals` ends at J{last}"))
            .hint("the list starts with J2"),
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
            Some(format!("the swept `degree` leaves out {names} in every cell"))
        }
        _ => {
            let degree = parameters.numbers.degree?;
            let names = left_out_keys(parameters, parameters)?;
            Some(format!("`degree = {degree}` leaves out {names}"))
        }
    }
}

/// The zonals that are `stated` but not `in_use`, as a message lists them, if there are any.
fn left_out_keys(stated: &Parameters, in_use: &Parameters) -> Option<String> {
    let left_out =
        higher_zonals().filter(|&(n, key)| stated.numbers[key].is_some() && in_use.zonal(n, key).is_none());
    let names: Vec<_> = left_out.map(|(_, key)| format!("`{}`", key.name)).collect();
    if names.is_empty() { None } else { Some(first_few(names, MOST_NAMED_ZONALS).join(", ")) }
}

/// The highest value that `degree` has, on the nominal orbit or in the `sweep`.
pub(super) fn highest_chosen(parameters: &Parameters, sweep: Option<&Sweep>) -> usize {
    let swept = sweep.and_then(|sweep| sweep.axis("degree")).map_or(&[][..], |axis| &axis.values);
    swept.iter().chain(&parameters.numbers.degree).map(|degree| *degree as usize).max().unwrap_or(2)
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
