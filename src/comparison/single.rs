//! The comparison on one flyby.

use super::approach::{Approach, ReferenceApproach};
use super::asymptotes::Limits;
use super::baseline::{Baseline, Floor, carry};
use super::drift::{self, Drift};
use super::elements::ElementSets;
use super::limit::Limit;
use super::summary::{FlybyErrors, OwnTimes, ReferenceSummary};
use super::{
    Deviation, Score, Summary, TheorySummary, convergence, coverage, excess_speed, extent, mismatch,
};
use crate::case::{Case, External};
use crate::orbit::{Side, State};
use crate::reference::{Error, Method, Trajectory};
use crate::solver::{Floria, Model};

/// The states of every model of a case.
#[derive(Debug)]
pub(crate) struct Flight {
    /// The state from which they all start.
    pub start: State,
    pub main: Vec<State>,
    pub deprit: Option<Vec<State>>,
    /// The paper's solution, whether it is compared or not.
    pub floria: Option<Vec<State>>,
    /// For each theory of the case, unless it does not apply.
    theories: Vec<Option<Vec<State>>>,
    /// The Main Problem at each external's times.
    external_references: Vec<Vec<State>>,
    /// The true arc, at times that follow its curvature.
    pub track: Vec<(f64, State)>,
    pub drifts: Vec<Drift>,
}

/// A theory's states beside the reference's.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub name: &'a str,
    pub times: &'a [f64],
    pub states: &'a [State],
    pub reference: &'a [State],
    pub has_velocity: bool,
}

impl Run<'_> {
    pub fn deviation(&self, sample: usize) -> Deviation {
        Deviation::new(&self.states[sample], &self.reference[sample])
    }
}

impl Flight {
    pub(super) fn runs<'a>(&'a self, case: &'a Case) -> impl Iterator<Item = Run<'a>> {
        let theories = case.models.iter().zip(&self.theories).filter_map(|(model, states)| {
            Some(Run {
                name: model.name(),
                times: case.times_s(),
                states: states.as_ref()?,
                reference: &self.main,
                has_velocity: true,
            })
        });
        theories.chain(case.externals.iter().zip(&self.external_references).map(|(external, reference)| {
            Run {
                name: &external.name,
                times: &external.times,
                states: &external.states,
                reference,
                has_velocity: external.has_velocity,
            }
        }))
    }
}

pub(super) fn run(case: &Case) -> Result<(Flight, Summary), Error> {
    let body = case.body();
    let (start, lowest) = carry(case, body, case.initial_state(), Method::Taylor)?;
    let baseline = Baseline::of_case(case, &start, case.times_s())?;
    let limits = Limits::new(|side| Limit::of_reference(body, case.initial_state(), &start, side));
    let reference = reference_summary(case, &baseline, &limits);
    let mut lowest = lowest.min(baseline.nearest.1.position_km.norm());
    let mut warnings = case.warnings.clone();
    warnings.extend(excess_speed::warning(&case.setting.flyby, body, case.initial_state()));

    let (mut theories, states): (Vec<_>, Vec<_>) =
        case.models.iter().map(|model| theory(case, model, &baseline, &limits)).unzip();
    for theory in &theories {
        warnings.extend(
            theory.not_applicable.iter().map(|reason| format!("{} does not apply: {reason}", theory.name)),
        );
    }
    warnings.extend(convergence::doubts(
        &case.models,
        &theories.iter().map(|theory| theory.score).collect::<Vec<_>>(),
        &baseline,
    ));
    let mut external_references = Vec::new();
    for external in &case.externals {
        let own = Baseline::of_case(case, &start, &external.times)?;
        lowest = lowest.min(own.nearest.1.position_km.norm());
        warnings.extend(mismatch::diagnose(external, &own));
        let gaps = coverage::gaps(case.times_s(), &external.times, &baseline, case.span.initialize_at);
        let periapsis_s = reference.closest_approach.map(|approach| approach.t_s);
        warnings.extend(coverage::warning(&external.name, &external.times, &gaps, periapsis_s));
        theories.push(TheorySummary { gaps, ..score_external(case, external, &own, &limits) });
        external_references.push(own.states);
    }
    if lowest < body.radius_km() {
        let depth = body.radius_km() - lowest;
        warnings
            .push(format!("the arc passes {depth:.3} km below the body's radius of {} km", body.radius_km()));
    }

    let deprit = intermediary(case, &baseline).inspect_err(|error| {
        warnings.push(format!("Deprit's intermediary cannot be integrated, so the closed form is not checked against it: {error}"));
    });
    let floria = baseline.propagate(&Model::of::<Floria>("floria")).ok().map(|(_, states)| states);
    let check = floria
        .as_ref()
        .zip(deprit.as_ref().ok())
        .map(|(floria, (deprit, floor))| Score::new(floria, deprit, *floor));
    warnings.extend(check.as_ref().and_then(failed_check));

    let track = drift::track(&baseline)?;
    let summary = Summary {
        format: 1,
        version: env!("CARGO_PKG_VERSION"),
        case: case.record(),
        elements: ElementSets::new(body, case.initial_state()),
        reference,
        closed_form_check: check,
        theories,
        sweep: None,
        expect: Vec::new(),
        warnings,
    };
    let flight = Flight {
        start,
        drifts: case.models.iter().filter_map(|model| Drift::new(model, &baseline, &track)).collect(),
        track: track.into_iter().map(|(t, state)| (t + case.span.initialize_at, state)).collect(),
        main: baseline.states,
        deprit: deprit.ok().map(|(states, _)| states),
        floria,
        theories: states,
        external_references,
    };
    Ok((flight, summary))
}

fn theory(
    case: &Case,
    model: &Model,
    baseline: &Baseline,
    reference: &Limits,
) -> (TheorySummary, Option<Vec<State>>) {
    let mut summary = TheorySummary::named(model.name());
    let (theory, states) = match baseline.propagate(model) {
        Ok(propagated) => propagated,
        Err(error) => return (TheorySummary { not_applicable: Some(error.to_string()), ..summary }, None),
    };
    let limits = Limits::new(|side| {
        Limit::of_theory(&baseline.body, &*theory, case.span.initialize_at, &baseline.start, side)
    });
    let approach = ReferenceApproach::new(baseline).map(|approach| approach.of_theory(&*theory));
    summary.score = Some(baseline.score(&states));
    summary.flyby =
        Some(FlybyErrors { approach: approach.unwrap_or_default(), asymptotes: limits.errors(reference) });
    summary.asymptotes = Some(limits.summary());
    (summary, Some(states))
}

fn score_external(
    case: &Case,
    external: &External,
    baseline: &Baseline,
    reference: &Limits,
) -> TheorySummary {
    let (earliest_s, latest_s) = extent(&external.times);
    let row = |t_s: f64| external.times.iter().position(|&t| t == t_s).unwrap_or(0);
    // The order of a file's rows is an accident, so its end is the one towards which the span runs.
    let final_s = if case.span.runs_backward() { earliest_s } else { latest_s };
    let mut score = Score::new(&external.states, &baseline.states, baseline.floor);
    score.final_position_error_m =
        Deviation::new(&external.states[row(final_s)], &baseline.states[row(final_s)]).position;

    let mut summary = TheorySummary::named(&external.name);
    if external.has_velocity {
        let limits = Limits::new(|side| {
            let t_s = if side == Side::Incoming { earliest_s } else { latest_s };
            // At the models' start, the ephemeris has had no flight in which to err.
            let has_flown = t_s != case.span.initialize_at;
            has_flown.then(|| Limit::of_row(&baseline.body, t_s, &external.states[row(t_s)], side))?
        });
        let approach = ReferenceApproach::new(baseline).map(|approach| approach.of_samples(&external.states));
        summary.flyby = Some(FlybyErrors {
            approach: approach.unwrap_or_default(),
            asymptotes: limits.errors(reference),
        });
        summary.asymptotes = Some(limits.summary());
    } else {
        score.max_velocity_error_m_s = None;
    }
    summary.own_times = Some(OwnTimes { earliest_s, latest_s, final_s, samples: external.times.len() });
    TheorySummary { score: Some(score), ..summary }
}

/// A warning, if `floria` differs from the integrated intermediary, which it should solve exactly.
fn failed_check(check: &Score) -> Option<String> {
    check.resolved.then(|| {
        format!(
            "the closed form fails its check: floria is {:.2e} m from the integrated intermediary, whose floor is {:.2e} m. Do not rely on the floria theories for this case",
            check.max_position_error_m, check.error_floor_m
        )
    })
}

/// The integrated intermediary at the samples, and its floor.
fn intermediary(case: &Case, baseline: &Baseline) -> Result<(Vec<State>, Floor), Error> {
    let trajectory = Trajectory::deprit(&baseline.body, &baseline.start, &baseline.times, case.tolerance)?;
    let states = trajectory.states_at(&baseline.times)?;
    let samples = baseline.times.iter().copied().zip(&states);
    let floor = Floor::estimate(samples, &trajectory.refined()?, &baseline.scale)?;
    Ok((states, floor))
}

fn reference_summary(case: &Case, baseline: &Baseline, limits: &Limits) -> ReferenceSummary {
    let Baseline { body, start, nearest: (_, nearest), .. } = baseline;
    let drift = |of: &dyn Fn(&State) -> f64| {
        let initial = of(start);
        baseline.states.iter().map(|state| (of(state) - initial).abs()).fold(0.0, f64::max)
    };
    // The energy itself is no scale: it is near zero on a near-parabolic arc.
    let energy_scale =
        0.5 * nearest.velocity_km_s.norm_squared() + body.mu_km3_s2() / nearest.position_km.norm();
    ReferenceSummary {
        method: case.method.name(),
        error_floor_m: baseline.floor.position_m,
        velocity_floor_m_s: baseline.floor.velocity_m_s,
        energy_drift: drift(&|state| state.main_problem_energy_km2_s2(body)) / energy_scale,
        polar_momentum_drift: drift(&|state| state.angular_momentum_km2_s().z)
            / start.angular_momentum_km2_s().norm(),
        closed_form_rounding_m: baseline.rounding.max_position_m,
        closest_approach: ReferenceApproach::new(baseline)
            .map(|approach| Approach { t_s: approach.value.t_s + case.span.initialize_at, ..approach.value }),
        asymptotes: limits.summary(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resolved_closed_form_check_is_warned_of() {
        let at = |x: f64| [State::new([x, 0.0, 0.0], [0.0, 12.0, 0.0])];
        let check = |x: f64| Score::new(&at(x), &at(7000.0), Floor { position_m: 1.0, velocity_m_s: 1.0 });
        assert_eq!(failed_check(&check(7000.002)), None);
        assert!(failed_check(&check(7000.004)).unwrap().contains("floria is 4.00e0 m from"));
    }
}
