//! A sweep over two axes: a heat map for each theory, and the map of the lowest order that is enough.

use std::collections::BTreeSet;

use plotters::style::RGBColor;

use super::bins::{Bin, bins, failure, hatching, sharing, worst};
use super::{Figure, look};
use crate::case::Sweep;
use crate::comparison::Study;
use crate::comparison::sweep::{FirstWithin, Grid, Status};
use crate::report::field;
use crate::report::plot::{
    Axis, Canvas, Fill, INK, Panel, PanelBox, Style, Swatch, WIDTH, legend, text_width,
};
use crate::sequence::min_max;
use crate::text::plain;

/// Steps of the colour scale. Neighbours of one colour are drawn as one.
const LEVELS: usize = 128;
const HEIGHT: f64 = 320.0;
const WORST: Style = Style::solid(INK, 1.0);
const NONE_ENOUGH: Fill = Fill::Hatched(2.5, &[0.0]);

/// The first axis runs across, the second up.
struct MapBins {
    columns: (Vec<Bin>, Axis),
    rows: (Vec<Bin>, Axis),
    stride: usize,
}

impl MapBins {
    /// What `of` makes of the cells of each bin, row by row.
    fn map<T>(&self, of: impl Fn(&mut dyn Iterator<Item = usize>) -> T) -> Vec<T> {
        let bins = self.rows.0.iter().flat_map(|row| self.columns.0.iter().map(move |column| (row, column)));
        bins.map(|(row, column)| {
            of(&mut column.members.iter().flat_map(|i| row.members.iter().map(move |j| i * self.stride + j)))
        })
        .collect()
    }

    fn sharing(&self) -> &'static str {
        sharing(&[&self.columns.0, &self.rows.0])
    }

    /// Draws `layers` of a fill for each bin, one over the other.
    fn paint<'a>(
        &self,
        canvas: &'a mut Canvas,
        top: f64,
        right: f64,
        layers: &[Vec<Option<Fill>>],
    ) -> Panel<'a> {
        let widest =
            min_max(self.rows.1.ticks.iter().filter_map(|(_, text)| text.as_deref()).map(text_width)).1;
        let frame =
            PanelBox { left: (widest + 28.0).clamp(72.0, 160.0), right, ..PanelBox::wide(top, HEIGHT) };
        let mut panel = Panel::new(canvas, frame, self.columns.1.clone(), self.rows.1.clone());
        for (row, fills) in
            layers.iter().flat_map(|fills| self.rows.0.iter().zip(fills.chunks(self.columns.0.len())))
        {
            for run in self.columns.0.iter().zip(fills).collect::<Vec<_>>().chunk_by(|a, b| a.1 == b.1) {
                if let Some(fill) = *run[0].1 {
                    panel.rectangle((run[0].0.from, row.from), (run[run.len() - 1].0.to, row.to), fill);
                }
            }
        }
        panel
    }
}

fn colour(level: usize) -> Fill {
    let (red, green, blue) = colorous::VIRIDIS.eval_rational(level, LEVELS).as_tuple();
    Fill::Solid(RGBColor(red, green, blue))
}

fn hatching_entries(statuses: impl Iterator<Item = Status>) -> impl Iterator<Item = (Swatch, String)> {
    statuses
        .collect::<BTreeSet<_>>()
        .into_iter()
        .filter_map(hatching)
        .map(|(fill, words)| (Swatch::Patch(fill), words.to_owned()))
}

pub(super) fn figures(study: &Study, sweep: &Sweep, grid: &Grid) -> Vec<Figure> {
    let layout = MapBins {
        columns: bins(&sweep.axes[0]),
        rows: bins(&sweep.axes[1]),
        stride: sweep.axes[1].values.len(),
    };
    let maps = (0..study.case.models.len()).map(|theory| heat_map(study, sweep, grid, &layout, theory));
    [lowest_order(study, sweep, grid, &layout)].into_iter().chain(maps).collect()
}

fn heat_map(study: &Study, sweep: &Sweep, grid: &Grid, layout: &MapBins, theory: usize) -> Figure {
    let model = &study.case.models[theory];
    let name = model.name();
    let cells = layout.map(|cells| worst(grid, theory, cells));
    let failures = layout.map(|cells| failure(grid, theory, cells));
    let resolved =
        |cell: usize| grid.error(cell, theory).filter(|error| error.resolved).map(|error| error.value);
    let worst_cell =
        study.summary().sweep.as_ref().and_then(|summary| summary.theories.get(name)?.worst_cell);
    let (least, most) = min_max(cells.iter().flatten().copied().filter_map(resolved));
    let scale = (least <= most).then(|| Axis::log("Largest position error (m)", (least, most)));

    let mut entries = vec![(Swatch::None, format!("Theory: {name}"))];
    entries.extend(worst_cell.map(|_| (Swatch::Marker(WORST, false), "worst cell".into())));
    let rounded = (0..sweep.cells()).filter(|&cell| grid.status(cell, theory) == Status::Rounding).count();
    let share = (100 * rounded).div_ceil(sweep.cells());
    entries.extend((rounded > 0).then(|| (Swatch::None, format!("{share} % of cells may be f64 rounding"))));
    let statuses = cells.iter().flatten().map(|cell| grid.status(*cell, theory));
    entries.extend(hatching_entries(statuses.chain(failures.iter().flatten().copied())));
    let mut canvas = Canvas::new();
    let top = legend(&mut canvas, &entries);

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
    let mut panel = layout.paint(&mut canvas, top, WIDTH - 122.0, &layers);
    if let Some([(_, x), (_, y)]) = worst_cell.map(|cell| sweep.point(cell).collect::<Vec<_>>()).as_deref() {
        panel.marker((*x, *y), 3.4, WORST, false);
    }
    panel.finish();
    if let Some(scale) = scale {
        colour_bar(&mut canvas, top, scale);
    }

    // A user's name for a theory may not be fit for a file.
    let is_ours = model.place.is_some() || model.name().eq("main-problem");
    let stem = if is_ours { format!("map-{name}") } else { format!("map-theory-{}", theory + 1) };
    let caption = format!(
        "Largest position error of {name} over the arc against {}, on a log colour scale. Hatched cells have no error to show, for the reason in the legend.{}",
        field::of_sweep(study.case),
        layout.sharing()
    );
    Figure::new(stem, caption, canvas)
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
    let models = &study.case.models;
    let mut ranking: Vec<_> =
        (0..models.len()).filter(|&theory| !models[theory].name().eq("main-problem")).collect();
    // By order, and within an order as in the catalogue. A user's theory comes after those, and last if it has no order.
    let last_if_none = |number: Option<usize>| number.unwrap_or(usize::MAX);
    ranking.sort_by_key(|&theory| (last_if_none(models[theory].order()), last_if_none(models[theory].place)));
    // A bin that several cells share shows the worst of them.
    let places = layout.map(|cells| {
        cells
            .map(|cell| grid.first_within(cell, &ranking, sweep.accuracy_m))
            .max()
            .unwrap_or(FirstWithin::Rank(0))
    });
    let accuracy = format!("{} m", plain(sweep.accuracy_m));
    let appearance = |place: &FirstWithin| match *place {
        FirstWithin::Rank(rank) => {
            let name = models[ranking[rank]].name();
            (Fill::Solid(look::area_colour(study.case, name)), format!("{name} is within {accuracy}"))
        }
        FirstWithin::NoTheory => (NONE_ENOUGH, format!("none is within {accuracy}")),
        FirstWithin::Unknown(status) => {
            hatching(status).map_or((NONE_ENOUGH, String::new()), |(fill, words)| (fill, words.to_owned()))
        }
    };
    let entries: Vec<_> = places
        .iter()
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(appearance)
        .map(|(fill, words)| (Swatch::Patch(fill), words))
        .collect();
    let mut canvas = Canvas::new();
    let top = legend(&mut canvas, &entries);
    layout
        .paint(
            &mut canvas,
            top,
            WIDTH - 24.0,
            &[places.iter().map(|place| Some(appearance(place).0)).collect()],
        )
        .finish();
    Figure::new(
        "lowest-order",
        format!(
            "The theory of the lowest order whose position error against {} stays within {accuracy} over the whole arc.{}",
            field::of_sweep(study.case),
            layout.sharing()
        ),
        canvas,
    )
}
