//! Tables for a paper. They need only the `booktabs` package.

use super::latex_text::{escape, mathematics, prose, tie_units};
use super::table::{Table, TableColumn, TableEntry};
use crate::case::Case;
use crate::report::wording::digits::ColumnNotation;
use crate::report::wording::{captions, without_math_marks};
use crate::text::excerpt;

/// The first line of each LaTeX file.
pub(in crate::report) const PREAMBLE: &str = "% Needs \\usepackage{booktabs}.\n";

/// A name of more characters takes a line of its own above its figures.
const LONGEST_NAME: usize = 16;
/// A heading of more characters is broken at its last space.
const LONGEST_HEADING: usize = 8;

/// The narrowest column of the usual two-column classes.
const PAGE_COLUMN_MM: f64 = 80.0;
/// TeX's point.
const POINT_MM: f64 = 25.4 / 72.27;

/// The room on each side of a cell, where there is no lack of it.
const USUAL_PADDING_PT: f64 = 6.0;
/// With less room on each side of a cell, a table spans both columns of the page.
const LEAST_PADDING_PT: f64 = 2.0;

/// A cell as LaTeX.
struct TypesetCell {
    latex: String,
    /// About how wide it is, at the footnotes' size of 8 pt.
    width_pt: f64,
}

impl TypesetCell {
    fn new(text: &str, to_latex: fn(&str) -> String) -> Self {
        Self {
            latex: if text.is_empty() { String::new() } else { to_latex(text) },
            width_pt: text.chars().map(character_width_pt).sum(),
        }
    }

    fn from_cell(cell: &TableEntry, notation: ColumnNotation) -> Self {
        match cell {
            TableEntry::Text(text) => Self::new(text, escape),
            TableEntry::Symbol(text) | TableEntry::Number(text) => Self::new(text, mathematics),
            TableEntry::InFull(value) => Self::new(&notation.write_in_full(*value), mathematics),
            TableEntry::Error(error) => {
                let dagger = if error.may_be_rounding { "†" } else { "" };
                Self::new(&format!("{dagger}{}", notation.write_error(*error)), mathematics)
            }
            TableEntry::Missing => Self::new("n/a", escape),
        }
    }
}

/// About how wide a character is at 8 pt.
fn character_width_pt(character: char) -> f64 {
    match character {
        '$' | '_' | '{' | '}' => 0.0,
        '.' | ',' | ' ' | 'i' | 'l' | 'f' => 2.5,
        '(' | ')' | 'r' | 't' | 's' | '⁰'..='⁹' | '¹' | '²' | '³' => 3.7,
        '-' | '×' | '<' | 'm' | 'w' | 'A'..='Z' | '⁻' => 6.6,
        _ => 4.4,
    }
}

/// The lines above a `column`: two for its heading, and one for its unit. Those that it does not need are empty.
fn heading_lines(column: &TableColumn) -> [String; 3] {
    let is_long = without_math_marks(&column.heading).len() > LONGEST_HEADING;
    let (upper, lower) = match column.heading.rsplit_once(' ') {
        Some(lines) if is_long => lines,
        _ => ("", column.heading.as_str()),
    };
    let unit = if column.unit.is_empty() { String::new() } else { format!("({})", column.unit) };
    [upper.to_owned(), lower.to_owned(), unit]
}

/// The rows above the rule. A line that no column needs is left out.
fn head_rows(table: &Table) -> Vec<Vec<TypesetCell>> {
    let columns: Vec<_> = table.columns.iter().map(heading_lines).collect();
    let is_needed = |&line: &usize| columns.iter().any(|column| !column[line].is_empty());
    let row = |line: usize| columns.iter().map(|column| TypesetCell::new(&column[line], prose)).collect();
    (0..3).filter(is_needed).map(row).collect()
}

/// The rows under the rule.
fn body_rows(table: &Table) -> Vec<Vec<TypesetCell>> {
    let notations = table.notations();
    let mut rows = Vec::new();
    for cells in &table.rows {
        let mut row: Vec<_> = cells
            .iter()
            .zip(&notations)
            .map(|(cell, notation)| TypesetCell::from_cell(cell, *notation))
            .collect();
        if matches!(&cells[0], TableEntry::Text(name) if name.chars().count() > LONGEST_NAME) {
            // The box has no width, so that the name does not stretch the last column.
            row[0] = TypesetCell { latex: format!("\\rlap{{{}}} \\\\", row[0].latex), width_pt: 0.0 };
        }
        rows.push(row);
    }
    rows
}

/// The lines of a `tabular` that hold these `rows`.
fn tabular_lines(rows: &[Vec<TypesetCell>]) -> String {
    let mut lines = String::new();
    for row in rows {
        let cells: Vec<_> = row.iter().map(|cell| cell.latex.as_str()).collect();
        lines += &format!("    {} \\\\\n", cells.join(" & "));
    }
    lines
}

/// The caption of a `table`. It names the orbits and the reference, since a reader may see nothing but this table.
fn full_caption(case: &Case, table: &Table) -> String {
    let title = excerpt(case.title().trim(), 300);
    let stop = if title.ends_with(['.', '?', '!', '…']) { " " } else { ". " };
    let opening = if case.is_titled && !title.is_empty() { escape(&title) + stop } else { String::new() };

    let sweep = if table.topic.is_about_sweep() { case.sweep.as_ref() } else { None };
    let orbits = captions::orbits(case, sweep);
    let field = captions::field(case, sweep);
    let sentences = format!("{}, for {orbits}. The reference is {field}.", table.caption);
    opening + &tie_units(&prose(&sentences))
}

/// The paragraph under a `table`, which is empty if it has no notes.
fn notes_paragraph(table: &Table) -> String {
    let notes = table.notes().join(" ");
    if notes.is_empty() {
        return notes;
    }
    let notes = tie_units(&escape(&notes));
    format!("  \\par\\smallskip\n  \\parbox{{\\linewidth}}{{\\raggedright {notes}}}\n")
}

/// The padding of each cell at which a table just fills one column of a page.
fn padding_to_fit_pt(
    case: &Case,
    head: &[Vec<TypesetCell>],
    body: &[Vec<TypesetCell>],
    column_count: usize,
) -> f64 {
    // Figures that are narrow enough for one column tell how wide that is.
    let page_column_mm = case.figures.width_mm.filter(|width| *width < 100.0).unwrap_or(PAGE_COLUMN_MM);
    let column_width_pt =
        |column: usize| head.iter().chain(body).map(|row| row[column].width_pt).fold(0.0, f64::max);
    let text_width_pt: f64 = (0..column_count).map(column_width_pt).sum();
    let padded_sides = 2 * (column_count - 1).max(1);
    (page_column_mm / POINT_MM - text_width_pt) / padded_sides as f64
}

/// The float of one `table`. Its label has the name of the report, so that a paper can take tables from several.
pub(in crate::report) fn table_float(case: &Case, report_name: &str, table: &Table) -> String {
    let head = head_rows(table);
    let body = body_rows(table);

    // The columns move closer together to fit one column of a page. If that is not enough, the table spans both.
    let to_fit_pt = padding_to_fit_pt(case, &head, &body, table.columns.len());
    let spans_page = to_fit_pt < LEAST_PADDING_PT;
    let environment = if spans_page { "table*" } else { "table" };
    let in_half_points = (2.0 * to_fit_pt).floor() / 2.0;
    let padding_pt = if spans_page { USUAL_PADDING_PT } else { in_half_points.min(USUAL_PADDING_PT) };

    let caption = full_caption(case, table);
    let report = report_name.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
    let name = &table.name;
    let right_aligned = "r".repeat(table.columns.len() - 1);
    let head = tabular_lines(&head);
    let body = tabular_lines(&body);
    let notes = notes_paragraph(table);
    format!(
        r"\begin{{{environment}}}
  \centering
  \caption{{{caption}}}
  \label{{tab:{report}:{name}}}
  \smallskip
  \footnotesize
  \setlength{{\tabcolsep}}{{{padding_pt}pt}}
  \renewcommand{{\arraystretch}}{{1.1}}
  \begin{{tabular}}{{@{{}}l{right_aligned}@{{}}}}
    \toprule
{head}    \midrule
{body}    \bottomrule
  \end{{tabular}}
{notes}\end{{{environment}}}
"
    )
}
