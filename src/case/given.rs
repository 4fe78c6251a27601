//! The numbers that `[body]` and `[orbit]` give, and which of them go together.

use super::document::{Entry, TomlTable};
use super::keys::{Form, Key, SUBTABLES, vectors};
use super::mistakes;
use crate::text::Error;

const DISTANCE: &[&str] = &["periapsis_km", "altitude_km"];
const SHAPE: &[&str] = &["eccentricity", "v_infinity_km_s", "c3_km2_s2", "semi_major_axis_km"];
pub(super) const PHASE: &[&str] = &["time_from_periapsis_s", "true_anomaly_deg", "mean_anomaly_deg"];

/// A key with the place where it is given, and its value unless only the sweep or a file gives that.
pub(super) struct Given<'a> {
    pub key: &'static Key,
    /// The form that it is given in. Some keys belong to two.
    pub form: Form,
    pub entry: Entry<'a>,
    pub value: Option<f64>,
}

pub(super) fn find<'a, 'b>(given: &'b [Given<'a>], names: &[&str]) -> Option<&'b Given<'a>> {
    names.iter().find_map(|name| given.iter().find(|given| given.key.name == *name))
}

fn number<'a>(key: &'static Key, form: Form, entry: &Entry<'a>) -> Result<Given<'a>, Error> {
    let value = entry.any_number()?;
    entry.number(key.allowed.clone()).map_err(|error| error.hints(mistakes::out_of_range(key, value)))?;
    Ok(Given { key, form, entry: entry.clone(), value: Some(value) })
}

pub(super) fn numbers<'a>(table: &TomlTable<'a>, form: Form) -> Result<Vec<Given<'a>>, Error> {
    form.keys().filter_map(|key| table.get(key.name).map(|entry| number(key, form, entry))).collect()
}

/// Every number of `[orbit]`, whatever its form.
pub(super) fn orbit_numbers<'a>(orbit: &TomlTable<'a>) -> Result<Vec<Given<'a>>, Error> {
    let mut given = numbers(orbit, Form::Elements)?;
    for (name, keys) in vectors() {
        let Some(entry) = orbit.get(name) else { continue };
        let items = entry
            .list(3..=3)
            .map_err(|error| error.hint("write [x, y, z], with decimal points, not decimal commas"))?;
        for (key, item) in keys.into_iter().zip(items) {
            given.push(number(key, Form::Cartesian, &item)?);
        }
    }
    if let Some(file) = orbit.get("file") {
        if let Some(other) = orbit.entries.iter().find(|entry| entry.key != "file") {
            return Err(other.conflict(file, "the file gives the whole orbit: remove the other keys"));
        }
        given.extend(Form::Cartesian.keys().map(|key| Given {
            key,
            form: key.form,
            entry: file.clone(),
            value: None,
        }));
    }
    for (name, form) in SUBTABLES {
        if let Some(entry) = orbit.get(name) {
            given.extend(numbers(&entry.table(form.table(), &form.names())?, form)?);
        }
    }
    Ok(given)
}

/// The form of the orbit, if its keys are complete and none contradicts another.
pub(super) fn form(orbit: &TomlTable, given: &[Given]) -> Result<Form, Error> {
    let mut of_orbit = given.iter().filter(|given| given.form != Form::Body);
    let one_form = "give one form: elements, position_km with velocity_km_s, file, [orbit.b_plane], [orbit.polar_nodal] or [orbit.jacobi]";
    let first = of_orbit.next().ok_or_else(|| orbit.error("[orbit] is empty").hint(one_form))?;
    let form = first.form;
    if let Some(other) = of_orbit.find(|given| given.form != form) {
        return Err(other.entry.conflict(&first.entry, one_form));
    }
    let need = |names: &[&str]| match find(given, names) {
        Some(_) => Ok(()),
        None => Err(orbit.error(format!("{} needs `{}`", form.table(), names.join("` or `")))),
    };
    match form {
        Form::Body | Form::Elements => {
            let sizes =
                [DISTANCE, &["semi_major_axis_km"], &["eccentricity"]].map(|names| find(given, names));
            if let [Some(distance), Some(axis), Some(_)] = sizes {
                let message = format!(
                    "`{}`, `semi_major_axis_km` and `eccentricity` together are one too many",
                    distance.key.name
                );
                return Err(axis
                    .entry
                    .error(message)
                    .hint("any two of the three give the size and the shape: remove one"));
            }
            let by_axis = find(given, DISTANCE).is_none() && find(given, &["semi_major_axis_km"]).is_some();
            for group in [DISTANCE, if by_axis { &SHAPE[1..] } else { SHAPE }, PHASE] {
                if let [first, second, ..] =
                    given.iter().filter(|given| group.contains(&given.key.name)).collect::<Vec<_>>()[..]
                {
                    return Err(second
                        .entry
                        .conflict(&first.entry, &format!("give only one of: {}", group.join(", "))));
                }
            }
            need(if by_axis { &["eccentricity", "periapsis_km", "altitude_km"] } else { DISTANCE })?;
            need(SHAPE)?;
            need(&["inclination_deg"])?;
        }
        Form::Cartesian if orbit.get("file").is_some() => (),
        Form::Cartesian => vectors().try_for_each(|(name, _)| orbit.require(name).map(|_| ()))?,
        Form::PolarNodal | Form::Jacobi | Form::BPlane => {
            form.keys().filter(|key| key.name != PHASE[0]).try_for_each(|key| need(&[key.name]))?
        }
    }
    Ok(form)
}
