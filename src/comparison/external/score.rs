//! Scores an ephemeris against the reference at its times.

use crate::comparison::scoring::{Floor, OrbitSetup, ReferenceArc, STATE_ROUNDING, SampleError, Score};
use crate::ephemeris::Ephemeris;
use crate::sequence::argmin;

/// The errors of the `ephemeris`. `arc` is the reference at its times.
pub(super) fn score_ephemeris(setup: &OrbitSetup, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Score {
    let floor = arc.floor.plus(conversion_floor(ephemeris, arc, 0..arc.times.len()));
    let mut score = Score::new(&ephemeris.states, &arc.states, floor);

    let row = final_row(setup, ephemeris);
    let final_error = SampleError::new(ephemeris.times[row], &ephemeris.states[row], &arc.states[row], false);
    score.final_position_error_m = final_error.position_m;

    if !ephemeris.has_velocity {
        score.max_velocity_error_m_s = None;
    }
    score
}

/// The row of the final error. Rows can be in any order, so it is the one farthest in the span's direction.
pub(in crate::comparison) fn final_row(setup: &OrbitSetup, ephemeris: &Ephemeris) -> usize {
    let sign = if setup.span.runs_backward() { 1.0 } else { -1.0 };
    argmin(ephemeris.times.len(), |row| sign * ephemeris.times[row])
}

/// How far we may have moved these `rows` in converting their axes, their units or their dates.
pub(in crate::comparison) fn conversion_floor(
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    rows: impl Iterator<Item = usize>,
) -> Floor {
    let mut floor = Floor::default();
    if !ephemeris.is_converted() {
        return floor;
    }
    for row in rows {
        let r = arc.states[row].position_km.norm();
        let v = arc.states[row].velocity_km_s.norm();
        let gravity = arc.body.mu_km3_s2() / (r * r);
        // A time rounds in proportion to its size, and the state moves on meanwhile.
        let t = ephemeris.times[row].abs();
        let position_m = 1e3 * STATE_ROUNDING * r.max(v * t);
        let velocity_m_s = 1e3 * STATE_ROUNDING * v.max(gravity * t);
        floor = floor.at_least(position_m, velocity_m_s);
    }
    floor
}
