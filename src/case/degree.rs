//! Checks `degree` against the zonals that a body has, and finds the highest degree in a case.

use super::document::TomlTable;
use super::given::Tables;
use super::keys::higher_zonals;
use super::parameters::Parameters;
use super::sweep::{Sweep, SweepAxis};
use crate::text::{Error, plain};

/// Makes the preset's zonals numbers of the case, unless each cell of the `sweep` is to choose its own.
pub(super) fn take_zonals(parameters: &mut Parameters, sweep: Option<&Sweep>) {
    if sweep.is_none_or(|sweep| sweep.axis("degree").is_none()) {
        for (n, key) in higher_zonals() {
            parameters.numbers[key] = parameters.zonal(n, key).or(parameters.numbers[key]);
        }
    }
}

/// Refuses a `degree`, in `[body]` or in the `sweep`, that is not whole or is above the body's last zonal.
pub(super) fn check(
    tables: &Tables,
    sweep: Option<&(Sweep, TomlTable)>,
    parameters: &Parameters,
) -> Result<(), Error> {
    let own = tables.body.get("degree").map(|entry| (entry, parameters.numbers.degree.as_slice()));
    let swept =
        sweep.and_then(|(sweep, table)| Some((table.get("degree")?, &sweep.axis("degree")?.values[..])));
    let given = higher_zonals().filter(|(_, key)| parameters.numbers[key].is_some()).map(|(n, _)| n);
    let last = parameters.model.map_or(given.max().unwrap_or(2), |model| model.degree());
    for (entry, values) in own.into_iter().chain(swept) {
        if let Some(value) = values.iter().find(|value| value.fract() != 0.0) {
            return Err(entry.error(format!("`degree` is {}, but must be a whole number", plain(*value))));
        }
        let Some(value) = values.iter().find(|value| **value > last as f64) else { continue };
        return Err(match tables.preset {
            Some(name) => entry
                .error(format!("`degree` is {value}, but the gravity model of {name} ends at J{last}"))
                .hint(format!("a further zonal can be given under its own key, as `j{value}`")),
            None => entry
                .error(format!("`degree` is {value}, but the last zonal that the case gives is `j{last}`"))
                .hint("give the others under their own keys, or the `name` of a preset"),
        });
    }
    Ok(())
}

/// A warning, if `degree` leaves out a zonal that the case gives. A swept one must do so in every cell.
pub(super) fn left_out(parameters: &Parameters, sweep: Option<&Sweep>) -> Option<String> {
    let widest = sweep.filter(|sweep| sweep.axis("degree").is_some()).map(|sweep| widest(sweep, parameters));
    let used = widest.as_ref().unwrap_or(parameters);
    let is_left_out = |&(n, key): &_| used.zonal(n, key).is_none() && parameters.numbers[key].is_some();
    let names: Vec<_> = higher_zonals().filter(is_left_out).map(|(_, key)| key.name).collect();
    let degree = used.numbers.degree.filter(|_| !names.is_empty())?;
    Some(match widest {
        Some(_) => format!("the swept `degree` leaves out `{}` in every cell", names.join("`, `")),
        None => format!("`degree = {degree}` leaves out `{}`", names.join("`, `")),
    })
}

/// The highest degree of the body in any cell of the `sweep`.
pub(super) fn highest_in(sweep: &Sweep, parameters: &Parameters) -> usize {
    let widest = widest(sweep, parameters);
    // The largest scale may be refused, while smaller ones are not.
    widest.body().or_else(|_| widest.unscaled_body()).map_or(2, |body| body.degree())
}

/// The `parameters` with the largest value of each axis.
fn widest(sweep: &Sweep, parameters: &Parameters) -> Parameters {
    let largest = |axis: &SweepAxis| axis.values.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
    sweep.at(parameters, sweep.axes.iter().filter_map(|axis| Some((axis.key, largest(axis)?))))
}
