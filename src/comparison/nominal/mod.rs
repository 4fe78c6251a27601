//! The study of the case's own orbit: every theory and external against the reference.

mod check;
mod drift;
mod elements;
mod outline;
mod refusals;
mod run;
mod states;
mod summary;
mod truncation;

pub(crate) use drift::Change;
pub(super) use elements::ElementSets;
pub(crate) use outline::Outline;
pub(super) use run::run;
pub(crate) use states::{ModelStates, NominalStates, PairedStates};
pub use summary::{ReferenceSummary, TheorySummary};
pub use truncation::Truncation;

use super::scoring::{ReferenceArc, TheoryRun};
use crate::ephemeris::Ephemeris;
use crate::orbit::State;
use crate::reference::Error;

/// What a kind of orbit adds to the summaries, beyond the errors at the samples.
pub(super) trait Metrics {
    fn of_reference(&self, summary: &mut ReferenceSummary);
    fn of_theory(&self, theory_run: &TheoryRun, summary: &mut TheorySummary);
    /// `arc` is the reference at the ephemeris's times.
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
