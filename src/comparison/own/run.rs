//! Scores everything on the case's own orbit.

use super::check::ClosedFormCheck;
use super::drift::Drift;
use super::summary::OwnTimes;
use super::{ElementSets, Metrics, OwnStates, ReferenceSummary, TheorySummary, Truncation};
use crate::case::{Case, External};
use crate::catalogue::{Listing, Settings};
use crate::comparison::arc::{Flight, Prediction, ReferenceArc, convergence};
use crate::comparison::external::{self, Assessment, mismatch};
use crate::comparison::progress::{Observer, Stage};
use crate::comparison::{Error, Summary, kind};
use crate::orbit::State;
use crate::reference::Method;
use crate::sequence::min_max;

/// The summary has no sweep and no verdicts yet.
pub(in crate::comparison) fn run(case: &Case, observer: Observer) -> Result<(OwnStates, Summary), Error> {
    let flight = Flight::new(case, case.scenario.own.clone(), Method::Taylor)?;
    let arc = flight.measured_arc(case.times_s())?;
    let (metrics, mut reference) = (kind::metrics(&flight, &arc), ReferenceSummary::new(case, &arc));
    metrics.of_reference(&mut reference);
    let mut warnings = case.warnings.clone();
    warnings.extend(flight.motion.warning(&flight.problem));

    let (mut theories, mut states, steps) = (Vec::new(), Vec::new(), case.own_lineup().0.len());
    for model in &case.models {
        let (summary, own) = score_theory(case, model, &arc, &*metrics, &mut warnings)?;
        theories.push(summary);
        states.push(own);
        observer.tell(Stage::Orbit, theories.len(), steps)?;
    }
    let scores: Vec<_> = theories.iter().map(|theory| theory.score).collect();
    warnings.extend(convergence::warnings(&case.models, &scores, &arc));

    let (mut external_references, mut lowest_km) = (Vec::new(), flight.lowest_km.min(arc.lowest_km()));
    for external in case.own_externals() {
        let own_arc = flight.measured_arc(&external.ephemeris.times)?;
        let mut summary = score_external(&flight, external, [&own_arc, &arc], &mut warnings);
        metrics.of_external(&external.ephemeris, &own_arc, &mut summary);
        theories.push(summary);
        lowest_km = lowest_km.min(own_arc.lowest_km());
        external_references.push(own_arc.states);
        observer.tell(Stage::Orbit, theories.len(), steps)?;
    }
    warnings.extend(below_surface(arc.body.radius_km(), lowest_km, &*metrics));
    drop(metrics);

    let check = ClosedFormCheck::new(case, &arc, &mut warnings);
    let summary = Summary {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        case: case.record(),
        frame: *case.frame(),
        elements: ElementSets::new(&flight.problem),
        reference,
        closed_form_check: check.score,
        theories,
        truncation: (2..arc.body.degree()).map(|degree| Truncation::new(&arc, degree)).collect(),
        sweep: None,
        expect: Vec::new(),
        warnings,
    };
    let times = flight.motion.track_times(&arc);
    let track: Vec<_> = times.iter().copied().zip(arc.second.states_at(&times)?).collect();
    let drifts = case.models.iter().filter_map(|model| Drift::new(model, &arc, &track)).collect();
    let track = track.into_iter().map(|(t, state)| (t + case.span.initialize_at, state)).collect();
    let ReferenceArc { start, states: reference, .. } = arc;
    Ok((OwnStates { start, reference, check, theories: states, external_references, track, drifts }, summary))
}

fn below_surface(radius_km: f64, lowest_km: f64, metrics: &dyn Metrics) -> Option<String> {
    let mut passes = [("the arc", lowest_km)].into_iter().chain(metrics.lowest_beyond_arc());
    let (subject, lowest_km) = passes.find(|(_, lowest_km)| *lowest_km < radius_km)?;
    let depth_km = radius_km - lowest_km;
    Some(format!("{subject} passes {depth_km:.3} km below the body's radius of {radius_km} km"))
}

fn score_theory(
    case: &Case,
    model: &Listing,
    arc: &ReferenceArc,
    metrics: &dyn Metrics,
    warnings: &mut Vec<String>,
) -> Result<(TheorySummary, Option<Vec<State>>), Error> {
    let (name, integrated) = (model.name().to_owned(), model.integration().is_some());
    let mut summary = TheorySummary { name, integrated, ..TheorySummary::default() };
    let prediction = Prediction::new(model, arc, Settings { tolerance: case.tolerance, ..Settings::FINEST });
    if let Ok(Prediction { theory, .. }) = &prediction {
        metrics.of_theory(theory, &mut summary);
    }
    Ok(match Error::unless_failed(model.name(), None, prediction.and_then(Prediction::unless_failed))? {
        Ok(Prediction { states, score, .. }) => {
            (TheorySummary { score: Some(score), ..summary }, Some(states))
        }
        Err(reason) => {
            let unwritten =
                if case.export.oem.contains(&summary.name) { ", so its OEM is not written" } else { "" };
            warnings.push(format!("{} does not apply{unwritten}: {reason}", summary.name));
            (TheorySummary { not_applicable: Some(reason.to_string()), ..summary }, None)
        }
    })
}

/// The `arcs` are the reference at the external's times, and at the samples.
fn score_external(
    flight: &Flight,
    External { name, ephemeris, family, .. }: &External,
    arcs: [&ReferenceArc; 2],
    warnings: &mut Vec<String>,
) -> TheorySummary {
    let gross = mismatch::finding(ephemeris, arcs[0], flight.problem.kind);
    let Assessment { score, rounding, seconds, pole, gaps, left_out, other_ends } =
        Assessment::new(flight, ephemeris, arcs, gross.is_some());
    let cause = gross.or(rounding).or_else(|| external::within_start(flight, arcs[0], &score));
    // Only an external with an order stands beside the theories of that order.
    let findings = [cause, seconds, pole, left_out.or(other_ends.filter(|_| family.is_some()))];
    warnings.extend(findings.into_iter().flatten().map(|finding| format!("{name}: {finding}")));

    let ((earliest_s, latest_s), samples) = (min_max(&ephemeris.times), ephemeris.times.len());
    let final_s = ephemeris.times[external::final_row(flight.case, ephemeris)];
    let own_times = Some(OwnTimes { earliest_s, latest_s, final_s, samples });
    TheorySummary { name: name.clone(), score: Some(score), own_times, gaps, ..TheorySummary::default() }
}
