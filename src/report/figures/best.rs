//! The map of which intermediary is the most accurate, with a panel for each order.

use std::collections::BTreeSet;

use super::bins::{hatching, metric_note};
use super::map_bins::MapBins;
use super::{Data, Figure, look};
use crate::comparison::sweep::{Best, is_contested};
use crate::comparison::{Study, SweepResults};
use crate::report::place::Question;
use crate::report::plot::{Anchor, Fill, Panel, Swatch, Tiles, legend};
use crate::report::sources::{self, order_title};
use crate::report::tables::remarks;

const TIE: Fill = Fill::Hatched(2.5, &[0.0]);
const OTHER_SPAN: Fill = Fill::Hatched(8.0, &[30.0, 150.0]);

/// It is drawn over the colour of a theory that wins where a rival does not apply.
const RIVAL_ABSENT: Fill = Fill::Hatched(6.0, &[45.0]);

/// How much of its colour a narrow lead keeps.
const PALE: f64 = 0.45;

pub(super) fn figure(
    study: &Study,
    SweepResults { sweep, grid, summary, .. }: SweepResults,
    layout: &MapBins,
) -> Option<Figure> {
    let (case, lineup) = (study.case(), study.case.swept_lineup());
    let of_order = |(order, theories): (usize, Vec<usize>)| {
        (order, layout.map(|cells| Best::among(grid, &theories, &cells.collect::<Vec<_>>())))
    };
    let has_best = |(_, bins): &(_, Vec<Best>)| bins.iter().any(|best| matches!(best, Best::Theory { .. }));
    let (mut maps, mut undecided): (Vec<_>, Vec<_>) =
        lineup.contests().into_iter().map(of_order).partition(has_best);
    // An order with no best anywhere needs no panel, unless there is no other.
    let is_void = maps.is_empty();
    if is_void {
        maps.push(undecided.pop()?);
    }
    let left_out =
        undecided.iter().map(|(order, _)| format!("No family is the best anywhere at order {order}."));

    let colours: Vec<_> = lineup.names().map(|name| look::family_style(case, name).colour).collect();
    let appearance = |best: Best| match best {
        Best::Theory { theory, is_narrow } => Some((
            Fill::Solid(look::tinted(colours[theory], if is_narrow { PALE } else { 1.0 })),
            format!("{}{}", case.label(lineup.0[theory].family), if is_narrow { ", narrowly" } else { "" }),
        )),
        Best::Tie => Some((TIE, "tie".into())),
        Best::OtherSpan => Some((OTHER_SPAN, "rows over another span".into())),
        Best::Unknown(status) => hatching(status).map(|(fill, words)| (fill, words.to_owned())),
    };
    // Each family that wins anywhere has both its shades in the legend, one above the other.
    let seen: BTreeSet<_> = maps.iter().flat_map(|(_, bins)| bins).copied().collect();
    let shades = |best: Best| match best {
        Best::Theory { theory, .. } => [false, true].map(|is_narrow| Best::Theory { theory, is_narrow }),
        other => [other; 2],
    };
    let mut entries = Vec::new();
    for (fill, words) in seen.into_iter().flat_map(shades).filter_map(appearance) {
        let entry = (Swatch::Patch(fill), words);
        entries.extend((!entries.contains(&entry)).then_some(entry));
    }
    let overlay = |(order, bins): &(usize, Vec<Best>)| -> Vec<_> {
        let of_order = (0..lineup.0.len()).filter(|&theory| lineup.0[theory].order == Some(*order));
        let rivals = grid.with_results(of_order);
        let lacks_rival =
            layout.map(|cells| cells.filter(|&cell| !is_contested(grid, &rivals, cell)).count() > 0);
        let is_walkover =
            |(best, lacks_rival): (&Best, bool)| lacks_rival && matches!(best, Best::Theory { .. });
        bins.iter().zip(lacks_rival).map(|bin| is_walkover(bin).then_some(RIVAL_ABSENT)).collect()
    };
    let overlays: Vec<_> = maps.iter().map(overlay).collect();
    if overlays.iter().flatten().any(Option::is_some) {
        entries.push((Swatch::Patch(RIVAL_ABSENT), "a rival does not apply".into()));
    }
    entries.extend(remarks::relabelled(case, &lineup).into_iter().map(|words| (Swatch::Note, words)));
    entries.extend(metric_note(sweep));
    let (sheet, (_, x), (_, y)) = (layout.sheet, &layout.columns, &layout.rows);
    let (mut canvas, top) = legend(sheet, &entries);

    let mut tiles = Tiles { gaps: (sheet.pick(22.0, 16.0), 0.0), ..layout.tiles(top, maps.len()) }.titled();
    if maps.len() > 1 {
        (tiles.columns, tiles.height) = (2, sheet.pick(180.0, 120.0));
    }
    tiles.label(&mut canvas, y);
    for (index, (order, bins)) in maps.iter().enumerate() {
        tiles.title(&mut canvas, index, &order_title(Some(*order)));
        let x = tiles.scale_under(index, x);
        let y = if index % tiles.columns == 0 { y.unlabelled() } else { y.muted() };
        let panel = Panel::new(&mut canvas, tiles.frame(index), x, y);
        let fills = bins.iter().map(|best| Some(appearance(*best)?.0)).collect();
        let panel = layout.paint(panel, &[fills, overlays[index].clone()]);
        // Pale colours are hard to tell apart, the more so in grey, so each is named where there is room.
        for (theory, entrant) in lineup.0.iter().enumerate() {
            let is_pale: Vec<_> =
                bins.iter().map(|best| *best == Best::Theory { theory, is_narrow: true }).collect();
            if let Some((x, y)) = layout.room_for(&panel, case.label(entrant.family), &is_pale) {
                panel.canvas.text(case.label(entrant.family), (x, y + 1.0), Anchor::Middle);
            }
        }
        panel.finish();
    }
    let caption = format!(
        "Within each order, the family whose {} is the least. It leads narrowly if another’s error is less than {} times its own.",
        sweep.metric().noun(),
        Best::CLEAR_LEAD,
    );
    let figure = Figure::new("best-intermediary", Question::Best, caption, Data::File("sweep.csv"), canvas)
        .with_notes(
            [remarks::tie(case, summary)].into_iter().chain(left_out).chain(sources::integrated_rivals(case)),
        )
        .with_notes(layout.sharing());
    Some(figure.void_if(is_void, "no family is the best in any cell"))
}
