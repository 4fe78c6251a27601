//! The tables of the closest approach and of the asymptotes.

use crate::comparison::{AsymptoteSummary, FlybyErrors, SideErrors, Study};
use crate::report::field;
use crate::report::tables::digits::significant;
use crate::report::tables::remarks;
use crate::report::tables::table::{Cell, Table, cell, columns, row};
use crate::text::plain;

pub(super) fn all(study: &Study) -> [Table; 5] {
    let theories =
        || study.summary().theories.iter().map(|theory| (&theory.name[..], theory.flyby.unwrap_or_default()));
    let rows = |cells: &dyn Fn(FlybyErrors) -> Vec<Cell>| {
        theories().map(|(name, errors)| row(name, cells(errors))).collect()
    };
    let notes = || [remarks::from_sweep(study), remarks::integrated(study), carried(study)].concat();
    let errors_in = |what: &str| {
        format!("Errors in {what} (theory minus reference), against {}.", field::of_own(study.case()))
    };
    let one_side = |what, of: fn(FlybyErrors) -> SideErrors| Table {
        remarks: notes(),
        caption: errors_in(what),
        columns: columns(&[("Theory", ""), ("Direction", "rad"), ("v∞", "m/s"), ("B·T", "m"), ("B·R", "m")]),
        rows: rows(&|errors| {
            let SideErrors { direction_rad, v_infinity_m_s, b_t_m, b_r_m, .. } = of(errors);
            [direction_rad, v_infinity_m_s, b_t_m, b_r_m].map(cell).into()
        }),
    };
    let both_sides = theories().flat_map(|(name, FlybyErrors { asymptotes, .. })| {
        [("incoming", asymptotes.incoming), ("outgoing", asymptotes.outgoing)].map(|(side, errors)| {
            let cells = [errors.c3_m2_s2, errors.ra_rad, errors.dec_rad].map(cell);
            row(name, [Cell::Text(side.into())].into_iter().chain(cells))
        })
    });
    [
        Table {
            remarks: [remarks::from_sweep(study), remarks::integrated(study), remarks::own_times(study)]
                .concat(),
            caption: errors_in("the closest approach"),
            columns: columns(&[("Theory", ""), ("Time", "s"), ("Radius", "m")]),
            rows: rows(&|FlybyErrors { approach, .. }| {
                [approach.closest_approach_time_s, approach.closest_approach_radius_m].map(cell).into()
            }),
        },
        reference(study),
        one_side("the incoming asymptote", |errors| errors.asymptotes.incoming),
        one_side("the outgoing asymptote", |errors| errors.asymptotes.outgoing),
        Table {
            remarks: notes(),
            caption: errors_in("each asymptote's C3, right ascension and declination"),
            columns: columns(&[("Theory", ""), ("Side", ""), ("C3", "m²/s²"), ("RA", "rad"), ("Dec", "rad")]),
            rows: both_sides.collect(),
        },
    ]
}

/// An external's asymptote is partly the reference's.
fn carried(study: &Study) -> Vec<String> {
    let remarks = study.summary().theories.iter().filter_map(|theory| {
        let ends = theory.asymptotes?.both().into_iter().filter_map(|(side, asymptote)| {
            Some(format!("at {} s ({side})", plain(asymptote?.carried_from_s?)))
        });
        let ends = ends.reduce(|first, second| format!("{first} and {second}"))?;
        let name = &theory.name;
        Some(format!("{name} cannot be extended: its state {ends} is carried to infinity by the reference."))
    });
    remarks.collect()
}

/// The reference's own asymptotes. Both parts of B keep the decimals that its length has in seven digits.
fn reference(study: &Study) -> Table {
    let cells = |asymptote: AsymptoteSummary| {
        let fixed = |value: f64, decimals: usize| {
            let text = format!("{value:.decimals$}");
            let is_zero = text.bytes().all(|byte| b"-0.".contains(&byte));
            Cell::Number(if is_zero { text.replace('-', "") } else { text })
        };
        let decimals =
            (6.0 - asymptote.b_t_km.hypot(asymptote.b_r_km).log10().floor()).clamp(0.0, 15.0) as usize;
        [
            Cell::Number(significant(asymptote.v_infinity_km_s, 7)),
            Cell::Number(significant(asymptote.c3_km2_s2, 7)),
            asymptote.ra_deg.map_or(Cell::Missing, |degrees| fixed(degrees, 5)),
            fixed(asymptote.dec_deg, 5),
            fixed(asymptote.b_t_km, decimals),
            fixed(asymptote.b_r_km, decimals),
        ]
    };
    let sides = study.summary().reference.asymptotes.both();
    let remark = |(side, asymptote): (&str, Option<AsymptoteSummary>)| match asymptote {
        None => Some(format!(
            "There is no {side} asymptote: extended that way, the orbit enters the body or cannot be integrated."
        )),
        Some(asymptote) => (asymptote.pole == "x")
            .then(|| format!("The {side} asymptote is along z, so its T is along S × x.")),
    };
    let (frame, field) = (study.case.frame(), field::of_own(study.case()));
    let axes = if frame.pole().is_some() { frame.axes.in_words() } else { "the case's axes" };
    Table {
        remarks: remarks::from_sweep(study).into_iter().chain(sides.into_iter().filter_map(remark)).collect(),
        caption: format!(
            "The asymptotes in {field}, as limits for infinite time. RA and Dec are those of the velocity, in {axes}."
        ),
        columns: columns(&[
            ("Side", ""),
            ("v∞", "km/s"),
            ("C3", "km²/s²"),
            ("RA", "°"),
            ("Dec", "°"),
            ("B·T", "km"),
            ("B·R", "km"),
        ]),
        rows: sides
            .map(|(side, asymptote)| row(side, asymptote.map_or([const { Cell::Missing }; 6], cells)))
            .into(),
    }
}
