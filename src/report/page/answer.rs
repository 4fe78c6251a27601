//! The result of a study in a sentence or two.

use std::collections::BTreeSet;

use crate::case::{Case, Entrant, Lineup, Metric};
use crate::catalogue::{Listing, Start, paper};
use crate::comparison::sweep::FirstWithin;
use crate::comparison::{Measured, Study, SweepResults, SweepSummary, Tally, TheorySummary};
use crate::report::QuotedError;
use crate::report::wording::quantities::{error_or_bound, in_full};
use crate::report::wording::{starts, without_math_marks};
use crate::sequence::min_max;
use crate::text::{counted, listed};

/// A sentence lists no more theories than this.
const MOST_NAMED: usize = 7;

/// The caution for an asymptote that is partly the reference's.
const CARRIED: &str = "only as far as its last state, from which the reference goes on";

/// One theory's error, as a sentence quotes it.
struct Quotation<'a> {
    theory: &'a Entrant<'a>,
    error: Measured,
    /// Why it cannot be set beside the others, if that is so.
    cautions: Vec<String>,
}

impl Quotation<'_> {
    /// The error in words that stand without the notes of a table, as "under 3 µm for floria-2".
    fn phrase(&self, case: &Case, unit: &str) -> String {
        let size = error_or_bound(self.error, unit).replace(' ', "\u{a0}").replace("<\u{a0}", "under ");
        let label = case.label(self.theory.name);
        let mut cautions = self.cautions.clone();
        if self.error.may_be_rounding() {
            cautions.push("which may be rounding".into());
        }
        if cautions.is_empty() {
            format!("{size} for {label}")
        } else {
            format!("{size} for {label} ({})", cautions.join(", "))
        }
    }
}

fn is_built_in(entrant: &Entrant) -> bool {
    entrant.model.is_some_and(Listing::is_built_in)
}

/// What is said of the `quotations` after a subject such as "the largest position error". `None` if there are none.
///
/// The user's theories are each named, since the study is about them. The built-in ones are summed up by their
/// extremes and, if the user has none, by the paper's solution.
fn errors_predicate(case: &Case, unit: &str, quotations: Vec<Quotation>) -> Option<String> {
    let (built_in, users): (Vec<_>, Vec<_>) =
        quotations.into_iter().partition(|quotation| is_built_in(quotation.theory));
    if users.is_empty() {
        return built_in_predicate(case, unit, built_in, Some(paper().name()));
    }

    let phrases: Vec<_> =
        users.iter().take(MOST_NAMED).map(|quotation| quotation.phrase(case, unit)).collect();
    let predicate = format!("is {}", listed(&phrases));
    Some(match built_in_predicate(case, unit, built_in, None) {
        Some(built_in) => format!("{predicate}. Among the built-in theories, it {built_in}"),
        None => predicate,
    })
}

/// Sums up the `quotations` by the largest error, the smallest, and that of the theory `also_named`.
fn built_in_predicate(
    case: &Case,
    unit: &str,
    mut quotations: Vec<Quotation>,
    also_named: Option<&str>,
) -> Option<String> {
    quotations.sort_by(|a, b| b.error.value_or_bound().total_cmp(&a.error.value_or_bound()));
    let mut phrases = Vec::new();
    for (rank, quotation) in quotations.iter().enumerate() {
        let is_extreme = rank == 0 || rank + 1 == quotations.len();
        if is_extreme || Some(quotation.theory.plain_name()) == also_named {
            phrases.push(quotation.phrase(case, unit));
        }
    }

    let leaves_some_out = phrases.len() < quotations.len();
    match &phrases[..] {
        [] => None,
        [largest, between @ .., smallest] if leaves_some_out => {
            let between: String = between.iter().map(|phrase| format!(" through {phrase}")).collect();
            Some(format!("runs from {largest}{between} down to {smallest}"))
        }
        all => Some(format!("is {}", listed(all))),
    }
}

/// The sentence on the largest position errors on the nominal orbit.
pub(super) fn for_nominal_orbit(study: &Study) -> String {
    let largest = QuotedError {
        noun: Metric::DEFAULT.noun(),
        unit: "m",
        read: |theory| Some(theory.score?.max()),
        is_carried: |_| false,
    };
    let case = study.case();
    match for_quoted_error(study, largest) {
        Some(answer) => with_cautions(answer, case, &case.nominal_lineup()),
        None => format!("No theory applies to this {}.", case.kind().noun()),
    }
}

/// An `answer` about the `lineup`, followed by what a reader must know of its starts.
fn with_cautions(answer: String, case: &Case, lineup: &Lineup) -> String {
    starts::cautions(case, lineup).into_iter().fold(answer, |text, caution| format!("{text} {caution}"))
}

/// For each start, a sentence on one error on the nominal orbit. `None` if no theory has that error.
pub(super) fn for_quoted_error(study: &Study, quoted: QuotedError) -> Option<String> {
    let case = study.case();
    let mut sentences = Vec::new();
    for start in Start::BOTH {
        let lineup = case.nominal_lineup().with_start(start);
        let quotations = nominal_quotations(study, &lineup, quoted);
        let Some(predicate) = errors_predicate(case, quoted.unit, quotations) else { continue };
        sentences.push(if sentences.is_empty() {
            let from_start = without_math_marks(&starts::clause(case, &lineup));
            format!("On this {}{from_start}, the {} {predicate}.", case.kind().noun(), quoted.noun)
        } else {
            format!("{}, it {predicate}.", starts::opening(case, start))
        });
    }
    if sentences.is_empty() { None } else { Some(sentences.join(" ")) }
}

/// The `quoted` error on the nominal orbit, of each entrant that has it.
fn nominal_quotations<'a>(study: &Study, lineup: &'a Lineup, quoted: QuotedError) -> Vec<Quotation<'a>> {
    let mut quotations = Vec::new();
    for entrant in &lineup.entrants {
        let Some(theory) = study.summary().theory(entrant.name) else { continue };
        let Some(error) = (quoted.read)(theory) else { continue };
        let mut cautions = Vec::from_iter(coverage_caution(study.case(), theory));
        if (quoted.is_carried)(theory) {
            cautions.push(CARRIED.into());
        }
        quotations.push(Quotation { theory: entrant, error, cautions });
    }
    quotations
}

/// The caution for an external whose rows have another span than the case's, or else have gaps.
fn coverage_caution(case: &Case, theory: &TheorySummary) -> Option<String> {
    if let Some(times) = theory.external_times
        && (times.earliest_s, times.latest_s) != min_max(case.times_s())
    {
        Some(format!("from {} to {}", in_full(times.earliest_s, "s"), in_full(times.latest_s, "s")))
    } else if !theory.gaps.is_empty() {
        Some("whose rows have gaps".into())
    } else {
        None
    }
}

/// The sentences on a sweep, for each start in turn.
pub(super) fn for_sweep(case: &Case, results: SweepResults) -> String {
    let answers: Vec<_> =
        Start::BOTH.into_iter().filter_map(|start| for_sweep_from(case, results, start)).collect();
    if answers.is_empty() {
        return no_result_sentence(results.summary);
    }
    with_cautions(answers.join(" "), case, &case.swept_lineup())
}

/// The chief conclusion of a sweep for one `start` if it has one, and then the median errors. `None` if there are no errors.
fn for_sweep_from(case: &Case, results: SweepResults, start: Start) -> Option<String> {
    let summary = results.summary;
    let metric = results.sweep.metric();
    let lineup = case.swept_lineup().with_start(start);
    let predicate = errors_predicate(case, metric.unit(), median_quotations(&lineup, start, summary))?;
    let cells = cells_phrase(&lineup, start, summary);
    let median = format!("the median of the {} {predicate}", metric.noun());

    let conclusion = slopes_clause(case, &lineup, summary)
        .or_else(|| winners_clause(case, start, summary))
        .or_else(|| lowest_order_clause(case, start, results));
    Some(match conclusion {
        Some(conclusion) => {
            format!("{}, {conclusion}. Over {cells}, {median}.", starts::opening(case, start))
        }
        None => format!("Over {cells}{}, {median}.", without_math_marks(&starts::clause(case, &lineup))),
    })
}

/// The median error over the sweep of each theory that has one. The `lineup` has those of one `start`.
fn median_quotations<'a>(lineup: &'a Lineup, start: Start, summary: &SweepSummary) -> Vec<Quotation<'a>> {
    let no_cell_is_shared = summary.shared_by(start).is_some_and(|shared| shared.cells == 0);
    let mut quotations = Vec::new();
    for entrant in &lineup.entrants {
        let Some(distribution) = summary.side_by_side(entrant.name) else { continue };
        let [Some(median), ..] = distribution.percentiles else { continue };
        let mut cautions = Vec::new();
        if no_cell_is_shared {
            cautions.push(format!("in its own {}", counted(distribution.scored, "cell")));
        }
        if distribution.other_span.is_some() {
            cautions.push("over another span".into());
        }
        if distribution.is_carried {
            cautions.push(CARRIED.into());
        }
        quotations.push(Quotation { theory: entrant, error: median, cautions });
    }
    quotations
}

/// Says why no theory has an error in any cell.
fn no_result_sentence(summary: &SweepSummary) -> String {
    let statuses: BTreeSet<_> =
        summary.theories.iter().flat_map(|(_, distribution)| distribution.statuses.keys()).copied().collect();
    format!("The sweep has no result: every cell has the status {}.", Vec::from_iter(statuses).join(" or "))
}

/// Names the cells that the medians are over. The `lineup` has the theories of one `start`.
fn cells_phrase(lineup: &Lineup, start: Start, summary: &SweepSummary) -> String {
    let total = summary.cells;
    let scored =
        lineup.names().filter_map(|name| Some(summary.side_by_side(name)?.scored)).max().unwrap_or(0);
    match summary.shared_by(start).map(|shared| shared.cells) {
        Some(0) => "the sweep, in which no cell has a result for every theory".into(),
        Some(_) => format!("the cells that the theories share ({scored} of {total})"),
        None if scored < total => format!("{scored} of the sweep’s {total} cells"),
        None => "the sweep".into(),
    }
}

/// Gives the slopes against J2 of those in the `lineup` that have one. Of many, only the user's and those of the paper's family are named.
fn slopes_clause(case: &Case, lineup: &Lineup, summary: &SweepSummary) -> Option<String> {
    let order_lines = summary.order_lines.as_ref()?;
    let lines: Vec<_> = lineup
        .entrants
        .iter()
        .filter_map(|entrant| Some((entrant, order_lines.get(entrant.name)?)))
        .collect();
    let are_many = lines.len() > MOST_NAMED;

    let mut slopes = Vec::new();
    for (entrant, line) in lines {
        let is_built_in_rival = is_built_in(entrant) && Some(entrant.family) != paper().family();
        if !(are_many && is_built_in_rival) {
            slopes.push(format!("{:.2} for {}", line.slope, case.label(entrant.name)));
        }
    }
    if slopes.is_empty() {
        return None;
    }
    Some(format!("the error grows as J₂ to the power {}", listed(&slopes)))
}

/// Names the most frequent winner from this `start`, for each order that has one.
fn winners_clause(case: &Case, start: Start, summary: &SweepSummary) -> Option<String> {
    let winners: Vec<_> =
        summary.tallies(start).iter().filter_map(|tally| winner_phrase(case, summary, tally)).collect();
    if winners.is_empty() {
        return None;
    }
    Some(format!("most often the best theory {}", listed(&winners)))
}

/// Names the theory of one order that is the best most often where all apply, unless a tie is as common.
fn winner_phrase(case: &Case, summary: &SweepSummary, tally: &Tally) -> Option<String> {
    let ranking = tally.among_rivals();
    let most_wins = ranking.wins.iter().map(|(_, wins)| *wins).max()?;
    if most_wins <= ranking.ties {
        return None;
    }
    let winners = ranking.wins.iter().filter(|(_, wins)| **wins == most_wins);
    let labels: Vec<_> = winners.map(|(name, _)| case.label(name)).collect();
    let cells = if tally.contested.is_some() {
        format!("the {} where its rivals apply too", counted(ranking.cells, "cell"))
    } else {
        counted(summary.cells, "cell")
    };
    Some(format!("of order {} is {} (in {most_wins} of {cells})", tally.order, labels.join(" or ")))
}

/// Names the lowest order that keeps the sweep's accuracy wherever there is a reference, if one does.
fn lowest_order_clause(case: &Case, start: Start, results: SweepResults) -> Option<String> {
    let SweepResults { sweep, grid, .. } = results;
    let cells_with_reference = || (0..sweep.cells()).filter(|&cell| grid.failure(cell).is_none());
    let keeps_accuracy = |&theory: &usize| {
        cells_with_reference()
            .all(|cell| grid.first_within(cell, &[theory], sweep.accuracy) == FirstWithin::Rank(0))
    };
    let lineup = case.swept_lineup();
    let theory = lineup.ranking(start).into_iter().find(keeps_accuracy)?;

    let label = case.label(lineup.entrants[theory].name);
    let accuracy = in_full(sweep.accuracy, sweep.metric().unit());
    let count = cells_with_reference().count();
    let cells = if count == sweep.cells() {
        "every cell".into()
    } else {
        format!("every cell that has a reference ({count} of {})", sweep.cells())
    };
    Some(format!("the lowest order that is shown to stay within {accuracy} in {cells} is {label}"))
}
