//! Measures the closest approach and the asymptotes of the reference, of a theory and of an external.

use super::FlybyErrors;
use super::approach::{Approach, ApproachErrors, ReferenceApproach, time_scale};
use super::asymptotes::Limits;
use super::limit::Limit;
use crate::comparison::external;
use crate::comparison::nominal::{Metrics, Outline, ReferenceSummary, TheorySummary};
use crate::comparison::scoring::{Floor, OrbitSetup, ReferenceArc, StartedTheory, TheoryRun, two_body};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Side, State};
use crate::reference::{Error, escape};
use crate::sequence::{argsort, linspace, min_max};
use crate::solver::Theory;

const TRACK_POINTS: usize = 501;

pub(in crate::comparison) struct FlybyMetrics<'a> {
    setup: &'a OrbitSetup<'a>,
    /// The reference at the samples.
    arc: &'a ReferenceArc<'a>,
    approach: Option<ReferenceApproach<'a>>,
    limits: Limits,
    /// The least radius on the way to either asymptote.
    lowest_km: f64,
}

impl<'a> FlybyMetrics<'a> {
    pub fn new(setup: &'a OrbitSetup, arc: &'a ReferenceArc) -> Self {
        let escapes = Side::BOTH.map(|side| escape(&arc.body, &setup.problem.state, side));
        let limit = |side| Some(Limit::of_reference(setup, escapes[side as usize].as_ref()?));
        let limits = Limits::new(setup.case.frame(), limit);
        let lowest_km = escapes.iter().flatten().map(|escape| escape.lowest_km).fold(f64::INFINITY, f64::min);
        Self { setup, arc, approach: ReferenceApproach::new(arc), limits, lowest_km }
    }

    fn record(
        &self,
        approach: Option<ApproachErrors>,
        limit: impl Fn(Side) -> Option<Limit>,
        summary: &mut TheorySummary,
    ) {
        let (approach, limits) = (approach.unwrap_or_default(), Limits::new(self.setup.case.frame(), limit));
        summary.flyby = Some(FlybyErrors { approach, asymptotes: limits.errors(&self.limits) });
        summary.asymptotes = Some(limits.summary());
    }

    /// How far rounding may have parted an exact ephemeris from the reference at periapsis.
    ///
    /// A built-in theory shares the rounded start of the reference, but another program flies from the case's own state.
    fn at_periapsis(&self, ephemeris: &Ephemeris, arc: &ReferenceArc) -> Floor {
        let (periapsis_s, start_s, problem) =
            (arc.nearest.0, self.setup.case.span.initialize_at, &self.setup.problem);
        let half_unit = if start_s == 0.0 { 0.0 } else { 0.5 * f64::EPSILON };
        let integrated = State::from_array(arc.start.to_array().map(|value| half_unit * value.abs()));
        let nearest = argsort(arc.times.len(), |row| (arc.times[row] - periapsis_s).abs());
        two_body::effect(&arc.body, &problem.state, &problem.turn_rounding(), &[periapsis_s + start_s])
            .plus(two_body::effect(&arc.body, &arc.start, &integrated, &[periapsis_s]))
            .plus(external::conversion(ephemeris, arc, nearest.into_iter().take(4)))
    }
}

impl Metrics for FlybyMetrics<'_> {
    fn of_reference(&self, summary: &mut ReferenceSummary) {
        let from_zero = |approach: Approach| Approach {
            t_s: approach.t_s + self.setup.case.span.initialize_at,
            ..approach
        };
        summary.closest_approach = self.approach.as_ref().map(|approach| from_zero(approach.value));
        summary.asymptotes = self.limits.summary();
    }

    fn of_theory(&self, theory_run: &TheoryRun, summary: &mut TheorySummary) {
        if !theory_run.score.has_velocity() {
            return;
        }
        let limit = |side| {
            let limit = Limit::of_run(self.arc, theory_run, side)?;
            let [t_s, carried_from_s] =
                [limit.t_s, limit.carried_from_s].map(|t| Some(t? + self.setup.case.span.initialize_at));
            Some(Limit { t_s, carried_from_s, ..limit })
        };
        let approach = self.approach.as_ref().map(|approach| match &theory_run.theory {
            StartedTheory::ClosedForm(theory) if theory.serves_any_time() => {
                approach.with_rounding(approach.of_theory(|t| theory.state_at(t)))
            }
            StartedTheory::ClosedForm(_) => approach.with_rounding(approach.of_samples(&theory_run.states)),
            StartedTheory::Integrated(theory, floor) => {
                approach.widened(approach.of_theory(|t| theory.state_at(t)), *floor)
            }
        });
        self.record(approach, limit, summary);
    }

    fn of_external(&self, ephemeris: &Ephemeris, arc: &ReferenceArc, summary: &mut TheorySummary) {
        let Ephemeris { states, has_velocity: true, .. } = ephemeris else { return };
        let limit = |side| Some(Limit::of_ephemeris(self.setup, ephemeris, side)?.0);
        let approach = ReferenceApproach::new(arc)
            .map(|approach| approach.widened(approach.of_samples(states), self.at_periapsis(ephemeris, arc)));
        self.record(approach, limit, summary);
    }

    fn outline(&self, _: &[State], _: &[State]) -> Outline {
        Outline::default()
    }

    fn warning(&self, _: &[TheorySummary]) -> Option<String> {
        None
    }

    /// One, whose points are even in time scales, so that they crowd around periapsis.
    fn tracks(&self) -> Result<Vec<Vec<(f64, State)>>, Error> {
        let (arc, (first, last)) = (self.arc, min_max(&self.arc.times));
        let [from, to] = [first, last].map(|t| arc.error_model.time_scales_until(arc, t));
        let time = |scales: f64| (arc.nearest.0 + time_scale(arc) * scales.sinh()).clamp(first, last);
        let times: Vec<_> = linspace(from, to, TRACK_POINTS).map(time).collect();
        Ok(vec![times.iter().copied().zip(arc.second.states_at(&times)?).collect()])
    }

    fn lowest_beyond_arc(&self) -> Option<(&'static str, f64)> {
        Some(("on the way to an asymptote, beyond the arc, the orbit", self.lowest_km))
    }
}
