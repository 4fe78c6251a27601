//! Measures the closest approach and the asymptotes of the reference, of a theory and of an external.

use super::FlybyErrors;
use super::approach::{Approach, ApproachErrors, CUBIC_POINTS, ReferenceApproach, time_scale};
use super::asymptotes::AsymptotePair;
use super::estimate::{AsymptoteEstimate, CarriedAsymptote};
use crate::comparison::external;
use crate::comparison::nominal::{Metrics, Outline, ReferenceSummary, TheorySummary};
use crate::comparison::scoring::{Floor, OrbitSetup, ReferenceArc, StartedTheory, TheoryRun, two_body};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Side, State};
use crate::reference::{Error, escape};
use crate::sequence::{argsort, linspace, min_max};
use crate::solver::Theory;

/// The points of the track that a figure draws.
const TRACK_POINTS: usize = 501;

/// The reference's encounter on the nominal orbit, against which theories and externals are measured.
pub(in crate::comparison) struct FlybyMetrics<'a> {
    setup: &'a OrbitSetup<'a>,
    /// The reference at the samples.
    arc: &'a ReferenceArc<'a>,
    /// `None` unless the span contains periapsis.
    approach: Option<ReferenceApproach<'a>>,
    /// The reference's asymptotes, in the case's axes.
    asymptotes: AsymptotePair,
    /// The least radius on the way to either asymptote.
    lowest_km: f64,
}

impl<'a> FlybyMetrics<'a> {
    pub fn new(setup: &'a OrbitSetup, arc: &'a ReferenceArc) -> Self {
        let escapes = Side::BOTH.map(|side| escape(&arc.body, &setup.problem.state, side));
        let lowest_km = escapes.iter().flatten().map(|escape| escape.lowest_km).fold(f64::INFINITY, f64::min);

        let [incoming, outgoing] =
            escapes.map(|escape| Some(AsymptoteEstimate::of_reference(setup, &escape?)));
        let asymptotes = AsymptotePair { incoming, outgoing }.in_case_axes(setup.case.frame());
        Self { setup, arc, approach: ReferenceApproach::new(arc), asymptotes, lowest_km }
    }

    /// A time of the arc, counted from t = 0.
    fn since_zero(&self, t_s: f64) -> f64 {
        t_s + self.setup.case.span.initialize_at_s
    }

    /// Puts a theory's errors in its `approach`, and its `asymptotes` in the body's axes, into its `summary`.
    fn record(
        &self,
        approach: Option<ApproachErrors>,
        asymptotes: AsymptotePair,
        summary: &mut TheorySummary,
    ) {
        let asymptotes = asymptotes.in_case_axes(self.setup.case.frame());
        summary.flyby = Some(FlybyErrors {
            approach: approach.unwrap_or_default(),
            asymptotes: asymptotes.errors(&self.asymptotes),
        });
        summary.asymptotes = Some(asymptotes.summary());
    }

    /// How far rounding may have parted an exact ephemeris from the reference at periapsis.
    ///
    /// A built-in theory shares the rounded start of the reference, but another program flies from the case's own state.
    fn floor_at_periapsis(&self, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Floor {
        let problem = &self.setup.problem;
        let (periapsis_s, _) = arc.nearest;
        let of_turn = two_body::effect(
            &arc.body,
            &problem.state,
            &problem.turn_rounding(),
            &[self.since_zero(periapsis_s)],
        );

        // A later start is the rounded result of an integration.
        let half_unit = if self.setup.case.span.initialize_at_s == 0.0 { 0.0 } else { 0.5 * f64::EPSILON };
        let start_rounding = State::from_array(arc.start.to_array().map(|value| half_unit * value.abs()));
        let of_start = two_body::effect(&arc.body, &arc.start, &start_rounding, &[periapsis_s]);

        let nearest_rows = argsort(arc.times.len(), |row| (arc.times[row] - periapsis_s).abs());
        let of_conversion =
            external::conversion_floor(ephemeris, arc, nearest_rows.into_iter().take(CUBIC_POINTS));

        of_turn.plus(of_start).plus(of_conversion)
    }
}

/// The errors of a theory's closest approach against the `reference`'s, by the best means that the theory allows.
fn approach_errors(reference: &ReferenceApproach, run: &TheoryRun) -> ApproachErrors {
    let errors = match &run.theory {
        StartedTheory::ClosedForm(theory) if theory.serves_any_time() => {
            reference.with_rounding(reference.errors_of_theory(|t| theory.state_at(t)))
        }
        StartedTheory::ClosedForm(_) => reference.with_rounding(reference.errors_of_samples(&run.states)),
        StartedTheory::Integrated(theory, floor) => {
            reference.widened(reference.errors_of_theory(|t| theory.state_at(t)), *floor)
        }
    };
    match &run.fit {
        Some(fit) => reference.widened(errors, fit.floor),
        None => errors,
    }
}

impl Metrics for FlybyMetrics<'_> {
    fn of_reference(&self, summary: &mut ReferenceSummary) {
        let approach = self.approach.as_ref().map(|approach| approach.value);
        summary.closest_approach =
            approach.map(|approach| Approach { t_s: self.since_zero(approach.t_s), ..approach });
        summary.asymptotes = self.asymptotes.summary();
    }

    fn of_theory(&self, run: &TheoryRun, summary: &mut TheorySummary) {
        if !run.score.has_velocity() {
            return;
        }
        let approach = self.approach.as_ref().map(|reference| approach_errors(reference, run));
        let asymptotes = AsymptotePair::new(|side| {
            let mut estimate = AsymptoteEstimate::of_run(self.arc, run, side)?;
            estimate.t_s = estimate.t_s.map(|t| self.since_zero(t));
            estimate.carried_from_s = estimate.carried_from_s.map(|t| self.since_zero(t));
            Some(estimate)
        });
        self.record(approach, asymptotes, summary);
    }

    fn of_external(&self, ephemeris: &Ephemeris, arc: &ReferenceArc, summary: &mut TheorySummary) {
        if !ephemeris.has_velocity {
            return;
        }
        let approach = ReferenceApproach::new(arc).map(|reference| {
            let errors = reference.errors_of_samples(&ephemeris.states);
            reference.widened(errors, self.floor_at_periapsis(ephemeris, arc))
        });
        let asymptotes = AsymptotePair::new(|side| {
            Some(CarriedAsymptote::of_ephemeris(self.setup, ephemeris, side)?.estimate)
        });
        self.record(approach, asymptotes, summary);
    }

    fn outline(&self, _: &[State], _: &[State]) -> Outline {
        Outline::default()
    }

    fn warning(&self, _: &[TheorySummary]) -> Option<String> {
        None
    }

    /// A single track, whose points are even in time scales, so that they crowd around periapsis.
    fn tracks(&self) -> Result<Vec<Vec<(f64, State)>>, Error> {
        let arc = self.arc;
        let (first, last) = min_max(&arc.times);
        let (nearest_s, _) = arc.nearest;
        let [from, to] = [first, last].map(|t| arc.error_model.time_scales_until(arc, t));
        let time = |scales: f64| (nearest_s + time_scale(arc) * scales.sinh()).clamp(first, last);
        let times: Vec<_> = linspace(from, to, TRACK_POINTS).map(time).collect();
        let states = arc.second.states_at(&times)?;
        Ok(vec![times.into_iter().zip(states).collect()])
    }

    fn lowest_beyond_arc(&self) -> Option<(&'static str, f64)> {
        Some(("on the way to an asymptote, beyond the arc, the orbit", self.lowest_km))
    }
}
