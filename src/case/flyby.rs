//! Reads `[body]` and `[orbit]`, and settles which keys go together.

use super::document::{Entry, TomlTable};
use super::keys::{Form, Key, higher_zonals, vectors};
use super::parameters::{Parameters, SIZE};
use super::sweep::Sweep;
use super::{degree, mistakes};
use crate::orbit::{Body, Elements, PolarNodal, State};
use crate::text::Error;

const DISTANCE: &[&str] = &["periapsis_km", "altitude_km"];
const SHAPE: &[&str] = &["eccentricity", "v_infinity_km_s", "semi_major_axis_km"];
const PHASE: &[&str] = &["time_from_periapsis_s", "true_anomaly_deg", "mean_anomaly_deg"];

/// The flyby that a case describes.
#[derive(Clone, Debug)]
pub(crate) struct Flyby {
    pub(super) preset: Option<&'static str>,
    pub parameters: Parameters,
    pub body: Body,
    pub state: State,
    /// The highest degree of the body in any cell of the sweep, if there is one.
    pub swept_degree: Option<usize>,
    /// The numbers that the case left to its sweep, in words.
    pub from_sweep: Option<String>,
    pub(super) warnings: Vec<String>,
    /// Points at the key that sets the periapsis, for an arc that turns out to enter the body.
    pub too_low: Error,
}

impl Flyby {
    /// Whether the body has a higher zonal, here or in any cell of the sweep.
    pub fn is_zonal(&self) -> bool {
        self.body.degree() > 2 || self.swept_degree > Some(2)
    }

    /// The last zonal of the preset's gravity model, if the case has a preset.
    pub fn model_degree(&self) -> Option<usize> {
        self.parameters.model.map(|model| model.degree())
    }

    /// The preset's name and the source of its constants, if the case has a preset.
    pub fn preset_source(&self) -> Option<(&'static str, &'static str)> {
        self.preset.and_then(|name| Some((name, Body::preset_source(name)?)))
    }

    /// The keys of the body's constants that are not the preset's, on this flyby or in the `sweep`.
    pub fn own_constants(&self, sweep: Option<&Sweep>) -> Vec<&'static str> {
        let of_preset = |key: &Key| self.parameters.model.and_then(|model| key.constant_of(&model));
        let is_own = |key: &&Key| {
            let is_swept = sweep.is_some_and(|sweep| sweep.axis(key.name).is_some());
            is_swept || self.parameters.get(key.name).is_some_and(|value| Some(value) != of_preset(key))
        };
        self.constants().filter(is_own).map(|key| key.name).collect()
    }

    /// The keys of μ, Rₑ and every zonal up to the highest degree in the case, on this flyby or in the sweep.
    fn constants(&self) -> impl Iterator<Item = &'static Key> {
        let degree = self.body.degree().max(self.swept_degree.unwrap_or(2));
        Form::Body.keys().take(degree + 1)
    }

    /// The keys that define a cell of the `sweep`, besides its state: the axes, and then the body's other constants.
    pub fn keys_of_cells(&self, sweep: &Sweep) -> Vec<&'static Key> {
        let constants = self.constants().filter(|key| sweep.axis(key.name).is_none());
        sweep.axes.iter().map(|axis| axis.key).chain(constants).collect()
    }

    /// The reference's name in the files.
    pub fn reference_name(&self) -> &'static str {
        if self.is_zonal() { "zonal-problem" } else { "main-problem" }
    }
}

/// A key with the place where it is given, and its value unless only the sweep gives it.
struct Given<'a> {
    key: &'static Key,
    entry: Entry<'a>,
    value: Option<f64>,
}

fn find<'a, 'b>(given: &'b [Given<'a>], names: &[&str]) -> Option<&'b Given<'a>> {
    names.iter().find_map(|name| given.iter().find(|given| given.key.name == *name))
}

fn number<'a>(key: &'static Key, entry: &Entry<'a>) -> Result<Given<'a>, Error> {
    let value = entry.any_number()?;
    entry.number(key.allowed.clone()).map_err(|error| error.hints(mistakes::out_of_range(key, value)))?;
    Ok(Given { key, entry: entry.clone(), value: Some(value) })
}

fn numbers<'a>(table: &TomlTable<'a>, form: Form) -> Result<Vec<Given<'a>>, Error> {
    form.keys().filter_map(|key| table.get(key.name).map(|entry| number(key, entry))).collect()
}

/// Every number of `[orbit]`, whatever its form.
fn orbit_numbers<'a>(orbit: &TomlTable<'a>) -> Result<Vec<Given<'a>>, Error> {
    let mut given = numbers(orbit, Form::Elements)?;
    for (name, keys) in vectors() {
        let Some(entry) = orbit.get(name) else { continue };
        let items = entry
            .list(3..=3)
            .map_err(|error| error.hint("write [x, y, z], with decimal points, not decimal commas"))?;
        for (key, item) in keys.into_iter().zip(items) {
            given.push(number(key, &item)?);
        }
    }
    for (name, form) in [("polar_nodal", Form::PolarNodal), ("jacobi", Form::Jacobi)] {
        if let Some(entry) = orbit.get(name) {
            given.extend(numbers(&entry.table(form.table(), &form.names())?, form)?);
        }
    }
    Ok(given)
}

/// The form of the orbit, if its keys are complete and none contradicts another.
fn form(orbit: &TomlTable, given: &[Given]) -> Result<Form, Error> {
    let mut of_orbit = given.iter().filter(|given| given.key.form != Form::Body);
    let one_form =
        "give one form: elements, position_km with velocity_km_s, [orbit.polar_nodal] or [orbit.jacobi]";
    let first = of_orbit.next().ok_or_else(|| orbit.error("[orbit] is empty").hint(one_form))?;
    let form = first.key.form;
    if let Some(other) = of_orbit.find(|given| given.key.form != form) {
        return Err(other.entry.conflict(&first.entry, one_form));
    }
    let need = |names: &[&str]| match find(given, names) {
        Some(_) => Ok(()),
        None => Err(orbit.error(format!("{} needs `{}`", form.table(), names.join("` or `")))),
    };
    match form {
        Form::Body | Form::Elements => {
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
        Form::Cartesian => vectors().try_for_each(|(name, _)| orbit.require(name).map(|_| ()))?,
        Form::PolarNodal | Form::Jacobi => form.keys().try_for_each(|key| need(&[key.name]))?,
    }
    Ok(form)
}

pub(super) fn read<'a>(root: &TomlTable<'a>, sweep: Option<&(Sweep, TomlTable<'a>)>) -> Result<Flyby, Error> {
    let body = root.require("body")?.table("[body]", &[vec!["name"], Form::Body.names()].concat())?;
    let other_forms = vec!["position_km", "velocity_km_s", "polar_nodal", "jacobi"];
    let orbit = root.require("orbit")?.table("[orbit]", &[Form::Elements.names(), other_forms].concat())?;
    let names: Vec<_> = Body::presets().map(|(name, _)| name).collect();
    let preset = body.get("name").map(|entry| entry.choice(&names).map(|index| names[index])).transpose();
    let preset = preset.map_err(|error| {
        error.hint("for another body, leave `name` out and give mu_km3_s2, radius_km and j2")
    })?;

    let mut given = numbers(&body, Form::Body)?;
    given.extend(orbit_numbers(&orbit)?);
    if let Some((sweep, table)) = sweep {
        for axis in &sweep.axes {
            if find(&given, &[axis.key.name]).is_none() {
                given.push(Given {
                    key: axis.key,
                    entry: table.require(axis.key.name)?.clone(),
                    value: None,
                });
            }
        }
    }

    let model = preset.and_then(Body::preset_with_zonals);
    let mut parameters = Parameters { form: form(&orbit, &given)?, numbers: Vec::new(), model };
    if let Some(preset) = model {
        parameters.numbers.extend(Form::Body.keys().zip([
            preset.mu_km3_s2(),
            preset.radius_km(),
            preset.j2(),
        ]));
    } else if let Some(key) = Form::Body.keys().take(3).find(|key| find(&given, &[key.name]).is_none()) {
        let error = body.error(format!("[body] needs `{}`, or the `name` of a preset", key.name));
        return Err(error.hint(format!("the presets are: {}", names.join(", "))));
    }
    let phase = find(&given, PHASE).map_or(PHASE[0], |given| given.key.name);
    let zero_by_default = |key: &&Key| ["node_deg", "argument_of_periapsis_deg", phase].contains(&key.name);
    parameters.numbers.extend(parameters.form.keys().filter(zero_by_default).map(|key| (key, 0.0)));
    for Given { key, value, .. } in &given {
        if let Some(value) = value {
            parameters.set(key, *value);
        }
    }
    // The preset's zonals become numbers of the case, unless each cell is to choose its own.
    let swept_degrees = sweep.and_then(|(sweep, table)| sweep.axis("degree").zip(table.get("degree")));
    for (n, key) in higher_zonals().filter(|_| swept_degrees.is_none()) {
        parameters.zonal(n, key).into_iter().for_each(|value| parameters.set(key, value));
    }
    let from_sweep = sweep.and_then(|(sweep, _)| complete(&mut parameters, sweep));
    let own_degree = body.get("degree").zip(parameters.get("degree"));
    own_degree.map(|(entry, value)| degree::check(entry, &[value], preset, &parameters)).transpose()?;
    swept_degrees.map(|(axis, entry)| degree::check(entry, &axis.values, preset, &parameters)).transpose()?;

    let mut warnings = mistakes::in_numbers(&parameters);
    warnings.extend(degree::left_out(&parameters).filter(|_| swept_degrees.is_none()));
    let place =
        |keys: &[&str]| find(&given, keys).map_or_else(|| orbit.error(""), |given| given.entry.error(""));
    let (body, state) =
        parameters.resolve().map_err(|fault| place(fault.keys).saying(fault.message).hints(&warnings))?;
    warnings.extend(mistakes::in_state(&body, &state));
    let altitude = match parameters.get("periapsis_km") {
        Some(periapsis) => {
            format!("did you mean `altitude_km = {periapsis}`? `periapsis_km` counts from the centre")
        }
        None => {
            "distances count from the centre; if a height above the surface was meant, give `altitude_km`"
                .into()
        }
    };
    let too_low = place(SIZE).hint(altitude).hints(&warnings);
    Ok(Flyby {
        preset,
        swept_degree: sweep.map(|(sweep, _)| degree::highest_in(sweep, &parameters)),
        parameters,
        body,
        state,
        from_sweep,
        warnings,
        too_low,
    })
}

/// Fills in the numbers that the case left to its sweep, and returns them in words.
///
/// They come from the first cell whose periapsis is 2 J2 Rₑ above the body. If there is none, the first that
/// is above the surface serves, and failing that the very first.
fn complete(parameters: &mut Parameters, sweep: &Sweep) -> Option<String> {
    let missing: Vec<_> = sweep.axes.iter().filter(|axis| parameters.get(axis.key.name).is_none()).collect();
    if missing.is_empty() {
        return None;
    }
    let with_cell = |cell: usize| {
        let mut complete = sweep.parameters(parameters, cell);
        parameters.numbers.iter().for_each(|(key, value)| complete.set(key, *value));
        complete
    };
    let first_above = |margin: f64| {
        let clears = |(body, state): (Body, State)| {
            let lowest = body.radius_km() * (1.0 + margin * body.j2().abs());
            PolarNodal::from_cartesian(&state)
                .is_ok_and(|state| Elements::from_polar_nodal(&body, &state).periapsis_km >= lowest)
        };
        (0..sweep.cells()).map(with_cell).find(|parameters| parameters.resolve().is_ok_and(clears))
    };
    // The true arc passes up to about J2 Rₑ below the osculating periapsis.
    *parameters = first_above(2.0).or_else(|| first_above(0.0)).unwrap_or_else(|| with_cell(0));
    let values = missing.into_iter().filter_map(|axis| Some(axis.describe(parameters.get(axis.key.name)?)));
    Some(values.collect::<Vec<_>>().join(" and "))
}
