//! Reads `[body]`, `[orbit]` and `[frame]` together, since each depends on the others.

use super::document::TomlTable;
use super::fault::{ALLOW_BOUND, Fault, SIZE};
use super::given::Tables;
use super::keys::{Form, Key};
use super::named_file::{Folder, NamedFile};
use super::orbit_file::OrbitFile;
use super::parameters::{Parameters, Problem};
use super::span::Span;
use super::sweep::Sweep;
use super::{degree, frame, mistakes, nominal_cell};
use crate::catalogue::{MAIN_PROBLEM, ZONAL_PROBLEM};
use crate::ephemeris::File;
use crate::frame::{Axes, Frame};
use crate::orbit::{Body, State};
use crate::text::Error;

/// The body, the frame and the case's own orbit.
#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    pub(super) preset: Option<&'static str>,
    pub nominal: Problem,
    /// How far each component of its state may be from the one that the case means.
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
    /// Points at the key that sets the periapsis, for an arc that turns out to enter the body.
    pub too_low: Error,
}

impl Scenario {
    /// Whether the body has a higher zonal, here or in any cell of the sweep.
    pub fn is_zonal(&self) -> bool {
        self.nominal.body.degree() > 2 || self.swept_degree > Some(2)
    }

    /// The number that the nominal orbit has for this `key`, if the case gives one or its preset does.
    pub fn value_of(&self, key: &Key) -> Option<f64> {
        self.nominal.parameters.numbers[key]
    }

    /// The `zonal_scale` of the nominal orbit, if the case gives one.
    pub fn zonal_scale(&self) -> Option<f64> {
        self.nominal.parameters.numbers.zonal_scale
    }

    /// The values that these `keys` have in one `cell` of the `sweep`.
    pub fn values_in_cell(&self, sweep: &Sweep, cell: usize, keys: &[&'static Key]) -> Vec<f64> {
        sweep.values_in_use(&self.nominal.parameters, cell, keys)
    }

    /// The body and the state of one `cell` of the `sweep`.
    pub fn problem_of_cell(&self, sweep: &Sweep, cell: usize) -> Result<Problem, Fault> {
        sweep.parameters(&self.nominal.parameters, cell).resolve()
    }

    /// The last zonal of the preset's gravity model, if the case has a preset.
    pub fn model_degree(&self) -> Option<usize> {
        self.nominal.parameters.model.map(|model| model.degree())
    }

    /// The preset's name and the source of its constants, if the case has a preset.
    pub fn preset_source(&self) -> Option<(&'static str, &'static str)> {
        self.preset.and_then(|name| Some((name, Body::preset_source(name)?)))
    }

    /// The keys of the body's constants that are not the preset's, on this orbit or in the `sweep`.
    pub fn changed_constants(&self, sweep: Option<&Sweep>) -> Vec<&'static Key> {
        let of_preset = |key: &Key| self.nominal.parameters.model.and_then(|model| key.constant_of(&model));
        let is_own = |key: &&Key| {
            let is_swept = sweep.is_some_and(|sweep| sweep.axis(key.name).is_some());
            is_swept
                || self.nominal.parameters.numbers[key].is_some_and(|value| Some(value) != of_preset(key))
        };
        self.constants().filter(is_own).collect()
    }

    /// The keys of μ, Rₑ and every zonal up to the highest degree in the case, on this orbit or in the sweep.
    fn constants(&self) -> impl Iterator<Item = &'static Key> {
        let degree = self.nominal.body.degree().max(self.swept_degree.unwrap_or(2));
        Form::Body.keys().filter(move |key| key.is_constant_to(degree))
    }

    /// The keys that define a cell of the `sweep`, besides its state: the axes, and then the body's other constants.
    pub fn keys_of_cells(&self, sweep: &Sweep) -> Vec<&'static Key> {
        let constants = self.constants().filter(|key| sweep.axis(key.name).is_none());
        sweep.axes.iter().map(|axis| axis.key).chain(constants).collect()
    }

    /// The keys of the orbit that the `sweep` does not vary, with their values. The node is left out where it changes no error.
    pub fn fixed_elements(&self, sweep: &Sweep) -> Vec<(&'static Key, f64)> {
        let Parameters { form, numbers, .. } = &self.nominal.parameters;
        let is_about_pole = self.frame.axes == Axes::Body || !self.is_in_case_axes();
        let is_idle =
            |key: &Key| is_about_pole && ["node_deg", "nu_deg", "q_n_deg", "ra_deg"].contains(&key.name);
        let keys = form.keys().filter(|key| !is_idle(key) && sweep.axis(key.name).is_none());
        keys.filter_map(|key| Some((key, numbers[key]?))).collect()
    }

    /// Whether the orbit's numbers are in the case's axes. The paper's variables are about the body's equator instead.
    pub fn is_in_case_axes(&self) -> bool {
        !matches!(self.nominal.parameters.form, Form::PolarNodal | Form::Jacobi)
    }

    /// The reference's name in the files.
    pub fn reference_name(&self) -> &'static str {
        if self.is_zonal() { ZONAL_PROBLEM } else { MAIN_PROBLEM }
    }
}

pub(super) fn read<'a>(
    root: &TomlTable<'a>,
    folder: Folder,
    sweep: Option<&(Sweep, TomlTable<'a>)>,
    span: Option<&Span>,
    warnings: &mut Vec<String>,
) -> Result<Scenario, Error> {
    let (tables, swept) = (Tables::read(root, sweep)?, sweep.map(|(sweep, _)| sweep));
    let (preset, file_entry) = (tables.preset, tables.orbit.get("file"));
    let file = file_entry.map(|entry| folder.find(entry)).transpose()?;
    let opened = file.as_ref().map(|file| folder.open(file)).transpose()?;
    let (frame, pole_deg) =
        frame::read(root, &tables.body, preset, opened.as_ref().and_then(File::first), warnings)?;

    let mut parameters = tables.parameters(&frame)?;
    let centre = preset.or_else(|| mistakes::preset_near(parameters.numbers.mu_km3_s2?, Body::mu_km3_s2));
    let mut rows = None;
    if let (Some(entry), Some(opened)) = (file_entry, opened) {
        let arc = span.filter(|span| !span.depends_on_orbit()).map(Span::arc).unwrap_or_default();
        rows.insert(OrbitFile::read(entry, opened, &frame, centre, arc, warnings)?)
            .set_state(&mut parameters);
    }
    degree::take_zonals(&mut parameters, swept);
    let from_sweep = swept.and_then(|sweep| nominal_cell::complete(&mut parameters, sweep, span));
    degree::check(&tables, sweep, &parameters)?;
    if let Some(rows) = &rows {
        rows.carry(&frame, &mut parameters)?;
    }

    let swept_degree = swept.map(|sweep| degree::highest_in(sweep, &parameters));
    warnings.extend(mistakes::in_numbers(&parameters));
    warnings.extend(mistakes::in_radius(preset, &parameters, swept, swept_degree));
    warnings.extend(degree::left_out(&parameters, swept));
    let nominal = parameters.resolve();
    let nominal = nominal.map_err(|Fault { is_bound_orbit, keys, message }| {
        tables.place(&keys).saying(message).hints(&*warnings).hints(is_bound_orbit.then_some(ALLOW_BOUND))
    })?;
    warnings.extend(mistakes::in_state(&nominal.body, &nominal.state));
    if let Some((rows, span)) =
        rows.as_ref().zip(span.and_then(|span| span.of_orbit(&nominal.body, &nominal.state).ok()))
    {
        warnings.extend(rows.departure(&nominal, &frame, span.arc()));
    }
    Ok(Scenario {
        preset,
        swept_degree,
        given_rounding: given_rounding(&nominal, rows.as_ref()),
        too_low: tables
            .place(SIZE)
            .hint(cure_for_impact(&nominal.parameters, file.is_some()))
            .hints(&*warnings),
        nominal,
        frame,
        pole_deg,
        file,
        centre,
        from_sweep,
    })
}

/// `[body]` by itself.
pub(super) fn read_body(root: &TomlTable, warnings: &mut Vec<String>) -> Result<Body, Error> {
    let tables = Tables::read(root, None)?;
    let mut parameters = tables.parameters(&Frame::default())?;
    degree::take_zonals(&mut parameters, None);
    degree::check(&tables, None, &parameters)?;
    warnings.extend(mistakes::in_numbers(&parameters));
    warnings.extend(mistakes::in_radius(tables.preset, &parameters, None, None));
    warnings.extend(degree::left_out(&parameters, None));
    parameters.body().map_err(|Fault { keys, message, .. }| tables.place(&keys).saying(message))
}

fn cure_for_impact(Parameters { numbers, form, .. }: &Parameters, is_from_file: bool) -> String {
    match numbers.periapsis_km {
        Some(periapsis) => {
            format!("did you mean `altitude_km = {periapsis}`? `periapsis_km` counts from the centre")
        }
        None if *form == Form::BPlane => {
            "B is how far the asymptote misses the centre, and periapsis is nearer".into()
        }
        None if is_from_file => "shorten [span] to the part of the file that is above the body".into(),
        None => {
            "distances count from the centre; if a height above the surface was meant, give `altitude_km`"
                .into()
        }
    }
}

/// A typed state is exact. A file has only so many digits, and any other form is converted in `f64`.
fn given_rounding(Problem { parameters, state, .. }: &Problem, file: Option<&OrbitFile>) -> State {
    let relative = match file {
        Some(_) => f64::EPSILON,
        None if parameters.form == Form::Cartesian => 0.0,
        None => 4.0 * f64::EPSILON,
    };
    let [position_km, velocity_km_s] = file.map_or([0.0; 2], OrbitFile::rounding);
    State::new(
        [position_km + relative * state.position_km.norm(); 3],
        [velocity_km_s + relative * state.velocity_km_s.norm(); 3],
    )
}
