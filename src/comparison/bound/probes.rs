//! Chooses the revolutions that are looked at closely, and the times within each.
//!
//! Samples that are about a revolution apart see one phase of the orbit, or a slow beat of phases. So an envelope
//! or a drift is not taken from them, but from these probes.

use std::f64::consts::TAU;

use super::ellipse::Ellipse;
use crate::comparison::scoring::OrbitSetup;
use crate::orbit::State;
use crate::reference::{Method, Trajectory};
use crate::sequence::{linspace, min_max};

/// So many revolutions are spread evenly over the span.
const EVEN_REVOLUTIONS: usize = 100;

/// Each revolution has this many probes even in the eccentric anomaly, and as many even in the true one.
/// That finds the peak of a third harmonic to 1 %.
const PROBES_PER_ANOMALY: usize = 32;

/// The probes of each revolution are together in the list, and are this many.
pub(super) const PROBES_PER_REVOLUTION: usize = 2 * PROBES_PER_ANOMALY;

/// The times of the probes, in the order of the revolutions, and of time within each.
/// A span of under one revolution has only a part of its probes.
pub(super) fn times(setup: &OrbitSetup) -> Vec<f64> {
    let body = &setup.problem.body;
    let ellipse = Ellipse::new(body, &setup.problem.state);
    let (first, last) = min_max(&setup.span.times);
    let has_whole_revolution = last - first >= ellipse.period_s() * (1.0 - 1e-9);

    let starts = revolution_starts(first, last, setup.span.initialize_at_s, ellipse.period_s());
    // The period is not exact, and periapsis can be brief. So a quick integration tells the phase at each start.
    let start_states = if ellipse.is_eccentric() { quick_states(setup, &starts) } else { None };

    let mut times = Vec::new();
    for (index, start) in starts.iter().enumerate() {
        let start_anomaly = match &start_states {
            Some(states) => Ellipse::new(body, &states[index]).phase.mean_anomaly,
            None => ellipse.phase.mean_anomaly + ellipse.mean_motion() * start,
        };
        let time_of =
            |anomaly: f64| start + (anomaly - start_anomaly).rem_euclid(TAU) / ellipse.mean_motion();
        let mut probes: Vec<_> = ellipse.spread_mean_anomalies(PROBES_PER_ANOMALY).map(time_of).collect();
        probes.sort_by(f64::total_cmp);
        if !has_whole_revolution {
            probes.retain(|t| *t < last);
        }
        times.extend(probes.into_iter().map(|t| t.min(last)));
    }
    times
}

/// When each probed revolution starts, in the span from `first` to `last`. The theories start at `origin`.
fn revolution_starts(first: f64, last: f64, origin: f64, period: f64) -> Vec<f64> {
    // Revolutions are numbered from 0. The last is a whole one that ends with the span, and overlaps the one before it.
    let last_number = ((last - first) / period - 1.0 - 1e-3).ceil().max(0.0);
    let even_count = EVEN_REVOLUTIONS.min(last_number as usize + 1);
    let even = linspace(0.0, last_number, even_count).map(f64::round);

    // A poor theory is lost within a few revolutions of its start. So the revolutions that are
    // 0, 1, 3, 7, … from there are added, until they are as far apart as the evenly spread ones.
    let at_origin = ((origin - first) / period).floor().clamp(0.0, last_number);
    let reach = 2.0 * last_number / EVEN_REVOLUTIONS as f64;
    let distances = (0..).map(|power| 2_f64.powi(power) - 1.0).take_while(|distance| *distance < reach);
    let early = distances
        .flat_map(|distance| [at_origin - distance, at_origin + distance])
        .filter(|number| (0.0..=last_number).contains(number));

    let mut numbers: Vec<_> = even.chain(early).collect();
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers.into_iter().map(|number| (first + number * period).min(last - period).max(first)).collect()
}

/// The states at these `times` by Dop853, unless that fails.
fn quick_states(setup: &OrbitSetup, times: &[f64]) -> Option<Vec<State>> {
    let method = Method::Dop853 { tolerance: 1e-15 };
    let (trajectory, _) = Trajectory::with_nearest(setup.job_from_zero(times), method).ok()?;
    trajectory.states_at(times).ok()
}
