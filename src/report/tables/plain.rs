//! Tables as plain text, for the terminal and the page.

use super::table::{Table, TableEntry};
use crate::report::wording::digits::ColumnNotation;
use crate::report::wording::quantities::{rounded_error, takes_prefix, with_unit};
use crate::report::wording::without_math_marks;
use crate::text::printable;

/// The text of a `cell`. A number has its `unit`.
fn cell_text(cell: &TableEntry, unit: &str, notation: ColumnNotation) -> String {
    match cell {
        TableEntry::Text(text) | TableEntry::Symbol(text) => printable(text),
        TableEntry::Number(number) => with_unit(number, unit),
        TableEntry::InFull(value) => with_unit(&notation.write_in_full(*value), unit),
        TableEntry::Error(error) => {
            let dagger = if error.may_be_rounding { "† " } else { "" };
            if takes_prefix(unit) {
                format!("{dagger}{}", rounded_error(*error, unit))
            } else {
                format!("{dagger}{} {unit}", notation.write_error(*error))
            }
        }
        TableEntry::Missing => "n/a".into(),
    }
}

/// The text of every cell, with the headings as the first row.
pub(in crate::report) fn text_rows(table: &Table) -> Vec<Vec<String>> {
    let notations = table.notations();
    let headings = table.columns.iter().map(|column| without_math_marks(&column.heading));
    let mut rows = vec![headings.collect()];
    for row in &table.rows {
        let text = |(column, cell): (usize, &TableEntry)| {
            cell_text(cell, table.columns[column].unit, notations[column])
        };
        rows.push(row.iter().enumerate().map(text).collect());
    }
    rows
}

/// The table in aligned columns, with its notes. The first column is flush left, and the others flush right.
pub(in crate::report) fn aligned(table: &Table) -> String {
    let rows = text_rows(table);
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let padded = |(column, text): (usize, &String)| {
        if column == 0 { format!("{text:<0$}", width(0)) } else { format!("{text:>0$}", width(column) + 2) }
    };

    let mut text = String::new();
    for row in &rows {
        let line: String = row.iter().enumerate().map(padded).collect();
        text += &format!("{}\n", line.trim_end());
    }
    for note in table.notes() {
        text += &format!("{note}\n");
    }
    text
}
