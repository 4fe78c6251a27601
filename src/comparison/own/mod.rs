//! The study of the case's own orbit: every theory and external against the reference.

mod check;
mod drift;
mod elements;
mod run;
mod states;
mod summary;
mod truncation;

pub(crate) use drift::Change;
pub(super) use elements::ElementSets;
pub(super) use run::run;
pub(crate) use states::{ModelStates, OwnStates, PairedStates};
pub use summary::{ReferenceSummary, TheorySummary};
pub use truncation::Truncation;

use super::arc::{ReferenceArc, Started};
use crate::ephemeris::Ephemeris;

/// What a kind of orbit adds to the summaries, beyond the errors at the samples.
pub(super) trait Metrics {
    fn of_reference(&self, summary: &mut ReferenceSummary);
    fn of_theory(&self, theory: &Started, summary: &mut TheorySummary);
    /// `arc` is the reference at the ephemeris's times.
    fn of_external(&self, ephemeris: &Ephemeris, arc: &ReferenceArc, summary: &mut TheorySummary);
    /// The name and the least radius of the part of the orbit outside the arc, if the metrics depend on that part.
    fn lowest_beyond_arc(&self) -> Option<(&'static str, f64)>;
}
