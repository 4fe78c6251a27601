//! Measures the drift, the periodic error and the envelope of each theory and external, on the case's own orbit.

use std::f64::consts::TAU;

use super::BoundErrors;
use super::drift::{self, Scored};
use super::ellipse::Ellipse;
use super::laps::{self, Anomaly, LEAST_SEEN, Lap};
use crate::case::Statistic;
use crate::comparison::nominal::{Metrics, Outline, ReferenceSummary, TheorySummary};
use crate::comparison::scoring::{OrbitSetup, ReferenceArc, SampleError, Score, TheoryRun};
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

pub(in crate::comparison) struct BoundMetrics<'a> {
    setup: &'a OrbitSetup<'a>,
    /// The reference at the samples.
    arc: &'a ReferenceArc<'a>,
    /// Those of its probes.
    laps: Vec<Lap>,
    has_envelopes: bool,
}

/// The peaks of the `errors` in each of the `laps`, or in each few.
fn envelope(laps: &[Lap], error: impl Fn(usize) -> SampleError) -> Outline {
    let mut curves = [const { Vec::new() }; 5];
    for few in laps.chunks(laps.len().div_ceil(ENVELOPE_POINTS)) {
        let errors: Vec<_> = few.iter().flatten().map(|(index, _)| error(*index)).collect();
        for (quantity, curve) in curves.iter_mut().enumerate() {
            let peak = errors[argmin(errors.len(), |place| -errors[place].sizes()[quantity])];
            curve.push((peak.t_s, peak.sizes()[quantity]));
        }
    }
    // The last two laps of the probes overlap.
    curves.iter_mut().for_each(|curve| curve.sort_by(|a, b| a.0.total_cmp(&b.0)));
    Outline::Envelope(curves)
}

impl<'a> BoundMetrics<'a> {
    pub fn new(setup: &'a OrbitSetup, arc: &'a ReferenceArc) -> Self {
        let ((first, last), laps) = (min_max(&arc.times), arc.probes.as_deref().map(laps::of_probes));
        let has_envelopes =
            arc.period_s.is_some_and(|period| last - first > MANY_REVOLUTIONS * period * (1.0 - 1e-9));
        Self { setup, arc, laps: laps.unwrap_or_default(), has_envelopes }
    }

    fn record(errors: Option<BoundErrors>, summary: &mut TheorySummary) {
        (summary.bound, summary.asymptotes) = (Some(errors.unwrap_or_default()), Some(Default::default()));
    }

    /// The revolution from the sample with this `index` on, or up to it if the `sign` is −1. It stays inside the samples' span.
    fn revolution(&self, index: usize, sign: f64) -> Result<Vec<(f64, State)>, Error> {
        let (arc, (first, last)) = (self.arc, min_max(&self.arc.times));
        let ellipse = Ellipse::new(&arc.body, &arc.states[index]);
        let length = ellipse.period_s().min(last - first);
        let after = |m: f64| (sign * (m - ellipse.anomalies[0])).rem_euclid(TAU) / ellipse.mean_motion();
        let even = linspace(0.0, length, 61);
        let mut times: Vec<_> =
            ellipse.spread(120).map(after).filter(|t| *t < length).chain(even).map(|t| sign * t).collect();
        times.sort_by(f64::total_cmp);
        let states = Trajectory::zonal_problem(&arc.body, &arc.states[index], &times, Method::Taylor)?
            .states_at(&times)?;
        Ok(times.into_iter().map(|t| t + arc.times[index]).zip(states).collect())
    }
}

impl Metrics for BoundMetrics<'_> {
    fn of_reference(&self, summary: &mut ReferenceSummary) {
        let (span, period_s) = (&self.setup.span, self.setup.problem.period_s());
        let (first, last) = min_max(span.times.iter().chain(&[0.0, span.initialize_at]));
        (summary.period_s, summary.revolutions) = (period_s, period_s.map(|period| (last - first) / period));
    }

    fn of_theory(&self, theory_run: &TheoryRun, summary: &mut TheorySummary) {
        let Some((probes, (states, score))) = self.arc.probes.as_deref().zip(theory_run.probed.as_ref())
        else {
            summary.outline = if self.has_envelopes { Outline::Points } else { Outline::default() };
            return Self::record(None, summary);
        };
        (summary.outline, summary.probed) = (self.outline(states, &probes.states), Some(*score));
        let samples = Scored { arc: self.arc, states: &theory_run.states, score: &theory_run.score };
        let at_probes = Scored { arc: probes, states, score };
        let errors = drift::split(at_probes, &self.laps, Some(samples), self.setup.span.initialize_at);
        Self::record(errors, summary);
    }

    fn of_external(
        &self,
        Ephemeris { times, states, has_velocity, .. }: &Ephemeris,
        arc: &ReferenceArc,
        summary: &mut TheorySummary,
    ) {
        let laps = laps::of_rows(arc, Anomaly::True);
        let is_dense = || {
            let mut times = arc.times.clone();
            times.sort_by(f64::total_cmp);
            median(times.windows(2).map(|pair| arc.time_scales(pair[0], pair[1])))
                .is_some_and(|step| step < LONGEST_JOIN)
        };
        summary.outline = if self.has_envelopes && laps.len() > 5 {
            envelope(&laps, |row| SampleError::new(times[row], &states[row], &arc.states[row], *has_velocity))
        } else if is_dense() {
            Outline::default()
        } else {
            Outline::Points
        };
        let laps = laps::of_rows(arc, Anomaly::Mean);
        let start_s = self.setup.span.initialize_at;
        let split = |score: Score| drift::split(Scored { arc, states, score: &score }, &laps, None, start_s);
        Self::record(summary.score.and_then(split), summary);
    }

    fn outline(&self, states: &[State], reference: &[State]) -> Outline {
        let times = self.arc.probes.as_ref().map_or(&[][..], |probes| &probes.times);
        let error = |probe: usize| {
            SampleError::new(
                times[probe] + self.setup.span.initialize_at,
                &states[probe],
                &reference[probe],
                true,
            )
        };
        if self.has_envelopes {
            envelope(&self.laps, error)
        } else {
            Outline::Line((0..times.len()).map(error).collect())
        }
    }

    /// If the samples miss an error that the probes find.
    fn warning(&self, theories: &[TheorySummary]) -> Option<String> {
        let kinds = [(Statistic::Max, "position", "m"), (Statistic::Velocity, "velocity", "m/s")];
        let least_seen = |(statistic, quantity, unit)| {
            let believed = theories.iter().filter_map(|theory| {
                let (sampled, probed) =
                    (theory.score?.statistic(statistic)?, theory.probed?.statistic(statistic)?);
                (probed.resolved && !probed.may_be_rounding()).then_some((
                    sampled.bound() / probed.value,
                    &theory.name,
                    sampled,
                    probed,
                ))
            });
            let (_, name, sampled, probed) =
                believed.filter(|(seen, ..)| *seen < LEAST_SEEN).min_by(|a, b| a.0.total_cmp(&b.0))?;
            let (sampled, probed) = (rounded(sampled.value, 3), rounded(probed.value, 3));
            Some(format!(
                "the {quantity} error of {name} is {sampled} {unit} at the samples, but reaches {probed} {unit} between them"
            ))
        };
        let finding = kinds.into_iter().find_map(least_seen)?;
        let cause =
            laps::undersampled(self.arc).map_or(String::new(), |cause| format!(", since they {cause}"));
        Some(format!(
            "the samples are too few to find the largest error{cause}: {finding}. The tables and bounds are for the samples alone, so raise `samples` under [span]"
        ))
    }

    /// The first revolution, and the last if that is another.
    fn tracks(&self) -> Result<Vec<Vec<(f64, State)>>, Error> {
        let (times, (first, last)) = (&self.arc.times, min_max(&self.arc.times));
        let count = if self.arc.period_s.is_some_and(|period| last - first > period) { 2 } else { 1 };
        [1.0, -1.0][..count]
            .iter()
            .map(|sign| self.revolution(argmin(times.len(), |index| sign * times[index]), *sign))
            .collect()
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
                Study::run(
                    Case::parse(&format!("[body]\nname = 'earth'\n[orbit]\n{orbit}\n[span]\n{span}"))
                        .unwrap(),
                )
                .unwrap()
            };
            let (sparse, dense) = (run(42), run(20_001).errors("floria-1").unwrap());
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
