//! What a reader must know of a table's rows or a figure's curves, since either may be printed without its report.

use std::collections::BTreeMap;

use super::quantities::in_full;
use crate::case::{Case, Entrant, Lineup};
use crate::catalogue::{Listing, Solution, Start};
use crate::comparison::external::coverage;
use crate::comparison::{Study, SweepSummary, Timing};
use crate::text::{counted, listed};

/// Explains a slope that is fitted against J2.
pub(in crate::report) const SLOPE: &str =
    "The slope is the power of J₂ in the error. For a theory that is right to order N, it is N + 1.";

/// Explains what counts as a tie in this `sweep`.
pub(in crate::report) fn tie(case: &Case, sweep: &SweepSummary) -> String {
    let other_cause = if sweep.theories.iter().any(|(_, distribution)| distribution.is_carried) {
        ", or than the carrying of a last state to infinity can explain"
    } else if case.swept_externals().next().is_some() {
        ", or than an external’s own times can explain"
    } else {
        ""
    };
    format!("In a tie, the smallest errors differ by less than their floors and their rounding{other_cause}.")
}

/// For a figure or a table that names only families: says which family and order each labelled theory is,
/// as "This work is floria at order 2", with no full stop.
pub(in crate::report) fn relabelled(case: &Case, lineup: &Lineup) -> Vec<String> {
    let mut remarks = Vec::new();
    for entrant @ &Entrant { family, order, .. } in &lineup.entrants {
        let Some(order) = order else { continue };
        let name = entrant.plain_name();
        let label = case.label(name);
        let remark = format!("{label} is {} at order {order}", case.label(family));
        if label != name && name != family && !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }
    remarks
}

/// States the numbers of the nominal orbit that the case left to its sweep.
pub(in crate::report) fn taken_from_sweep(case: &Case) -> Vec<String> {
    let orbit = case.kind().noun();
    case.scenario
        .from_sweep
        .iter()
        .map(|numbers| format!("This {orbit} has {numbers}, from the sweep."))
        .collect()
}

/// States the time of the final error, unless that is the farthest from the models' start.
pub(in crate::report) fn final_time(case: &Case) -> Option<String> {
    let span = &case.span;
    let time_from_start = |t: f64| (t - span.initialize_at_s).abs();
    if span.times.iter().all(|&t| time_from_start(t) <= time_from_start(span.last())) {
        return None;
    }
    Some(format!("The final error is at the last sample, t = {}.", in_full(span.last(), "s")))
}

/// Names the theories that stand among the closed forms, but are partly or wholly numerical.
pub(in crate::report) fn not_closed_forms(case: &Case) -> Vec<String> {
    let mut remarks = Vec::new();
    for model in case.plain_models().iter().filter(|model| model.is_main_problem()) {
        remarks.push(format!("{} is the integrated motion under J₂ alone.", case.label(model.name())));
    }
    remarks.extend(integrated_rivals(case));
    remarks.extend(without_order(case));
    remarks
}

/// Names the rival intermediaries that are integrated, if the case has any.
pub(in crate::report) fn integrated_rivals(case: &Case) -> Option<String> {
    let mut rivals = case.lineup();
    rivals.entrants.retain(|entrant| entrant.model.is_some_and(Listing::is_integrated_rival));
    let families: Vec<_> = rivals.families().iter().map(|member| case.label(member.family)).collect();
    if families.is_empty() {
        return None;
    }
    let families = listed(&families);
    Some(format!("Integrated numerically, with that integration’s error in their floors: {families}."))
}

/// Says what each theory is that solves the whole field, and so has no order.
fn without_order(case: &Case) -> Vec<String> {
    let remark = |model: &Listing| {
        let kind = match model.solution {
            Solution::SemiAnalytic => "is semi-analytic: it takes quadratures in the whole field",
            Solution::NumericalSeries => "is a series with numerical coefficients: it takes the whole field",
            _ => return None,
        };
        Some(format!("{} {kind}, and has no order.", case.label(model.name())))
    };
    case.plain_models().iter().filter_map(remark).collect()
}

/// Says that the case itself leaves zonals out, which the table of cut fields cannot show.
pub(in crate::report) fn further_zonals(case: &Case) -> Option<String> {
    let last = case.scenario.field.model_degree().filter(|last| *last > case.body().degree())?;
    Some(format!("The body’s gravity model goes on to degree {last}, but the reference does not."))
}

/// States the times and the gaps of each external, whose row is not over the same samples as the others.
pub(in crate::report) fn external_times(study: &Study) -> Vec<String> {
    let case = study.case();
    let theories = &study.summary().theories;
    let mut externals: Vec<_> = theories
        .iter()
        .filter_map(|theory| Some((case.label(&theory.name), theory.external_times?)))
        .collect();
    if let [(_, first_times), _, ..] = externals[..]
        && externals.iter().all(|(_, times)| *times == first_times)
    {
        externals = vec![("Each external", first_times)];
    }

    let mut remarks = Vec::new();
    for (name, times) in externals {
        let runs_forward = times.final_s == times.latest_s;
        let first = in_full(if runs_forward { times.earliest_s } else { times.latest_s }, "s");
        let last = in_full(times.final_s, "s");
        let samples = counted(times.samples, "sample");
        remarks
            .push(format!("{name} is scored at its own times: {samples}, from {first} to the final {last}."));
    }
    for theory in theories.iter().filter(|theory| !theory.gaps.is_empty()) {
        remarks.push(format!("{} has {}.", case.label(&theory.name), coverage::describe(&theory.gaps)));
    }
    remarks
}

/// Says what each ratio of speeds is set against, and which theories are not timed.
pub(in crate::report) fn speedups(case: &Case, timing: &Timing) -> Vec<String> {
    let mut remarks = Vec::new();
    if timing.speedups.iter().any(|speedup| !speedup.as_accurate) {
        remarks.push(
            "* Dop853 never reaches this theory's accuracy: the ratio is against its most accurate run."
                .into(),
        );
    }
    remarks.push("Ephemeris: against Dop853 with a restart at each sample, not dense output.".into());
    let orbit = case.kind().noun();
    remarks.push(format!(
        "Batch: against a scalar loop of Dop853 over the {orbit}s, with no vector instructions."
    ));
    if integrated_rivals(case).is_some() {
        remarks.push("The theories that are integrated numerically are not timed.".into());
    }
    if case.fit_window.is_some() {
        remarks.push("The theories are timed from the osculating start alone.".into());
    }
    remarks.extend(without_order(case));
    remarks
}

/// All the remarks for a table of a sweep's statistics, whose rows have these `starts`.
pub(in crate::report) fn sweep_statistics(
    case: &Case,
    starts: &[Start],
    sweep: &SweepSummary,
) -> Vec<String> {
    let mut remarks = not_closed_forms(case);
    for external in case.swept_externals() {
        let name = case.label(&external.name);
        remarks.push(format!(
            "{name} is scored at its own times in each cell, and its rounding includes that of its file."
        ));
    }
    remarks.extend(carried_asymptotes(case, sweep));
    remarks.extend(other_spans(case, sweep));
    for &start in starts {
        remarks.extend(cells_counted(case, start, sweep));
    }
    remarks
}

/// Names the entrants whose asymptote is partly the reference's, if that is what the sweep measures.
fn carried_asymptotes(case: &Case, sweep: &SweepSummary) -> Vec<String> {
    let carried = sweep.theories.iter().filter(|(_, distribution)| distribution.is_carried);
    let remark = |(name, _)| {
        format!(
            "{} cannot be extended: in each cell, its last state is carried to infinity by the reference. That leaves out the error which it would still make, so its figures cannot be compared with those of a theory’s own asymptote.",
            case.label(name)
        )
    };
    carried.map(remark).collect()
}

/// Names the externals whose errors cannot be set beside the others' in every cell.
fn other_spans(case: &Case, sweep: &SweepSummary) -> Vec<String> {
    let remarks = sweep.theories.iter().filter_map(|(name, distribution)| {
        let cells = counted(distribution.other_span?.get(), "cell");
        let name = case.label(name);
        Some(format!("In {cells}, the rows of {name} leave out a part of the span, or reach beyond it."))
    });
    remarks.collect()
}

/// Says how many cells the statistics of one `start` are over, unless they are over all.
fn cells_counted(case: &Case, start: Start, sweep: &SweepSummary) -> Vec<String> {
    let total = sweep.cells;
    let lineup = case.swept_lineup().with_start(start);
    let distributions = || sweep.theories.iter().filter(|(name, _)| lineup.get(name).is_some());
    let most_scored = distributions().map(|(_, distribution)| distribution.scored).max().unwrap_or(total);

    let kind = match start {
        _ if case.fit_window.is_none() => "",
        Start::Osculating => "unfitted ",
        Start::Fitted => "fitted ",
    };
    let mut remarks = Vec::new();
    match sweep.shared_by(start).map(|shared| shared.cells) {
        Some(0) => remarks.push(format!("No cell has a result for every {kind}theory. So each theory’s figures are over its own cells, and cannot be compared.")),
        Some(shared) => {
            remarks.push(format!("The {kind}errors are over the cells that the {kind}theories share: {shared} of {total}."));
        }
        None if most_scored < total => {
            remarks.push(format!("Cells without a result are left out of the {kind}errors, which leaves {most_scored} of {total}."));
        }
        None => (),
    }

    let mut names_by_count = BTreeMap::<usize, Vec<_>>::new();
    for (name, distribution) in distributions() {
        if distribution.scored < most_scored {
            names_by_count.entry(distribution.scored).or_default().push(case.label(name));
        }
    }
    for (count, names) in names_by_count {
        let verb = if names.len() == 1 { "has" } else { "each have" };
        remarks.push(format!(
            "{} {verb} a result in only {count} of {}.",
            listed(&names),
            counted(total, "cell")
        ));
    }
    remarks
}
