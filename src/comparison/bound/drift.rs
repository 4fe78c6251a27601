//! Splits a position error into a steady drift along the track, and the rest.
//!
//! A theory that drifts is on the orbit, but early or late. So its error is measured as a *lead* in time, τ, which
//! grows in a straight line even on an eccentric orbit, where the distance v τ swells at each periapsis.

use super::BoundErrors;
use super::ellipse::Ellipse;
use super::laps::{self, Lap};
use super::periodic::{self, Clock, Point, ahead};
use crate::case::DAY_S;
use crate::comparison::scoring::{Measured, ReferenceArc, Score};
use crate::orbit::{Body, State, Vector3};
use crate::sequence::{argmin, min_max, probes};

/// An error above this share of the radius is too large to be split.
const LARGEST_SPLIT: f64 = 0.1;

/// So many samples at most join the probes.
const MOST_SAMPLES: usize = 2000;

/// The floor of a periodic error covers what its times may miss, if they see at least this share of its peak. Beyond that there is a warning.
const LEAST_OF_PERIODIC: f64 = 0.8;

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

/// A theory's states at the times of an arc, with their score.
#[derive(Clone, Copy)]
pub(super) struct Scored<'a> {
    pub arc: &'a ReferenceArc<'a>,
    pub states: &'a [State],
    pub score: &'a Score,
}

/// From a theory at the times that make up the `laps`. Those times count from `start_s`.
///
/// A theory's laps are of its probes, and it has `samples` too. An ephemeris has only its rows.
pub(super) fn split(
    in_laps: Scored,
    laps: &[Lap],
    samples: Option<Scored>,
    start_s: f64,
) -> Option<BoundErrors> {
    let Scored { arc, states, score } = in_laps;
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

    let used = || outward[..means.len()].iter().copied().flatten();
    let rows: Vec<_> = used().map(|(index, _)| *index).collect();
    let mean_clock = Clock { offset_s: lead0 - slope * t0, rate: slope };
    let mut points: Vec<_> = rows.iter().map(|&row| Point::new(arc, states, row)).collect();
    let about_mean_m = periodic::largest_rest_m(&arc.body, &points, mean_clock)?;
    // A lap's mean keeps this much of a periodic error, since its times are not even.
    let widest = used().map(|(_, weight)| *weight).fold(0.0, f64::max);
    let leak_m = 3.0 * widest * widest * about_mean_m;

    let Measured { floor, rounding, .. } = score.max();
    let drift_m_day = 1e3 * DAY_S * slope * ellipse.mean_speed();
    let drift = Measured::finite(drift_m_day, sensitivity * (floor + leak_m));
    let drift = drift.map(|drift| Measured { rounding: rounding.map(|level| sensitivity * level), ..drift });

    let is_cut_short = means.len() < laps.len();
    let farthest = rows[argmin(rows.len(), |place| -arc.times[rows[place]].abs())];
    let seen = laps::share_of_peak_seen(arc, &rows);
    // A theory that is soon lost has only a few rows left, however regular they are. Its floor alone says so.
    let seen_by_floor = seen.max(if is_cut_short { 0.1 } else { LEAST_OF_PERIODIC });
    // The probes stop just short of the span's ends, where a growing error may be largest. The samples have those.
    if let Some(Scored { arc, states, .. }) = samples.filter(|_| !is_cut_short) {
        points.extend(probes(states.len(), MOST_SAMPLES).map(|row| Point::new(arc, states, row)));
    }
    let whole = samples.map_or(score, |samples| samples.score).max();
    let periodic = periodic_error(in_laps, &points, mean_clock, seen_by_floor, whole);
    Some(BoundErrors {
        along_track_drift_m_day: drift,
        periodic_error_m: periodic,
        fitted_until_s: is_cut_short.then(|| arc.times[farthest] + start_s),
        may_miss_peak: seen < seen_by_floor && !is_cut_short && periodic.is_some_and(|error| error.resolved),
        flyby: None,
    })
}

/// The periodic error at these `points`, which have `seen` this share of its peak. It is at most the `whole` error that the summary gives.
fn periodic_error(
    in_laps: Scored,
    points: &[Point],
    guess: Clock,
    seen: f64,
    whole: Measured,
) -> Option<Measured> {
    let Scored { arc, score, .. } = in_laps;
    let (clock, periodic_m) = periodic::best_clock(&arc.body, points, guess)?;
    let of_reference_m = score.error_floor_m.max(whole.floor);
    let of_zonals_m = ignored_zonals_m(&arc.body, &Ellipse::new(&arc.body, &arc.start), points, clock);
    let between_points_m = periodic_m * (seen.recip() - 1.0);
    // The probes can find a larger error than the samples do. The part is then given as the whole, and its floor covers the rest.
    let excess_m = (periodic_m - whole.value).max(0.0);
    let floor_m = of_reference_m + of_zonals_m + between_points_m + excess_m;
    Some(Measured {
        rounding: score.max().rounding,
        ..Measured::finite(periodic_m.min(whole.value), floor_m)?
    })
}

/// How far a point may be off because the zonals are ignored while it is moved by the lead of the `clock`.
fn ignored_zonals_m(body: &Body, ellipse: &Ellipse, points: &[Point], clock: Clock) -> f64 {
    let of_point = |point: &Point| {
        let r = point.reference.position_km.norm();
        let lead = clock.lead_s(point.t);
        // Their pull is under some three times their share of gravity.
        let share = ellipse.zonal_share * (ellipse.apsides_km()[0] / r).powi(2).min(1.0);
        1e3 * 3.0 * share * body.mu_km3_s2() / (r * r) * lead * lead
    };
    points.iter().map(of_point).fold(0.0, f64::max)
}
