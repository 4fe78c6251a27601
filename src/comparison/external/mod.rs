//! Somebody else's ephemeris, on the case's own flyby or in a cell: its score, and the signs that it misleads.

pub(crate) mod coverage;
pub(super) mod mismatch;
pub(super) mod noise;

use super::common::{ReferenceArc, SampleError, Score};
use crate::case::Case;
use crate::ephemeris::Ephemeris;
use crate::sequence::argsort;

/// The row of the final error. Rows can be in any order, so it is the one farthest in the span's direction.
pub(super) fn final_row(case: &Case, ephemeris: &Ephemeris) -> usize {
    let sign = if case.span.runs_backward() { 1.0 } else { -1.0 };
    argsort(ephemeris.times.len(), |row| sign * ephemeris.times[row])[0]
}

/// `arc` is the reference at the ephemeris's times.
pub(super) fn score(case: &Case, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Score {
    let (score, row) = (Score::new(&ephemeris.states, &arc.states, arc.floor), final_row(case, ephemeris));
    Score {
        final_position_error_m: SampleError::new(&ephemeris.states[row], &arc.states[row]).position,
        max_velocity_error_m_s: score.max_velocity_error_m_s.filter(|_| ephemeris.has_velocity),
        ..score
    }
}
