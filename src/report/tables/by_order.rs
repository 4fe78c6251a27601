//! The tables of a case that compares intermediaries: a row for each family, and a column for each order.

use super::table::{Cell, Table, cell, columns, percentile_cells, row};
use super::{remarks, slope};
use crate::case::{Case, Entrant, Lineup};
use crate::comparison::{Study, SweepResults, Tally};
use crate::report::place::Question;
use crate::report::sources::order_title;

/// What stands where a family has no member.
const BLANK: Cell = Cell::Text(String::new());

/// A table of the `orders` whose cells, in this `unit`, come from each member's name.
fn table(
    case: &Case,
    lineup: &Lineup,
    orders: &[Option<usize>],
    unit: &'static str,
    of: impl Fn(&str) -> Cell,
) -> Table {
    let members = |first: Entrant| {
        let member =
            |order| lineup.0.iter().find(|other| other.is_in_family_of(&first) && other.order == order);
        let members: Vec<_> = orders.iter().map(|order| member(*order)).collect();
        let cells = members.iter().map(|member| member.map_or(BLANK, |member| of(member.name)));
        members.iter().any(Option::is_some).then(|| row(case.label(first.family), cells))
    };
    let of_orders = orders.iter().map(|order| (order_title(*order), unit));
    let rows = lineup.families().into_iter().filter_map(members).collect();
    Table {
        columns: columns(&[("Family", "")]).into_iter().chain(of_orders).collect(),
        rows,
        remarks: remarks::relabelled(case, lineup).into_iter().map(|words| words + ".").collect(),
        ..Table::default()
    }
}

pub(in crate::report) fn of_own(study: &Study) -> Option<Table> {
    let lineup = Some(study.case.nominal_lineup()).filter(|lineup| !lineup.contests().is_empty())?;
    let largest =
        |name: &str| cell(study.summary().theory(name).and_then(|theory| Some(theory.score?.max())));
    let mut table = table(study.case(), &lineup, &lineup.orders(), "m", largest);
    table.remarks.extend(
        [remarks::from_sweep, remarks::integrated, remarks::own_times].map(|remark| remark(study)).concat(),
    );
    Some(Table {
        name: "errors-by-order",
        caption: "Largest position error by family and order".into(),
        ..table
    })
}

/// The slopes if there are any, and then the median and the worst error.
pub(in crate::report) fn of_sweep(study: &Study) -> Vec<Table> {
    let Some(SweepResults { sweep, summary, .. }) =
        study.sweep().filter(|results| !results.summary.best.is_empty())
    else {
        return Vec::new();
    };
    let (lineup, metric) = (study.case.swept_lineup(), sweep.metric());
    let of_all = |name, caption: String, unit, of: &dyn Fn(&str) -> Cell| {
        let mut table = table(study.case(), &lineup, &lineup.orders(), unit, of);
        table.remarks.extend(remarks::of_sweep(study, summary));
        Table { name, question: Question::Best, caption, ..table }
    };
    let percentile = |name, what: &str, place: usize| {
        let caption = format!("{what} of the {}, by family and order", metric.noun());
        of_all(name, caption, metric.unit(), &|name| {
            let percentiles = summary.side_by_side().get(name).map_or([None; 3], |spread| spread.percentiles);
            percentile_cells(percentiles).into_iter().nth(place).unwrap_or(Cell::Missing)
        })
    };
    let slopes = summary.fits.is_some().then(|| {
        let caption = format!("Logarithmic slope of the {} against J2, by family and order", metric.noun());
        let mut table = of_all("sweep-slopes", caption, "", &|name| slope(summary, name));
        table.remarks.insert(0, remarks::SLOPE.into());
        table
    });
    slopes
        .into_iter()
        .chain([percentile("sweep-median", "Median", 0), percentile("sweep-worst", "Worst value", 2)])
        .collect()
}

/// In how many cells each theory is the best of its order.
pub(in crate::report) fn wins(study: &Study) -> Option<Table> {
    let SweepResults { sweep, summary, .. } =
        study.sweep().filter(|results| !results.summary.best.is_empty())?;
    let count = |count: &usize| Cell::Text(count.to_string());
    let rankings: Vec<_> = summary.best.iter().map(Tally::among_rivals).collect();
    let wins = |name: &str| rankings.iter().find_map(|ranking| ranking.wins.get(name)).map_or(BLANK, count);
    let orders: Vec<_> = summary.best.iter().map(|tally| Some(tally.order)).collect();
    let mut table = table(study.case(), &study.case.swept_lineup(), &orders, "", wins);
    table.remarks.extend([remarks::tie(study.case(), summary)].into_iter().chain(remarks::integrated(study)));
    table.rows.push(row("(a tie)", rankings.iter().map(|ranking| count(&ranking.ties))));
    if rankings.iter().any(|ranking| ranking.cells < summary.cells) {
        table.rows.push(row(
            "(not ranked)",
            rankings.iter().map(|ranking| count(&(summary.cells - ranking.cells))),
        ));
        table.remarks.push("A cell is not ranked if it has no result, if a theory of that order does not apply there, or if an external of that order is scored over another span.".into());
    }
    let caption =
        format!("Number of cells in which each theory’s {} is the least of its order", sweep.metric().noun());
    Some(Table { name: "sweep-wins", question: Question::Best, caption, ..table })
}
