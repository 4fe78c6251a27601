//! The tables of a case that compares intermediaries: a row for each family, and a column for each order.

use super::table::{Cell, Table, cell, columns, row};
use super::{observed_order, remarks};
use crate::case::{Entrant, Lineup};
use crate::comparison::Study;
use crate::report::field;
use crate::report::sources::order_title;
use crate::text::counted;

/// What stands where a family has no member.
const BLANK: Cell = Cell::Text(String::new());

/// A table of the `orders` whose cells, in this `unit`, come from each member's name.
fn table(lineup: &Lineup, orders: &[Option<usize>], unit: &'static str, of: impl Fn(&str) -> Cell) -> Table {
    let members = |first: Entrant| {
        let member =
            |order| lineup.0.iter().find(|other| other.is_in_family_of(&first) && other.order == order);
        let members: Vec<_> = orders.iter().map(|order| member(*order)).collect();
        let cells = members.iter().map(|member| member.map_or(BLANK, |member| of(member.name)));
        members.iter().any(Option::is_some).then(|| row(first.family, cells))
    };
    let of_orders = orders.iter().map(|order| (order_title(*order), unit));
    let rows = lineup.families().into_iter().filter_map(members).collect();
    Table {
        columns: columns(&[("Family", "")]).into_iter().chain(of_orders).collect(),
        rows,
        ..Table::default()
    }
}

pub(in crate::report) fn of_own(study: &Study) -> Option<Table> {
    let lineup = Some(study.case.own_lineup()).filter(|lineup| !lineup.contests().is_empty())?;
    let largest =
        |name: &str| cell(study.summary().theory(name).and_then(|theory| Some(theory.score?.max())));
    let (field, remarks) =
        (field::of_own(study.case()), [remarks::from_sweep, remarks::integrated, remarks::own_times]);
    Some(Table {
        caption: format!("Largest position error by family and order, against {field}."),
        remarks: remarks.map(|remark| remark(study)).concat(),
        ..table(&lineup, &lineup.orders(), "m", largest)
    })
}

pub(in crate::report) fn of_sweep(study: &Study) -> Vec<Table> {
    let Some(summary) = study.summary().sweep.as_ref().filter(|summary| !summary.best.is_empty()) else {
        return Vec::new();
    };
    let (lineup, field) = (study.case.swept_lineup(), field::of_sweep(study.case()));
    let cells = counted(summary.cells, "cell");
    let of_all = |caption: String, unit, of: &dyn Fn(&str) -> Cell| Table {
        caption,
        remarks: remarks::of_sweep(study, summary),
        ..table(&lineup, &lineup.orders(), unit, of)
    };
    let caption =
        |what: &str| format!("Largest position error against {field}: the {what} of the sweep’s {cells}.");
    let spread = |name: &str| summary.theories.get(name);
    let mut tables = vec![
        of_all(caption("median"), "m", &|name| cell(spread(name).and_then(|spread| spread.median_m))),
        of_all(caption("worst"), "m", &|name| cell(spread(name).and_then(|spread| spread.worst_m))),
    ];
    tables.extend(summary.observed_order.as_ref().map(|orders| {
        of_all(format!("Observed order in J2 over the sweep, against {field}."), "", &|name| {
            observed_order(orders.get(name))
        })
    }));

    let count = |count: &usize| Cell::Text(count.to_string());
    let wins = |name: &str| summary.best.iter().find_map(|tally| tally.cells.get(name)).map_or(BLANK, count);
    let contested: Vec<_> = summary.best.iter().map(|tally| Some(tally.order)).collect();
    let or_times =
        study.case.swept_externals().next().map_or("", |_| ", or than an external’s own times can explain");
    let mut best = Table {
        caption: format!(
            "In how many of the sweep’s {cells} each theory is the most accurate of its order, against {field}."
        ),
        remarks: vec![format!(
            "In a tie, the smallest errors differ by less than their floors and their rounding{or_times}."
        )],
        ..table(&lineup, &contested, "", wins)
    };
    best.remarks.extend(remarks::integrated(study));
    best.rows.push(row("(a tie)", summary.best.iter().map(|tally| count(&tally.ties))));
    if summary.best.iter().any(|tally| tally.unranked > 0) {
        best.rows.push(row("(not ranked)", summary.best.iter().map(|tally| count(&tally.unranked))));
        best.remarks.push("A cell is not ranked if it has no result, or if an external of that order is scored over another span.".into());
    }
    tables.push(best);
    tables
}
