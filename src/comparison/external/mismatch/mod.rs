//! Notices an ephemeris, or a user's theory, that is in other units, axes or times than the case, and names the likely cause.

use crate::comparison::scoring::{OrbitSetup, Part, ReferenceArc, two_body};
use crate::ephemeris::Ephemeris;
use crate::orbit::State;
use crate::sequence::{argmin, argsort};
use crate::text::{plain, rounded};

/// The first state is warned of if it is off by this fraction, and by more than an honest theory may be.
const FIRST_STATE_LIMIT: f64 = 1e-3;

/// From this fraction on it is warned of too, but only if a wrong epoch or frame explains the whole miss.
const EXPLAINED_LIMIT: f64 = 1e-6;

/// Any later row is warned of if it is off by this fraction.
const LATER_ROW_LIMIT: f64 = 0.1;

const POSITION: Part = |state| state.position_km;
const VELOCITY: Part = |state| state.velocity_km_s;

const OTHER_FRAME: &str = "its distance from the body is right but its direction is not, so it seems to be in another frame (z is the body's pole, unless [frame] gives other `axes`)";

fn other_epoch(shift: f64) -> String {
    let sign = if shift > 0.0 { "+" } else { "" };
    let shift = rounded(shift, 5);
    format!(
        "it lies on the case's orbit {sign}{shift} s from there, so its times seem to count from another epoch"
    )
}

fn near(ratio: f64, expected: f64) -> bool {
    (ratio / expected - 1.0).abs() < 0.05
}

/// Whether a part of this `row` is off by more than this `fraction` of itself, beyond what an honest theory may have drifted.
fn is_off(ephemeris: &Ephemeris, arc: &ReferenceArc, row: usize, of: Part, fraction: f64) -> bool {
    let ours = of(&arc.states[row]);
    let beyond = miss(ephemeris, arc, row, of) - fraction * ours.norm();
    beyond > 0.0 && beyond > arc.error_model.honest_miss(arc, row, of)
}

fn miss(ephemeris: &Ephemeris, arc: &ReferenceArc, row: usize, of: Part) -> f64 {
    (of(&ephemeris.states[row]) - of(&arc.states[row])).norm()
}

/// The least miss of a first state that is warned of. A first-order theory misses its own start by about
/// (J2 Rₑ²/p²)², and far out that looks like a rotation.
fn slight_limit(arc: &ReferenceArc) -> f64 {
    EXPLAINED_LIMIT.max(30.0 * arc.small_parameter().powi(2))
}

/// As [`finding`], for the rows of one cell. Neighbouring cells start close together, so a slight miss counts too.
pub(in crate::comparison) fn in_cell(
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    setup: &OrbitSetup,
) -> Option<String> {
    let first = argmin(ephemeris.times.len(), |row| ephemeris.times[row].abs());
    let parts = [(POSITION, "position", "km"), (VELOCITY, "velocity", "km/s")];
    let mut parts =
        parts.into_iter().zip(ephemeris.written_rounding()).take(1 + usize::from(ephemeris.has_velocity));
    let other_start = parts.find_map(|((of, name, unit), written)| {
        let (miss, size) = (miss(ephemeris, arc, first, of), of(&arc.states[first]).norm());
        // Another unit is a likelier cause of a hundredfold miss, and `finding` names it.
        let is_other = miss > written && miss < 100.0 * size && is_off(ephemeris, arc, first, of, slight_limit(arc));
        is_other.then(|| {
            format!(
                "its first {name} (t = {} s) is {} {unit} from the cell's: its rows seem to be from another sweep or another cell, unless they are in other axes or the theory itself starts off",
                plain(ephemeris.times[first]),
                rounded(miss, 4)
            )
        })
    });
    other_start.or_else(|| finding(ephemeris, arc, setup))
}

/// What is off and why, if the ephemeris is not of this orbit. `arc` is the reference at its times.
pub(in crate::comparison) fn finding(
    ephemeris: &Ephemeris,
    arc: &ReferenceArc,
    setup: &OrbitSetup,
) -> Option<String> {
    let rows = argsort(arc.times.len(), |row| arc.times[row].abs());
    let miss = |row: usize, of: Part| miss(ephemeris, arc, row, of);
    let is_off = |row: usize, of: Part, fraction: f64| is_off(ephemeris, arc, row, of, fraction);
    let place = |row: usize| {
        format!(
            "(t = {} s) is {} km from the case's",
            plain(ephemeris.times[row]),
            rounded(miss(row, POSITION), 4)
        )
    };

    let keys = |keys: &str| match ephemeris.is_table {
        true => format!("; what the table does not say, state under [[external]] with {keys}"),
        false => String::new(),
    };

    let (first, first_limit) = (rows[0], FIRST_STATE_LIMIT.max(arc.error_model.honest_start(arc)));
    let why_off_orbit =
        |row: usize| arc.error_model.why_off_orbit(arc, row, &ephemeris.states[row], ephemeris.has_velocity);
    let is_foreign = || arc.error_model.why_off_orbit(arc, first, &ephemeris.states[first], false).is_some();
    if is_off(first, POSITION, first_limit) || is_foreign() {
        let keys = keys("`length_unit`, `time_unit`, `time_offset_s`, `columns` or `axes`");
        return Some(format!("its first state {}: {}{keys}", place(first), cause(ephemeris, arc, first)));
    }
    if ephemeris.has_velocity && is_off(first, VELOCITY, first_limit) {
        let metres =
            near(VELOCITY(&ephemeris.states[first]).norm() / VELOCITY(&arc.states[first]).norm(), 1e3);
        let cause = if metres {
            "it seems to be in metres per second, not km/s"
        } else {
            "it may be in another unit or a rotating frame"
        };
        let keys = keys("`velocity_unit`");
        return Some(format!("its first velocity is far from the case's: {cause}{keys}"));
    }
    if is_off(first, POSITION, slight_limit(arc))
        && let Some(cause) = slight_cause(ephemeris, arc, first)
    {
        let place = place(first);
        return Some(format!("its first state {place}: {cause}, unless the theory itself starts off"));
    }
    if let Some(cause) = other_time_unit(ephemeris, arc, &rows) {
        return Some(cause + &keys("`time_unit`"));
    }
    if let Some(cause) = mean_elements(ephemeris, arc, setup) {
        return Some(cause);
    }
    if let Some((row, cause)) = rows.iter().find_map(|&row| Some((row, why_off_orbit(row)?))) {
        return Some(format!("a row {}, and {cause}{}", place(row), keys("`axes` or `velocity_unit`")));
    }
    rows.get(1)?;
    let first_off = |of: Part| rows.iter().copied().find(|&row| is_off(row, of, LATER_ROW_LIMIT));
    const OF_FUNCTION: &str = "check the units of its times and its constants";
    if let Some(row) = first_off(POSITION) {
        return Some(match ephemeris.is_of_function {
            true => format!("its state {}: {OF_FUNCTION}", place(row)),
            false => {
                format!("a row {}: is that line a state of this {}?", place(row), setup.problem.kind.noun())
            }
        });
    }
    let row = first_off(VELOCITY).filter(|_| ephemeris.has_velocity)?;
    let (t_s, miss) = (plain(ephemeris.times[row]), rounded(miss(row, VELOCITY), 4));
    let question = if ephemeris.is_of_function { OF_FUNCTION } else { "is that line damaged?" };
    Some(format!("the velocity at t = {t_s} s is {miss} km/s from the case's: {question}"))
}

/// A warning, if a bound orbit's first row misses the start by about as much as mean elements differ from osculating ones.
///
/// That is a few km at Earth. It changes the period, so the miss soon outgrows any theory's own error.
fn mean_elements(ephemeris: &Ephemeris, arc: &ReferenceArc, setup: &OrbitSetup) -> Option<String> {
    arc.period_s?;
    let (start_s, start) = match ephemeris.is_of_function {
        true => (setup.span.initialize_at, setup.start),
        false => (0.0, setup.problem.state),
    };
    let row = argmin(arc.times.len(), |row| (ephemeris.times[row] - start_s).abs());
    let flown_s = ephemeris.times[row] - start_s;
    let angle = arc.time_scales(arc.times[row] - flown_s, arc.times[row]).abs();
    // A radian later, a theory's own drift cannot be told from another start.
    if angle > 1.0 {
        return None;
    }
    let kepler = two_body::state(&arc.body, &start, flown_s)?;
    let lambda = arc.small_parameter();
    let least = slight_limit(arc).max(0.05 * lambda);
    let most = (10.0 * lambda).max(0.01);
    // Until then, a theory may drift as Kepler's ellipse does, or by some λ in each radian.
    let is_off = |of: Part, written: f64| {
        let ours = of(&arc.states[row]);
        let drift = 3.0 * (of(&kepler) - ours).norm().max(lambda * angle * ours.norm());
        (least * ours.norm() + drift + written..most * ours.norm()).contains(&miss(ephemeris, arc, row, of))
    };
    let [position_km, velocity_km_s] = ephemeris.written_rounding();
    let distance = if is_off(POSITION, position_km) {
        format!("{} km", rounded(miss(ephemeris, arc, row, POSITION), 3))
    } else if ephemeris.has_velocity && is_off(VELOCITY, velocity_km_s) {
        format!("{} km/s", rounded(miss(ephemeris, arc, row, VELOCITY), 3))
    } else {
        return None;
    };
    let cause = match ephemeris.is_of_function {
        true => {
            "it is given an osculating state, and may take that for mean elements, unless the theory itself starts off"
        }
        false => {
            "[orbit] takes osculating elements, not mean ones such as a TLE’s. To start from the first row, name its `file` under [orbit]"
        }
    };
    Some(format!(
        "its first state (t = {} s) is {distance} from the case's, so its error may be that of another start: {cause}",
        plain(ephemeris.times[row])
    ))
}

/// Each factor by which a slip in the unit of time changes the pace, with the words for it.
const OTHER_PACES: [(f64, &str); 4] = [
    (1e-3, "it moves a thousandth as fast as the case: its times may be milliseconds, not seconds"),
    (1.0 / 60.0, "it moves a sixtieth as fast as the case: it may take minutes for seconds"),
    (1.0 / 86_400.0, "it hardly moves: it may take days for seconds"),
    (60.0, "it moves 60 times as fast as the case: its times may be minutes, not seconds"),
];

/// What the first steps show of the unit of time. The `rows` lead away from the start.
fn other_time_unit(ephemeris: &Ephemeris, arc: &ReferenceArc, rows: &[usize]) -> Option<String> {
    let &[first, second, ..] = rows else { return None };
    let step = |states: &[State]| (states[second].position_km - states[first].position_km).norm();
    let speed_ratio = step(&ephemeris.states) / step(&arc.states);
    // Rows a whole period apart nearly coincide, so there the ratio alone means nothing.
    let is_meaningful = arc.period_s.is_none() || is_off(ephemeris, arc, second, POSITION, FIRST_STATE_LIMIT);
    if speed_ratio > 10.0 && speed_ratio.is_finite() && is_meaningful {
        return Some(format!(
            "it moves {} times as fast as the case: its times may be minutes, hours or days, not seconds",
            rounded(speed_ratio, 4)
        ));
    }
    // Rows that are far apart could be anywhere on a bound orbit. So each pace is tried on the two-body conic.
    let explains = |pace: f64, row: usize| {
        let flown_s = pace * (arc.times[row] - arc.times[first]);
        let Some(expected) = two_body::state(&arc.body, &arc.states[first], flown_s) else { return false };
        let rest = (ephemeris.states[row].position_km - expected.position_km).norm();
        let path = flown_s.abs() * arc.states[first].velocity_km_s.norm();
        rest < 0.01 * path && rest < 0.1 * miss(ephemeris, arc, row, POSITION)
    };
    let fits = |pace: f64| rows[1..].iter().take(2).all(|&row| explains(pace, row));
    OTHER_PACES.iter().find(|(pace, _)| fits(*pace)).map(|(_, words)| (*words).to_owned())
}

fn cause(ephemeris: &Ephemeris, arc: &ReferenceArc, row: usize) -> String {
    let (theirs, ours) = (&ephemeris.states[row], &arc.states[row]);
    let ratio = theirs.position_km.norm() / ours.position_km.norm();
    if near(ratio, 1e3) {
        return "it seems to be in metres, not km".into();
    }
    if let Some(shift) = arc.error_model.time_shift(arc, &theirs.position_km, arc.times[row]) {
        return other_epoch(shift);
    }
    if near(ratio, 1.0) {
        OTHER_FRAME.into()
    } else if near(ratio, 1.0 / arc.body.radius_km()) {
        "it seems to be in radii of the body, not km".into()
    } else {
        "check its units (km, not metres), its frame and origin, and the epoch of its times".into()
    }
}

/// A shift of the times (leap seconds) or a rotation (nutation) that leaves under a thousandth of the miss.
fn slight_cause(ephemeris: &Ephemeris, arc: &ReferenceArc, row: usize) -> Option<String> {
    let (theirs, ours) = (ephemeris.states[row].position_km, &arc.states[row]);
    let allowed_rest = 1e-3 * (theirs - ours.position_km).norm();
    // Find the shift in time by Newton's method. The path is curved, so that takes two steps.
    let mut shifted = (0.0, *ours);
    for _ in 0..2 {
        let (shift, State { position_km, velocity_km_s }) = shifted;
        let shift = shift + (theirs - position_km).dot(&velocity_km_s) / velocity_km_s.norm_squared();
        shifted = (shift, two_body::state(&arc.body, ours, shift).unwrap_or(*ours));
    }
    let turned = (theirs.norm() - ours.position_km.norm()).abs() < allowed_rest;
    match ((theirs - shifted.1.position_km).norm() < allowed_rest, turned) {
        // At periapsis a shift in time leaves the distance unchanged, so it cannot be told from a rotation.
        (true, true) => Some(format!("{}, or it is in another frame", other_epoch(shifted.0))),
        (true, false) => Some(other_epoch(shifted.0)),
        (false, turned) => turned.then(|| OTHER_FRAME.into()),
    }
}
