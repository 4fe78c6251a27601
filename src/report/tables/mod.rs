//! The tables of a study. `by_theory`, `by_order` and `timing` fill them in, and `plain` and `latex` set them.

pub(super) mod by_order;
pub(super) mod by_theory;
pub(super) mod latex;
mod latex_text;
pub(super) mod plain;
mod table;
pub(super) mod timing;

pub(super) use table::{Table, TableEntry, columns, row};

use super::kind_specific_content;
use crate::case::Lineup;
use crate::comparison::Study;

/// Every table but the timing's. The main one comes first.
pub(super) fn all(study: &Study) -> Vec<Table> {
    let case = study.case();
    let mut tables = fold_one_layout(
        &case.swept_lineup(),
        by_theory::sweep_statistics(study),
        by_order::sweep_statistics(study),
    );
    tables.extend(by_order::sweep_wins(study));
    tables.extend(fold_one_layout(
        &case.nominal_lineup(),
        Some(by_theory::nominal_errors(study)),
        by_order::nominal_errors(study),
    ));
    tables.extend(by_theory::prediction(study));

    let content = kind_specific_content(study);
    if let Some(make_table) = content.headline_table {
        tables.push(make_table(study));
    }
    tables.extend(by_theory::truncation(study));
    if let Some(section) = content.section {
        tables.extend((section.tables)(study));
    }

    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// Of two layouts of one set of errors, puts first the one that suits the `lineup`, and folds the other away.
///
/// With many theories, the tables by family and order take the place of that with a row for each.
fn fold_one_layout(lineup: &Lineup, by_theory: Option<Table>, by_order: Vec<Table>) -> Vec<Table> {
    if lineup.is_crowded() {
        by_order.into_iter().chain(by_theory.map(Table::folded)).collect()
    } else {
        by_theory.into_iter().chain(by_order.into_iter().map(Table::folded)).collect()
    }
}
