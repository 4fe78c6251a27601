//! Scores everything on the case's own orbit.

use std::borrow::Cow;

use super::check::ClosedFormCheck;
use super::drift::Drift;
use super::refusals;
use super::summary::OwnTimes;
use super::{ElementSets, Metrics, NominalStates, ReferenceSummary, TheorySummary, Truncation};
use crate::case::{Case, External};
use crate::catalogue::{Concern, Listing, Settings};
use crate::comparison::external::{self, Assessment, mismatch};
use crate::comparison::progress::{Observer, Stage};
use crate::comparison::scoring::{OrbitSetup, ReferenceArc, TheoryRun, convergence};
use crate::comparison::{Error, Summary, kind};
use crate::orbit::State;
use crate::reference::Method;
use crate::sequence::min_max;
use crate::solver;

const PEAK_MISSED: &str = "its rows are too far apart in some phase of the orbit, such as periapsis, to find all of its periodic error, which may be much larger";

/// The summary has no sweep and no verdicts yet.
pub(in crate::comparison) fn run(case: &Case, observer: Observer) -> Result<(NominalStates, Summary), Error> {
    // The reference, the check and each external take two integrations, as do the rivals. Each cut field takes one.
    let (steps, cuts) = (case.nominal_lineup().0.len(), case.body().degree() - 2);
    let meter = observer.meter(Stage::Orbit, steps, 2 * (2 + steps - case.closed_forms().count()) + cuts);
    let setup = OrbitSetup::new(
        case,
        case.scenario.nominal.clone(),
        Cow::Borrowed(&case.span),
        Method::Taylor,
        &meter,
    )?;
    let (arc, ()) = rayon::join(
        || setup.measured_arc(case.times_s(), &setup.error_model.probes(&setup)),
        || derive_series(case),
    );
    let arc = arc?;
    let (deprit, truncation) =
        rayon::join(|| ClosedFormCheck::integrate(case, &arc), || Truncation::all(&arc));
    let (metrics, mut reference) = (kind::metrics(&setup, &arc), ReferenceSummary::new(case, &arc));
    metrics.of_reference(&mut reference);
    let mut warnings = case.warnings.clone();
    warnings.extend(setup.error_model.warning(&setup.problem));
    warnings.extend(case.span.unexpected_end(&arc.states));

    let (mut theories, mut states) = (Vec::new(), Vec::new());
    let mut refusals = Vec::new();
    for model in &case.models {
        let (summary, own) = score_theory(&setup, model, &arc, &*metrics, &mut warnings)?;
        theories.push(summary);
        if let Err(reason) = &own {
            refusals.push((model.name(), reason.clone()));
        }
        states.push(own.ok());
        meter.step()?;
    }
    warnings.extend(refusals::warnings(&refusals, &case.export.oem));
    let scores: Vec<_> = theories.iter().map(|theory| theory.score).collect();
    warnings.extend(convergence::concerns(&case.models, &scores, &arc).iter().map(Concern::to_string));
    warnings.extend(convergence::stalled_orders(&case.models, &scores, &arc));
    warnings.extend(metrics.warning(&theories));

    let (mut external_references, mut lowest_km) = (Vec::new(), setup.lowest_km.min(arc.lowest_km()));
    for external in case.nominal_externals() {
        let own_arc = setup.measured_arc(&external.ephemeris.times, &[])?;
        let mut summary = score_external(&setup, external, [&own_arc, &arc], &mut warnings);
        metrics.of_external(&external.ephemeris, &own_arc, &mut summary);
        if summary.bound.is_some_and(|errors| errors.may_miss_peak) {
            warnings.push(format!("{}: {PEAK_MISSED}", external.name));
        }
        theories.push(summary);
        lowest_km = lowest_km.min(own_arc.lowest_km());
        external_references.push(own_arc.states);
        meter.step()?;
    }
    warnings.extend(below_surface(arc.body.radius_km(), lowest_km, &*metrics));
    let check = ClosedFormCheck::new(case, &arc, deprit, &*metrics, &mut warnings);
    let mut tracks = metrics.tracks()?;
    drop(metrics);
    meter.check()?;

    let summary = Summary {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        case: case.record(),
        frame: *case.frame(),
        elements: ElementSets::new(&setup.problem),
        reference,
        closed_form_check: check.score,
        theories,
        truncation,
        sweep: None,
        expect: Vec::new(),
        warnings,
    };
    let drifts = case.models.iter().filter_map(|model| Drift::new(model, &arc, &tracks[0])).collect();
    tracks.iter_mut().flatten().for_each(|(t, _)| *t += case.span.initialize_at);
    let ReferenceArc { start, states: reference, .. } = arc;
    Ok((
        NominalStates { start, reference, check, theories: states, external_references, tracks, drifts },
        summary,
    ))
}

/// The secular theory's first start derives its series. That can take a second, which need not wait for the reference.
fn derive_series(case: &Case) {
    for model in case.models.iter().filter(|model| model.is_secular()) {
        _ = model.start(case.body(), case.initial_state());
    }
}

fn below_surface(radius_km: f64, lowest_km: f64, metrics: &dyn Metrics) -> Option<String> {
    if lowest_km < radius_km {
        return Some(Concern::BelowSurface { lowest_km, radius_km }.to_string());
    }
    let (subject, lowest_km) = metrics.lowest_beyond_arc().filter(|(_, lowest_km)| *lowest_km < radius_km)?;
    let depth_km = radius_km - lowest_km;
    Some(format!("{subject} passes {depth_km:.3} km below the body's radius of {radius_km} km"))
}

/// Its summary, and its states or why it does not apply.
fn score_theory(
    setup: &OrbitSetup,
    model: &Listing,
    arc: &ReferenceArc,
    metrics: &dyn Metrics,
    warnings: &mut Vec<String>,
) -> Result<(TheorySummary, Result<Vec<State>, solver::Error>), Error> {
    let case = setup.case;
    let (name, integrated) = (model.name().to_owned(), model.integration().is_some());
    let mut summary = TheorySummary {
        name,
        integrated,
        semi_analytic: model.is_semi_analytic(),
        ..TheorySummary::default()
    };
    let theory_run = TheoryRun::new(
        model,
        arc,
        Settings { tolerance: case.tolerance, conics: case.conics(), ..Settings::FINEST },
    );
    if let Ok(theory_run) = &theory_run {
        metrics.of_theory(theory_run, &mut summary);
    }
    Ok(match Error::unless_failed(model.name(), None, theory_run.and_then(TheoryRun::unless_failed))? {
        Ok(TheoryRun { states, score, probed, .. }) => {
            if !score.has_velocity() && case.export.oem.contains(&summary.name) {
                warnings.push(format!("{} has no velocities, so its OEM is not written", summary.name));
            }
            if !model.is_built_in() {
                // The probes are close together, so they can show what sparse samples hide.
                let at_probes = || {
                    let (states, score) = probed.as_ref()?;
                    external::check_function(setup, arc.probes.as_ref()?, states, score)
                };
                let finding = external::check_function(setup, arc, &states, &score).or_else(at_probes);
                warnings.extend(finding.map(|finding| format!("{}: {finding}", summary.name)));
            }
            (TheorySummary { score: Some(score), ..summary }, Ok(states))
        }
        Err(reason) => (TheorySummary { not_applicable: Some(reason.to_string()), ..summary }, Err(reason)),
    })
}

/// The `arcs` are the reference at the external's times, and at the samples.
fn score_external(
    setup: &OrbitSetup,
    External { name, ephemeris, family, .. }: &External,
    arcs: [&ReferenceArc; 2],
    warnings: &mut Vec<String>,
) -> TheorySummary {
    let gross = mismatch::finding(ephemeris, arcs[0], setup);
    let Assessment { score, rounding, seconds, pole, gaps, left_out, other_ends, sparse } =
        Assessment::new(setup, ephemeris, arcs, gross.is_some());
    let cause = gross.or(rounding).or_else(|| external::within_start(setup, arcs[0], &score));
    // Only an external with an order stands beside the theories of that order.
    let findings = [cause, seconds, pole, left_out.or(other_ends.filter(|_| family.is_some())), sparse];
    warnings.extend(findings.into_iter().flatten().map(|finding| format!("{name}: {finding}")));

    let ((earliest_s, latest_s), samples) = (min_max(&ephemeris.times), ephemeris.times.len());
    let final_s = ephemeris.times[external::final_row(setup, ephemeris)];
    let own_times = Some(OwnTimes { earliest_s, latest_s, final_s, samples });
    TheorySummary { name: name.clone(), score: Some(score), own_times, gaps, ..TheorySummary::default() }
}
