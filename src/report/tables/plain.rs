//! Tables and numbers as plain text, for the terminal and the page.

use super::digits::{Notation, Shown, digits_of, scientific, significant, with_power, written_within};
use super::table::{Cell, Table};
use crate::comparison::Measured;
use crate::text::printable;

/// A prefix would be squared with a unit such as m².
fn takes_prefix(unit: &str) -> bool {
    !unit.contains('²')
}

fn with_prefix(value: f64, count: usize, unit: &str) -> String {
    let (digits, exponent) = scientific(value, count);
    let (prefix, power) = match exponent {
        _ if !takes_prefix(unit) => return format!("{} {unit}", written_within(value, count, -2..=3)),
        -11..=-7 => ("n", -9),
        -6..=-4 => ("µ", -6),
        -3..=-1 => ("m", -3),
        0..=2 => ("", 0),
        3..=7 if unit.starts_with('m') => ("k", 3),
        _ => return format!("{} {unit}", with_power(&digits, exponent)),
    };
    let shift = exponent - power;
    let scaled: f64 = format!("{digits}e{shift}").parse().unwrap_or(value);
    format!("{scaled:.*} {prefix}{unit}", (count as i32 - 1 - shift).max(0) as usize)
}

/// Three digits with an SI prefix.
pub(in crate::report) fn quantity(value: f64, unit: &str) -> String {
    with_prefix(value, 3, unit)
}

/// A number with its `unit`, which may be empty.
fn with_unit(digits: &str, unit: &str) -> String {
    format!("{digits}{}{unit}", if ["", "°"].contains(&unit) { "" } else { " " })
}

/// A number that the case gives, with all its digits.
pub(in crate::report) fn given(value: f64, unit: &str) -> String {
    with_unit(&significant(value + 0.0, digits_of(value)), unit)
}

/// Our own words, without the marks around their symbols.
pub(in crate::report) fn words(text: &str) -> String {
    text.replace(['$', '{', '}'], "")
}

/// The error, or its bound if it is not resolved.
pub(in crate::report) fn error(error: Measured, unit: &str) -> String {
    with_mark(Shown::new(error), unit)
}

fn with_mark(shown: Shown, unit: &str) -> String {
    format!("{}{}", shown.mark(), with_prefix(shown.value, shown.digits, unit))
}

fn text(cell: &Cell, unit: &str, notation: Notation) -> String {
    match cell {
        Cell::Text(text) | Cell::Symbol(text) => printable(text),
        Cell::Number(digits) => with_unit(digits, unit),
        Cell::Given(value) => with_unit(&notation.write_given(*value), unit),
        Cell::Error(shown) => {
            let dagger = if shown.may_be_rounding { "† " } else { "" };
            match takes_prefix(unit) {
                true => format!("{dagger}{}", with_mark(*shown, unit)),
                false => {
                    format!("{dagger}{}{} {unit}", shown.mark(), notation.write(shown.value, shown.digits))
                }
            }
        }
        Cell::Missing => "n/a".into(),
    }
}

/// The text of every cell, with the headings as the first row.
pub(in crate::report) fn cells(table: &Table) -> Vec<Vec<String>> {
    let notations = table.notations();
    let of_row = |row: &Vec<Cell>| {
        let cells = row.iter().enumerate();
        cells.map(|(column, cell)| text(cell, table.columns[column].1, notations[column])).collect()
    };
    let headings = table.columns.iter().map(|(heading, _)| words(heading)).collect();
    let rows = table.rows.iter().map(of_row);
    [headings].into_iter().chain(rows).collect()
}

/// The table in aligned columns, with its notes.
pub(in crate::report) fn aligned(table: &Table) -> String {
    let rows = cells(table);
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let pad = |(column, text): (usize, &String)| {
        if column == 0 { format!("{text:<0$}", width(0)) } else { format!("{text:>0$}", width(column) + 2) }
    };
    let lines =
        rows.iter().map(|row| row.iter().enumerate().map(pad).collect::<String>().trim_end().to_owned());
    lines.chain(table.notes().into_iter().map(str::to_owned)).map(|line| line + "\n").collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_into_the_prefix_and_a_bound_rounds_up() {
        let texts = [999.6, -0.047_64, 3.44e-5, 1.76e7, 2e-20, 0.0].map(|value| quantity(value, "m"));
        assert_eq!(texts, ["1.00 km", "-47.6 mm", "34.4 µm", "17600 km", "2.00×10⁻²⁰ m", "0.00 m"]);
        assert_eq!(
            [33.3e-6, -8.2e-6].map(|value| error(Measured::new(value, 1.4e-6), "m")),
            ["33 µm", "-8 µm"]
        );
        let odd = [(3.45, "m²/s²"), (-2.5e-7, "m²/s²"), (4e-15, "rad"), (4.4e-10, "m/s")]
            .map(|(value, unit)| quantity(value, unit));
        assert_eq!(odd, ["3.45 m²/s²", "-2.50×10⁻⁷ m²/s²", "4.00×10⁻¹⁵ rad", "0.440 nm/s"]);
        assert_eq!(
            [1e-15, 577_000.0, 0.125, -0.0].map(|value| given(value, "")),
            ["1×10⁻¹⁵", "577000", "0.125", "0"]
        );
        assert_eq!(error(Measured::new(1e-6, 2.01e-6), "m"), "< 6.1 µm");
        assert_eq!(error(Measured::new(5.9e-6, 2.01e-6), "m"), "< 8.0 µm");
    }
}
