//! What a reader must know of a table's rows, since the table may be printed without its report.

use std::collections::BTreeMap;

use super::plain::given;
use crate::case::{Case, Entrant, Lineup};
use crate::comparison::external::coverage;
use crate::comparison::{Study, SweepSummary, Timing};
use crate::report::sources;
use crate::text::{counted, listed};

pub(in crate::report) const SLOPE: &str =
    "The slope is the power of J₂ in the error. For a theory that is right to order N, it is N + 1.";

pub(in crate::report) fn tie(case: &Case, sweep: &SweepSummary) -> String {
    let or_more = if sweep.theories.iter().any(|(_, spread)| spread.is_carried) {
        ", or than the carrying of a last state to infinity can explain"
    } else if case.swept_externals().next().is_some() {
        ", or than an external’s own times can explain"
    } else {
        ""
    };
    format!("In a tie, the smallest errors differ by less than their floors and their rounding{or_more}.")
}

/// For a figure or a table that names only families: says which family and order each labelled theory is,
/// as "This work is floria at order 2", with no full stop.
pub(in crate::report) fn relabelled(case: &Case, lineup: &Lineup) -> Vec<String> {
    let place = |&Entrant { name, family, order, .. }: &Entrant| {
        let (label, order) = (case.label(name), order?);
        (label != name && name != family)
            .then(|| format!("{label} is {} at order {order}", case.label(family)))
    };
    lineup.0.iter().filter_map(place).collect()
}

/// The numbers of the orbit that the case left to its sweep.
pub(in crate::report) fn from_sweep(study: &Study) -> Vec<String> {
    let taken = study.case.scenario.from_sweep.iter();
    taken.map(|numbers| format!("This {} has {numbers}, from the sweep.", study.case.kind().noun())).collect()
}

/// The time of the final error, unless that is the farthest from the models' start.
pub(super) fn final_time(study: &Study) -> Vec<String> {
    let span = &study.case.span;
    let flight = |t: f64| (t - span.initialize_at).abs();
    let is_farthest = span.times.iter().all(|&t| flight(t) <= flight(span.last()));
    let remark = || format!("The final error is at the last sample, t = {}.", given(span.last(), "s"));
    (!is_farthest).then(remark).into_iter().collect()
}

/// The integrated and the semi-analytic theories stand among the closed forms, but are not such.
pub(in crate::report) fn integrated(study: &Study) -> Vec<String> {
    let main_problem = study.case.models.iter().filter(|model| model.is_main_problem());
    let remarks = main_problem
        .map(|model| format!("{} is the integrated motion under J₂ alone.", study.case.label(model.name())));
    remarks.chain(sources::integrated_rivals(study.case())).chain(semi_analytic(study)).collect()
}

fn semi_analytic(study: &Study) -> Option<String> {
    let model = study.case.models.iter().find(|model| model.is_semi_analytic())?;
    Some(format!(
        "{} is semi-analytic: it takes quadratures in the whole field, and has no order.",
        study.case.label(model.name())
    ))
}

/// The table of cut fields cannot show what the case itself leaves out.
pub(super) fn further_zonals(study: &Study) -> Vec<String> {
    let last = study.case.scenario.model_degree().filter(|last| *last > study.case.body().degree());
    let remark =
        |last| format!("The body’s gravity model goes on to degree {last}, but the reference does not.");
    last.map(remark).into_iter().collect()
}

/// An external's row is not over the same samples as the others.
pub(in crate::report) fn own_times(study: &Study) -> Vec<String> {
    let theories = study.summary().theories.iter();
    let mut externals: Vec<_> =
        theories.filter_map(|theory| Some((study.case.label(&theory.name), theory.own_times?))).collect();
    if externals.len() > 1 && externals.iter().all(|(_, own)| *own == externals[0].1) {
        externals = vec![("Each external", externals[0].1)];
    }
    let remarks = externals.into_iter().map(|(name, own)| {
        let first = if own.final_s == own.latest_s { own.earliest_s } else { own.latest_s };
        let (samples, first, last) =
            (counted(own.samples, "sample"), given(first, "s"), given(own.final_s, "s"));
        format!("{name} is scored at its own times: {samples}, from {first} to the final {last}.")
    });
    let with_gaps = study.summary().theories.iter().filter(|theory| !theory.gaps.is_empty());
    remarks
        .chain(with_gaps.map(|theory| {
            format!("{} has {}.", study.case.label(&theory.name), coverage::describe(&theory.gaps))
        }))
        .collect()
}

/// What each ratio of speeds is set against.
pub(super) fn timing(study: &Study, timing: &Timing) -> Vec<String> {
    let short = timing.speedups.iter().any(|speedup| !speedup.as_accurate).then_some(
        "* Dop853 never reaches this theory's accuracy: the ratio is against its most accurate run.",
    );
    let ephemeris = "Ephemeris: against Dop853 with a restart at each sample, not dense output.";
    let orbit = study.case.kind().noun();
    let batch =
        format!("Batch: against a scalar loop of Dop853 over the {orbit}s, with no vector instructions.");
    let left_out = sources::integrated_rivals(study.case())
        .map(|_| "The theories that are integrated numerically are not timed.");
    short
        .into_iter()
        .chain([ephemeris, &batch])
        .chain(left_out)
        .map(str::to_owned)
        .chain(semi_analytic(study))
        .collect()
}

/// For a table of a sweep's statistics.
pub(super) fn of_sweep(study: &Study, sweep: &SweepSummary) -> Vec<String> {
    let own_times = study.case.swept_externals().map(|external| {
        let name = study.case.label(&external.name);
        format!("{name} is scored at its own times in each cell, and its rounding includes that of its file.")
    });
    [
        integrated(study),
        own_times.collect(),
        carried(study.case(), sweep),
        other_spans(study.case(), sweep),
        cells_counted(study.case(), sweep),
    ]
    .concat()
}

/// The entrants whose asymptote is partly the reference's, if that is what the sweep measures.
fn carried(case: &Case, sweep: &SweepSummary) -> Vec<String> {
    let carried = sweep.theories.iter().filter(|(_, spread)| spread.is_carried);
    let remark = |(name, _)| {
        format!(
            "{} cannot be extended: in each cell, its last state is carried to infinity by the reference. That leaves out the error which it would still make, so its figures cannot be compared with those of a theory’s own asymptote.",
            case.label(name)
        )
    };
    carried.map(remark).collect()
}

/// The externals whose errors cannot be set beside the others' in every cell.
fn other_spans(case: &Case, sweep: &SweepSummary) -> Vec<String> {
    let remarks = sweep.theories.0.iter().filter_map(|(name, distribution)| {
        let (cells, name) = (counted(distribution.other_span?.get(), "cell"), case.label(name));
        Some(format!("In {cells}, the rows of {name} leave out a part of the span, or reach beyond it."))
    });
    remarks.collect()
}

/// How many cells the statistics are over, unless they are over all.
fn cells_counted(case: &Case, sweep: &SweepSummary) -> Vec<String> {
    let counts =
        || sweep.theories.0.iter().map(|(name, distribution)| (case.label(name), distribution.scored));
    let most = counts().map(|(_, count)| count).max().unwrap_or(sweep.cells);
    let of_all = match sweep.shared.as_ref().map(|shared| shared.cells) {
        Some(0) => Some("No cell has a result for every theory. So each theory’s figures are over its own cells, and cannot be compared.".into()),
        Some(shared) => Some(format!(
            "The errors are over the cells that the theories share: {shared} of {}.",
            sweep.cells
        )),
        None => (most < sweep.cells)
            .then(|| format!("Cells without a result are left out, which leaves {most} of {}.", sweep.cells)),
    };
    let mut fewer = BTreeMap::<usize, Vec<_>>::new();
    for (name, count) in counts().filter(|(_, count)| *count < most) {
        fewer.entry(count).or_default().push(name);
    }
    let fewer = fewer.into_iter().map(|(count, names)| {
        let have = if names.len() == 1 { "has" } else { "each have" };
        format!("{} {have} a result in only {count} of {}.", listed(&names), counted(sweep.cells, "cell"))
    });
    of_all.into_iter().chain(fewer).collect()
}
