//! The map of which intermediary is the most accurate, with a panel for each order.

use std::collections::BTreeSet;

use super::bins::hatching;
use super::map_bins::MapBins;
use super::panels::TITLE;
use super::{Figure, look};
use crate::comparison::Study;
use crate::comparison::sweep::{Best, Grid};
use crate::report::plot::{Anchor, Fill, Panel, PanelBox, Swatch, WIDTH, legend};
use crate::report::sources::order_title;
use crate::report::{field, sources};

const TIE: Fill = Fill::Hatched(2.5, &[0.0]);
const OTHER_SPAN: Fill = Fill::Hatched(8.0, &[30.0, 150.0]);

/// How much of its colour a narrow lead keeps.
const PALE: f64 = 0.45;

/// Between two panels.
const GAP: f64 = 22.0;

pub(super) fn figure(study: &Study, grid: &Grid, layout: &MapBins) -> Option<Figure> {
    let (case, lineup) = (study.case(), study.case.swept_lineup());
    let of_order = |(order, theories): (usize, Vec<usize>)| {
        (order, layout.map(|cells| Best::among(grid, &theories, &cells.collect::<Vec<_>>())))
    };
    let has_best = |(_, bins): &(_, Vec<Best>)| bins.iter().any(|best| matches!(best, Best::Theory { .. }));
    let (mut maps, mut undecided): (Vec<_>, Vec<_>) =
        lineup.contests().into_iter().map(of_order).partition(has_best);
    // An order with no best anywhere needs no panel, unless there is no other.
    if maps.is_empty() {
        maps.push(undecided.pop()?);
    }
    let left_out: String = undecided
        .iter()
        .map(|(order, _)| format!(" No family is the best anywhere at order {order}."))
        .collect();

    let colours: Vec<_> = lineup.names().map(|name| look::family_style(case, name).colour).collect();
    let appearance = |best: Best| match best {
        Best::Theory { theory, is_narrow } => Some((
            Fill::Solid(look::tinted(colours[theory], if is_narrow { PALE } else { 1.0 })),
            format!("{}{}", lineup.0[theory].family, if is_narrow { ", narrowly" } else { "" }),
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
    let (mut canvas, top) = legend(&entries);

    let columns = maps.len().min(2);
    let width = (WIDTH - 24.0 + GAP - layout.left()) / columns as f64 - GAP;
    let height = if columns == 1 { 320.0 } else { 180.0 };
    for (index, (order, bins)) in maps.iter().enumerate() {
        let left = layout.left() + (index % columns) as f64 * (width + GAP);
        let top = top + TITLE + (index / columns) as f64 * (height + TITLE + 12.0);
        canvas.text(&order_title(Some(*order)), (left, top - 9.0), Anchor::Start);
        let ((_, x), (_, y)) = (&layout.columns, &layout.rows);
        let x = if index + columns >= maps.len() { x.clone() } else { x.muted() };
        let y = if index % columns == 0 { y.clone() } else { y.muted() };
        let panel =
            Panel::new(&mut canvas, PanelBox { left, right: left + width, top, bottom: top + height }, x, y);
        let panel = layout.paint(panel, &[bins.iter().map(|best| Some(appearance(*best)?.0)).collect()]);
        // Pale colours are hard to tell apart, the more so in grey, so each is named where there is room.
        for (theory, entrant) in lineup.0.iter().enumerate() {
            let is_pale: Vec<_> =
                bins.iter().map(|best| *best == Best::Theory { theory, is_narrow: true }).collect();
            if let Some((x, y)) = layout.room_for(&panel, entrant.family, &is_pale) {
                panel.canvas.text(entrant.family, (x, y + 1.0), Anchor::Middle);
            }
        }
        panel.finish();
    }
    let caption = format!(
        "Within each order, the family whose largest position error against {} is the least. It leads narrowly if another’s error is less than {} times its own. In a tie, the smallest errors differ by less than their floors and their rounding.{left_out}{}{}",
        field::of_sweep(case),
        Best::CLEAR_LEAD,
        layout.sharing(),
        sources::integrated_note(case)
    );
    Some(Figure::new("best-intermediary", caption, canvas))
}
