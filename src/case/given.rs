//! What `[body]` and `[orbit]` give, and which of their keys go together.

use super::document::{Entry, TomlTable};
use super::fault::ALLOW_BOUND;
use super::keys::{Form, Key, Numbers, SUBTABLES, VECTORS};
use super::mistakes;
use super::parameters::Parameters;
use super::sweep::Sweep;
use crate::frame::Frame;
use crate::orbit::Body;
use crate::orbit::conic::Conics;
use crate::text::Error;

pub(super) const DISTANCE: &[&str] = &["periapsis_km", "altitude_km"];
pub(super) const SHAPE: &[&str] =
    &["eccentricity", "v_infinity_km_s", "c3_km2_s2", "semi_major_axis_km", "apoapsis_km"];
const PHASE: &[&str] = &["time_from_periapsis_s", "true_anomaly_deg", "mean_anomaly_deg", "start_radius_km"];

/// The two tables, whose keys are complete and do not contradict each other.
pub(super) struct Tables<'a> {
    pub body: TomlTable<'a>,
    pub orbit: TomlTable<'a>,
    pub preset: Option<&'static str>,
    conics: Conics,
    form: Form,
    given: Vec<Given<'a>>,
}

impl<'a> Tables<'a> {
    pub fn read(root: &TomlTable<'a>, sweep: Option<&(Sweep, TomlTable<'a>)>) -> Result<Self, Error> {
        let body = root.require("body")?.table("[body]", &[vec!["name"], Form::Body.names()].concat())?;
        let keys =
            [&Form::Elements.names()[..], &VECTORS, &["file", "bound"], &SUBTABLES.map(|(name, _)| name)];
        let orbit = root.require("orbit")?.table("[orbit]", &keys.concat())?;
        let preset = body.get("name").map(preset).transpose()?;
        let mut given = numbers(&body, Form::Body)?;
        given.extend(orbit_numbers(&orbit)?);
        // The sweep may give a key that the tables leave out.
        if let Some((sweep, table)) = sweep {
            for key in sweep.axes.iter().map(|axis| axis.key) {
                let is_aimed = orbit.get("b_plane").is_some() && Form::BPlane.names().contains(&key.name);
                let form = if is_aimed { Form::BPlane } else { key.form };
                if find(&given, &[key.name]).is_none() {
                    given.push(Given { key, form, entry: table.require(key.name)?.clone(), value: None });
                }
            }
        }
        let is_bound_allowed = orbit.get("bound").map(Entry::boolean).transpose()? == Some(true);
        let conics = if is_bound_allowed { Conics::All } else { Conics::Hyperbolas };
        if !is_bound_allowed {
            refuse_negative_c3(&given, sweep)?;
        }
        Ok(Self { form: form(&orbit, &given)?, body, orbit, preset, conics, given })
    }

    /// The numbers that are given, with the preset's and the defaults for the others.
    pub fn parameters(&self, frame: &Frame) -> Result<Parameters, Error> {
        let (model, mut numbers) = (self.preset.and_then(Body::preset_with_zonals), Numbers::default());
        for key in Form::Body.keys().filter(|key| key.is_constant_to(2)) {
            numbers[key] = model.and_then(|model| key.constant_of(&model));
            if model.is_none() && find(&self.given, &[key.name]).is_none() {
                let error =
                    self.body.error(format!("[body] needs `{}`, or the `name` of a preset", key.name));
                return Err(error.hint(format!("the presets are: {}", preset_names().join(", "))));
            }
        }
        let phase = find(&self.given, PHASE).map_or(PHASE[0], |given| given.key.name);
        // A radius has no default, so one that is only swept is taken from a cell.
        let is_zero = |key: &&Key| {
            ["node_deg", "argument_of_periapsis_deg", phase].contains(&key.name) && key.allowed.contains(&0.0)
        };
        for key in self.form.keys().filter(is_zero) {
            numbers[key] = Some(0.0);
        }
        numbers.zonal_scale = find(&self.given, &["zonal_scale"]).map(|_| 1.0);
        for Given { key, value, .. } in &self.given {
            numbers[key] = value.or(numbers[key]);
        }
        let to_body = frame.body_to_case().inverse();
        Ok(Parameters { form: self.form, conics: self.conics, numbers, model, to_body, is_converted: false })
    }

    /// An error with no message yet, at the first of these `keys` that is given.
    pub fn place(&self, keys: &[&str]) -> Error {
        find(&self.given, keys).map_or_else(|| self.orbit.error(""), |given| given.entry.error(""))
    }
}

fn refuse_negative_c3(given: &[Given], sweep: Option<&(Sweep, TomlTable)>) -> Result<(), Error> {
    let key = "c3_km2_s2";
    let own = find(given, &[key]).map(|given| (&given.entry, given.value.as_slice()));
    let swept = sweep.and_then(|(sweep, table)| Some((table.get(key)?, &sweep.axis(key)?.values[..])));
    match own.into_iter().chain(swept).find(|(_, values)| values.iter().any(|value| *value < 0.0)) {
        Some((entry, _)) => Err(entry.must_be("zero or more for a flyby").hint(ALLOW_BOUND)),
        None => Ok(()),
    }
}

fn preset_names() -> Vec<&'static str> {
    Body::presets().map(|(name, _)| name).collect()
}

fn preset(entry: &Entry) -> Result<&'static str, Error> {
    let (names, cure) =
        (preset_names(), "for another body, leave `name` out and give mu_km3_s2, radius_km and j2");
    Ok(names[entry.choice(&names).map_err(|error| error.hint(cure))?])
}

/// A key with the place where it is given, and its value unless only the sweep or a file gives that.
struct Given<'a> {
    key: &'static Key,
    /// The form that it is given in. Some keys belong to two.
    form: Form,
    entry: Entry<'a>,
    value: Option<f64>,
}

fn find<'a, 'b>(given: &'b [Given<'a>], names: &[&str]) -> Option<&'b Given<'a>> {
    names.iter().find_map(|name| given.iter().find(|given| given.key.name == *name))
}

fn number<'a>(key: &'static Key, form: Form, entry: &Entry<'a>) -> Result<Given<'a>, Error> {
    let value = entry.any_number()?;
    entry.number(key.allowed.clone()).map_err(|error| error.hints(mistakes::out_of_range(key, value)))?;
    Ok(Given { key, form, entry: entry.clone(), value: Some(value) })
}

fn numbers<'a>(table: &TomlTable<'a>, form: Form) -> Result<Vec<Given<'a>>, Error> {
    form.keys().filter_map(|key| table.get(key.name).map(|entry| number(key, form, entry))).collect()
}

/// Every number of `[orbit]`, whatever its form.
fn orbit_numbers<'a>(orbit: &TomlTable<'a>) -> Result<Vec<Given<'a>>, Error> {
    let mut given = numbers(orbit, Form::Elements)?;
    for (name, keys) in VECTORS.iter().zip(Form::Cartesian.keys().collect::<Vec<_>>().chunks(3)) {
        let Some(entry) = orbit.get(name) else { continue };
        let cure = "write [x, y, z], with decimal points, not decimal commas";
        for (key, item) in keys.iter().zip(entry.list(3..=3).map_err(|error| error.hint(cure))?) {
            given.push(number(key, Form::Cartesian, &item)?);
        }
    }
    if let Some(file) = orbit.get("file") {
        if let Some(other) = orbit.entries.iter().find(|entry| !["file", "bound"].contains(&entry.key)) {
            return Err(other.conflict(file, "the file gives the whole orbit: remove the other keys"));
        }
        let from_file = |key| Given { key, form: Form::Cartesian, entry: file.clone(), value: None };
        given.extend(Form::Cartesian.keys().map(from_file));
    }
    for (name, form) in SUBTABLES {
        if let Some(entry) = orbit.get(name) {
            given.extend(numbers(&entry.table(form.table(), &form.names())?, form)?);
        }
    }
    Ok(given)
}

/// The form of the orbit, if its keys are complete and none contradicts another.
fn form(orbit: &TomlTable, given: &[Given]) -> Result<Form, Error> {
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
        Form::Body | Form::Elements => needed_elements(given)?.into_iter().try_for_each(need)?,
        Form::Cartesian if orbit.get("file").is_some() => (),
        Form::Cartesian => VECTORS.iter().try_for_each(|name| orbit.require(name).map(|_| ()))?,
        Form::PolarNodal | Form::Jacobi | Form::BPlane => {
            at_most_one(given, PHASE)?;
            form.keys().filter(|key| !PHASE.contains(&key.name)).try_for_each(|key| need(&[key.name]))?
        }
    }
    Ok(form)
}

/// Refuses two keys of a `group`, since they say the same thing.
fn at_most_one(given: &[Given], group: &[&str]) -> Result<(), Error> {
    let mut members = given.iter().filter(|given| group.contains(&given.key.name));
    let (Some(first), Some(second)) = (members.next(), members.next()) else { return Ok(()) };
    Err(second.entry.conflict(&first.entry, &format!("give only one of: {}", group.join(", "))))
}

/// The groups of elements of which one each is needed, unless two that are given say the same thing.
fn needed_elements(given: &[Given]) -> Result<[&'static [&'static str]; 3], Error> {
    let (distance, axis) = (find(given, DISTANCE), find(given, &["semi_major_axis_km"]));
    if let (Some(Given { key, .. }), Some(axis), Some(_)) = (distance, axis, find(given, &["eccentricity"])) {
        let message =
            format!("`{}`, `semi_major_axis_km` and `eccentricity` together are one too many", key.name);
        return Err(axis
            .entry
            .error(message)
            .hint("any two of the three give the size and the shape: remove one"));
    }
    let by_axis = distance.is_none() && axis.is_some();
    for group in [DISTANCE, if by_axis { &SHAPE[1..] } else { SHAPE }, PHASE] {
        at_most_one(given, group)?;
    }
    let size = if by_axis { &["eccentricity", "periapsis_km", "altitude_km"] } else { DISTANCE };
    // The last shape is only for an ellipse, so a message about a missing one leaves it out.
    let shapes = if find(given, &["apoapsis_km"]).is_some() { SHAPE } else { &SHAPE[..4] };
    Ok([size, shapes, &["inclination_deg"]])
}
