//! Notices an ephemeris, or a user's theory, that is in other units, axes or times than the case, and names the likely cause.

mod first_state;
mod later_rows;
mod paired_rows;

use crate::comparison::scoring::{OrbitSetup, ReferenceArc};
use crate::ephemeris::Ephemeris;
use crate::sequence::argsort;
use paired_rows::PairedRows;

/// What is off and why, if the ephemeris is not of this orbit. `arc` is the reference at its times.
pub(in crate::comparison) fn warning(
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    setup: &OrbitSetup,
) -> Option<String> {
    let paired = PairedRows { ephemeris, arc };
    // The rows, from the nearest to the theories' start to the farthest.
    let outward = argsort(arc.times.len(), |row| arc.times[row].abs());
    let first = outward[0];

    first_state::far_off(paired, first)
        .or_else(|| first_state::slightly_off(paired, first))
        .or_else(|| later_rows::other_time_unit(paired, &outward))
        .or_else(|| first_state::mean_elements(paired, setup))
        .or_else(|| later_rows::off_orbit(paired, &outward))
        .or_else(|| later_rows::far_off(paired, &outward, setup))
}

/// What is off and why, if the rows of one cell are not of its orbit. `arc` is the reference at their times.
pub(in crate::comparison) fn warning_in_cell(
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    setup: &OrbitSetup,
) -> Option<String> {
    first_state::of_other_cell(PairedRows { ephemeris, arc }).or_else(|| warning(ephemeris, arc, setup))
}
