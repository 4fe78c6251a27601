//! The result of a study in a sentence or two.

use std::collections::BTreeSet;

use crate::case::{Case, Entrant, Lineup, Metric};
use crate::catalogue::{Listing, paper};
use crate::comparison::sweep::FirstWithin;
use crate::comparison::{Measured, Study, SweepResults, Tally};
use crate::report::Finding;
use crate::report::tables::plain;
use crate::sequence::min_max;
use crate::text::{counted, listed};

/// A sentence lists no more theories than this.
const MOST_NAMED: usize = 7;

/// The caution for an asymptote that is partly the reference's.
const CARRIED: &str = "only as far as its last state, from which the reference goes on";

/// An error, with why it cannot be set beside the others, if that is so.
type Qualified = (Measured, Vec<String>);

/// A theory's error in words, which stand without the notes of a table.
fn told((error, mut cautions): Qualified, unit: &str, name: &str) -> String {
    let size = plain::error(error, unit).replace(' ', "\u{a0}").replace("<\u{a0}", "under ");
    cautions.extend(error.may_be_rounding().then(|| "which may be rounding".into()));
    let cautions = if cautions.is_empty() { String::new() } else { format!(" ({})", cautions.join(", ")) };
    format!("{size} for {name}{cautions}")
}

/// What is said of the theories of a `lineup`, after "the largest position error". `of` gives that error by name.
///
/// Ours are summed up by their extremes and by the paper's solution. The user's own are each named, since the study is about them.
fn extremes(
    case: &Case,
    lineup: &Lineup,
    unit: &str,
    of: impl Fn(&str) -> Option<Qualified>,
) -> Option<String> {
    let scored = lineup.0.iter().filter_map(|entrant| Some((entrant, of(entrant.name)?)));
    let (mut ours, theirs): (Vec<_>, Vec<_>) =
        scored.partition(|(entrant, _)| entrant.model.is_some_and(Listing::is_built_in));
    ours.sort_by(|(_, (a, _)), (_, (b, _))| b.value_or_bound().total_cmp(&a.value_or_bound()));
    let (count, has_theirs) = (ours.len(), !theirs.is_empty());
    let is_told = |place: usize, name: &str| {
        place == 0 || place + 1 == count || (name == paper().name() && !has_theirs)
    };
    let ours = ours.into_iter().enumerate().filter(|(place, (entrant, _))| is_told(*place, entrant.name));
    let told = |(entrant, error): (&Entrant, Qualified)| told(error, unit, case.label(entrant.name));
    let (ours, theirs): (Vec<_>, Vec<_>) =
        (ours.map(|(_, own)| told(own)).collect(), theirs.into_iter().take(MOST_NAMED).map(told).collect());
    let ours = match &ours[..] {
        [] => None,
        [first, between @ .., last] if count > ours.len() => {
            let between: String = between.iter().map(|own| format!(" through {own}")).collect();
            Some(format!("runs from {first}{between} down to {last}"))
        }
        all => Some(format!("is {}", listed(all))),
    };
    let theirs = has_theirs.then(|| format!("is {}", listed(&theirs)));
    theirs
        .into_iter()
        .chain(ours)
        .reduce(|theirs, ours| format!("{theirs}. Among the built-in theories, it {ours}"))
}

/// What is said of one `finding` on the case's own orbit, if any theory has it.
pub(super) fn of_finding(study: &Study, Finding { noun, unit, of, is_carried }: Finding) -> Option<String> {
    let qualified = |name: &str| {
        let theory = study.summary().theory(name)?;
        let other_span =
            theory.own_times.filter(|own| (own.earliest_s, own.latest_s) != min_max(study.case.times_s()));
        let span = other_span.map(|own| {
            format!("from {} to {}", plain::given(own.earliest_s, "s"), plain::given(own.latest_s, "s"))
        });
        let gaps = (span.is_none() && !theory.gaps.is_empty()).then(|| "whose rows have gaps".into());
        let carried = is_carried(theory).then(|| CARRIED.into());
        Some((of(theory)?, span.into_iter().chain(gaps).chain(carried).collect()))
    };
    let words = extremes(study.case(), &study.case.nominal_lineup(), unit, qualified)?;
    Some(format!("On this {}, the {noun} {words}.", study.case.kind().noun()))
}

pub(super) fn of_own(study: &Study) -> String {
    let largest = Finding {
        noun: Metric::DEFAULT.noun(),
        unit: "m",
        of: |theory| Some(theory.score?.max()),
        is_carried: |_| false,
    };
    of_finding(study, largest)
        .unwrap_or_else(|| format!("No theory applies to this {}.", study.case.kind().noun()))
}

pub(super) fn of_sweep(study: &Study, results: SweepResults) -> String {
    let (case, metric, summary) = (study.case(), results.sweep.metric(), results.summary);
    let spreads = summary.side_by_side();
    let most = spreads.iter().map(|(_, spread)| spread.scored).max().unwrap_or(0);
    let shared = summary.shared.as_ref().map(|shared| shared.cells);
    let median = |name: &str| {
        let spread = spreads.get(name)?;
        let cautions = [
            (shared == Some(0)).then(|| format!("in its own {}", counted(spread.scored, "cell"))),
            spread.other_span.map(|_| "over another span".into()),
            spread.is_carried.then(|| CARRIED.into()),
        ];
        Some((spread.percentiles[0]?, cautions.into_iter().flatten().collect()))
    };
    let Some(medians) = extremes(case, &case.swept_lineup(), metric.unit(), median) else {
        let statuses: BTreeSet<_> =
            summary.theories.iter().flat_map(|(_, spread)| spread.statuses.keys()).collect();
        let statuses = Vec::from_iter(statuses.into_iter().copied()).join(" or ");
        return format!("The sweep has no result: every cell has the status {statuses}.");
    };
    let cells = match shared {
        Some(0) => "the sweep, in which no cell has a result for every theory".into(),
        Some(_) => format!("the cells that the theories share ({most} of {})", summary.cells),
        None if most < summary.cells => format!("{most} of the sweep’s {} cells", summary.cells),
        None => "the sweep".into(),
    };
    let medians = format!("Over {cells}, the median of the {} {medians}.", metric.noun());
    let finding = slopes(case, results).or_else(|| winners(case, results)).or_else(|| enough(case, results));
    finding.map_or(medians.clone(), |finding| format!("{finding} {medians}"))
}

fn slopes(case: &Case, results: SweepResults) -> Option<String> {
    let (fits, lineup) = (results.summary.fits.as_ref()?, case.swept_lineup());
    // Of many, the user's own and the paper's family are named.
    let is_named = |name: &str| {
        let is_ours = |entrant: &Entrant| {
            entrant.model.is_some_and(Listing::is_built_in) && Some(entrant.family) != paper().family()
        };
        fits.0.len() <= MOST_NAMED || !lineup.get(name).is_some_and(is_ours)
    };
    let named = fits.iter().filter(|(name, _)| is_named(name));
    let slopes: Vec<_> =
        named.map(|(name, fit)| format!("{:.2} for {}", fit.slope, case.label(name))).collect();
    (!slopes.is_empty()).then(|| format!("The error grows as J₂ to the power {}.", listed(&slopes)))
}

/// For each order, the theory that is the best most often where all apply, unless a tie is more common.
fn winners(case: &Case, results: SweepResults) -> Option<String> {
    let winner = |tally: &Tally| {
        let ranking = tally.among_rivals();
        let most = ranking.wins.iter().map(|(_, count)| *count).max().filter(|most| *most > ranking.ties)?;
        let winners = ranking.wins.iter().filter(|(_, count)| **count == most);
        let names: Vec<_> = winners.map(|(name, _)| case.label(name)).collect();
        let cells = match tally.contested {
            Some(_) => format!("the {} where its rivals apply too", counted(ranking.cells, "cell")),
            None => counted(results.summary.cells, "cell"),
        };
        Some(format!("of order {} is {} (in {most} of {cells})", tally.order, names.join(" or ")))
    };
    let winners: Vec<_> = results.summary.best.iter().filter_map(winner).collect();
    (!winners.is_empty()).then(|| format!("Most often, the best theory {}.", listed(&winners)))
}

/// The lowest order that keeps the sweep's accuracy wherever there is a reference.
fn enough(case: &Case, SweepResults { sweep, grid, .. }: SweepResults) -> Option<String> {
    let (lineup, studied) =
        (case.swept_lineup(), || (0..sweep.cells()).filter(|&cell| grid.failure(cell).is_none()));
    let keeps = |theory: &usize| {
        studied().all(|cell| grid.first_within(cell, &[*theory], sweep.accuracy) == FirstWithin::Rank(0))
    };
    let name = case.label(lineup.0[lineup.ranking().into_iter().find(keeps)?].name);
    let accuracy = plain::given(sweep.accuracy, sweep.metric().unit());
    let cells = match studied().count() {
        count if count == sweep.cells() => "every cell".into(),
        count => format!("every cell that has a reference ({count} of {})", sweep.cells()),
    };
    Some(format!("The lowest order that is shown to stay within {accuracy} in {cells} is {name}."))
}
