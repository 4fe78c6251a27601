//! Which keys of `[orbit]` go together: a case gives one form, and in it one key of each group that says the same thing.

use crate::case::document::{TomlEntry, TomlTable};
use crate::case::problem::keys::{Form, Key, VECTORS};
use crate::text::Error;

/// The keys that give the distance of periapsis.
const DISTANCE_KEYS: &[&str] = &["periapsis_km", "altitude_km"];

/// The keys that give the shape of the conic.
const SHAPE_KEYS: &[&str] =
    &["eccentricity", "v_infinity_km_s", "c3_km2_s2", "semi_major_axis_km", "apoapsis_km"];

/// The shapes that serve a flyby. A message about a missing shape offers only these.
const FLYBY_SHAPE_KEYS: &[&str] = &["eccentricity", "v_infinity_km_s", "c3_km2_s2", "semi_major_axis_km"];

/// The semi-major axis and the keys that conflict with it even where it gives the size: all shapes but the eccentricity.
const AXIS_RIVAL_KEYS: &[&str] = &["v_infinity_km_s", "c3_km2_s2", "semi_major_axis_km", "apoapsis_km"];

/// The keys that fix the conic together with the semi-major axis.
const AXIS_PARTNER_KEYS: &[&str] = &["eccentricity", "periapsis_km", "altitude_km"];

/// The keys that say where on its conic the orbit is at t = 0.
pub(super) const PHASE_KEYS: &[&str] =
    &["time_from_periapsis_s", "true_anomaly_deg", "mean_anomaly_deg", "start_radius_km"];

/// A key that the case states, with the place where it does.
pub(super) struct StatedKey<'a> {
    pub key: &'static Key,
    /// The form that the key is stated in. Some keys belong to two.
    pub form: Form,
    pub entry: TomlEntry<'a>,
    /// The number, unless only the sweep or a file gives it.
    pub value: Option<f64>,
}

/// The first of the `names` that is `stated`.
pub(super) fn first_stated<'a, 'b>(stated: &'b [StatedKey<'a>], names: &[&str]) -> Option<&'b StatedKey<'a>> {
    names.iter().find_map(|name| stated.iter().find(|stated| stated.key.name == *name))
}

/// The form of the orbit, if its keys are complete and none contradicts another.
pub(super) fn complete_form(orbit: &TomlTable, stated: &[StatedKey]) -> Result<Form, Error> {
    let form = single_form(orbit, stated)?;
    let require_one_of = |names: &[&str]| match first_stated(stated, names) {
        Some(_) => Ok(()),
        None => Err(orbit.error(format!("{} needs `{}`", form.table(), names.join("` or `")))),
    };
    match form {
        Form::Body | Form::Elements => {
            for group in needed_elements(stated)? {
                require_one_of(group)?;
            }
        }
        Form::Cartesian if orbit.get("file").is_some() => (),
        Form::Cartesian => {
            for vector in VECTORS {
                orbit.require(vector)?;
            }
        }
        Form::PolarNodal | Form::Jacobi | Form::BPlane => {
            at_most_one(stated, PHASE_KEYS)?;
            for key in form.keys().filter(|key| !PHASE_KEYS.contains(&key.name)) {
                require_one_of(&[key.name])?;
            }
        }
    }
    Ok(form)
}

/// The form that every stated key of the orbit belongs to.
fn single_form(orbit: &TomlTable, stated: &[StatedKey]) -> Result<Form, Error> {
    let cure = "give one form: elements, position_km with velocity_km_s, file, [orbit.b_plane], [orbit.polar_nodal] or [orbit.jacobi]";
    let mut of_orbit = stated.iter().filter(|key| key.form != Form::Body);
    let first = of_orbit.next().ok_or_else(|| orbit.error("[orbit] is empty").hint(cure))?;
    match of_orbit.find(|key| key.form != first.form) {
        Some(other) => Err(other.entry.conflict(&first.entry, cure)),
        None => Ok(first.form),
    }
}

/// Refuses two keys of a `group`, since they say the same thing.
fn at_most_one(stated: &[StatedKey], group: &[&str]) -> Result<(), Error> {
    let mut members = stated.iter().filter(|stated| group.contains(&stated.key.name));
    if let Some(first) = members.next()
        && let Some(second) = members.next()
    {
        return Err(second.entry.conflict(&first.entry, &format!("give only one of: {}", group.join(", "))));
    }
    Ok(())
}

/// The groups of elements of which one each is needed. It is an error if two stated ones say the same thing.
fn needed_elements(stated: &[StatedKey]) -> Result<[&'static [&'static str]; 3], Error> {
    let is_stated = |name| first_stated(stated, &[name]).is_some();
    let distance = first_stated(stated, DISTANCE_KEYS);
    let axis = first_stated(stated, &["semi_major_axis_km"]);
    if let Some(distance) = distance
        && let Some(axis) = axis
        && is_stated("eccentricity")
    {
        let message = format!(
            "`{}`, `semi_major_axis_km` and `eccentricity` together are one too many",
            distance.key.name
        );
        let cure = "any two of the three give the size and the shape: remove one";
        return Err(axis.entry.error(message).hint(cure));
    }

    let axis_gives_size = distance.is_none() && axis.is_some();
    at_most_one(stated, DISTANCE_KEYS)?;
    at_most_one(stated, if axis_gives_size { AXIS_RIVAL_KEYS } else { SHAPE_KEYS })?;
    at_most_one(stated, PHASE_KEYS)?;

    let sizes = if axis_gives_size { AXIS_PARTNER_KEYS } else { DISTANCE_KEYS };
    let shapes = if is_stated("apoapsis_km") { SHAPE_KEYS } else { FLYBY_SHAPE_KEYS };
    Ok([sizes, shapes, &["inclination_deg"]])
}
