//! The one place where the comparison asks which kind of orbit it has.

use super::arc::{Flight, Motion, ReferenceArc};
use super::bound::{Orbiting, Survey};
pub(super) use super::flyby::Departure;
use super::flyby::{Encounter, Passage};
use super::own::Metrics;
use crate::case::Kind;

pub(super) fn motion(kind: Kind) -> &'static dyn Motion {
    match kind {
        Kind::Flyby => &Passage,
        Kind::Bound => &Orbiting,
    }
}

/// The reference's outgoing asymptote, if the orbit has one.
pub(super) fn departure(flight: &Flight) -> Option<Departure> {
    match flight.problem.kind {
        Kind::Flyby => Departure::new(flight),
        Kind::Bound => None,
    }
}

/// For the case's own orbit, whose reference at the samples is `arc`.
pub(super) fn metrics<'a>(flight: &'a Flight, arc: &'a ReferenceArc) -> Box<dyn Metrics + 'a> {
    match flight.problem.kind {
        Kind::Flyby => Box::new(Encounter::new(flight, arc)),
        Kind::Bound => Box::new(Survey::new(flight, arc)),
    }
}
