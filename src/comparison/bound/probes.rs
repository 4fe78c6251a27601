//! Chooses the revolutions that are looked at closely, and the times within each.
//!
//! Samples that are about a revolution apart see one phase of the orbit, or a slow beat of phases. So an envelope
//! or a drift is not taken from them, but from these probes.

use std::f64::consts::TAU;

use super::ellipse::Ellipse;
use crate::comparison::scoring::OrbitSetup;
use crate::reference::{Method, Trajectory};
use crate::sequence::{linspace, min_max};

/// So many revolutions are spread evenly over the span.
const REVOLUTIONS: usize = 100;

/// Each revolution has this many probes even in the eccentric anomaly, and as many even in the true one.
/// That finds the peak of a third harmonic to 1 %.
const SPREAD: usize = 32;

/// The probes of each revolution are together in the list, and are this many.
pub(super) const A_REVOLUTION: usize = 2 * SPREAD;

/// When each of those revolutions starts, in a span that holds at least one.
fn starts(first: f64, last: f64, origin: f64, period: f64) -> Vec<f64> {
    // The last is a whole one that ends with the span. It overlaps the one before it.
    let before_last = (((last - first) / period - 1.0 - 1e-3).ceil()).max(0.0);
    let even = linspace(0.0, before_last, REVOLUTIONS.min(before_last as usize + 1)).map(f64::round);
    // A poor theory is lost within a few revolutions of its start at `origin`. So the revolutions that are
    // 0, 1, 3, 7, … from there are added, until they are as far apart as the evenly spread ones.
    let nearest = ((origin - first) / period).floor().clamp(0.0, before_last);
    let distances = (0..)
        .map(|power| 2_f64.powi(power) - 1.0)
        .take_while(|far| *far < 2.0 * before_last / REVOLUTIONS as f64);
    let early = distances
        .flat_map(|far| [nearest - far, nearest + far])
        .filter(|lap| (0.0..=before_last).contains(lap));
    let mut laps: Vec<_> = even.chain(early).collect();
    laps.sort_by(f64::total_cmp);
    laps.dedup();
    laps.into_iter().map(|lap| (first + lap * period).min(last - period).max(first)).collect()
}

/// In the order of the revolutions, and of time within each. A span of under one revolution has only a part of its probes.
pub(super) fn times(setup: &OrbitSetup) -> Vec<f64> {
    let (body, (first, last)) = (&setup.problem.body, min_max(&setup.span.times));
    let ellipse = Ellipse::new(body, &setup.problem.state);
    let starts = starts(first, last, setup.span.initialize_at, ellipse.period_s());
    // The period is not exact, and periapsis can be brief. So a quick integration tells the phase at each start.
    let quick =
        || Trajectory::with_nearest(setup.job_from_zero(&starts), Method::Dop853 { tolerance: 1e-15 }).ok();
    let states =
        ellipse.is_eccentric().then(quick).flatten().and_then(|(quick, _)| quick.states_at(&starts).ok());

    let mut times = Vec::new();
    for (index, start) in starts.iter().enumerate() {
        let m0 = match &states {
            Some(states) => Ellipse::new(body, &states[index]).anomalies[0],
            None => ellipse.anomalies[0] + ellipse.mean_motion() * start,
        };
        let time = |m: f64| start + (m - m0).rem_euclid(TAU) / ellipse.mean_motion();
        let mut own: Vec<_> = ellipse.spread(SPREAD).map(time).collect();
        own.sort_by(f64::total_cmp);
        let is_whole = last - first >= ellipse.period_s() * (1.0 - 1e-9);
        times.extend(own.into_iter().filter(|t| is_whole || *t < last).map(|t| t.min(last)));
    }
    times
}
