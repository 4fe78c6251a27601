//! Scores everything on the nominal orbit.

use std::borrow::Cow;

use super::closed_form_check::{ClosedFormCheck, IntegratedDeprit};
use super::jacobi_drift::Drift;
use super::refusals::{self, Refusal};
use super::summary::{ExternalTimes, FitSummary};
use super::{ElementSets, Metrics, NominalStates, ReferenceSummary, TheorySummary, Truncation};
use crate::case::{Case, External};
use crate::catalogue::{Concern, Listing};
use crate::comparison::external::{self, Assessment, mismatch};
use crate::comparison::progress::{Meter, Observer, Stage};
use crate::comparison::scoring::{
    Attempt, OrbitSetup, ReferenceArc, Runner, TheoryRun, WindowSamples, convergence,
};
use crate::comparison::{Error, Summary, kind};
use crate::orbit::State;
use crate::reference::Method;
use crate::sequence::min_max;

const PEAK_MISSED: &str = "its rows are too far apart in some phase of the orbit, such as periapsis, to find all of its periodic error, which may be much larger";

/// Integrates the reference, and scores each theory and external against it. The summary has no sweep and no verdicts yet.
pub(in crate::comparison) fn run(case: &Case, observer: Observer) -> Result<(NominalStates, Summary), Error> {
    let meter = meter(case, observer);
    let problem = case.scenario.nominal.clone();
    let error_model = kind::error_model(problem.kind);
    let setup =
        OrbitSetup::new(case, problem, Cow::Borrowed(&case.span), error_model, Method::Taylor, &meter)?;

    let integrate_reference = || setup.measured_arc(case.times_s(), &error_model.probes(&setup));
    let (arc, ()) = rayon::join(integrate_reference, || derive_series(case));
    let arc = arc?;
    let (deprit, truncation) = rayon::join(|| IntegratedDeprit::new(case, &arc), || Truncation::all(&arc));

    let metrics = kind::metrics(&setup, &arc);
    let mut reference = ReferenceSummary::new(case, &arc);
    metrics.of_reference(&mut reference);

    let mut scorer = NominalScorer::new(&setup, &arc, &*metrics, &meter);
    let theory_states = scorer.score_theories()?;
    let external_references = scorer.score_externals()?;
    scorer.warn_if_below_surface();
    let NominalScorer { summaries, mut warnings, .. } = scorer;

    let check = ClosedFormCheck::new(case, &arc, deprit, &*metrics, &mut warnings)?;
    let mut tracks = metrics.tracks()?;
    drop(metrics);
    meter.check()?;

    let drifts = case.plain_models().iter().filter_map(|model| Drift::new(model, &arc, &tracks[0])).collect();
    // The arc counts its times from the theories' start, and a figure from t = 0.
    for (t, _) in tracks.iter_mut().flatten() {
        *t += case.span.initialize_at_s;
    }

    let summary = Summary {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        case: case.record(),
        frame: *case.frame(),
        gravity_model: case.scenario.model_citation(case.sweep.as_ref()),
        elements: ElementSets::new(&setup.problem),
        reference,
        closed_form_check: check.score,
        theories: summaries,
        truncation,
        sweep: None,
        expect: Vec::new(),
        warnings,
    };
    let states = NominalStates {
        start: arc.start,
        reference: arc.states,
        check,
        theories: theory_states,
        external_references,
        tracks,
        drifts,
    };
    Ok((states, summary))
}

/// A meter with a step for each theory and each external.
fn meter<'a>(case: &Case, observer: Observer<'a>) -> Meter<'a> {
    let externals = case.nominal_externals().count();
    let reference_and_deprit = 2;
    // A second run of each of these gives its floor. A cut field needs none.
    let integrated_twice = reference_and_deprit + externals;
    let cut_fields = Truncation::degrees(case.body().degree()).len();
    let integrations = 2 * integrated_twice + cut_fields + Runner::integrations(case);
    observer.meter(Stage::Orbit, case.models.len() + externals, integrations)
}

/// Derives the series of the secular theories. That can take a second, and need not wait for the reference.
fn derive_series(case: &Case) {
    for model in case.plain_models().iter().filter(|model| model.is_secular()) {
        Runner::nominal(case, model).derive_series(case.body(), case.initial_state());
    }
}

/// Scores the theories and the externals one by one, and collects their summaries and the warnings.
struct NominalScorer<'a> {
    setup: &'a OrbitSetup<'a>,
    /// The reference at the samples.
    arc: &'a ReferenceArc<'a>,
    metrics: &'a dyn Metrics,
    meter: &'a Meter<'a>,
    summaries: Vec<TheorySummary>,
    warnings: Vec<String>,
    /// The least radius of any arc that has been integrated.
    lowest_km: f64,
}

impl<'a> NominalScorer<'a> {
    /// Begins with the warnings about the case and its orbit.
    fn new(setup: &'a OrbitSetup, arc: &'a ReferenceArc, metrics: &'a dyn Metrics, meter: &'a Meter) -> Self {
        let mut warnings = setup.case.warnings.clone();
        warnings.extend(setup.error_model.warning(&setup.problem));
        warnings.extend(setup.span.unexpected_end(&arc.states));
        let lowest_km = setup.lowest_km.min(arc.lowest_km());
        Self { setup, arc, metrics, meter, summaries: Vec::new(), warnings, lowest_km }
    }

    /// Scores every theory of the case. Returns the states of each, unless it does not apply.
    fn score_theories(&mut self) -> Result<Vec<Option<Vec<State>>>, Error> {
        let case = self.setup.case;
        let mut states = Vec::new();
        let mut refusals = Vec::new();
        for model in &case.models {
            match self.score_theory(model)? {
                Attempt::Served(served) => states.push(Some(served)),
                Attempt::Refused(reason) => {
                    states.push(None);
                    refusals.push(Refusal { theory: model.name(), reason });
                }
            }
            self.meter.step()?;
        }

        let scores: Vec<_> = self.summaries.iter().map(|summary| summary.score).collect();
        let concerns = convergence::concerns(case.plain_models(), &scores, self.arc);
        self.warnings.extend(refusals::warnings(&refusals, &case.export.oem));
        self.warnings.extend(concerns.iter().map(Concern::to_string));
        self.warnings.extend(convergence::stalled_orders(case.plain_models(), &scores, self.arc));
        self.warnings.extend(WindowSamples::warning(case, self.arc));
        self.warnings.extend(self.metrics.warning(&self.summaries));
        Ok(states)
    }

    /// Adds the summary of one theory, and returns its states.
    fn score_theory(&mut self, model: &Listing) -> Result<Attempt<Vec<State>>, Error> {
        let mut summary = TheorySummary {
            name: model.name().to_owned(),
            integrated: model.integration().is_some(),
            semi_analytic: model.is_semi_analytic(),
            numerical_series: model.is_numerical_series(),
            ..TheorySummary::default()
        };
        let runner = Runner::nominal(self.setup.case, model);
        let states = match runner.fly(self.arc, |run| self.metrics.of_theory(run, &mut summary))? {
            Attempt::Served((run, ())) => {
                self.warn_of_theory(model, &run);
                summary.score = Some(run.score);
                summary.rates = run.mean_rates();
                summary.fit = run.fit.map(|fit| FitSummary::new(self.setup.case, &fit));
                Attempt::Served(run.states)
            }
            Attempt::Refused(reason) => {
                summary.not_applicable = Some(reason.to_string());
                Attempt::Refused(reason)
            }
        };
        self.summaries.push(summary);
        Ok(states)
    }

    /// Warns of a theory that cannot be exported, and of a user's theory whose states look like a slip.
    fn warn_of_theory(&mut self, model: &Listing, run: &TheoryRun) {
        let name = model.name();
        let is_exported = self.setup.case.export.oem.iter().any(|exported| exported == name);
        if is_exported && !run.score.has_velocity() {
            self.warnings.push(format!("{name} has no velocities, so its OEM is not written"));
        }
        // A fit would hide such a slip, and the plain twin has already shown it.
        if !model.is_built_in()
            && !model.is_fitted()
            && let Some(slip) = self.slip_of_function(run)
        {
            self.warnings.push(format!("{name}: {slip}"));
        }
    }

    /// The words for a slip in a user's theory, such as other units, if its states show one.
    fn slip_of_function(&self, run: &TheoryRun) -> Option<String> {
        if let Some(slip) = external::check_function(self.setup, self.arc, &run.states, &run.score) {
            return Some(slip);
        }
        // The probes are close together, so they can show what sparse samples hide.
        let probed = run.probed.as_ref()?;
        external::check_function(self.setup, self.arc.probes.as_ref()?, &probed.states, &probed.score)
    }

    /// Scores every external of the nominal orbit. Returns the reference at the times of each.
    fn score_externals(&mut self) -> Result<Vec<Vec<State>>, Error> {
        let mut references = Vec::new();
        for external in self.setup.case.nominal_externals() {
            let arc_at_rows = self.setup.measured_arc(&external.ephemeris.times, &[])?;
            self.score_external(external, &arc_at_rows);
            self.lowest_km = self.lowest_km.min(arc_at_rows.lowest_km());
            references.push(arc_at_rows.states);
            self.meter.step()?;
        }
        Ok(references)
    }

    /// Adds the summary of one external, and its warnings. `arc_at_rows` is the reference at its times.
    fn score_external(
        &mut self,
        External { name, ephemeris, family, .. }: &External,
        arc_at_rows: &ReferenceArc,
    ) {
        let setup = self.setup;
        let mismatch = mismatch::warning(ephemeris, arc_at_rows, setup);
        let Assessment { score, rounding, seconds, pole, gaps, gaps_warning, other_ends, sparse } =
            Assessment::new(setup, ephemeris, arc_at_rows, self.arc, mismatch.is_some());

        // Only the grossest cause of the error is named.
        let cause =
            mismatch.or(rounding).or_else(|| external::start_rounding_warning(setup, arc_at_rows, &score));
        // Other ends matter only to an external with an order, which stands beside the theories of that order.
        let coverage = if family.is_some() { gaps_warning.or(other_ends) } else { gaps_warning };
        for finding in [cause, seconds, pole, coverage, sparse].into_iter().flatten() {
            self.warnings.push(format!("{name}: {finding}"));
        }

        let (earliest_s, latest_s) = min_max(&ephemeris.times);
        let final_s = ephemeris.times[external::final_row(setup, ephemeris)];
        let external_times =
            Some(ExternalTimes { earliest_s, latest_s, final_s, samples: ephemeris.times.len() });
        let mut summary = TheorySummary {
            name: name.clone(),
            score: Some(score),
            external_times,
            gaps,
            ..TheorySummary::default()
        };
        self.metrics.of_external(ephemeris, arc_at_rows, &mut summary);
        if summary.bound.is_some_and(|errors| errors.may_miss_peak) {
            self.warnings.push(format!("{name}: {PEAK_MISSED}"));
        }
        self.summaries.push(summary);
    }

    /// Warns if an arc passes below the body's radius, or else a part of the orbit that the metrics depend on.
    fn warn_if_below_surface(&mut self) {
        let radius_km = self.arc.body.radius_km();
        if self.lowest_km < radius_km {
            self.warnings.push(Concern::BelowSurface { lowest_km: self.lowest_km, radius_km }.to_string());
        } else if let Some((subject, lowest_km)) = self.metrics.lowest_beyond_arc()
            && lowest_km < radius_km
        {
            let depth_km = radius_km - lowest_km;
            self.warnings
                .push(format!("{subject} passes {depth_km:.3} km below the body's radius of {radius_km} km"));
        }
    }
}
