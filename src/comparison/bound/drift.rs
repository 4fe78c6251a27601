//! Splits a position error into a steady drift along the track, and the rest.
//!
//! A theory that drifts is on the orbit, but early or late. So its error is measured as a *lead* in time, τ, which
//! grows in a straight line even on an eccentric orbit, where the distance v τ swells at each periapsis.

use super::BoundErrors;
use super::ellipse::Ellipse;
use super::laps::{Lap, LapPoint};
use super::lead::{LinearLead, nearest_lead_s};
use super::peaks;
use super::periodic::{self, BestLead, PairedPosition};
use crate::case::DAY_S;
use crate::comparison::scoring::{Measured, ReferenceArc, Score};
use crate::orbit::{Body, State};
use crate::sequence::{argmin, min_max, probes};

/// An error above this share of the radius is too large to be split.
const LARGEST_SPLIT: f64 = 0.1;

/// So many samples at most join the probes.
const MOST_SAMPLES: usize = 2000;

/// The floor of a periodic error covers what its times may miss, if they see at least this share of its peak. Below that there is a warning.
const LEAST_SEEN_BY_FLOOR: f64 = 0.8;

/// A theory's states at the times of an arc, with their score.
#[derive(Clone, Copy)]
pub(super) struct ScoredStates<'a> {
    pub arc: &'a ReferenceArc<'a>,
    pub states: &'a [State],
    pub score: &'a Score,
}

impl<'a> ScoredStates<'a> {
    fn paired_position(self, row: usize) -> PairedPosition<'a> {
        PairedPosition {
            t: self.arc.times[row],
            reference: &self.arc.states[row],
            position_km: self.states[row].position_km,
        }
    }
}

/// The drift and the periodic error of a theory, from its states at the times that make up the `laps`. Those times count from `start_s`.
///
/// A theory's laps are of its probes, and it has `samples` too. An ephemeris has only its rows.
pub(super) fn split_error(
    in_laps: ScoredStates,
    laps: &[Lap],
    samples: Option<ScoredStates>,
    start_s: f64,
) -> Option<BoundErrors> {
    let arc = in_laps.arc;
    let ellipse = Ellipse::new(&arc.body, &arc.start);

    // The laps count outward from the theories' start, until this one is lost.
    let from_start_s = |lap: &Lap| arc.times[lap[0].row].abs();
    let mut outward: Vec<_> = laps.iter().collect();
    outward.sort_by(|a, b| from_start_s(a).total_cmp(&from_start_s(b)));
    let means: Vec<_> = outward.iter().map_while(|lap| LapMean::new(in_laps, lap)).collect();
    let (earliest, latest) = min_max(means.iter().map(|mean| mean.t));
    if latest - earliest < 0.9 * ellipse.period_s() {
        return None;
    }
    let is_cut_short = means.len() < laps.len();
    let lap_points = || outward[..means.len()].iter().copied().flatten();
    let rows: Vec<_> = lap_points().map(|point| point.row).collect();
    let mut positions: Vec<_> = rows.iter().map(|&row| in_laps.paired_position(row)).collect();

    let line = LeadLine::through(&means);
    let about_line_m = periodic::largest_residual_m(&arc.body, &positions, line.lead)?;
    // A lap's mean keeps this much of a periodic error, since its times are not even.
    let widest = lap_points().map(|point| point.weight).fold(0.0, f64::max);
    let leak_m = 3.0 * widest * widest * about_line_m;
    let drift = line.drift_m_day(&ellipse, in_laps.score, leak_m);

    // The probes stop just short of the span's ends, where a growing error may be largest. The samples have those.
    if let Some(samples) = samples
        && !is_cut_short
    {
        positions.extend(probes(samples.states.len(), MOST_SAMPLES).map(|row| samples.paired_position(row)));
    }
    let seen = peaks::share_of_peak_seen(arc, &rows);
    // A theory that is soon lost has only a few rows left, however regular they are. Its floor alone says so.
    let seen_by_floor = seen.max(if is_cut_short { 0.1 } else { LEAST_SEEN_BY_FLOOR });
    let whole_error = samples.unwrap_or(in_laps).score.max();
    let periodic = periodic_error(in_laps, &positions, line.lead, seen_by_floor, whole_error);

    let farthest_row = rows[argmin(rows.len(), |index| -arc.times[rows[index]].abs())];
    Some(BoundErrors {
        along_track_drift_m_day: drift,
        periodic_error_m: periodic,
        fitted_until_s: is_cut_short.then_some(arc.times[farthest_row] + start_s),
        may_miss_peak: seen < seen_by_floor && !is_cut_short && periodic.is_some_and(|error| error.resolved),
        flyby: None,
    })
}

/// The mean time and the mean lead of a lap.
///
/// Each point is weighted by the length of path that it stands for. So the mean lead is the mean error along
/// the track, divided by the mean speed.
struct LapMean {
    t: f64,
    lead_s: f64,
}

impl LapMean {
    /// `None` if the error is too large to be split for a quarter of the `lap` or more.
    fn new(ScoredStates { arc, states, .. }: ScoredStates, lap: &Lap) -> Option<Self> {
        let mut share_of_lap = 0.0;
        let mut total_path = 0.0;
        let mut weighted_times = 0.0;
        let mut weighted_leads = 0.0;
        for &LapPoint { row, weight } in lap {
            let reference = &arc.states[row];
            let position = &states[row].position_km;
            if (position - reference.position_km).norm() < LARGEST_SPLIT * reference.position_km.norm()
                && let Some(lead_s) = nearest_lead_s(&arc.body, reference, position, 0.0)
            {
                let path = weight * reference.velocity_km_s.norm();
                share_of_lap += weight;
                total_path += path;
                weighted_times += path * arc.times[row];
                weighted_leads += path * lead_s;
            }
        }
        let mean = Self { t: weighted_times / total_path, lead_s: weighted_leads / total_path };
        (share_of_lap > 0.75).then_some(mean)
    }
}

/// The least-squares line through the laps' mean leads.
struct LeadLine {
    lead: LinearLead,
    /// If each mean is off by up to a metre, the drift is off by up to this many metres a day.
    sensitivity: f64,
}

impl LeadLine {
    fn through(means: &[LapMean]) -> Self {
        let sum = |term: &dyn Fn(&LapMean) -> f64| means.iter().map(term).sum::<f64>();
        let count = means.len() as f64;
        let t0 = sum(&|mean| mean.t) / count;
        let lead0 = sum(&|mean| mean.lead_s) / count;
        let squares = sum(&|mean| (mean.t - t0).powi(2));
        let rate = sum(&|mean| (mean.t - t0) * (mean.lead_s - lead0)) / squares;
        Self {
            lead: LinearLead { offset_s: lead0 - rate * t0, rate },
            sensitivity: DAY_S * sum(&|mean| (mean.t - t0).abs()) / squares,
        }
    }

    /// The drift along the track. Each mean may be off by the floor of the `score`, and by `leak_m` besides.
    fn drift_m_day(&self, ellipse: &Ellipse, score: &Score, leak_m: f64) -> Option<Measured> {
        let Measured { floor, rounding, .. } = score.max();
        let drift_m_day = 1e3 * DAY_S * self.lead.rate * ellipse.mean_speed();
        let drift = Measured::finite(drift_m_day, self.sensitivity * (floor + leak_m))?;
        Some(Measured { rounding: rounding.map(|level| self.sensitivity * level), ..drift })
    }
}

/// The periodic error at these `positions`, which have `seen` this share of its peak. It is at most the `whole` error that the summary gives.
fn periodic_error(
    in_laps: ScoredStates,
    positions: &[PairedPosition],
    guess: LinearLead,
    seen: f64,
    whole: Measured,
) -> Option<Measured> {
    let ScoredStates { arc, score, .. } = in_laps;
    let BestLead { lead, residual_m: periodic_m } = periodic::best_lead(&arc.body, positions, guess)?;

    let of_reference_m = score.error_floor_m.max(whole.floor);
    let of_zonals_m = ignored_zonals_m(&arc.body, &Ellipse::new(&arc.body, &arc.start), positions, lead);
    let between_points_m = periodic_m * (seen.recip() - 1.0);
    // The probes can find a larger error than the samples do. The part is then given as the whole, and its floor covers the rest.
    let excess_m = (periodic_m - whole.value).max(0.0);
    let floor_m = of_reference_m + of_zonals_m + between_points_m + excess_m;

    let error = Measured::finite(periodic_m.min(whole.value), floor_m)?;
    Some(Measured { rounding: score.max().rounding, ..error })
}

/// How far the reference may be off at any of these `positions`, because the zonals are ignored while it is moved on by the `lead`.
fn ignored_zonals_m(body: &Body, ellipse: &Ellipse, positions: &[PairedPosition], lead: LinearLead) -> f64 {
    let effect_m = |position: &PairedPosition| {
        let r = position.reference.position_km.norm();
        let lead_s = lead.at(position.t);
        // Their pull is under some three times their share of gravity.
        let share = ellipse.zonal_share * (ellipse.periapsis_km() / r).powi(2).min(1.0);
        1e3 * 3.0 * share * body.mu_km3_s2() / (r * r) * lead_s * lead_s
    };
    positions.iter().map(effect_m).fold(0.0, f64::max)
}
