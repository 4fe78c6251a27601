//! The states of every model on the nominal orbit, from which the files and figures are made.

use super::closed_form_check::ClosedFormCheck;
use super::jacobi_drift::Drift;
use crate::comparison::scoring::SampleError;
use crate::orbit::State;

/// What a study keeps of the nominal orbit, besides its summary.
#[derive(Debug)]
pub(crate) struct NominalStates {
    /// The state from which all models start.
    pub start: State,
    /// The reference at the samples.
    pub reference: Vec<State>,
    pub check: ClosedFormCheck,
    /// The states of each theory of the case at the samples, unless it does not apply.
    pub theories: Vec<Option<Vec<State>>>,
    /// The reference at each external's times.
    pub external_references: Vec<Vec<State>>,
    /// The stretches of the reference that a figure draws.
    pub tracks: Vec<Vec<(f64, State)>>,
    /// The drift of the Jacobi-type variables along the first track, for each theory that has them.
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
    pub reference: &'a [State],
}

impl PairedStates<'_> {
    /// The error at the sample with this number.
    pub fn error(&self, sample: usize) -> SampleError {
        let ModelStates { times, states, has_velocity, .. } = self.model;
        SampleError::new(times[sample], &states[sample], &self.reference[sample], has_velocity)
    }

    pub fn errors(&self) -> impl Iterator<Item = SampleError> {
        (0..self.reference.len()).map(|sample| self.error(sample))
    }
}
