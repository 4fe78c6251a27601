//! The tables of a case that compares intermediaries: a row for each family, and a column for each order.
//!
//! They are rankings, so each start has tables of its own.

use super::by_theory::slope_cell;
use super::table::{PercentileCells, Table, TableColumn, TableEntry, row};
use crate::case::{Case, Entrant, Lineup};
use crate::catalogue::Start;
use crate::comparison::{Study, SweepResults, Tally};
use crate::report::Topic;
use crate::report::wording::{order_title, remarks};

/// What stands where a family has no member.
const BLANK: TableEntry = TableEntry::Text(String::new());

/// A table of the `orders`, without a name or a caption. `cell_for` gives a theory's cell, in this `unit`, by its name.
fn family_table(
    case: &Case,
    lineup: &Lineup,
    orders: &[Option<usize>],
    unit: &'static str,
    cell_for: impl Fn(&str) -> TableEntry,
) -> Table {
    let mut columns = vec![TableColumn::new("Family", "")];
    columns.extend(orders.iter().map(|order| TableColumn::new(&order_title(*order), unit)));

    let mut rows = Vec::new();
    for first in lineup.families() {
        let members: Vec<_> = orders.iter().map(|order| family_member(lineup, &first, *order)).collect();
        if members.iter().any(Option::is_some) {
            let cells = members.iter().map(|member| member.map_or(BLANK, &cell_for));
            rows.push(row(case.label(first.family), cells));
        }
    }

    let remarks = remarks::relabelled(case, lineup).into_iter().map(|remark| remark + ".").collect();
    Table { columns, rows, remarks, ..Table::default() }
}

/// The name of the theory of this `order` that is in one family with `relative`.
fn family_member<'a>(lineup: &Lineup<'a>, relative: &Entrant, order: Option<usize>) -> Option<&'a str> {
    let member =
        lineup.entrants.iter().find(|entrant| entrant.is_in_family_of(relative) && entrant.order == order)?;
    Some(member.name)
}

/// The largest position errors on the nominal orbit, for each start from which the case compares intermediaries there.
pub(in crate::report) fn nominal_errors(study: &Study) -> Vec<Table> {
    let starts = study.case().nominal_lineup().starts_by_order().into_iter();
    starts.map(|start| nominal_errors_from(study, start)).collect()
}

/// The table of [`nominal_errors`] for one `start`.
fn nominal_errors_from(study: &Study, start: Start) -> Table {
    let case = study.case();
    let lineup = case.nominal_lineup().with_start(start);
    let largest_error = |name: &str| Some(study.summary().theory(name)?.score?.max());
    let mut table =
        family_table(case, &lineup, &lineup.orders(), "m", |name| TableEntry::error(largest_error(name)));

    table.remarks.extend(remarks::taken_from_sweep(case));
    table.remarks.extend(remarks::not_closed_forms(case));
    if start == Start::Osculating {
        table.remarks.extend(remarks::external_times(study));
    }
    let name = format!("errors-by-order{}", start.suffix());
    Table { name, caption: "Largest position error by family and order".into(), ..table }
        .ranking(case, &lineup)
}

/// For each start, the tables of the slopes if there are any, and then of the median and the worst error over the sweep.
///
/// There are none unless the sweep ranks intermediaries.
pub(in crate::report) fn sweep_statistics(study: &Study) -> Vec<Table> {
    let Some(results) = study.sweep() else { return Vec::new() };
    let case = study.case();
    let starts = case.swept_lineup().starts_by_order().into_iter();
    starts.flat_map(|start| sweep_statistics_from(case, results, start)).collect()
}

/// The tables of [`sweep_statistics`] for one `start`.
fn sweep_statistics_from(
    case: &Case,
    SweepResults { sweep, summary, .. }: SweepResults,
    start: Start,
) -> Vec<Table> {
    let lineup = case.swept_lineup().with_start(start);
    let noun = sweep.metric().noun();
    let unit = sweep.metric().unit();

    let statistic_table = |name: &str, caption: String, unit, cell_for: &dyn Fn(&str) -> TableEntry| {
        let mut table = family_table(case, &lineup, &lineup.orders(), unit, cell_for);
        table.remarks.extend(remarks::sweep_statistics(case, &[start], summary));
        let name = format!("{name}{}", start.suffix());
        Table { name, topic: Topic::BestIntermediary, caption, ..table }.ranking(case, &lineup)
    };
    let percentiles = |name: &str| {
        let distribution = summary.side_by_side(name);
        PercentileCells::new(distribution.map_or([None; 3], |distribution| distribution.percentiles))
    };

    let mut tables = Vec::new();
    if summary.order_lines.is_some() {
        let caption = format!("Logarithmic slope of the {noun} against J2, by family and order");
        let mut slopes = statistic_table("sweep-slopes", caption, "", &|name| slope_cell(summary, name));
        slopes.remarks.insert(0, remarks::SLOPE.into());
        tables.push(slopes);
    }
    let caption = format!("Median of the {noun}, by family and order");
    tables.push(statistic_table("sweep-median", caption, unit, &|name| percentiles(name).median));
    let caption = format!("Worst value of the {noun}, by family and order");
    tables.push(statistic_table("sweep-worst", caption, unit, &|name| percentiles(name).worst));
    tables
}

/// For each start that the sweep ranks, the table of how many cells each theory is the best of its order in.
pub(in crate::report) fn sweep_wins(study: &Study) -> Vec<Table> {
    let Some(results) = study.sweep() else { return Vec::new() };
    let ranked = Start::BOTH.into_iter().filter(|start| !results.summary.tallies(*start).is_empty());
    ranked.map(|start| sweep_wins_from(study.case(), results, start)).collect()
}

/// The table of [`sweep_wins`] for one `start`.
fn sweep_wins_from(case: &Case, SweepResults { sweep, summary, .. }: SweepResults, start: Start) -> Table {
    let lineup = case.swept_lineup().with_start(start);
    let rankings: Vec<_> = summary.tallies(start).iter().map(Tally::among_rivals).collect();
    let orders: Vec<_> = summary.tallies(start).iter().map(|tally| Some(tally.order)).collect();
    let count_cell = |count: usize| TableEntry::Text(count.to_string());
    let wins_cell = |name: &str| {
        let wins = rankings.iter().find_map(|ranking| ranking.wins.get(name));
        wins.copied().map_or(BLANK, count_cell)
    };

    let mut table = family_table(case, &lineup, &orders, "", wins_cell);
    table.remarks.push(remarks::tie(case, summary));
    table.remarks.extend(remarks::not_closed_forms(case));
    table.rows.push(row("(a tie)", rankings.iter().map(|ranking| count_cell(ranking.ties))));
    if rankings.iter().any(|ranking| ranking.cells < summary.cells) {
        let unranked = rankings.iter().map(|ranking| count_cell(summary.cells - ranking.cells));
        table.rows.push(row("(not ranked)", unranked));
        let why = match start {
            Start::Osculating => {
                "if a theory of that order does not apply there, or if an external of that order is scored over another span"
            }
            Start::Fitted => "or if a theory of that order does not apply there or is not fitted",
        };
        table.remarks.push(format!("A cell is not ranked if it has no result, {why}."));
    }

    let caption =
        format!("Number of cells in which each theory’s {} is the least of its order", sweep.metric().noun());
    let name = format!("sweep-wins{}", start.suffix());
    Table { name, topic: Topic::BestIntermediary, caption, ..table }.ranking(case, &lineup)
}
