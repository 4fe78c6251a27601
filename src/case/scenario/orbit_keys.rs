//! Reads the keys of `[body]` and `[orbit]`.

use super::field::{FIELD_KEYS, FieldSource, preset_names};
use super::key_groups::{PHASE_KEYS, StatedKey, complete_form, first_stated};
use super::mistakes;
use crate::case::document::named_file::Folder;
use crate::case::document::{TomlEntry, TomlTable};
use crate::case::problem::fault::ALLOW_BOUND;
use crate::case::problem::keys::{Form, Key, Numbers, SUBTABLES, VECTORS};
use crate::case::problem::parameters::Parameters;
use crate::case::sweep::read::SweepTable;
use crate::frame::Frame;
use crate::orbit::conic::Conics;
use crate::text::Error;

/// The keys of `[orbit]` that are no part of a form. An orbit from a file has no others.
const GENERAL_KEYS: [&str; 2] = ["file", "bound"];

/// The keys of `[body]` and `[orbit]`, which are complete and do not contradict each other.
pub(super) struct OrbitKeys<'a> {
    pub body: TomlTable<'a>,
    pub orbit: TomlTable<'a>,
    pub field: FieldSource,
    conics: Conics,
    form: Form,
    stated: Vec<StatedKey<'a>>,
}

impl<'a> OrbitKeys<'a> {
    /// Reads the two tables. The `sweep` may give a key that they leave out.
    pub fn read(root: &TomlTable<'a>, folder: Folder, sweep: Option<&SweepTable<'a>>) -> Result<Self, Error> {
        let body_keys = [&FIELD_KEYS[..], &Form::Body.names()].concat();
        let body = root.require("body")?.table("[body]", &body_keys)?;
        let subtables = SUBTABLES.map(|(name, _)| name);
        let orbit_keys = [Form::Elements.names().as_slice(), &VECTORS, &GENERAL_KEYS, &subtables].concat();
        let orbit = root.require("orbit")?.table("[orbit]", &orbit_keys)?;

        let field = FieldSource::read(&body, folder)?;
        let mut stated = read_numbers(&body, Form::Body)?;
        stated.extend(read_orbit_numbers(&orbit)?);
        if let Some(sweep) = sweep {
            add_swept_keys(&mut stated, &orbit, sweep)?;
        }

        let allows_bound = orbit.optional("bound", TomlEntry::boolean)?.unwrap_or(false);
        let conics = if allows_bound { Conics::All } else { Conics::Hyperbolas };
        if !allows_bound {
            refuse_negative_c3(&stated, sweep)?;
        }
        let form = complete_form(&orbit, &stated)?;
        Ok(Self { body, orbit, field, conics, form, stated })
    }

    /// The numbers that are stated, with the model's and the defaults for the others.
    pub fn parameters(&self, frame: &Frame) -> Result<Parameters, Error> {
        let mut numbers = Numbers::default();
        if let Some(published) = &self.field.published {
            numbers.mu_km3_s2 = Some(published.mu_km3_s2());
            numbers.radius_km = Some(published.radius_km());
        }
        let model_zonals = self.field.zonals();
        if let Some(zonals) = &model_zonals {
            numbers.j2 = zonals.first().copied();
            if self.field.is_whole_by_default() && !self.states("degree") {
                numbers.degree = Some((zonals.len() + 1) as f64);
            }
        }
        for key in Form::Body.keys().filter(|key| key.is_constant_to(2)) {
            if numbers[key].is_none() && !self.states(key.name) {
                let message = format!("[body] needs `{}`, or the `name` of a preset", key.name);
                let presets = preset_names().join(", ");
                return Err(self.body.error(message).hint(format!("the presets are: {presets}")));
            }
        }

        let phase =
            first_stated(&self.stated, PHASE_KEYS).map_or("time_from_periapsis_s", |phase| phase.key.name);
        let zero_by_default = ["node_deg", "argument_of_periapsis_deg", phase];
        for key in self.form.keys() {
            // A radius has no default, so one that is only swept is taken from a cell.
            if zero_by_default.contains(&key.name) && key.allowed.contains(&0.0) {
                numbers[key] = Some(0.0);
            }
        }
        if self.states("zonal_scale") {
            numbers.zonal_scale = Some(1.0);
        }

        for StatedKey { key, value, .. } in &self.stated {
            numbers[key] = value.or(numbers[key]);
        }
        let to_body = frame.body_to_case().inverse();
        Ok(Parameters {
            form: self.form,
            conics: self.conics,
            numbers,
            model_zonals,
            to_body,
            is_converted: false,
        })
    }

    /// Whether a table or the sweep has the key of this `name`.
    pub fn states(&self, name: &str) -> bool {
        first_stated(&self.stated, &[name]).is_some()
    }

    /// An error with no message yet, at the first of these `keys` that is stated.
    pub fn place_of(&self, keys: &[&str]) -> Error {
        match first_stated(&self.stated, keys) {
            Some(stated) => stated.entry.error(""),
            None => self.orbit.error(""),
        }
    }
}

/// Adds the axes of the `sweep` that are not yet `stated`.
fn add_swept_keys<'a>(
    stated: &mut Vec<StatedKey<'a>>,
    orbit: &TomlTable,
    sweep: &SweepTable<'a>,
) -> Result<(), Error> {
    for key in sweep.sweep.axes.iter().map(|axis| axis.key) {
        if first_stated(stated, &[key.name]).is_some() {
            continue;
        }
        let is_of_b_plane = orbit.get("b_plane").is_some() && Form::BPlane.names().contains(&key.name);
        let form = if is_of_b_plane { Form::BPlane } else { key.form };
        let entry = sweep.table.require(key.name)?.clone();
        stated.push(StatedKey { key, form, entry, value: None });
    }
    Ok(())
}

/// Refuses a negative C3, in `[orbit]` or in the `sweep`.
fn refuse_negative_c3(stated: &[StatedKey], sweep: Option<&SweepTable>) -> Result<(), Error> {
    let key = "c3_km2_s2";
    let nominal = first_stated(stated, &[key]).map(|c3| (&c3.entry, c3.value.as_slice()));
    let swept = sweep.and_then(|sweep| sweep.axis_entry(key));
    for (entry, values) in nominal.into_iter().chain(swept) {
        if values.iter().any(|value| *value < 0.0) {
            return Err(entry.must_be("zero or more for a flyby").hint(ALLOW_BOUND));
        }
    }
    Ok(())
}

/// The number at `entry`, if it is within the limits of its `key`.
fn read_number<'a>(key: &'static Key, form: Form, entry: &TomlEntry<'a>) -> Result<StatedKey<'a>, Error> {
    let value = entry.any_number()?;
    entry.number(key.allowed.clone()).map_err(|error| error.hints(mistakes::out_of_range(key, value)))?;
    Ok(StatedKey { key, form, entry: entry.clone(), value: Some(value) })
}

/// The numbers of this `form` that `table` has.
fn read_numbers<'a>(table: &TomlTable<'a>, form: Form) -> Result<Vec<StatedKey<'a>>, Error> {
    form.keys().filter_map(|key| table.get(key.name).map(|entry| read_number(key, form, entry))).collect()
}

/// Every number of `[orbit]`, whatever its form.
fn read_orbit_numbers<'a>(orbit: &TomlTable<'a>) -> Result<Vec<StatedKey<'a>>, Error> {
    let mut stated = read_numbers(orbit, Form::Elements)?;

    let cartesian_keys: Vec<_> = Form::Cartesian.keys().collect();
    for (vector, component_keys) in VECTORS.iter().zip(cartesian_keys.chunks(3)) {
        let Some(entry) = orbit.get(vector) else { continue };
        let cure = "write [x, y, z], with decimal points, not decimal commas";
        let components = entry.list(3..=3).map_err(|error| error.hint(cure))?;
        for (key, component) in component_keys.iter().zip(components) {
            stated.push(read_number(key, Form::Cartesian, &component)?);
        }
    }

    if let Some(file) = orbit.get("file") {
        if let Some(other) = orbit.entries.iter().find(|entry| !GENERAL_KEYS.contains(&entry.key)) {
            return Err(other.conflict(file, "the file gives the whole orbit: remove the other keys"));
        }
        let from_file = |key| StatedKey { key, form: Form::Cartesian, entry: file.clone(), value: None };
        stated.extend(Form::Cartesian.keys().map(from_file));
    }

    for (name, form) in SUBTABLES {
        if let Some(entry) = orbit.get(name) {
            let table = entry.table(form.table(), &form.names())?;
            stated.extend(read_numbers(&table, form)?);
        }
    }
    Ok(stated)
}
