//! A study in a few lines of plain text, for the terminal.

use super::kind_specific_content;
use super::tables::{self, Table, by_order, by_theory, plain};
use super::wording::{captions, facts, starts, without_math_marks};
use crate::case::Sweep;
use crate::comparison::Study;
use crate::text::{counted, printable};

/// The title, the tables and the outcome of each bound under `[expect]`, as the command prints them.
pub fn overview(study: &Study) -> String {
    let case = study.case();
    let from_starts = without_math_marks(&starts::clause(case, &case.nominal_lineup()));
    let mut sentences = vec![format!("Errors are against {}{from_starts}.", captions::nominal_field(case))];
    sentences.extend(facts::checks(study));
    sentences.extend(facts::orbit(study));
    let mut text =
        format!("{}\n\n{}\n{}\n", printable(case.title()), nominal_errors(study), sentences.join("\n"));

    if let Some(table) = by_theory::prediction(study) {
        text += &format!("\n{}", captioned(&table));
    }
    if let Some(make_table) = kind_specific_content(study).headline_table {
        let table = make_table(study);
        if !table.rows.is_empty() {
            text += &format!("\n{}", captioned(&table));
        }
    }
    if let Some(table) = by_theory::truncation(study) {
        text += &format!("\nErrors of the field cut at a lower degree:\n{}", plain::aligned(&table));
    }
    if let Some(sweep) = &case.sweep {
        text += &sweep_errors(study, sweep);
    }
    if let Some(timing) = study.timing() {
        text += &format!(
            "\nSpeed over Dop853 at the loosest tolerance that is as accurate:\n{}{}\n",
            plain::aligned(&tables::timing::speedups(study, timing)),
            facts::machine(timing)
        );
    }
    for verdict in &study.summary().expect {
        let outcome = if verdict.passed { "ok:" } else { "FAILED:" };
        text += &format!("{outcome} {}\n", verdict.message);
    }
    text
}

/// A `table` under its caption.
fn captioned(table: &Table) -> String {
    format!("{}:\n{}", without_math_marks(&table.caption), plain::aligned(table))
}

/// The table of the errors on the nominal orbit. With many theories, it is by family and order.
fn nominal_errors(study: &Study) -> String {
    if study.case().nominal_lineup().is_crowded() {
        by_order::nominal_errors(study).iter().map(captioned).collect::<Vec<_>>().join("\n")
    } else if study.summary().theories.is_empty() {
        String::new()
    } else {
        plain::aligned(&by_theory::nominal_errors(study))
    }
}

/// A sentence on the `sweep`, and its tables. With many theories, they are by family and order.
fn sweep_errors(study: &Study, sweep: &Sweep) -> String {
    let mut tables = Vec::new();
    if study.case().swept_lineup().is_crowded() {
        tables.extend(by_order::sweep_statistics(study));
        tables.extend(by_order::sweep_wins(study));
    } else {
        tables.extend(by_theory::sweep_statistics(study));
    }

    let cells = counted(sweep.cells(), "cell");
    let field = captions::swept_field(study.case(), sweep);
    let mut text = format!("\nA sweep of {cells}, against {field}.");
    for table in &tables {
        text += &format!("\n{}", captioned(table));
    }
    text
}
