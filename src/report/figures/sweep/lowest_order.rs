//! A sweep over two axes: the map of the lowest order that is enough.

use std::collections::BTreeSet;

use super::map_bins::MapBins;
use super::{AreaKey, SWEEP_DATA, ranking_note, status_hatching};
use crate::case::Case;
use crate::catalogue::Start;
use crate::comparison::SweepResults;
use crate::comparison::sweep::FirstWithin;
use crate::report::Topic;
use crate::report::figures::{Figure, theory_style};
use crate::report::plot::{Fill, canvas_with_legend};
use crate::report::wording::quantities::in_full;

const NONE_ENOUGH: Fill = Fill::Hatched { spacing: 2.5, normals_deg: &[0.0] };

/// The figure `lowest-order`, or `lowest-order-fit` for a fitted `start`.
pub(super) fn figure(case: &Case, start: Start, results: SweepResults, layout: &MapBins) -> Figure {
    let SweepResults { sweep, grid, .. } = results;
    let lineup = case.swept_lineup();
    let ranking = lineup.ranking(start);
    // A bin that several cells share shows the worst of them.
    let outcomes = layout.per_bin(|cells| {
        let in_cells = cells.map(|cell| grid.first_within(cell, &ranking, sweep.accuracy));
        in_cells.max().unwrap_or(FirstWithin::Rank(0))
    });

    let accuracy = in_full(sweep.accuracy, sweep.metric().unit());
    let area_key = |outcome: &FirstWithin| match *outcome {
        FirstWithin::Rank(rank) => {
            let name = lineup.entrants[ranking[rank]].name;
            let fill = Fill::Solid(theory_style::area_colour(case, name));
            AreaKey::new(fill, format!("{} is within {accuracy}", case.label(name)))
        }
        FirstWithin::NoTheory => AreaKey::new(NONE_ENOUGH, format!("none is within {accuracy}")),
        FirstWithin::Unknown(status) => status_hatching(status).unwrap_or(AreaKey::new(NONE_ENOUGH, "")),
    };
    let distinct = BTreeSet::from_iter(&outcomes);
    let mut entries: Vec<_> = distinct.iter().map(|outcome| area_key(outcome).into_legend_entry()).collect();

    let has_colour = distinct.iter().any(|outcome| matches!(outcome, FirstWithin::Rank(_)));
    let why_empty = match &entries[..] {
        [only] => Some(format!("every cell says “{}”", only.text)),
        _ if !has_colour => Some(format!("no theory is known to be within {accuracy} in any cell")),
        _ => None,
    };

    entries.push(ranking_note(case, sweep, start));
    let mut canvas = canvas_with_legend(layout.sheet, &entries);
    let mut panel = layout.single_panel(&mut canvas);
    let fills: Vec<_> = outcomes.iter().map(|outcome| Some(area_key(outcome).fill)).collect();
    layout.paint(&mut panel, &fills);
    panel.finish();

    let noun = sweep.metric().noun();
    let several = if lineup.contests(start).is_empty() {
        ""
    } else {
        " If several of one order are, it names the first."
    };
    let caption = format!("The theory of the lowest order whose {noun} is within {accuracy}.{several}");
    let figure =
        Figure::new(format!("lowest-order{}", start.suffix()), Topic::Sweep, caption, SWEEP_DATA, canvas);
    Figure { why_empty, ..figure }
        .with_notes(layout.shared_bins_note())
        .naming_starts(case, &lineup.with_start(start))
}
