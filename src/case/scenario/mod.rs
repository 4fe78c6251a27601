//! The body, the frame and the nominal orbit: what `[body]`, `[orbit]` and `[frame]` say together.

mod degree;
pub(super) mod frame;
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
use crate::orbit::{Body, State};
use crate::text::Error;

/// The key of each form that only turns the orbit about the z axis.
const NODE_KEYS: [&str; 4] = ["node_deg", "nu_deg", "q_n_deg", "ra_deg"];

/// The body, the frame and the nominal orbit.
#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    /// The name of the body's preset, if the case names one.
    pub(super) preset: Option<&'static str>,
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
    pub fn problem_of_cell(&self, sweep: &Sweep, cell: usize) -> Result<Problem, OrbitFault> {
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
        let Parameters { numbers, model, .. } = &self.nominal.parameters;
        let is_changed = |key: &&Key| {
            let is_swept = sweep.is_some_and(|sweep| sweep.axis(key.name).is_some());
            let of_preset = model.and_then(|model| key.constant_of(&model));
            is_swept || numbers[key].is_some_and(|value| Some(value) != of_preset)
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
