//! The body, the frame and the nominal orbit: what `[body]`, `[orbit]` and `[frame]` say together.

mod degree;
mod field;
pub(super) mod frame;
mod gravity_file;
mod key_groups;
mod mistakes;
mod nominal_cell;
mod orbit_file;
mod orbit_keys;
pub(super) mod read;

use super::document::named_file::NamedFile;
use super::problem::fault::OrbitFault;
use super::problem::keys::{Form, Key};
use super::problem::parameters::{Parameters, Problem};
use super::sweep::Sweep;
use crate::catalogue::{MAIN_PROBLEM, ZONAL_PROBLEM};
use crate::frame::{Axes, Frame};
use crate::gravity::ModelCitation;
use crate::orbit::{Body, State};
use crate::text::Error;
use field::FieldSource;

/// The key of each form that only turns the orbit about the z axis.
const NODE_KEYS: [&str; 4] = ["node_deg", "nu_deg", "q_n_deg", "ra_deg"];

/// A message names no more zonals than this, which are all of them up to degree 12.
const MOST_NAMED_ZONALS: usize = Body::MAX_DEGREE - 1;

/// The body, the frame and the nominal orbit.
#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    /// Where the body's constants come from.
    pub field: FieldSource,
    /// The case's own orbit, as opposed to a cell's.
    pub nominal: Problem,
    /// How far each component of the nominal state may be from the one that the case means.
    pub start_rounding: State,
    pub frame: Frame,
    /// The pole's right ascension and declination, if the case gives them.
    pub pole_deg: Option<[f64; 2]>,
    /// The file that the state is from, if it is.
    pub file: Option<NamedFile>,
    /// The preset that other programs' files must be centred on: the case's own, or else the one that has its μ.
    pub centre: Option<&'static str>,
    /// The highest degree of the body in any cell of the sweep, if the case has a sweep.
    pub swept_degree: Option<usize>,
    /// The numbers that the case left to its sweep, in words.
    pub from_sweep: Option<String>,
    /// An error with no message yet, at the key that sets the periapsis, for an arc that turns out to enter the body.
    pub impact_place: Error,
}

impl Scenario {
    /// Whether the body has a higher zonal, here or in any cell of the sweep.
    pub fn is_zonal(&self) -> bool {
        self.nominal.body.degree() > 2 || self.swept_degree > Some(2)
    }

    /// The number that the nominal orbit has for this `key`, if the case gives one or its model does.
    pub fn value_of(&self, key: &Key) -> Option<f64> {
        self.nominal.parameters.stated_or_of_model(key)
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
    pub fn problem_of_cell(&self, sweep: &Sweep, cell: usize) -> Result<Problem, OrbitFault> {
        sweep.parameters(&self.nominal.parameters, cell).resolve()
    }

    /// The preset's name and the source of its constants, if the case has a preset.
    pub fn preset_source(&self) -> Option<(&'static str, &'static str)> {
        self.field.preset.and_then(|name| Some((name, Body::preset_source(name)?)))
    }

    /// What a report says of the gravity file, if the case has one and this `sweep`.
    pub fn model_citation(&self, sweep: Option<&Sweep>) -> Option<ModelCitation> {
        Some(self.field.file.as_ref()?.citation(degree::highest_chosen(&self.nominal.parameters, sweep)))
    }

    /// The files that `[body]` and `[orbit]` name.
    pub fn files(&self) -> impl Iterator<Item = &NamedFile> {
        self.field.file.iter().map(|file| &file.named).chain(&self.file)
    }

    /// The keys of the body's constants that are not those of its file or its preset, on this orbit or in the `sweep`.
    pub fn changed_constants(&self, sweep: Option<&Sweep>) -> Vec<&'static Key> {
        let parameters = &self.nominal.parameters;
        let is_changed = |key: &&Key| {
            let is_swept = sweep.is_some_and(|sweep| sweep.axis(key.name).is_some());
            let published = self.field.published.as_ref().and_then(|body| key.constant_of(body));
            is_swept || parameters.stated_or_of_model(key).is_some_and(|value| Some(value) != published)
        };
        self.constants().filter(is_changed).collect()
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
        let changes_no_error = |key: &Key| is_about_pole && NODE_KEYS.contains(&key.name);
        let keys = form.keys().filter(|key| !changes_no_error(key) && sweep.axis(key.name).is_none());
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
