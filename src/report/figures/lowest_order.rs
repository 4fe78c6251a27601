//! A sweep over two axes: the map of the lowest order that is enough.

use std::collections::BTreeSet;

use super::bins::{hatching, metric_note};
use super::map_bins::MapBins;
use super::{Data, Figure, look};
use crate::comparison::sweep::FirstWithin;
use crate::comparison::{Study, SweepResults};
use crate::report::place::Question;
use crate::report::plot::{Fill, Swatch, legend};
use crate::report::tables::plain;

const NONE_ENOUGH: Fill = Fill::Hatched(2.5, &[0.0]);

pub(super) fn figure(
    study: &Study,
    SweepResults { sweep, grid, .. }: SweepResults,
    layout: &MapBins,
) -> Figure {
    let (case, lineup) = (study.case(), study.case.swept_lineup());
    let ranking = lineup.ranking();
    // A bin that several cells share shows the worst of them.
    let places = layout.map(|cells| {
        let places = cells.map(|cell| grid.first_within(cell, &ranking, sweep.accuracy));
        places.max().unwrap_or(FirstWithin::Rank(0))
    });
    let accuracy = plain::given(sweep.accuracy, sweep.metric().unit());
    let appearance = |place: &FirstWithin| match *place {
        FirstWithin::Rank(rank) => {
            let name = lineup.0[ranking[rank]].name;
            (Fill::Solid(look::area_colour(case, name)), case.label(name).to_owned())
        }
        FirstWithin::NoTheory => (NONE_ENOUGH, "none".into()),
        FirstWithin::Unknown(status) => {
            hatching(status).map_or((NONE_ENOUGH, String::new()), |(fill, words)| (fill, words.to_owned()))
        }
    };
    let entry = |place: &FirstWithin| {
        let (fill, words) = appearance(place);
        let is_known = !matches!(place, FirstWithin::Unknown(_));
        (Swatch::Patch(fill), if is_known { format!("{words} is within {accuracy}") } else { words })
    };
    let mut entries: Vec<_> = BTreeSet::from_iter(&places).into_iter().map(entry).collect();
    let (is_uniform, reason) = (entries.len() == 1, format!("every cell says “{}”", entries[0].1));
    entries.extend(metric_note(sweep));
    let (mut canvas, top) = legend(layout.sheet, &entries);
    let fills = places.iter().map(|place| Some(appearance(place).0)).collect();
    layout.paint(layout.panel(&mut canvas, top), &[fills]).finish();

    let several =
        if lineup.contests().is_empty() { "" } else { " If several of one order are, it names the first." };
    let caption = format!(
        "The theory of the lowest order whose {} is within {accuracy}.{several}",
        sweep.metric().noun()
    );
    let figure = Figure::new("lowest-order", Question::Sweep, caption, Data::File("sweep.csv"), canvas)
        .with_notes(layout.sharing());
    if is_uniform {
        return figure.void_if(true, reason);
    }
    let has_colour = places.iter().any(|place| matches!(place, FirstWithin::Rank(_)));
    figure.void_if(!has_colour, format!("no theory is known to be within {accuracy} in any cell"))
}
