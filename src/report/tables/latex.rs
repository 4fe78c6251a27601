//! Tables for a paper. They need only the `booktabs` package.

use super::digits::Notation;
use super::escape::{escape, mathematics, prose, tied};
use super::plain;
use super::table::{Cell, Table};
use crate::case::Case;
use crate::report::setting;
use crate::text::excerpt;

pub(in crate::report) const PREAMBLE: &str = "% Needs \\usepackage{booktabs}.\n";

/// A longer name takes a line of its own above its figures.
const LONGEST_NAME: usize = 16;

/// The narrowest column of the usual two-column classes.
const COLUMN_MM: f64 = 80.0;
const POINT_MM: f64 = 25.4 / 72.27;

/// What stands in one cell: its LaTeX, and about how wide that is at the footnotes' size of 8 pt.
struct Set {
    latex: String,
    width_pt: f64,
}

impl Set {
    fn new(text: &str, write: fn(&str) -> String) -> Self {
        let width = |c: char| match c {
            '$' | '_' | '{' | '}' => 0.0,
            '.' | ',' | ' ' | 'i' | 'l' | 'f' => 2.5,
            '(' | ')' | 'r' | 't' | 's' | '⁰'..='⁹' | '¹' | '²' | '³' => 3.7,
            '-' | '×' | '<' | 'm' | 'w' | 'A'..='Z' | '⁻' => 6.6,
            _ => 4.4,
        };
        Self {
            latex: if text.is_empty() { String::new() } else { write(text) },
            width_pt: text.chars().map(width).sum(),
        }
    }

    fn of_cell(cell: &Cell, notation: Notation) -> Self {
        match cell {
            Cell::Text(text) => Self::new(text, escape),
            Cell::Symbol(text) | Cell::Number(text) => Self::new(text, mathematics),
            Cell::Given(value) => Self::new(&notation.write_given(*value), mathematics),
            Cell::Error(shown) => {
                let dagger = if shown.may_be_rounding { "†" } else { "" };
                let number = notation.write(shown.value, shown.digits);
                Self::new(&format!("{dagger}{}{number}", shown.mark()), mathematics)
            }
            Cell::Missing => Self::new("n/a", escape),
        }
    }
}

/// The rows above the rule: each heading, on two lines if it is long, and its unit.
fn head(table: &Table) -> Vec<Vec<Set>> {
    let lines = |(heading, unit): &(String, &str)| {
        let (upper, lower) =
            heading.rsplit_once(' ').filter(|_| plain::words(heading).len() > 8).unwrap_or(("", heading));
        [
            upper.to_owned(),
            lower.to_owned(),
            if unit.is_empty() { String::new() } else { format!("({unit})") },
        ]
    };
    let columns: Vec<_> = table.columns.iter().map(lines).collect();
    let rows = (0..3).filter(|&line| columns.iter().any(|column| !column[line].is_empty()));
    rows.map(|line| columns.iter().map(|column| Set::new(&column[line], prose)).collect()).collect()
}

fn body(table: &Table) -> Vec<Vec<Set>> {
    let notations = table.notations();
    let row = |cells: &Vec<Cell>| {
        let mut row: Vec<_> =
            cells.iter().zip(&notations).map(|(cell, notation)| Set::of_cell(cell, *notation)).collect();
        if matches!(&cells[0], Cell::Text(name) if name.chars().count() > LONGEST_NAME) {
            // The box has no width, so that the name does not stretch the last column.
            row[0] = Set { latex: format!("\\rlap{{{}}} \\\\", row[0].latex), width_pt: 0.0 };
        }
        row
    };
    table.rows.iter().map(row).collect()
}

/// It names the orbits and the reference, since a reader may see nothing but this table.
fn caption(case: &Case, table: &Table) -> String {
    let sweep = case.sweep.as_ref().filter(|_| table.question.is_of_sweep());
    let (orbits, field) = setting::orbits_and_field(case, sweep);
    let title = excerpt(case.title().trim(), 300);
    let stop = if title.ends_with(['.', '?', '!', '…']) { " " } else { ". " };
    let title = if case.is_titled && !title.is_empty() { escape(&title) + stop } else { String::new() };
    title + &tied(&prose(&format!("{}, for {orbits}. The reference is {field}.", table.caption)))
}

/// The float of one `table`. Its label has the name of the `report`, so that a paper can take tables from several.
pub(in crate::report) fn float(case: &Case, report: &str, table: &Table) -> String {
    let (head, body, count) = (head(table), body(table), table.columns.len());
    let widest = |column: usize| head.iter().chain(&body).map(|row| row[column].width_pt).fold(0.0, f64::max);
    // The columns move closer together to fit one column of a page. If that is not enough, the table spans both.
    let column_mm = case.figures.width_mm.filter(|width| *width < 100.0).unwrap_or(COLUMN_MM);
    let spare_pt =
        (column_mm / POINT_MM - (0..count).map(widest).sum::<f64>()) / (2 * (count - 1).max(1)) as f64;
    let (environment, padding_pt) =
        if spare_pt < 2.0 { ("table*", 6.0) } else { ("table", ((2.0 * spare_pt).floor() / 2.0).min(6.0)) };

    let lines = |rows: &[Vec<Set>]| -> String {
        let line = |row: &Vec<Set>| row.iter().map(|cell| &cell.latex[..]).collect::<Vec<_>>().join(" & ");
        rows.iter().map(|row| format!("    {} \\\\\n", line(row))).collect()
    };
    let notes = match table.notes().join(" ") {
        notes if notes.is_empty() => notes,
        notes => {
            format!(
                "  \\par\\smallskip\n  \\parbox{{\\linewidth}}{{\\raggedright {}}}\n",
                tied(&escape(&notes))
            )
        }
    };
    let report = report.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let (caption, name, columns) = (caption(case, table), table.name, "r".repeat(count - 1));
    let (head, body) = (lines(&head), lines(&body));
    format!(
        r"\begin{{{environment}}}
  \centering
  \caption{{{caption}}}
  \label{{tab:{report}:{name}}}
  \smallskip
  \footnotesize
  \setlength{{\tabcolsep}}{{{padding_pt}pt}}
  \renewcommand{{\arraystretch}}{{1.1}}
  \begin{{tabular}}{{@{{}}l{columns}@{{}}}}
    \toprule
{head}    \midrule
{body}    \bottomrule
  \end{{tabular}}
{notes}\end{{{environment}}}
"
    )
}
