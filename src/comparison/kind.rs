//! The one place where the comparison asks which kind of orbit it has.

use super::bound::{BoundErrorModel, BoundMetrics};
pub(super) use super::flyby::Departure;
use super::flyby::{FlybyErrorModel, FlybyMetrics};
use super::nominal::Metrics;
use super::scoring::{ErrorModel, OrbitSetup, ReferenceArc};
use crate::case::Kind;

/// How errors grow, and how time is measured, on an orbit of this `kind`.
pub(super) fn error_model(kind: Kind) -> &'static dyn ErrorModel {
    match kind {
        Kind::Flyby => &FlybyErrorModel,
        Kind::Bound => &BoundErrorModel,
    }
}

/// The reference's outgoing asymptote, if the orbit has one.
pub(super) fn departure(setup: &OrbitSetup) -> Option<Departure> {
    match setup.problem.kind {
        Kind::Flyby => Departure::new(setup),
        Kind::Bound => None,
    }
}

/// What the nominal orbit's kind adds to the summary. `arc` is the reference at the samples.
pub(super) fn metrics<'a>(setup: &'a OrbitSetup, arc: &'a ReferenceArc) -> Box<dyn Metrics + 'a> {
    match setup.problem.kind {
        Kind::Flyby => Box::new(FlybyMetrics::new(setup, arc)),
        Kind::Bound => Box::new(BoundMetrics::new(setup, arc)),
    }
}
