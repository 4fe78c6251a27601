//! The table of how much faster each theory is than Dop853.

use super::table::{Table, TableEntry, columns, row};
use crate::comparison::{Speedup, Study, Task, Timing};
use crate::report::wording::digits::significant;
use crate::report::wording::{quantities, remarks};

/// A row for each closed form: its ratio of speeds in each task, and the time to derive its series.
pub(in crate::report) fn speedups(study: &Study, timing: &Timing) -> Table {
    let case = study.case();
    let caption = "Speed over Dop853 at the loosest tolerance that is as accurate, and the once-a-process derivation of the series";
    let theory_row = |name: &str| {
        let mut cells = row(case.label(name), Task::ALL.map(|task| speedup_cell(timing, name, task)));
        cells.push(derivation_cell(timing, name));
        cells
    };
    Table {
        caption: caption.into(),
        columns: columns(&[
            ("Theory", ""),
            ("End state", ""),
            ("Ephemeris", ""),
            ("Batch", ""),
            ("Derivation", ""),
        ]),
        rows: case.closed_forms().map(|model| theory_row(model.name())).collect(),
        remarks: remarks::speedups(case, timing),
        ..Table::default()
    }
}

fn speedup_cell(timing: &Timing, theory: &str, task: Task) -> TableEntry {
    let speedup = timing.speedups.iter().find(|speedup| speedup.theory == theory && speedup.task == task);
    speedup.map_or(TableEntry::Missing, |speedup| TableEntry::Text(ratio_text(speedup)))
}

fn derivation_cell(timing: &Timing, theory: &str) -> TableEntry {
    match timing.derivation_s.get(theory) {
        Some(seconds) => TableEntry::Text(quantities::three_digits(*seconds, "s")),
        None => TableEntry::Text("none".into()),
    }
}

/// A ratio of speeds to two digits or more, marked if Dop853 was the less accurate.
fn ratio_text(speedup: &Speedup) -> String {
    let mark = if speedup.as_accurate { "" } else { "* " };
    let digits =
        if speedup.ratio < 10.0 { significant(speedup.ratio, 2) } else { format!("{:.0}", speedup.ratio) };
    format!("{mark}{digits}×")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_never_zero_and_is_marked_where_dop853_falls_short() {
        let text = |(ratio, as_accurate)| {
            ratio_text(&Speedup {
                theory: String::new(),
                task: Task::Batch,
                ratio,
                tolerance: 1e-15,
                as_accurate,
            })
        };
        let texts = [(0.0312, true), (0.49, true), (1.44, true), (9.97, true), (123.4, false)].map(text);
        assert_eq!(texts, ["0.031×", "0.49×", "1.4×", "10×", "* 123×"]);
    }
}
