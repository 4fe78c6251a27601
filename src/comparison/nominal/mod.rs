//! The study of the nominal orbit, which is the one that the case states: every theory and external against the reference.

mod closed_form_check;
mod elements;
mod jacobi_drift;
mod refusals;
mod run;
mod states;
mod summary;
mod truncation;

pub(super) use elements::ElementSets;
pub(crate) use jacobi_drift::JacobiChange;
pub(super) use run::run;
pub(crate) use states::{ModelStates, NominalStates, PairedStates};
pub use summary::{FitSummary, ReferenceSummary, TheorySummary};
pub use truncation::Truncation;

use super::scoring::{ReferenceArc, SampleError, TheoryRun};
use crate::ephemeris::Ephemeris;
use crate::orbit::State;
use crate::reference::Error;

/// What a kind of orbit adds to the summaries, beyond the errors at the samples.
pub(super) trait Metrics {
    /// Adds the reference's own metrics to its `summary`.
    fn of_reference(&self, summary: &mut ReferenceSummary);
    /// Adds a theory's errors in those metrics to its `summary`.
    fn of_theory(&self, theory_run: &TheoryRun, summary: &mut TheorySummary);
    /// Adds an external's errors to its `summary`. `arc` is the reference at the ephemeris's times.
    fn of_external(&self, ephemeris: &Ephemeris, arc: &ReferenceArc, summary: &mut TheorySummary);
    /// How to draw the error of `states` against `reference`, both at the arc's probes.
    fn outline(&self, states: &[State], reference: &[State]) -> Outline;
    /// A warning about the finished summaries of the theories.
    fn warning(&self, theories: &[TheorySummary]) -> Option<String>;
    /// The stretches of the reference that a figure draws, each at times that give a smooth curve.
    fn tracks(&self) -> Result<Vec<Vec<(f64, State)>>, Error>;
    /// The name and the least radius of the part of the orbit outside the arc, if the metrics depend on that part.
    fn lowest_beyond_arc(&self) -> Option<(&'static str, f64)>;
}

/// How an error is drawn against time, so that the curve shows no more and no less than is known.
#[derive(Clone, Debug)]
pub(crate) enum Outline {
    /// A line through the samples, and through these further errors between them.
    Line(Vec<SampleError>),
    /// For each of [`SampleError::sizes`], the time and the height of its peak in each of some revolutions.
    Envelope([Vec<(f64, f64)>; 5]),
    /// The samples alone. They are too far apart for a line, and in too few phases of the orbit for an envelope.
    Points,
}

impl Default for Outline {
    fn default() -> Self {
        Self::Line(Vec::new())
    }
}
