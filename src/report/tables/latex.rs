//! Tables for a paper. They need only the `booktabs` package.

use super::digits::{Shown, scientific, shown};
use super::table::{Cell, Table};
use crate::comparison::Measured;
use crate::text::{excerpt, printable};

/// The commands for α to ω, in the order of Unicode.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "varepsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "mathit{o}", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "varphi", "chi", "psi", "omega",
];

/// Text that pdfLaTeX sets as it reads. A character that its default fonts lack is given by its code.
fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        // After a row's \\ these would be read as its argument, and ` forms ligatures.
        '[' | ']' | '*' | '`' => format!("{{{c}}}"),
        '∞' => "$_\\infty$".into(),
        '·' => "$\\cdot$".into(),
        '−' => "$-$".into(),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        'α'..='ω' => format!("$\\{}$", GREEK[c as usize - 'α' as usize]),
        'Δ' => "$\\Delta$".into(),
        'Θ' => "$\\Theta$".into(),
        'Ω' => "$\\Omega$".into(),
        ' '..='~' | 'À'..='ÿ' if !"ÐðÞþ".contains(c) => c.into(),
        _ if "°±²³µ†–—‘’“”…ČčĆćĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž".contains(c) => {
            c.into()
        }
        _ => format!("{{[}}U+{:04X}{{]}}", c as u32),
    };
    printable(text).chars().map(escaped).collect()
}

fn number(error: Measured) -> String {
    let Shown { mark, value, digits: count } = shown(error);
    let (digits, exponent) = scientific(value, count);
    format!("${mark}{digits} \\times 10^{{{exponent}}}$")
}

fn tabular(title: &str, table: &Table) -> String {
    let line = |cells: Vec<String>| format!("    {} \\\\\n", cells.join(" & "));
    let headings = line(table.columns.iter().map(|(heading, _)| escape(heading)).collect());
    let unit = |unit: &str| if unit.is_empty() { String::new() } else { format!("({unit})") };
    let units: Vec<_> = table.columns.iter().map(|column| unit(column.1)).collect();
    let units = if units.iter().all(String::is_empty) { String::new() } else { line(units) };
    let cell = |(column, cell): (usize, &Cell)| match cell {
        // A place in a sweep takes one line for each axis.
        Cell::Text(text) if column > 0 && text.contains(", ") => {
            let lines = escape(text).replace(", ", " \\\\ ");
            format!("\\begin{{tabular}}[t]{{@{{}}r@{{}}}}{lines}\\end{{tabular}}")
        }
        // A long name takes a line of its own above its figures, or the table would run into the margin.
        Cell::Text(text) if column == 0 && text.chars().count() > 16 => {
            format!("\\multicolumn{{{}}}{{@{{}}l@{{}}}}{{{}}} \\\\", table.columns.len(), escape(text))
        }
        Cell::Text(text) => escape(text),
        Cell::Number(digits) => match digits.split_once('e') {
            Some((digits, exponent)) => format!("${digits} \\times 10^{{{exponent}}}$"),
            None => format!("${digits}$"),
        },
        Cell::Error(error) if error.may_be_rounding() => format!("$^\\dagger${}", number(*error)),
        Cell::Error(error) => number(*error),
        Cell::Missing => "n/a".into(),
    };
    let rows: String =
        table.rows.iter().map(|row| line(row.iter().enumerate().map(cell).collect())).collect();
    let caption = escape(
        &[vec![&format!("{}.", excerpt(title, 300))[..], &table.caption], table.notes()].concat().join(" "),
    );
    let columns = "r".repeat(table.columns.len() - 1);
    format!(
        "\\begin{{table}}\n  \\centering\n  \\caption{{{caption}}}\n  \\smallskip\n  \\footnotesize\n  \\begin{{tabular}}{{@{{}}l{columns}@{{}}}}\n    \\toprule\n{headings}{units}    \\midrule\n{rows}    \\bottomrule\n  \\end{{tabular}}\n\\end{{table}}\n"
    )
}

pub(in crate::report) fn document(title: &str, tables: &[Table]) -> String {
    let tables: Vec<_> = tables.iter().map(|table| tabular(title, table)).collect();
    format!("% Needs \\usepackage{{booktabs}}.\n{}", tables.join("\n"))
}
