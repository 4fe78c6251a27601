//! Splits a position error into a steady drift along the track, and the rest.
//!
//! A theory that drifts is on the orbit, but early or late. So its error is measured as a *lead* in time, τ, which
//! grows in a straight line even on an eccentric orbit, where the distance v τ swells at each periapsis.

use super::BoundErrors;
use super::ellipse::Ellipse;
use super::laps::Lap;
use crate::case::DAY_S;
use crate::comparison::arc::{Measured, ReferenceArc, Score, two_body};
use crate::orbit::{Body, State, Vector3};
use crate::sequence::{argmin, min_max};

/// An error above this share of the radius is too large to be split.
const LARGEST_SPLIT: f64 = 0.1;

/// How far the body moves in `lead` seconds from a `state`, and its velocity then.
fn ahead(body: &Body, state: &State, lead: f64) -> Option<State> {
    let State { position_km, velocity_km_s } = *state;
    if (lead * velocity_km_s).norm() > 1e-5 * position_km.norm() {
        return two_body::state(body, state, lead)
            .map(|then| State::new(then.position_km - position_km, then.velocity_km_s));
    }
    // So short a way has more digits as a series than as a difference.
    let change = -body.mu_km3_s2() / position_km.norm().powi(3) * lead * position_km;
    Some(State::new(lead * (velocity_km_s + 0.5 * change), velocity_km_s + change))
}

/// The lead at which the conic through `state` comes nearest to the `position`, by Newton's method from a `guess`.
pub(super) fn lead(body: &Body, state: &State, position: &Vector3<f64>, guess: f64) -> Option<f64> {
    (0..4).try_fold(guess, |lead, _| {
        let State { position_km, velocity_km_s } = ahead(body, state, lead)?;
        Some(
            lead + (position - state.position_km - position_km).dot(&velocity_km_s)
                / velocity_km_s.norm_squared(),
        )
    })
}

/// The mean time and the mean lead of a `lap`, unless the error is too large for most of it.
///
/// Each lead is weighted by the length of path that its point stands for. So the mean lead is the mean error along
/// the track, divided by the mean speed.
fn mean_lead(arc: &ReferenceArc, states: &[State], lap: &Lap) -> Option<(f64, f64)> {
    let [mut share, mut weights, mut times, mut leads] = [0.0; 4];
    for &(index, weight) in lap {
        let (ours, theirs) = (&arc.states[index], &states[index].position_km);
        if (theirs - ours.position_km).norm() < LARGEST_SPLIT * ours.position_km.norm()
            && let Some(lead) = lead(&arc.body, ours, theirs, 0.0)
        {
            let path = weight * ours.velocity_km_s.norm();
            (share, weights) = (share + weight, weights + path);
            (times, leads) = (times + path * arc.times[index], leads + path * lead);
        }
    }
    (share > 0.75).then(|| (times / weights, leads / weights))
}

/// For `states` at the times of the `arc`, whose `score` has their floor. Those times count from `start_s`.
pub(super) fn split(
    arc: &ReferenceArc,
    states: &[State],
    score: &Score,
    laps: &[Lap],
    start_s: f64,
) -> Option<BoundErrors> {
    // The laps count outward from the models' start, until the theory is lost.
    let ellipse = Ellipse::new(&arc.body, &arc.start);
    let mut outward: Vec<_> = laps.iter().collect();
    outward.sort_by(|a, b| arc.times[a[0].0].abs().total_cmp(&arc.times[b[0].0].abs()));
    let means: Vec<_> = outward.iter().map_while(|lap| mean_lead(arc, states, lap)).collect();
    let (earliest, latest) = min_max(means.iter().map(|(t, _)| t));
    if latest - earliest < 0.9 * ellipse.period_s() {
        return None;
    }

    // The least-squares line through the laps' means.
    let sum = |of: &dyn Fn(f64, f64) -> f64| means.iter().map(|&(t, lead)| of(t, lead)).sum::<f64>();
    let [t0, lead0] = [sum(&|t, _| t), sum(&|_, lead| lead)].map(|total| total / means.len() as f64);
    let squares = sum(&|t, _| (t - t0).powi(2));
    let slope = sum(&|t, lead| (t - t0) * (lead - lead0)) / squares;
    // If each mean is off by up to a metre, the drift is off by up to this many metres a day.
    let sensitivity = DAY_S * sum(&|t, _| (t - t0).abs()) / squares;

    let used: Vec<_> = outward[..means.len()].iter().copied().flatten().collect();
    let (mut periodic_m, mut ignored_m) = (0.0_f64, 0.0_f64);
    for &&(index, _) in &used {
        let (ours, lead) = (&arc.states[index], lead0 + slope * (arc.times[index] - t0));
        let rest = states[index].position_km - ours.position_km - ahead(&arc.body, ours, lead)?.position_km;
        periodic_m = periodic_m.max(1e3 * rest.norm());
        // Over the lead the zonals are ignored. Their pull is under some three times their share of gravity.
        let r = ours.position_km.norm();
        let share = ellipse.zonal_share * (ellipse.apsides_km()[0] / r).powi(2).min(1.0);
        ignored_m = ignored_m.max(1e3 * 3.0 * share * arc.body.mu_km3_s2() / (r * r) * lead * lead);
    }
    // A lap's mean keeps this much of a periodic error, since its times are not even.
    let widest = used.iter().map(|(_, weight)| *weight).fold(0.0, f64::max);
    let leak_m = 3.0 * widest * widest * periodic_m;

    let Measured { floor, rounding, .. } = score.max();
    let measured = |value: f64, own_floor: f64, factor: f64| {
        Some(Measured {
            rounding: rounding.map(|level| factor * level),
            ..Measured::finite(value, factor * floor + own_floor)?
        })
    };
    let farthest = used[argmin(used.len(), |place| -arc.times[used[place].0].abs())].0;
    Some(BoundErrors {
        along_track_drift_m_day: measured(
            1e3 * DAY_S * slope * ellipse.mean_speed(),
            sensitivity * leak_m,
            sensitivity,
        ),
        // The fitted lead may be off by twice a state's error, divided by the mean speed. Moving the theory back
        // multiplies that by the speed, which is highest at periapsis.
        periodic_error_m: measured(
            periodic_m,
            ignored_m,
            1.0 + 2.0 * ellipse.periapsis_speed() / ellipse.mean_speed(),
        ),
        fitted_until_s: (means.len() < laps.len()).then(|| arc.times[farthest] + start_s),
        flyby: None,
    })
}
