//! The tables of the closest approach and of the asymptotes.

use crate::comparison::{AsymptoteSummary, FlybyErrors, SideErrors, Study};
use crate::report::Topic;
use crate::report::tables::by_theory::labelled_theories;
use crate::report::tables::{Table, TableEntry, columns, row};
use crate::report::wording::digits::significant;
use crate::report::wording::quantities::in_full;
use crate::report::wording::remarks;

/// The tables that only a flyby has, in the order of the page.
pub(super) fn all(study: &Study) -> Vec<Table> {
    let case = study.case();
    let with_starts = |table: Table| table.naming_starts(case, &case.nominal_lineup());
    vec![
        with_starts(approach_errors(study)),
        reference_asymptotes(study),
        with_starts(asymptote_errors(study, "incoming", |errors| errors.asymptotes.incoming)),
        with_starts(asymptote_errors(study, "outgoing", |errors| errors.asymptotes.outgoing)),
        with_starts(c3_ra_dec_errors(study)),
    ]
}

/// An empty table in the flyby's section, which the page folds away.
fn folded_table(name: &str, caption: String) -> Table {
    Table { name: name.into(), topic: Topic::KindSpecific, is_folded: true, caption, ..Table::default() }
}

/// An empty table of the theories' errors in this `subject`.
fn error_table(name: &'static str, subject: &str) -> Table {
    folded_table(name, format!("Errors in {subject} (theory minus reference)"))
}

/// What the tables call each theory, with its errors.
fn labelled_errors<'a>(study: &'a Study) -> impl Iterator<Item = (&'a str, FlybyErrors)> {
    labelled_theories(study).map(|(label, theory)| (label, theory.flyby.unwrap_or_default()))
}

/// Each theory's errors in the time and the radius of the closest approach.
fn approach_errors(study: &Study) -> Table {
    let case = study.case();
    let rows = labelled_errors(study).map(|(label, FlybyErrors { approach, .. })| {
        row(
            label,
            [approach.closest_approach_time_s, approach.closest_approach_radius_m].map(TableEntry::error),
        )
    });
    Table {
        columns: columns(&[("Theory", ""), ("Time", "s"), ("Radius", "m")]),
        rows: rows.collect(),
        remarks: [
            remarks::taken_from_sweep(case),
            remarks::not_closed_forms(case),
            remarks::external_times(study),
        ]
        .concat(),
        ..error_table("closest-approach", "the closest approach")
    }
}

/// Each theory's errors in the asymptote on one `side`.
fn asymptote_errors(
    study: &Study,
    side: &'static str,
    errors_on_side: fn(FlybyErrors) -> SideErrors,
) -> Table {
    let rows = labelled_errors(study).map(|(label, errors)| {
        let SideErrors { direction_rad, v_infinity_m_s, b_t_m, b_r_m, .. } = errors_on_side(errors);
        row(label, [direction_rad, v_infinity_m_s, b_t_m, b_r_m].map(TableEntry::error))
    });
    Table {
        columns: columns(&[
            ("Theory", ""),
            ("Direction", "rad"),
            ("$v∞$", "m/s"),
            ("$B·T$", "m"),
            ("$B·R$", "m"),
        ]),
        rows: rows.collect(),
        remarks: asymptote_remarks(study),
        ..error_table(side, &format!("the {side} asymptote"))
    }
}

/// Each theory's errors in the C3 and the two angles of both asymptotes.
fn c3_ra_dec_errors(study: &Study) -> Table {
    let mut rows = Vec::new();
    for (label, FlybyErrors { asymptotes, .. }) in labelled_errors(study) {
        for (side, errors) in [("incoming", asymptotes.incoming), ("outgoing", asymptotes.outgoing)] {
            let mut cells = row(label, [TableEntry::Text(side.into())]);
            cells.extend([errors.c3_m2_s2, errors.ra_rad, errors.dec_rad].map(TableEntry::error));
            rows.push(cells);
        }
    }
    Table {
        columns: columns(&[("Theory", ""), ("Side", ""), ("$C3$", "m²/s²"), ("RA", "rad"), ("Dec", "rad")]),
        rows,
        remarks: asymptote_remarks(study),
        ..error_table("c3-ra-dec", "each asymptote’s $C3$, right ascension and declination")
    }
}

/// The remarks under a table of errors in the asymptotes. They name each external whose asymptote is partly the reference's.
fn asymptote_remarks(study: &Study) -> Vec<String> {
    let mut remarks = remarks::taken_from_sweep(study.case());
    remarks.extend(remarks::not_closed_forms(study.case()));
    for (label, theory) in labelled_theories(study) {
        let Some(asymptotes) = theory.asymptotes else { continue };
        let carried_end = |(side, asymptote): (&str, Option<AsymptoteSummary>)| {
            Some(format!("at {} ({side})", in_full(asymptote?.carried_from_s?, "s")))
        };
        let ends: Vec<_> = asymptotes.both().into_iter().filter_map(carried_end).collect();
        if !ends.is_empty() {
            let ends = ends.join(" and ");
            remarks.push(format!(
                "{label} cannot be extended: its state {ends} is carried to infinity by the reference."
            ));
        }
    }
    remarks
}

/// The table of the reference's two asymptotes.
fn reference_asymptotes(study: &Study) -> Table {
    let frame = study.case().frame();
    let axes = if frame.pole().is_some() { frame.axes.in_words() } else { "the body’s equatorial axes" };
    let mut remarks = vec![format!("RA and Dec are those of the velocity, in {axes}.")];
    remarks.extend(remarks::taken_from_sweep(study.case()));

    let mut rows = Vec::new();
    for (side, asymptote) in study.summary().reference.asymptotes.both() {
        rows.push(row(side, asymptote.map_or([const { TableEntry::Missing }; 6], asymptote_cells)));
        match asymptote {
            None => remarks.push(format!(
                "There is no {side} asymptote: extended that way, the orbit enters the body or cannot be integrated."
            )),
            Some(asymptote) if asymptote.pole == "x" => {
                remarks.push(format!("The {side} asymptote is along z, so its T is along S × x."));
            }
            Some(_) => (),
        }
    }
    Table {
        columns: columns(&[
            ("Side", ""),
            ("$v∞$", "km/s"),
            ("$C3$", "km²/s²"),
            ("RA", "°"),
            ("Dec", "°"),
            ("$B·T$", "km"),
            ("$B·R$", "km"),
        ]),
        rows,
        remarks,
        ..folded_table("asymptotes", "The reference’s asymptotes, as limits for infinite time".into())
    }
}

/// The numbers of one `asymptote`. Both parts of B keep the decimals that its length has in seven digits.
fn asymptote_cells(asymptote: AsymptoteSummary) -> [TableEntry; 6] {
    let b_km = asymptote.b_t_km.hypot(asymptote.b_r_km);
    let b_decimals = (6.0 - b_km.log10().floor()).clamp(0.0, 15.0) as usize;
    [
        TableEntry::Number(significant(asymptote.v_infinity_km_s, 7)),
        TableEntry::Number(significant(asymptote.c3_km2_s2, 7)),
        asymptote.ra_deg.map_or(TableEntry::Missing, |degrees| cell_with_decimals(degrees, 5)),
        cell_with_decimals(asymptote.dec_deg, 5),
        cell_with_decimals(asymptote.b_t_km, b_decimals),
        cell_with_decimals(asymptote.b_r_km, b_decimals),
    ]
}

/// `value` with this many `decimals`, and with no sign if it rounds to zero.
fn cell_with_decimals(value: f64, decimals: usize) -> TableEntry {
    let text = format!("{value:.decimals$}");
    let is_zero = text.bytes().all(|byte| b"-0.".contains(&byte));
    TableEntry::Number(if is_zero { text.replace('-', "") } else { text })
}
