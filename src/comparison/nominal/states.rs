//! The states of every model on the case's own orbit, from which the files and figures are made.

use super::check::ClosedFormCheck;
use super::drift::Drift;
use crate::catalogue::{DEPRIT, paper};
use crate::comparison::Study;
use crate::comparison::scoring::SampleError;
use crate::ephemeris::Ephemeris;
use crate::orbit::State;

#[derive(Debug)]
pub(crate) struct NominalStates {
    /// The state from which all models start.
    pub start: State,
    /// The reference at the samples.
    pub reference: Vec<State>,
    pub check: ClosedFormCheck,
    /// For each theory of the case, unless it does not apply.
    pub(super) theories: Vec<Option<Vec<State>>>,
    /// The reference at each external's times.
    pub(super) external_references: Vec<Vec<State>>,
    /// The stretches of the reference that a figure draws.
    pub tracks: Vec<Vec<(f64, State)>>,
    /// Along the first of those.
    pub drifts: Vec<Drift>,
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

impl PairedStates<'_> {
    pub fn error(&self, sample: usize) -> SampleError {
        let ModelStates { times, states, has_velocity, .. } = self.model;
        SampleError::new(times[sample], &states[sample], &self.reference[sample], has_velocity)
    }

    pub fn errors(&self) -> impl Iterator<Item = SampleError> {
        (0..self.reference.len()).map(|sample| self.error(sample))
    }
}

impl Study<'_> {
    fn at_samples<'a>(&'a self, name: &'a str, states: &'a [State]) -> ModelStates<'a> {
        ModelStates { name, times: self.case.times_s(), states, has_velocity: true }
    }

    /// Every model that has states, the references first.
    pub(crate) fn models(&self) -> impl Iterator<Item = ModelStates<'_>> {
        let reference = self.at_samples(self.case.scenario.reference_name(), &self.nominal.reference);
        let deprit = self.nominal.check.deprit.as_ref().map(|states| self.at_samples(DEPRIT, states));
        [reference].into_iter().chain(deprit).chain(self.pairs().map(|pair| pair.model))
    }

    /// Every theory and external that has states, beside the reference.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = PairedStates<'_>> {
        let NominalStates { reference, theories, external_references, .. } = &self.nominal;
        let theories = self.case.models.iter().zip(theories).filter_map(|(model, states)| {
            let has_velocity = self.summary().theory(model.name())?.score?.has_velocity();
            let model = ModelStates { has_velocity, ..self.at_samples(model.name(), states.as_ref()?) };
            Some(PairedStates { model, reference })
        });
        let externals =
            self.case.nominal_externals().zip(external_references).map(|(external, reference)| {
                let (name, Ephemeris { times, states, has_velocity, .. }) =
                    (&external.name, &external.ephemeris);
                PairedStates {
                    model: ModelStates { name, times, states, has_velocity: *has_velocity },
                    reference,
                }
            });
        theories.chain(externals)
    }

    /// The paper's solution beside the integrated intermediary.
    pub(crate) fn closed_form_pair(&self) -> Option<PairedStates<'_>> {
        let (floria, deprit) = self.nominal.check.floria.as_ref().zip(self.nominal.check.deprit.as_ref())?;
        Some(PairedStates { model: self.at_samples(paper().name(), floria), reference: deprit })
    }
}
