//! The warnings for an ephemeris that does not start where the case does.

use super::paired_rows::{FIRST_STATE_LIMIT, PairedRows};
use crate::comparison::scoring::{OrbitSetup, two_body};
use crate::ephemeris::StateVector::{self, Position, Velocity};
use crate::sequence::argmin;
use crate::text::{plain, rounded};

const OTHER_FRAME: &str = "its distance from the body is right but its direction is not, so it seems to be in another frame (z is the body's pole, unless [frame] gives other `axes`)";

/// The words for a state that lies on the orbit, but `shift_s` later than its time says.
fn other_epoch(shift_s: f64) -> String {
    let sign = if shift_s > 0.0 { "+" } else { "" };
    let shift = rounded(shift_s, 5);
    format!(
        "it lies on the case's orbit {sign}{shift} s from there, so its times seem to count from another epoch"
    )
}

/// Whether a `ratio` is within 5 % of the `expected` one.
fn is_about(ratio: f64, expected: f64) -> bool {
    (ratio / expected - 1.0).abs() < 0.05
}

/// A warning, if the row nearest to t = 0 is not the cell's start. Neighbouring cells start close together, so a slight miss counts too.
pub(super) fn of_other_cell(paired: PairedRows) -> Option<String> {
    let ephemeris = paired.ephemeris;
    let first = argmin(ephemeris.times.len(), |row| ephemeris.times[row].abs());
    let is_of_other_start = |&vector: &StateVector| {
        let miss = paired.miss(first, vector);
        // Another unit is a likelier cause of a hundredfold miss, and `far_off` names it.
        miss > ephemeris.rounding_of(vector)
            && miss < 100.0 * paired.reference_size(first, vector)
            && paired.is_off(first, vector, paired.slight_limit())
    };
    let vector = ephemeris.vectors().iter().copied().find(is_of_other_start)?;
    Some(format!(
        "its first {} (t = {} s) is {} {} from the cell's: its rows seem to be from another sweep or another cell, unless they are in other axes or the theory itself starts off",
        vector.name(),
        plain(ephemeris.times[first]),
        rounded(paired.miss(first, vector), 4),
        vector.unit()
    ))
}

/// A warning, if the position or the velocity of the `first` row is farther off than any theory's would be.
pub(super) fn far_off(paired: PairedRows, first: usize) -> Option<String> {
    let PairedRows { ephemeris, arc } = paired;
    let limit = FIRST_STATE_LIMIT.max(arc.error_model.honest_start(arc));

    let is_off_orbit =
        || arc.error_model.why_off_orbit(arc, first, &ephemeris.states[first], false).is_some();
    if paired.is_off(first, Position, limit) || is_off_orbit() {
        let miss = paired.miss_in_words(first);
        let cause = gross_cause(paired, first);
        let advice = paired.table_advice("`length_unit`, `time_unit`, `time_offset_s`, `columns` or `axes`");
        return Some(format!("its first state {miss}: {cause}{advice}"));
    }

    if ephemeris.has_velocity && paired.is_off(first, Velocity, limit) {
        let cause = if is_about(paired.size_ratio(first, Velocity), 1e3) {
            "it seems to be in metres per second, not km/s"
        } else {
            "it may be in another unit or a rotating frame"
        };
        let advice = paired.table_advice("`velocity_unit`");
        return Some(format!("its first velocity is far from the case's: {cause}{advice}"));
    }
    None
}

/// The likeliest reason why the position of this `row` is far off.
fn gross_cause(paired: PairedRows, row: usize) -> String {
    let PairedRows { ephemeris, arc } = paired;
    let ratio = paired.size_ratio(row, Position);
    if is_about(ratio, 1e3) {
        return "it seems to be in metres, not km".into();
    }
    if let Some(shift_s) = arc.error_model.time_shift(arc, &ephemeris.states[row].position_km, arc.times[row])
    {
        return other_epoch(shift_s);
    }
    if is_about(ratio, 1.0) {
        OTHER_FRAME.into()
    } else if is_about(ratio, 1.0 / arc.body.radius_km()) {
        "it seems to be in radii of the body, not km".into()
    } else {
        "check its units (km, not metres), its frame and origin, and the epoch of its times".into()
    }
}

/// A warning, if the position of the `first` row is a little off, and another epoch or frame explains that.
pub(super) fn slightly_off(paired: PairedRows, first: usize) -> Option<String> {
    if !paired.is_off(first, Position, paired.slight_limit()) {
        return None;
    }
    let cause = slight_cause(paired, first)?;
    let miss = paired.miss_in_words(first);
    Some(format!("its first state {miss}: {cause}, unless the theory itself starts off"))
}

/// The words for a shift of the times (leap seconds) or a rotation (nutation), if one leaves under a thousandth of the miss.
fn slight_cause(paired: PairedRows, row: usize) -> Option<String> {
    let PairedRows { ephemeris, arc } = paired;
    let position_km = ephemeris.states[row].position_km;
    let reference = &arc.states[row];

    // Find the shift in time by Newton's method. The path is curved, so that takes two steps.
    let mut shift_s = 0.0;
    let mut shifted = *reference;
    for _ in 0..2 {
        let velocity = shifted.velocity_km_s;
        shift_s += (position_km - shifted.position_km).dot(&velocity) / velocity.norm_squared();
        shifted = two_body::state(&arc.body, reference, shift_s).unwrap_or(*reference);
    }

    let allowed_km = 1e-3 * paired.miss(row, Position);
    let is_shifted = (position_km - shifted.position_km).norm() < allowed_km;
    let is_turned = (position_km.norm() - reference.position_km.norm()).abs() < allowed_km;
    if is_shifted && is_turned {
        // At periapsis a shift in time leaves the distance unchanged, so it cannot be told from a rotation.
        Some(format!("{}, or it is in another frame", other_epoch(shift_s)))
    } else if is_shifted {
        Some(other_epoch(shift_s))
    } else if is_turned {
        Some(OTHER_FRAME.into())
    } else {
        None
    }
}

/// A warning, if a bound orbit's first row misses the start by about as much as mean elements differ from osculating ones.
///
/// That is a few km at Earth. It changes the period, so the miss soon outgrows any theory's own error.
pub(super) fn mean_elements(paired: PairedRows, setup: &OrbitSetup) -> Option<String> {
    let PairedRows { ephemeris, arc } = paired;
    let is_bound = arc.period_s.is_some();
    if !is_bound {
        return None;
    }
    // A user's function starts where the built-in theories do. Another program starts from the case's state at t = 0.
    let start_s = if ephemeris.is_of_function { setup.span.initialize_at_s } else { 0.0 };
    let start = if ephemeris.is_of_function { &setup.start } else { &setup.problem.state };

    let row = argmin(arc.times.len(), |row| (ephemeris.times[row] - start_s).abs());
    let flown_s = ephemeris.times[row] - start_s;
    let angle = arc.time_scales(arc.times[row] - flown_s, arc.times[row]).abs();
    // A radian later, a theory's own drift cannot be told from another start.
    if angle > 1.0 {
        return None;
    }

    let kepler = two_body::state(&arc.body, start, flown_s)?;
    let lambda = arc.small_parameter();
    let least_fraction = paired.slight_limit().max(0.05 * lambda);
    let most_fraction = (10.0 * lambda).max(0.01);
    let is_like_mean_elements = |&vector: &StateVector| {
        let reference = vector.of(&arc.states[row]);
        let size = reference.norm();
        // Until this row, a theory may drift as Kepler's ellipse does, or by some λ in each radian.
        let drift = 3.0 * (vector.of(&kepler) - reference).norm().max(lambda * angle * size);
        let least = least_fraction * size + drift + ephemeris.rounding_of(vector);
        (least..most_fraction * size).contains(&paired.miss(row, vector))
    };
    let vector = ephemeris.vectors().iter().copied().find(is_like_mean_elements)?;

    let cause = if ephemeris.is_of_function {
        "it is given an osculating state, and may take that for mean elements, unless the theory itself starts off"
    } else {
        "[orbit] takes osculating elements, not mean ones such as a TLE’s. To start from the first row, name its `file` under [orbit]"
    };
    Some(format!(
        "its first state (t = {} s) is {} {} from the case's, so its error may be that of another start: {cause}",
        plain(ephemeris.times[row]),
        rounded(paired.miss(row, vector), 3),
        vector.unit()
    ))
}
