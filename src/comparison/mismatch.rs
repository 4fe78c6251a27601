//! Notices an external ephemeris whose errors are not its theory's, and names the likely cause.

use super::baseline::Baseline;
use crate::case::{External, plain};
use crate::orbit::{State, Vector3};
use crate::solver::{Jacobi, Kepler, Theory};

/// A state is far if it is off by this fraction, beyond what ignoring J2 would explain.
const FAR: f64 = 1e-3;

fn near(ratio: f64, expected: f64) -> bool {
    (ratio / expected - 1.0).abs() < 0.05
}

/// A warning, if the row nearest to the models' start is far from the reference or the times run at another pace.
pub(super) fn diagnose(external: &External, baseline: &Baseline) -> Option<String> {
    let mut rows: Vec<_> = (0..baseline.times.len()).collect();
    rows.sort_by(|&a, &b| baseline.times[a].abs().total_cmp(&baseline.times[b].abs()));
    let (row, t) = (rows[0], baseline.times[rows[0]]);
    let (theirs, ours) = (&external.states[row], &baseline.states[row]);
    let kepler = Kepler::end_state(&baseline.body, &baseline.start, t).unwrap_or(*ours);
    let is_far = |of: fn(&State) -> Vector3<f64>| {
        (of(theirs) - of(ours)).norm() > FAR * of(ours).norm() + 3.0 * (of(&kepler) - of(ours)).norm()
    };
    let opening = format!("{}: its first state (t = {} s)", external.name, plain(external.times[row]));

    if is_far(|state| state.position_km) {
        let distance = (theirs.position_km - ours.position_km).norm();
        return Some(format!(
            "{opening} is {distance:.3e} km from the case's: {}",
            cause(external, baseline, row)
        ));
    }
    if external.has_velocity && is_far(|state| state.velocity_km_s) {
        let metres = near(theirs.velocity_km_s.norm() / ours.velocity_km_s.norm(), 1e3);
        let cause = if metres {
            "it seems to be in metres per second, not km/s"
        } else {
            "it may be in another unit or a rotating frame"
        };
        return Some(format!("{opening} has a velocity far from the case's: {cause}"));
    }
    let next = *rows.get(1)?;
    let step = |states: &[State]| (states[next].position_km - states[row].position_km).norm();
    let pace = step(&external.states) / step(&baseline.states);
    (pace > 10.0).then(|| format!("{}: it moves {pace:.3e} times as fast as the case: its times may be minutes, hours or days, not seconds", external.name))
}

/// A warning, if the file's positions have so few digits that its largest error may be their rounding.
pub(super) fn coarse(external: &External, max_error_m: f64) -> Option<String> {
    let stride = external.states.len().div_ceil(1000);
    let coordinates = external.states.iter().step_by(stride).flat_map(|state| state.position_km.iter());
    // The powers of ten of each number's first and last digit.
    let places: Vec<(i32, i32)> = coordinates
        .filter(|value| **value != 0.0)
        .filter_map(|value| {
            let text = format!("{:e}", value.abs());
            let (digits, exponent) = text.split_once('e')?;
            let first: i32 = exponent.parse().ok()?;
            Some((first, first - digits.len().saturating_sub(2) as i32))
        })
        .collect();
    // The format keeps either a number of digits or a number of decimals.
    let digits = places.iter().map(|(first, last)| first - last + 1).max().filter(|&digits| digits < 16)?;
    let last = places
        .iter()
        .map(|(_, last)| *last)
        .min()?
        .max(places.iter().map(|(first, _)| first - digits + 1).max()?);
    (max_error_m < 3.0 * 10_f64.powi(last + 3)).then(|| {
        format!("{}: its positions are written to 1e{} m only, so its errors may be that rounding: write 17 digits", external.name, last + 3)
    })
}

fn cause(external: &External, baseline: &Baseline, row: usize) -> String {
    let (theirs, ours) = (&external.states[row], &baseline.states[row]);
    let ratio = theirs.position_km.norm() / ours.position_km.norm();
    if near(ratio, 1e3) {
        return "it seems to be in metres, not km".into();
    }
    if let Some(shift) = time_shift(baseline, &theirs.position_km, baseline.times[row]) {
        return format!(
            "it lies on the case's orbit {shift:+.4e} s from there, so its times seem to count from another epoch"
        );
    }
    if near(ratio, 1.0) {
        "its distance from the body is right but its direction is not, so it seems to be in another frame (z must be the body's pole)".into()
    } else if near(ratio, 1.0 / baseline.body.radius_km()) {
        "it seems to be in radii of the body, not km".into()
    } else {
        "check its units (km, not metres), its frame and origin, and the epoch of its times".into()
    }
}

/// How long after `t` the osculating hyperbola passes `position`, if it does.
fn time_shift(baseline: &Baseline, position: &Vector3<f64>, t: f64) -> Option<f64> {
    let two_body = baseline.body.spherical();
    let orbit = Jacobi::from_cartesian(&two_body, &baseline.start).ok()?;
    let shape = orbit.hyperbola(&two_body).ok()?;
    let at = |since_periapsis: f64| {
        Kepler::end_state(&two_body, &baseline.start, since_periapsis - orbit.time_from_pericentre_s).ok()
    };
    // Along the velocity at periapsis, the coordinate is b sinh F.
    let b = (shape.semi_major_axis_km * shape.semi_latus_rectum_km).sqrt();
    let sinh = position.dot(&at(0.0)?.velocity_km_s.normalize()) / b;
    let since_periapsis = (shape.eccentricity * sinh - sinh.asinh()) / shape.mean_motion_rad_s;
    let miss = |state: State| (state.position_km - position).norm();
    let (shifted, unshifted) = (miss(at(since_periapsis)?), miss(at(t + orbit.time_from_pericentre_s)?));
    (shifted < 0.01 * position.norm() && shifted < 0.1 * unshifted)
        .then_some(since_periapsis - orbit.time_from_pericentre_s - t)
}
