//! The tables of the closest approach and of the asymptotes.

use crate::comparison::{AsymptoteSummary, FlybyErrors, SideErrors, Study};
use crate::report::place::Question;
use crate::report::tables::digits::significant;
use crate::report::tables::plain::given;
use crate::report::tables::table::{Cell, Table, cell, columns, row};
use crate::report::tables::{labelled, remarks};

fn folded(name: &'static str, caption: String) -> Table {
    Table { name, question: Question::Particular, is_folded: true, caption, ..Table::default() }
}

pub(super) fn all(study: &Study) -> [Table; 5] {
    let theories = || labelled(study).map(|(label, theory)| (label, theory.flyby.unwrap_or_default()));
    let rows = |cells: &dyn Fn(FlybyErrors) -> Vec<Cell>| {
        theories().map(|(name, errors)| row(name, cells(errors))).collect()
    };
    let notes = || [remarks::from_sweep(study), remarks::integrated(study), carried(study)].concat();
    let errors_in = |name, what: &str| Table {
        remarks: notes(),
        ..folded(name, format!("Errors in {what} (theory minus reference)"))
    };
    let one_side = |name, what, of: fn(FlybyErrors) -> SideErrors| Table {
        columns: columns(&[
            ("Theory", ""),
            ("Direction", "rad"),
            ("$v∞$", "m/s"),
            ("$B·T$", "m"),
            ("$B·R$", "m"),
        ]),
        rows: rows(&|errors| {
            let SideErrors { direction_rad, v_infinity_m_s, b_t_m, b_r_m, .. } = of(errors);
            [direction_rad, v_infinity_m_s, b_t_m, b_r_m].map(cell).into()
        }),
        ..errors_in(name, what)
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
            columns: columns(&[("Theory", ""), ("Time", "s"), ("Radius", "m")]),
            rows: rows(&|FlybyErrors { approach, .. }| {
                [approach.closest_approach_time_s, approach.closest_approach_radius_m].map(cell).into()
            }),
            ..errors_in("closest-approach", "the closest approach")
        },
        reference(study),
        one_side("incoming", "the incoming asymptote", |errors| errors.asymptotes.incoming),
        one_side("outgoing", "the outgoing asymptote", |errors| errors.asymptotes.outgoing),
        Table {
            columns: columns(&[
                ("Theory", ""),
                ("Side", ""),
                ("$C3$", "m²/s²"),
                ("RA", "rad"),
                ("Dec", "rad"),
            ]),
            rows: both_sides.collect(),
            ..errors_in("c3-ra-dec", "each asymptote’s $C3$, right ascension and declination")
        },
    ]
}

/// An external's asymptote is partly the reference's.
fn carried(study: &Study) -> Vec<String> {
    let remarks = study.summary().theories.iter().filter_map(|theory| {
        let ends = theory.asymptotes?.both().into_iter().filter_map(|(side, asymptote)| {
            Some(format!("at {} ({side})", given(asymptote?.carried_from_s?, "s")))
        });
        let ends = ends.reduce(|first, second| format!("{first} and {second}"))?;
        let name = study.case.label(&theory.name);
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
    let frame = study.case.frame();
    let axes = if frame.pole().is_some() { frame.axes.in_words() } else { "the body’s equatorial axes" };
    let angles = format!("RA and Dec are those of the velocity, in {axes}.");
    Table {
        remarks: [angles]
            .into_iter()
            .chain(remarks::from_sweep(study))
            .chain(sides.into_iter().filter_map(remark))
            .collect(),
        columns: columns(&[
            ("Side", ""),
            ("$v∞$", "km/s"),
            ("$C3$", "km²/s²"),
            ("RA", "°"),
            ("Dec", "°"),
            ("$B·T$", "km"),
            ("$B·R$", "km"),
        ]),
        rows: sides
            .map(|(side, asymptote)| row(side, asymptote.map_or([const { Cell::Missing }; 6], cells)))
            .into(),
        ..folded("asymptotes", "The reference’s asymptotes, as limits for infinite time".into())
    }
}
