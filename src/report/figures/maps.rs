//! A sweep over two axes: a heat map for each theory, and the map of the lowest order that is enough.

use std::collections::BTreeSet;

use plotters::style::RGBColor;

use super::bins::{failure, hatching, worst};
use super::map_bins::{HEIGHT, MapBins};
use super::{Figure, best, look};
use crate::case::{Entrant, Sweep};
use crate::catalogue::Listing;
use crate::comparison::Study;
use crate::comparison::sweep::{FirstWithin, Grid, Status};
use crate::report::field;
use crate::report::plot::{Axis, Canvas, Fill, INK, Panel, PanelBox, Style, Swatch, WIDTH, legend};
use crate::sequence::min_max;
use crate::text::{counted, plain};

/// Steps of the colour scale. Neighbours of one colour are drawn as one.
const LEVELS: usize = 128;
const WORST: Style = Style::solid(INK, 1.0);
const NONE_ENOUGH: Fill = Fill::Hatched(2.5, &[0.0]);

fn colour(level: usize) -> Fill {
    let (red, green, blue) = colorous::VIRIDIS.eval_rational(level, LEVELS).as_tuple();
    Fill::Solid(RGBColor(red, green, blue))
}

fn hatching_entries(statuses: impl Iterator<Item = Status>) -> impl Iterator<Item = (Swatch, String)> {
    let hatchings = BTreeSet::from_iter(statuses).into_iter().filter_map(hatching);
    hatchings.map(|(fill, words)| (Swatch::Patch(fill), words.to_owned()))
}

pub(super) fn figures(study: &Study, sweep: &Sweep, grid: &Grid) -> Vec<Figure> {
    let (layout, lineup) = (MapBins::new(sweep), study.case.swept_lineup());
    let map = |(theory, entrant)| heat_map(study, sweep, grid, &layout, theory, entrant);
    let maps = lineup.0.iter().enumerate().map(map);
    let best = best::figure(study, grid, &layout);
    best.into_iter().chain([lowest_order(study, sweep, grid, &layout)]).chain(maps).collect()
}

/// The stem of the files of the map of theory number `theory`. A user's name may not be fit for a file.
fn stem(theory: usize, Entrant { name, model, .. }: &Entrant) -> String {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    let is_fit = model.map_or(is_plain && !name.to_lowercase().starts_with("theory-"), Listing::is_built_in);
    if is_fit { format!("map-{name}") } else { format!("map-theory-{}", theory + 1) }
}

fn heat_map(
    study: &Study,
    sweep: &Sweep,
    grid: &Grid,
    layout: &MapBins,
    theory: usize,
    entrant: &Entrant,
) -> Figure {
    let name = entrant.name;
    let cells = layout.map(|cells| worst(grid, theory, cells));
    let failures = layout.map(|cells| failure(grid, theory, cells));
    let resolved =
        |cell: usize| grid.error(cell, theory).filter(|error| error.resolved).map(|error| error.value);
    let distribution = study.sweep().and_then(|results| results.summary.theories.get(name));
    let worst_cell = distribution.and_then(|distribution| distribution.worst_cell);
    let (least, most) = min_max(cells.iter().flatten().copied().filter_map(resolved));
    let scale = (least <= most).then(|| Axis::log("Largest position error (m)", (least, most)));

    let kind =
        if entrant.model.is_some_and(|model| model.integration().is_some()) { " (integrated)" } else { "" };
    let mut entries = vec![(Swatch::None, format!("Theory: {name}{kind}"))];
    entries.extend(worst_cell.map(|_| (Swatch::Marker(WORST, false), "worst cell".into())));
    if let Some(count) = distribution.and_then(|distribution| distribution.other_span) {
        entries.push((Swatch::None, format!("{} over another span", counted(count.get(), "cell"))));
    }
    let rounded = (0..sweep.cells()).filter(|&cell| grid.status(cell, theory) == Status::Rounding).count();
    let share = (100 * rounded).div_ceil(sweep.cells());
    entries.extend((rounded > 0).then(|| (Swatch::None, format!("{share} % of cells may be rounding"))));
    let statuses = cells.iter().flatten().map(|cell| grid.status(*cell, theory));
    entries.extend(hatching_entries(statuses.chain(failures.iter().flatten().copied())));
    let (mut canvas, top) = legend(&entries);

    let hatched = |status: Status| hatching(status).map(|(fill, _)| fill);
    let fill = |cell: usize| match scale.as_ref().zip(resolved(cell)) {
        Some((scale, error)) => {
            Some(colour(((scale.fraction(error) * LEVELS as f64) as usize).min(LEVELS - 1)))
        }
        None => hatched(Status::BelowFloor),
    };
    let layers = [
        cells.iter().map(|cell| cell.and_then(fill)).collect(),
        failures.iter().map(|status| status.and_then(hatched)).collect(),
    ];
    let mut panel = layout.paint(layout.panel(&mut canvas, top, WIDTH - 122.0), &layers);
    if let Some([(_, x), (_, y)]) = worst_cell.map(|cell| sweep.point(cell).collect::<Vec<_>>()).as_deref() {
        panel.marker((*x, *y), 3.4, WORST, false);
    }
    panel.finish();
    if let Some(scale) = scale {
        colour_bar(&mut canvas, top, scale);
    }

    let caption = format!(
        "Largest position error of {name} over the arc against {}, on a log colour scale. Hatched cells have no error to show, for the reason in the legend.{}",
        field::of_sweep(study.case()),
        layout.sharing()
    );
    Figure::new(stem(theory, entrant), caption, canvas)
}

fn colour_bar(canvas: &mut Canvas, top: f64, scale: Axis) {
    let frame = PanelBox { left: WIDTH - 106.0, right: WIDTH - 92.0, ..PanelBox::wide(top, HEIGHT) };
    let y = |level: usize| frame.bottom - HEIGHT * level as f64 / LEVELS as f64;
    (0..LEVELS).for_each(|level| {
        canvas.rectangle((frame.left, y(level)), (frame.right, y(level + 1)), colour(level))
    });
    let across = Axis { ticks: Vec::new(), ..Axis::linear("", (0.0, 1.0), 1.0) };
    Panel::new(canvas, frame, across, scale).finish_with_labels_at(1.0);
}

fn lowest_order(study: &Study, sweep: &Sweep, grid: &Grid, layout: &MapBins) -> Figure {
    let lineup = study.case.swept_lineup().0;
    let mut ranking: Vec<_> = (0..lineup.len())
        .filter(|&theory| {
            lineup[theory].may_have_order() && !lineup[theory].model.is_some_and(Listing::is_main_problem)
        })
        .collect();
    // By order, and within an order as in the catalogue. A user's theory comes after those, and last if it has no order.
    ranking.sort_by_key(|&theory| {
        let Entrant { order, model, .. } = lineup[theory];
        [order, model.and_then(|model| model.place)].map(|number| number.unwrap_or(usize::MAX))
    });
    // A bin that several cells share shows the worst of them.
    let places = layout.map(|cells| {
        let places = cells.map(|cell| grid.first_within(cell, &ranking, sweep.accuracy_m));
        places.max().unwrap_or(FirstWithin::Rank(0))
    });
    let accuracy = format!("{} m", plain(sweep.accuracy_m));
    let appearance = |place: &FirstWithin| match *place {
        FirstWithin::Rank(rank) => {
            let name = lineup[ranking[rank]].name;
            (Fill::Solid(look::area_colour(study.case(), name)), format!("{name} is within {accuracy}"))
        }
        FirstWithin::NoTheory => (NONE_ENOUGH, format!("none is within {accuracy}")),
        FirstWithin::Unknown(status) => {
            hatching(status).map_or((NONE_ENOUGH, String::new()), |(fill, words)| (fill, words.to_owned()))
        }
    };
    let seen = BTreeSet::from_iter(&places).into_iter().map(appearance);
    let entries: Vec<_> = seen.map(|(fill, words)| (Swatch::Patch(fill), words)).collect();
    let (mut canvas, top) = legend(&entries);
    let fills = places.iter().map(|place| Some(appearance(place).0)).collect();
    layout.paint(layout.panel(&mut canvas, top, WIDTH - 24.0), &[fills]).finish();
    let (field, has_contest) =
        (field::of_sweep(study.case()), !study.case.swept_lineup().contests().is_empty());
    let several = if has_contest { " If several of one order do, it names the first." } else { "" };
    let caption = format!(
        "The theory of the lowest order whose position error against {field} stays within {accuracy} over the whole arc.{several}"
    );
    Figure::new("lowest-order", caption + layout.sharing(), canvas)
}
