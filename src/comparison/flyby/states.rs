//! The states of every model on one flyby, from which the files and figures are made.

use super::check::ClosedFormCheck;
use crate::case::Case;
use crate::catalogue::{DEPRIT, paper};
use crate::comparison::common::SampleError;
use crate::ephemeris::Ephemeris;
use crate::orbit::State;

#[derive(Debug)]
pub(crate) struct FlybyStates {
    /// The state from which all models start.
    pub start: State,
    /// The reference at the samples.
    pub reference: Vec<State>,
    pub check: ClosedFormCheck,
    /// For each theory of the case, unless it does not apply.
    pub(super) theories: Vec<Option<Vec<State>>>,
    /// The reference at each external's times.
    pub(super) external_references: Vec<Vec<State>>,
}

/// The states of one reference, theory or external.
#[derive(Clone, Copy)]
pub(crate) struct ModelStates<'a> {
    pub name: &'a str,
    pub times: &'a [f64],
    pub states: &'a [State],
    pub has_velocity: bool,
}

/// A model's states, with those of its reference at the same times.
#[derive(Clone, Copy)]
pub(crate) struct PairedStates<'a> {
    pub model: ModelStates<'a>,
    reference: &'a [State],
}

impl<'a> ModelStates<'a> {
    fn at_samples(case: &'a Case, name: &'a str, states: &'a [State]) -> Self {
        Self { name, times: case.times_s(), states, has_velocity: true }
    }
}

impl PairedStates<'_> {
    pub fn error(&self, sample: usize) -> SampleError {
        SampleError::new(&self.model.states[sample], &self.reference[sample])
    }
}

impl FlybyStates {
    /// Every model that has states, the references first.
    pub fn models<'a>(&'a self, case: &'a Case) -> impl Iterator<Item = ModelStates<'a>> {
        let reference = ModelStates::at_samples(case, case.flyby.reference_name(), &self.reference);
        let deprit = self.check.deprit.as_ref().map(|states| ModelStates::at_samples(case, DEPRIT, states));
        [reference].into_iter().chain(deprit).chain(self.pairs(case).map(|pair| pair.model))
    }

    /// Every theory and external that has states, beside the reference.
    pub fn pairs<'a>(&'a self, case: &'a Case) -> impl Iterator<Item = PairedStates<'a>> {
        let theories = case.models.iter().zip(&self.theories).filter_map(|(model, states)| {
            Some(PairedStates {
                model: ModelStates::at_samples(case, model.name(), states.as_ref()?),
                reference: &self.reference,
            })
        });
        let externals = case.flyby_externals().zip(&self.external_references).map(|(external, reference)| {
            let Ephemeris { times, states, has_velocity, .. } = &external.ephemeris;
            PairedStates {
                model: ModelStates { name: &external.name, times, states, has_velocity: *has_velocity },
                reference,
            }
        });
        theories.chain(externals)
    }

    /// `floria` beside the integrated intermediary.
    pub fn closed_form_pair<'a>(&'a self, case: &'a Case) -> Option<PairedStates<'a>> {
        let (floria, deprit) = self.check.floria.as_ref().zip(self.check.deprit.as_ref())?;
        Some(PairedStates { model: ModelStates::at_samples(case, paper().name(), floria), reference: deprit })
    }
}
