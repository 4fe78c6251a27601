//! Measures the drift, the periodic error and the envelope of each theory and external, on the nominal orbit.

use std::f64::consts::TAU;

use super::BoundErrors;
use super::drift::{ScoredStates, split_error};
use super::ellipse::Ellipse;
use super::laps::{self, Anomaly, Lap};
use super::peaks::{self, LEAST_SEEN};
use crate::case::Statistic;
use crate::comparison::nominal::{Metrics, Outline, ReferenceSummary, TheorySummary};
use crate::comparison::scoring::{Measured, OrbitSetup, Probed, ReferenceArc, SampleError, TheoryRun};
use crate::ephemeris::Ephemeris;
use crate::orbit::State;
use crate::reference::{Error, Method, Trajectory};
use crate::sequence::{argmin, linspace, median, min_max};
use crate::text::rounded;

/// From so many revolutions on, a figure has no room for each one's swings, and draws their envelope.
const MANY_REVOLUTIONS: f64 = 10.0;

/// The most points of an envelope.
const ENVELOPE_POINTS: usize = 200;

/// Rows are joined by a line if they are within this many time scales r/v, which is eight to a circle.
const LONGEST_JOIN: f64 = 0.8;

/// The reference's revolutions on the nominal orbit, over which theories and externals are measured.
pub(in crate::comparison) struct BoundMetrics<'a> {
    setup: &'a OrbitSetup<'a>,
    /// The reference at the samples.
    arc: &'a ReferenceArc<'a>,
    /// The laps of the arc's probes.
    laps: Vec<Lap>,
    /// Whether the revolutions are so many that figures draw the errors' envelopes.
    has_envelopes: bool,
}

/// The way in time that a drawn revolution runs from its sample.
#[derive(Clone, Copy)]
enum TimeDirection {
    Forward,
    Backward,
}

impl<'a> BoundMetrics<'a> {
    pub fn new(setup: &'a OrbitSetup, arc: &'a ReferenceArc) -> Self {
        let laps = arc.probes.as_deref().map(laps::of_probes).unwrap_or_default();
        let (first, last) = min_max(&arc.times);
        let has_envelopes =
            arc.period_s.is_some_and(|period| last - first > MANY_REVOLUTIONS * period * (1.0 - 1e-9));
        Self { setup, arc, laps, has_envelopes }
    }

    /// The revolution forward from the earliest sample, or backward from the latest. It stays inside the samples' span.
    fn revolution(&self, direction: TimeDirection) -> Result<Vec<(f64, State)>, Error> {
        let arc = self.arc;
        let sign = match direction {
            TimeDirection::Forward => 1.0,
            TimeDirection::Backward => -1.0,
        };
        let sample = argmin(arc.times.len(), |index| sign * arc.times[index]);
        let start = &arc.states[sample];
        let ellipse = Ellipse::new(&arc.body, start);
        let (first, last) = min_max(&arc.times);
        let duration_s = ellipse.period_s().min(last - first);

        let time_to = |mean_anomaly: f64| {
            (sign * (mean_anomaly - ellipse.phase.mean_anomaly)).rem_euclid(TAU) / ellipse.mean_motion()
        };
        let even_in_anomaly = ellipse.spread_mean_anomalies(120).map(time_to).filter(|t| *t < duration_s);
        let even_in_time = linspace(0.0, duration_s, 61);
        let mut times: Vec<_> = even_in_anomaly.chain(even_in_time).map(|t| sign * t).collect();
        times.sort_by(f64::total_cmp);

        let states =
            Trajectory::zonal_problem(&arc.body, start, &times, Method::Taylor)?.states_at(&times)?;
        Ok(times.into_iter().map(|t| t + arc.times[sample]).zip(states).collect())
    }

    /// How to draw the error of an `ephemeris`. `arc` is the reference at its times.
    fn outline_of_rows(&self, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Outline {
        let Ephemeris { times, states, has_velocity, .. } = ephemeris;
        let laps = laps::of_rows(arc, Anomaly::True);
        if self.has_envelopes && laps.len() > 5 {
            envelope(&laps, |row| SampleError::new(times[row], &states[row], &arc.states[row], *has_velocity))
        } else if can_be_joined(arc) {
            Outline::default()
        } else {
            Outline::Points
        }
    }
}

/// Puts the `errors` of a theory into its `summary`. On a bound orbit it has no asymptotes.
fn record(errors: Option<BoundErrors>, summary: &mut TheorySummary) {
    summary.bound = Some(errors.unwrap_or_default());
    summary.asymptotes = Some(Default::default());
}

/// Whether the times of the `arc` are close enough to be joined by a line.
fn can_be_joined(arc: &ReferenceArc) -> bool {
    let mut times = arc.times.clone();
    times.sort_by(f64::total_cmp);
    let steps = times.windows(2).map(|pair| arc.time_scales(pair[0], pair[1]));
    median(steps).is_some_and(|step| step < LONGEST_JOIN)
}

/// The peaks of the error in each of the `laps`, or in each few. `error_at` gives the error in a row of their arc.
fn envelope(laps: &[Lap], error_at: impl Fn(usize) -> SampleError) -> Outline {
    let mut curves = [const { Vec::new() }; 5];
    for group in laps.chunks(laps.len().div_ceil(ENVELOPE_POINTS)) {
        let errors: Vec<_> = group.iter().flatten().map(|point| error_at(point.row)).collect();
        for (quantity, curve) in curves.iter_mut().enumerate() {
            let peak = errors[argmin(errors.len(), |index| -errors[index].sizes()[quantity])];
            curve.push((peak.t_s, peak.sizes()[quantity]));
        }
    }
    // The last two laps of the probes overlap.
    for curve in &mut curves {
        curve.sort_by(|(a_s, _), (b_s, _)| a_s.total_cmp(b_s));
    }
    Outline::Envelope(curves)
}

/// A theory's largest error at the samples, beside a resolved one at the probes.
struct ProbedPeak<'a> {
    name: &'a str,
    sampled: Measured,
    probed: Measured,
}

impl<'a> ProbedPeak<'a> {
    /// `None` unless the probes find an error in this `statistic` that can be believed.
    fn new(theory: &'a TheorySummary, statistic: Statistic) -> Option<Self> {
        let sampled = theory.score?.statistic(statistic)?;
        let probed = theory.probed?.statistic(statistic)?;
        let is_believed = probed.resolved && !probed.may_be_rounding();
        is_believed.then_some(Self { name: &theory.name, sampled, probed })
    }

    /// The share of the peak that the samples see, at most.
    fn share_seen(&self) -> f64 {
        self.sampled.bound() / self.probed.value
    }
}

/// The words for the theory whose peak in this `statistic` the samples miss most, if they miss too much of any.
fn worst_missed_peak(
    theories: &[TheorySummary],
    statistic: Statistic,
    vector: &str,
    unit: &str,
) -> Option<String> {
    let peaks = theories.iter().filter_map(|theory| ProbedPeak::new(theory, statistic));
    let missed = peaks.filter(|peak| peak.share_seen() < LEAST_SEEN);
    let worst = missed.min_by(|a, b| a.share_seen().total_cmp(&b.share_seen()))?;
    Some(format!(
        "the {vector} error of {} is {} {unit} at the samples, but reaches {} {unit} between them",
        worst.name,
        rounded(worst.sampled.value, 3),
        rounded(worst.probed.value, 3)
    ))
}

impl Metrics for BoundMetrics<'_> {
    fn of_reference(&self, summary: &mut ReferenceSummary) {
        let span = &self.setup.span;
        let (first, last) = min_max(span.times.iter().chain(&[0.0, span.initialize_at_s]));
        summary.period_s = self.setup.problem.period_s();
        summary.revolutions = summary.period_s.map(|period| (last - first) / period);
    }

    fn of_theory(&self, run: &TheoryRun, summary: &mut TheorySummary) {
        let (Some(probes), Some(Probed { states, score })) = (&self.arc.probes, &run.probed) else {
            summary.outline = if self.has_envelopes { Outline::Points } else { Outline::default() };
            record(None, summary);
            return;
        };
        summary.outline = self.outline(states, &probes.states);
        summary.probed = Some(*score);

        let at_probes = ScoredStates { arc: probes, states, score };
        let at_samples = ScoredStates { arc: self.arc, states: &run.states, score: &run.score };
        let errors = split_error(at_probes, &self.laps, Some(at_samples), self.setup.span.initialize_at_s);
        record(errors, summary);
    }

    fn of_external(&self, ephemeris: &Ephemeris, arc: &ReferenceArc, summary: &mut TheorySummary) {
        summary.outline = self.outline_of_rows(ephemeris, arc);

        let laps = laps::of_rows(arc, Anomaly::Mean);
        let errors = summary.score.as_ref().and_then(|score| {
            let at_rows = ScoredStates { arc, states: &ephemeris.states, score };
            split_error(at_rows, &laps, None, self.setup.span.initialize_at_s)
        });
        record(errors, summary);
    }

    fn outline(&self, states: &[State], reference: &[State]) -> Outline {
        let times: &[f64] = match &self.arc.probes {
            Some(probes) => &probes.times,
            None => &[],
        };
        let error_at = |probe: usize| {
            let t_s = times[probe] + self.setup.span.initialize_at_s;
            SampleError::new(t_s, &states[probe], &reference[probe], true)
        };
        if self.has_envelopes {
            envelope(&self.laps, error_at)
        } else {
            Outline::Line((0..times.len()).map(error_at).collect())
        }
    }

    /// A warning, if the samples miss an error that the probes find.
    fn warning(&self, theories: &[TheorySummary]) -> Option<String> {
        let missed = worst_missed_peak(theories, Statistic::Max, "position", "m")
            .or_else(|| worst_missed_peak(theories, Statistic::Velocity, "velocity", "m/s"))?;
        let cause =
            peaks::undersampled(self.arc).map_or(String::new(), |cause| format!(", since they {cause}"));
        Some(format!(
            "the samples are too few to find the largest error{cause}: {missed}. The tables and bounds are for the samples alone, so raise `samples` under [span]"
        ))
    }

    /// The first revolution, and the last if that is another.
    fn tracks(&self) -> Result<Vec<Vec<(f64, State)>>, Error> {
        let mut tracks = vec![self.revolution(TimeDirection::Forward)?];
        let (first, last) = min_max(&self.arc.times);
        if self.arc.period_s.is_some_and(|period| last - first > period) {
            tracks.push(self.revolution(TimeDirection::Backward)?);
        }
        Ok(tracks)
    }

    fn lowest_beyond_arc(&self) -> Option<(&'static str, f64)> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Case, Study};

    #[test]
    fn the_envelope_does_not_alias_when_the_samples_are_about_one_a_revolution() {
        for e in [0.001, 0.72] {
            let run = |samples: usize| {
                let orbit = format!(
                    "bound = true\naltitude_km = 700\neccentricity = {e}\ninclination_deg = 60\nmean_anomaly_deg = 90"
                );
                let span = format!("revolutions = 40\nsamples = {samples}");
                let text = format!("[body]\nname = 'earth'\n[orbit]\n{orbit}\n[span]\n{span}");
                Study::run(Case::parse(&text).unwrap()).unwrap()
            };
            let sparse = run(42);
            let dense = run(20_001).errors("floria-1").unwrap();
            let Outline::Envelope(curves) = &sparse.summary().theories[2].outline else {
                panic!("no envelope")
            };
            for (quantity, curve) in curves.iter().enumerate() {
                assert_eq!(curve.len(), 40);
                for ((_, peak), revolution) in curve.iter().zip(dense.chunks(500)) {
                    let (_, expected) = min_max(revolution.iter().map(|error| error.sizes()[quantity]));
                    assert!(
                        (peak / expected - 1.0).abs() < 0.06,
                        "e = {e}, quantity {quantity}: {peak} for {expected}"
                    );
                }
            }
        }
    }
}
