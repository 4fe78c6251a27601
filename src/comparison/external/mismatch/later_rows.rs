//! The warnings for an ephemeris that starts well, and then moves at another pace or leaves the orbit.
//!
//! `outward` lists the rows from the nearest to the theories' start to the farthest.

use super::paired_rows::{FIRST_STATE_LIMIT, PairedRows};
use crate::comparison::scoring::{OrbitSetup, two_body};
use crate::ephemeris::StateVector::{self, Position, Velocity};
use crate::orbit::State;
use crate::text::{plain, rounded};

/// A row after the first is warned of if it is off by this fraction.
const LATER_ROW_LIMIT: f64 = 0.1;

/// Each factor by which a slip in the unit of time changes the pace, with the words for it.
const OTHER_PACES: [(f64, &str); 4] = [
    (1e-3, "it moves a thousandth as fast as the case: its times may be milliseconds, not seconds"),
    (1.0 / 60.0, "it moves a sixtieth as fast as the case: it may take minutes for seconds"),
    (1.0 / 86_400.0, "it hardly moves: it may take days for seconds"),
    (60.0, "it moves 60 times as fast as the case: its times may be minutes, not seconds"),
];

/// A warning, if the first steps show that the times are not in seconds.
pub(super) fn other_time_unit(paired: PairedRows, outward: &[usize]) -> Option<String> {
    let PairedRows { ephemeris, arc } = paired;
    let &[first, second, ..] = outward else { return None };
    let advice = || paired.table_advice("`time_unit`");

    let step_km = |states: &[State]| (states[second].position_km - states[first].position_km).norm();
    let speed_ratio = step_km(&ephemeris.states) / step_km(&arc.states);
    // Rows a whole period apart nearly coincide, so there the ratio alone means nothing.
    let is_meaningful = arc.period_s.is_none() || paired.is_off(second, Position, FIRST_STATE_LIMIT);
    if speed_ratio > 10.0 && speed_ratio.is_finite() && is_meaningful {
        return Some(format!(
            "it moves {} times as fast as the case: its times may be minutes, hours or days, not seconds{}",
            rounded(speed_ratio, 4),
            advice()
        ));
    }

    // Rows that are far apart could be anywhere on a bound orbit. So each pace is tried on the two-body conic.
    let next_two = || outward.iter().skip(1).take(2);
    let fits = |pace: f64| next_two().all(|&row| is_reached_at_pace(paired, first, row, pace));
    let (_, cause) = OTHER_PACES.iter().find(|(pace, _)| fits(*pace))?;
    Some(format!("{cause}{}", advice()))
}

/// Whether a body that leaves the `first` row, with its time running `pace` times as fast, arrives at this `row`.
fn is_reached_at_pace(paired: PairedRows, first: usize, row: usize, pace: f64) -> bool {
    let PairedRows { ephemeris, arc } = paired;
    let flown_s = pace * (arc.times[row] - arc.times[first]);
    let Some(expected) = two_body::state(&arc.body, &arc.states[first], flown_s) else { return false };
    let residual_km = (ephemeris.states[row].position_km - expected.position_km).norm();
    let path_km = flown_s.abs() * paired.reference_size(first, Velocity);
    residual_km < 0.01 * path_km && residual_km < 0.1 * paired.miss(row, Position)
}

/// A warning for the first row that cannot be on the orbit, wherever along it.
pub(super) fn off_orbit(paired: PairedRows, outward: &[usize]) -> Option<String> {
    let PairedRows { ephemeris, arc } = paired;
    outward.iter().find_map(|&row| {
        let cause =
            arc.error_model.why_off_orbit(arc, row, &ephemeris.states[row], ephemeris.has_velocity)?;
        let advice = paired.table_advice("`axes` or `velocity_unit`");
        Some(format!("a row {}, and {cause}{advice}", paired.miss_in_words(row)))
    })
}

/// A warning for the first position that is far off, or else for the first such velocity. A lone row gets none.
pub(super) fn far_off(paired: PairedRows, outward: &[usize], setup: &OrbitSetup) -> Option<String> {
    const ADVICE_FOR_FUNCTION: &str = "check the units of its times and its constants";

    let ephemeris = paired.ephemeris;
    if outward.len() < 2 {
        return None;
    }
    let first_off = |vector: StateVector| {
        outward.iter().copied().find(|&row| paired.is_off(row, vector, LATER_ROW_LIMIT))
    };

    if let Some(row) = first_off(Position) {
        let miss = paired.miss_in_words(row);
        return Some(if ephemeris.is_of_function {
            format!("its state {miss}: {ADVICE_FOR_FUNCTION}")
        } else {
            format!("a row {miss}: is that line a state of this {}?", setup.problem.kind.noun())
        });
    }

    if !ephemeris.has_velocity {
        return None;
    }
    let row = first_off(Velocity)?;
    let advice = if ephemeris.is_of_function { ADVICE_FOR_FUNCTION } else { "is that line damaged?" };
    Some(format!(
        "the velocity at t = {} s is {} km/s from the case's: {advice}",
        plain(ephemeris.times[row]),
        rounded(paired.miss(row, Velocity), 4)
    ))
}
