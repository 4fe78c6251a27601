//! A sweep over two axes: a heat map of each theory's error.

use std::collections::BTreeSet;

use plotters::style::RGBColor;

use super::bins::{error_label, failure, hatching, worst};
use super::map_bins::MapBins;
use super::{Data, Figure};
use crate::comparison::sweep::Status;
use crate::comparison::{Study, SweepResults};
use crate::report::place::Question;
use crate::report::plot::{Axis, Canvas, Fill, INK, Panel, PanelBox, Style, Swatch, legend};
use crate::sequence::min_max;
use crate::text::{capitalised, counted};

/// Steps of the colour scale. Neighbours of one colour are drawn as one.
const LEVELS: usize = 128;
const WORST: Style = Style::solid(INK, 1.0);

const NOTE: &str = "Maps of one order share a logarithmic colour scale. Hatched cells have no error to show, for the reason in the legend.";

fn colour(level: usize) -> Fill {
    let (red, green, blue) = colorous::VIRIDIS.eval_rational(level, LEVELS).as_tuple();
    Fill::Solid(RGBColor(red, green, blue))
}

/// What the bins of one theory's map show.
struct Map {
    theory: usize,
    /// The worst cell of each.
    cells: Vec<Option<usize>>,
    /// The error there, if it is resolved.
    errors: Vec<Option<f64>>,
}

pub(super) fn figures(study: &Study, results: SweepResults, layout: &MapBins) -> Vec<Figure> {
    let (lineup, grid) = (study.case.swept_lineup().0, results.grid);
    let map = |theory: usize| {
        let cells = layout.map(|cells| worst(grid, theory, cells));
        let resolved =
            |cell: &Option<usize>| Some(grid.error((*cell)?, theory).filter(|error| error.resolved)?.value);
        Map { theory, errors: cells.iter().map(resolved).collect(), cells }
    };
    let maps: Vec<_> = (0..lineup.len()).map(map).collect();
    let figure = |own: &Map| {
        // Orders are decades apart, so on one scale for all of them each map would have a single colour.
        let order = lineup[own.theory].order;
        let peers = maps
            .iter()
            .filter(|map| map.theory == own.theory || (order.is_some() && lineup[map.theory].order == order));
        let range = min_max(peers.flat_map(|map| map.errors.iter().flatten()));
        let has_colour = own.errors.iter().any(Option::is_some);
        heat_map(
            study,
            results,
            layout,
            own,
            has_colour.then(|| Axis::log(&error_label(results.sweep.metric()), range)),
        )
    };
    maps.iter().map(figure).collect()
}

fn heat_map(
    study: &Study,
    results: SweepResults,
    layout: &MapBins,
    map: &Map,
    scale: Option<Axis>,
) -> Figure {
    let (SweepResults { sweep, grid, summary, .. }, theory) = (results, map.theory);
    let (lineup, distribution) = (study.case.swept_lineup(), &summary.theories.0[theory].1);
    let (name, model) = (study.case.label(lineup.0[theory].name), lineup.0[theory].model);
    let failures = layout.map(|cells| failure(grid, theory, cells));
    let count = |status| (0..sweep.cells()).filter(|&cell| grid.status(cell, theory) == status).count();

    let kind = if model.is_some_and(|model| model.integration().is_some()) { " (integrated)" } else { "" };
    let mut entries = vec![(Swatch::None, format!("Theory: {name}{kind}"))];
    entries.extend(distribution.worst_cell.map(|_| (Swatch::Marker(WORST, false), "worst cell".into())));
    if let Some(count) = distribution.other_span {
        entries.push((Swatch::None, format!("{} over another span", counted(count.get(), "cell"))));
    }
    let share = (100 * count(Status::Rounding)).div_ceil(sweep.cells());
    entries.extend((share > 0).then(|| (Swatch::None, format!("{share} % of cells may be rounding"))));
    let statuses = map.cells.iter().flatten().map(|cell| grid.status(*cell, theory));
    let hatchings = BTreeSet::from_iter(statuses.chain(failures.iter().flatten().copied()))
        .into_iter()
        .filter_map(hatching);
    entries.extend(hatchings.map(|(fill, words)| (Swatch::Patch(fill), words.to_owned())));
    let (mut canvas, top) = legend(layout.sheet, &entries);

    let hatched = |status: Status| hatching(status).map(|(fill, _)| fill);
    let fill = |(cell, error): (&Option<usize>, &Option<f64>)| match scale.as_ref().zip(*error) {
        Some((scale, error)) => {
            Some(colour(((scale.fraction(error) * LEVELS as f64) as usize).min(LEVELS - 1)))
        }
        None => cell.and(hatched(Status::BelowFloor)),
    };
    let layers = [
        map.cells.iter().zip(&map.errors).map(fill).collect(),
        failures.iter().map(|status| status.and_then(hatched)).collect(),
    ];
    let mut panel = layout.paint(layout.panel(&mut canvas, top), &layers);
    if let Some([(_, x), (_, y)]) =
        distribution.worst_cell.map(|cell| sweep.point(cell).collect::<Vec<_>>()).as_deref()
    {
        panel.marker((*x, *y), 3.4, WORST, false);
    }
    let frame = panel.frame;
    panel.finish();
    if let Some(scale) = scale {
        colour_bar(
            &mut canvas,
            PanelBox { top: frame.bottom + 50.0, bottom: frame.bottom + 62.0, ..frame },
            scale,
        );
    }

    let caption = format!("{} of {name}.", capitalised(sweep.metric().noun()));
    let figure =
        Figure::new(lineup.map_name(theory), Question::Sweep, caption, Data::File("sweep.csv"), canvas);
    Figure { alias: lineup.map_alias(theory), ..figure }
        .with_notes([NOTE].into_iter().chain(layout.sharing()))
        .void_if(count(Status::Ok) == 0, "no cell has an error above its floor and its rounding")
        .folded()
}

fn colour_bar(canvas: &mut Canvas, frame: PanelBox, scale: Axis) {
    let x = |level: usize| frame.left + (frame.right - frame.left) * level as f64 / LEVELS as f64;
    // Each step reaches under the next, so that no seam shows.
    for level in 0..LEVELS {
        canvas.rectangle((x(level), frame.top), (x((level + 2).min(LEVELS)), frame.bottom), colour(level));
    }
    let up = Axis { ticks: Vec::new(), ..Axis::linear("", (0.0, 1.0), 1.0) };
    Panel::new(canvas, frame, scale, up).finish();
}
