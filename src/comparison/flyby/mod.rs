//! The study of one flyby: every theory and external of the case against the reference.

mod approach;
pub(crate) mod asymptotes;
mod check;
mod drift;
mod elements;
mod external;
mod limit;
mod states;
mod summary;
mod truncation;

pub(super) use elements::ElementSets;
pub(crate) use states::{ModelStates, PairedStates};
pub use summary::TheorySummary;
pub(crate) use summary::{FlybyErrors, ReferenceSummary};
pub use truncation::Truncation;

use super::common::{Prediction, ReferenceArc, Started, convergence, excess_speed, start_state};
use super::external::coverage;
use crate::case::Case;
use crate::catalogue::{Listing, Settings};
use crate::orbit::{Side, State};
use crate::reference::{Error, Method, escape};
use approach::ReferenceApproach;
use asymptotes::Limits;
use check::ClosedFormCheck;
use drift::Drift;
use limit::Limit;
use states::FlybyStates;

/// What the files and figures of one flyby are made from.
#[derive(Debug)]
pub(crate) struct FlybyStudy {
    pub states: FlybyStates,
    /// The true arc, at times that crowd around periapsis.
    pub track: Vec<(f64, State)>,
    pub drifts: Vec<Drift>,
}

/// What goes into the summary.
pub(super) struct FlybyScores {
    pub reference: ReferenceSummary,
    pub theories: Vec<TheorySummary>,
    pub truncation: Vec<Truncation>,
}

pub(super) fn run(case: &Case, warnings: &mut Vec<String>) -> Result<(FlybyStudy, FlybyScores), Error> {
    let (body, start_s) = (case.body(), case.span.initialize_at);
    let (start, lowest) = start_state(case, body, case.initial_state(), Method::Taylor)?;
    let arc = ReferenceArc::of_case(case, &start, case.times_s())?;
    let escapes = Side::BOTH.map(|side| escape(body, case.initial_state(), side));
    let limits = Limits::new(case.frame(), |side| {
        Some(Limit::of_reference(case, escapes[side as usize].as_ref()?, &start))
    });
    let reference = ReferenceSummary::new(case, &arc, &limits);
    let mut lowest = lowest.min(arc.nearest.1.position_km.norm());
    warnings.extend(excess_speed::warning(&case.flyby.parameters, body, case.initial_state()));

    let (mut theories, states): (Vec<_>, Vec<_>) =
        case.models.iter().map(|model| score_theory(case, model, &arc, &limits)).unzip();
    for TheorySummary { name, not_applicable, .. } in &theories {
        let unwritten = if case.export.oem.contains(name) { ", so its OEM is not written" } else { "" };
        warnings.extend(
            not_applicable.iter().map(|reason| format!("{name} does not apply{unwritten}: {reason}")),
        );
    }
    let scores: Vec<_> = theories.iter().map(|theory| theory.score).collect();
    warnings.extend(convergence::warnings(&case.models, &scores, &arc));

    let mut external_references = Vec::new();
    for external in case.flyby_externals() {
        let (name, ephemeris) = (&external.name, &external.ephemeris);
        let own_arc = ReferenceArc::of_case(case, &start, &ephemeris.times)?;
        lowest = lowest.min(own_arc.nearest.1.position_km.norm());
        let gaps = coverage::gaps(case.times_s(), &ephemeris.times, &arc, start_s);
        let left_out = coverage::finding(
            &ephemeris.times,
            &gaps,
            reference.closest_approach.map(|approach| approach.t_s),
        );
        // Only an external with an order stands beside the theories of that order.
        let other_span = || {
            external.family.as_ref().and(coverage::other_stretch(case.times_s(), &ephemeris.times, start_s))
        };
        let findings =
            external::causes(case, ephemeris, &own_arc).into_iter().chain(left_out.or_else(other_span));
        warnings.extend(findings.map(|finding| format!("{name}: {finding}")));
        theories.push(TheorySummary { gaps, ..external::score(case, external, &own_arc, &limits) });
        external_references.push(own_arc.states);
    }
    let lowest_to_asymptotes = escapes.iter().flatten().map(|escape| escape.lowest_km).fold(lowest, f64::min);
    let passes = [
        ("the arc", lowest),
        ("on the way to an asymptote, beyond the arc, the orbit", lowest_to_asymptotes),
    ];
    if let Some((subject, lowest)) = passes.into_iter().find(|(_, lowest)| *lowest < body.radius_km()) {
        let (depth, radius) = (body.radius_km() - lowest, body.radius_km());
        warnings.push(format!("{subject} passes {depth:.3} km below the body's radius of {radius} km"));
    }

    let check = ClosedFormCheck::new(case, &arc, warnings);
    let track = drift::track(&arc)?;
    let truncation = (2..body.degree()).map(|degree| Truncation::new(&arc, degree)).collect();
    let study = FlybyStudy {
        drifts: case.models.iter().filter_map(|model| Drift::new(model, &arc, &track)).collect(),
        track: track.into_iter().map(|(t, state)| (t + start_s, state)).collect(),
        states: FlybyStates { start, reference: arc.states, check, theories: states, external_references },
    };
    Ok((study, FlybyScores { reference, theories, truncation }))
}

fn score_theory(
    case: &Case,
    model: &Listing,
    arc: &ReferenceArc,
    reference: &Limits,
) -> (TheorySummary, Option<Vec<State>>) {
    let mut summary =
        TheorySummary { integrated: model.integration().is_some(), ..TheorySummary::named(model.name()) };
    let settings = Settings { tolerance: case.tolerance, ..Settings::FINEST };
    let Prediction { theory, states, score } = match Prediction::new(model, arc, settings) {
        Ok(prediction) => prediction,
        Err(error) => return (TheorySummary { not_applicable: Some(error.to_string()), ..summary }, None),
    };
    let limits = Limits::new(case.frame(), |side| {
        let limit = match &theory {
            Started::ClosedForm(theory) => Limit::of_closed_form(arc, &**theory, side),
            Started::Integrated(theory, _) => Limit::of_integration(arc, theory, side),
        }?;
        Some(Limit { t_s: limit.t_s.map(|t| t + case.span.initialize_at), ..limit })
    });
    let approach = ReferenceApproach::new(arc).map(|approach| match &theory {
        Started::ClosedForm(theory) => approach.of_closed_form(&**theory),
        Started::Integrated(theory, floor) => approach.of_integration(&**theory, *floor),
    });
    summary.score = Some(score);
    summary.set_encounter(approach, &limits, reference);
    (summary, Some(states))
}
