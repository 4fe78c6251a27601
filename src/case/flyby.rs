//! Reads `[body]`, `[orbit]` and `[frame]` into one flyby.

use std::path::Path;

use super::document::TomlTable;
use super::given::{Given, PHASE, find, form, numbers, orbit_numbers};
use super::keys::{Form, Key, SUBTABLES, higher_zonals};
use super::named_file::NamedFile;
use super::orbit_file::OrbitFile;
use super::parameters::{Parameters, SIZE};
use super::span::Span;
use super::sweep::Sweep;
use super::{degree, frame, mistakes, own_cell};
use crate::catalogue::{MAIN_PROBLEM, ZONAL_PROBLEM};
use crate::ephemeris::File;
use crate::frame::Frame;
use crate::orbit::{Body, State};
use crate::text::Error;

/// The flyby that a case describes.
#[derive(Clone, Debug)]
pub(crate) struct Flyby {
    pub(super) preset: Option<&'static str>,
    pub parameters: Parameters,
    pub body: Body,
    /// At t = 0, in the body's axes.
    pub state: State,
    /// How far each of its components may be from the one that the case means.
    pub given_rounding: State,
    pub frame: Frame,
    /// The pole's right ascension and declination, if the case gives them.
    pub pole_deg: Option<[f64; 2]>,
    /// The file that the state is from, if it is.
    pub file: Option<NamedFile>,
    /// The preset that other programs' files must be centred on: the case's own, or else the one that has its μ.
    pub centre: Option<&'static str>,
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
        if self.is_zonal() { ZONAL_PROBLEM } else { MAIN_PROBLEM }
    }
}

pub(super) fn read<'a>(
    root: &TomlTable<'a>,
    folder: &Path,
    sweep: Option<&(Sweep, TomlTable<'a>)>,
    span: Option<&Span>,
) -> Result<Flyby, Error> {
    let body = root.require("body")?.table("[body]", &[vec!["name"], Form::Body.names()].concat())?;
    let other_forms =
        [&["position_km", "velocity_km_s", "file"][..], &SUBTABLES.map(|(name, _)| name)].concat();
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
                let is_aimed =
                    orbit.get("b_plane").is_some() && Form::BPlane.keys().any(|key| key == axis.key);
                given.push(Given {
                    key: axis.key,
                    form: if is_aimed { Form::BPlane } else { axis.key.form },
                    entry: table.require(axis.key.name)?.clone(),
                    value: None,
                });
            }
        }
    }

    let form = form(&orbit, &given)?;
    let file = orbit.get("file").map(|entry| NamedFile::find(entry, folder)).transpose()?;
    let opened = file.as_ref().map(|file| File::open(&file.path)).transpose()?;
    let (first, mut warnings) = (opened.as_ref().and_then(File::first), Vec::new());
    let (frame, pole_deg) = frame::read(root, &body, preset, first, &mut warnings)?;
    let model = preset.and_then(Body::preset_with_zonals);
    let mut parameters = Parameters {
        form,
        numbers: Vec::new(),
        model,
        to_body: frame.body_to_case().inverse(),
        is_converted: false,
    };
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
    let centre =
        preset.or(parameters.get("mu_km3_s2").and_then(|mu| mistakes::preset_near(mu, Body::mu_km3_s2)));
    // A file warns of its own dates.
    let own_epoch = frame.epoch.filter(|epoch| first.is_none_or(|(first, _)| first != *epoch));
    warnings.extend(own_epoch.and_then(|epoch| Some(format!("the epoch {}", epoch.warning()?))));
    let (from_file, arc) = (orbit.get("file").zip(opened), span.map(Span::arc).unwrap_or_default());
    let rows = from_file
        .map(|(entry, file)| OrbitFile::read(entry, file, &frame, centre, arc, &mut warnings))
        .transpose()?;
    rows.iter().for_each(|rows| rows.set_state(&mut parameters));

    // The preset's zonals become numbers of the case, unless each cell is to choose its own.
    let swept_degrees = sweep.and_then(|(sweep, table)| sweep.axis("degree").zip(table.get("degree")));
    for (n, key) in higher_zonals().filter(|_| swept_degrees.is_none()) {
        parameters.zonal(n, key).into_iter().for_each(|value| parameters.set(key, value));
    }
    let from_sweep = sweep.and_then(|(sweep, _)| own_cell::complete(&mut parameters, sweep));
    let own_degree = body.get("degree").zip(parameters.get("degree"));
    own_degree.map(|(entry, value)| degree::check(entry, &[value], preset, &parameters)).transpose()?;
    swept_degrees.map(|(axis, entry)| degree::check(entry, &axis.values, preset, &parameters)).transpose()?;

    orbit
        .get("file")
        .zip(rows.as_ref())
        .map(|(entry, rows)| rows.carry(entry, &frame, &mut parameters))
        .transpose()?;

    warnings.extend(mistakes::in_numbers(&parameters));
    let swept = sweep.map(|(sweep, _)| sweep);
    warnings.extend(mistakes::in_radius(preset, &parameters, swept));
    warnings.extend(degree::left_out(&parameters).filter(|_| swept_degrees.is_none()));
    warnings.extend(swept.and_then(|sweep| degree::left_out_of_all(sweep, &parameters)));
    let place =
        |keys: &[&str]| find(&given, keys).map_or_else(|| orbit.error(""), |given| given.entry.error(""));
    let (body, state) =
        parameters.resolve().map_err(|fault| place(fault.keys).saying(fault.message).hints(&warnings))?;
    warnings.extend(mistakes::in_state(&body, &state));
    warnings.extend(rows.as_ref().and_then(|rows| rows.departure(&body, &state, &frame)));
    let altitude = match parameters.get("periapsis_km") {
        Some(periapsis) => {
            format!("did you mean `altitude_km = {periapsis}`? `periapsis_km` counts from the centre")
        }
        None if form == Form::BPlane => {
            "B is how far the asymptote misses the centre, and periapsis is nearer".into()
        }
        None if file.is_some() => "shorten [span] to the part of the file that is above the body".into(),
        None => {
            "distances count from the centre; if a height above the surface was meant, give `altitude_km`"
                .into()
        }
    };
    let too_low = place(SIZE).hint(altitude).hints(&warnings);
    Ok(Flyby {
        preset,
        swept_degree: swept.map(|sweep| degree::highest_in(sweep, &parameters)),
        parameters,
        body,
        state,
        given_rounding: given_rounding(form, &state, rows.as_ref()),
        frame,
        pole_deg,
        file,
        centre,
        from_sweep,
        warnings,
        too_low,
    })
}

/// A typed state is exact. A file has only so many digits, and any other form is converted in `f64`.
fn given_rounding(form: Form, state: &State, file: Option<&OrbitFile>) -> State {
    let relative = match file {
        Some(_) => f64::EPSILON,
        None if form == Form::Cartesian => 0.0,
        None => 4.0 * f64::EPSILON,
    };
    let [position_km, velocity_km_s] = file.map_or([0.0; 2], OrbitFile::rounding);
    State::new(
        [position_km + relative * state.position_km.norm(); 3],
        [velocity_km_s + relative * state.velocity_km_s.norm(); 3],
    )
}
