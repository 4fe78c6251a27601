//! A sweep over two axes: a heat map of each theory's error.

use std::collections::BTreeSet;

use plotters::style::RGBColor;

use super::bins::{failure_among, worst_cell};
use super::map_bins::MapBins;
use super::{AreaKey, SWEEP_DATA, error_label, status_hatching};
use crate::case::{Case, Entrant, Lineup};
use crate::comparison::sweep::Status;
use crate::comparison::{Distribution, SweepResults};
use crate::report::Topic;
use crate::report::figures::Figure;
use crate::report::plot::{
    Axis, Canvas, Fill, INK, LegendEntry, MarkerFace, PanelBox, PlotPanel, Style, Swatch, canvas_with_legend,
};
use crate::sequence::min_max;
use crate::text::{capitalised, counted};

/// Steps of the colour scale. Neighbours of one colour are drawn as one.
const COLOUR_LEVELS: usize = 128;
const WORST_CELL_MARKER: Style = Style::solid(INK, 1.0);

const NOTE: &str = "Maps of one order and start share a logarithmic colour scale. Hatched cells have no error to show, for the reason in the legend.";

/// A map for each theory of the sweep.
pub(super) fn figures(case: &Case, results: SweepResults, layout: &MapBins) -> Vec<Figure> {
    let entrants = case.swept_lineup().entrants.into_iter().enumerate();
    let maps: Vec<_> =
        entrants.map(|(theory, entrant)| HeatMap::new(results, layout, theory, entrant)).collect();
    maps.iter().map(|map| map.figure(case, layout, map.colour_scale(&maps))).collect()
}

/// What one bin of a theory's map shows.
struct HeatBin {
    /// The cell of the largest error, if any cell has an error.
    worst_cell: Option<usize>,
    /// The error in the worst cell, if it is resolved.
    resolved_error: Option<f64>,
}

impl HeatBin {
    /// The colour of the error on this `scale`, or a hatching if the error is not resolved.
    fn fill(&self, scale: Option<&Axis>) -> Option<Fill> {
        self.worst_cell?;
        match (scale, self.resolved_error) {
            (Some(scale), Some(error)) => {
                let level = (scale.fraction(error) * COLOUR_LEVELS as f64) as usize;
                Some(level_colour(level.min(COLOUR_LEVELS - 1)))
            }
            _ => Some(status_hatching(Status::BelowFloor)?.fill),
        }
    }
}

/// The errors of one theory over the bins.
struct HeatMap<'a> {
    results: SweepResults<'a>,
    /// The theory's index in the sweep's results.
    theory: usize,
    entrant: Entrant<'a>,
    bins: Vec<HeatBin>,
}

impl<'a> HeatMap<'a> {
    fn new(results: SweepResults<'a>, layout: &MapBins, theory: usize, entrant: Entrant<'a>) -> Self {
        let bins = layout.per_bin(|cells| {
            let worst_cell = worst_cell(results.grid, theory, cells);
            let error = worst_cell.and_then(|cell| results.grid.error(cell, theory));
            HeatBin {
                worst_cell,
                resolved_error: error.filter(|error| error.resolved).map(|error| error.value),
            }
        });
        Self { results, theory, entrant, bins }
    }

    fn resolved_errors(&self) -> impl Iterator<Item = f64> {
        self.bins.iter().filter_map(|bin| bin.resolved_error)
    }

    fn distribution(&self) -> &Distribution {
        self.results.summary.theories.at(self.theory)
    }

    /// In how many cells the theory has this `status`.
    fn count(&self, status: Status) -> usize {
        let SweepResults { sweep, grid, .. } = self.results;
        (0..sweep.cells()).filter(|&cell| grid.status(cell, self.theory) == status).count()
    }

    /// The scale that this map shares with the `maps` of its order and start. `None` if it has no error to colour.
    ///
    /// Orders are decades apart, so on one scale for all of them each map would have a single colour.
    fn colour_scale(&self, maps: &[Self]) -> Option<Axis> {
        self.resolved_errors().next()?;
        let order = self.entrant.order;
        let is_rival = |other: &Entrant| {
            order.is_some() && other.order == order && other.start() == self.entrant.start()
        };
        let is_peer = |map: &&Self| map.theory == self.theory || is_rival(&map.entrant);
        let range = min_max(maps.iter().filter(is_peer).flat_map(Self::resolved_errors));
        Some(Axis::log(&error_label(self.results.sweep.metric()), range))
    }

    /// The legend, which names the theory and explains each hatching. `failures` has an item for each bin.
    fn legend(&self, label: &str, failures: &[Option<Status>]) -> Vec<LegendEntry> {
        let SweepResults { sweep, grid, .. } = self.results;
        let is_integrated = self.entrant.model.is_some_and(|model| model.integration().is_some());
        let kind = if is_integrated { " (integrated)" } else { "" };
        let mut entries = vec![LegendEntry::new(Swatch::None, format!("Theory: {label}{kind}"))];

        if self.distribution().worst_cell.is_some() {
            entries
                .push(LegendEntry::new(Swatch::Marker(WORST_CELL_MARKER, MarkerFace::Hollow), "worst cell"));
        }
        if let Some(count) = self.distribution().other_span {
            let cells = counted(count.get(), "cell");
            entries.push(LegendEntry::new(Swatch::None, format!("{cells} over another span")));
        }
        let rounding_percent = (100 * self.count(Status::Rounding)).div_ceil(sweep.cells());
        if rounding_percent > 0 {
            entries.push(LegendEntry::new(
                Swatch::None,
                format!("{rounding_percent} % of cells may be rounding"),
            ));
        }

        let worst_cells = self.bins.iter().filter_map(|bin| bin.worst_cell);
        let mut statuses: BTreeSet<_> = worst_cells.map(|cell| grid.status(cell, self.theory)).collect();
        statuses.extend(failures.iter().flatten());
        entries.extend(statuses.into_iter().filter_map(status_hatching).map(AreaKey::into_legend_entry));
        entries
    }

    fn draw(&self, layout: &MapBins, label: &str, scale: Option<Axis>) -> Canvas {
        let SweepResults { sweep, grid, .. } = self.results;
        let failures = layout.per_bin(|cells| failure_among(grid, self.theory, cells));
        let mut canvas = canvas_with_legend(layout.sheet, &self.legend(label, &failures));

        let mut panel = layout.single_panel(&mut canvas);
        let colours: Vec<_> = self.bins.iter().map(|bin| bin.fill(scale.as_ref())).collect();
        layout.paint(&mut panel, &colours);
        let hatchings: Vec<_> = failures.iter().map(|&status| Some(status_hatching(status?)?.fill)).collect();
        layout.paint(&mut panel, &hatchings);
        if let Some(cell) = self.distribution().worst_cell
            && let [(_, x), (_, y)] = sweep.point(cell).collect::<Vec<_>>()[..]
        {
            panel.marker((x, y), 3.4, WORST_CELL_MARKER, MarkerFace::Hollow);
        }
        let frame = panel.frame;
        panel.finish();

        if let Some(scale) = scale {
            let under_map = PanelBox { top: frame.bottom + 50.0, bottom: frame.bottom + 62.0, ..frame };
            draw_colour_bar(&mut canvas, under_map, scale);
        }
        canvas
    }

    fn figure(&self, case: &Case, layout: &MapBins, scale: Option<Axis>) -> Figure {
        let lineup = case.swept_lineup();
        let label = case.label(self.entrant.name);
        let canvas = self.draw(layout, label, scale);
        let caption = format!("{} of {label}.", capitalised(self.results.sweep.metric().noun()));
        let figure = Figure::new(lineup.map_name(self.theory), Topic::Sweep, caption, SWEEP_DATA, canvas);
        Figure { alias: lineup.map_alias(self.theory), ..figure }
            .with_notes([NOTE])
            .with_notes(layout.shared_bins_note())
            .naming_starts(case, &Lineup { entrants: vec![self.entrant] })
            .empty_if(self.count(Status::Ok) == 0, "no cell has an error above its floor and its rounding")
            .folded()
    }
}

fn level_colour(level: usize) -> Fill {
    let (red, green, blue) = colorous::VIRIDIS.eval_rational(level, COLOUR_LEVELS).as_tuple();
    Fill::Solid(RGBColor(red, green, blue))
}

fn draw_colour_bar(canvas: &mut Canvas, frame: PanelBox, scale: Axis) {
    let x = |level: usize| frame.left + frame.width() * level as f64 / COLOUR_LEVELS as f64;
    for level in 0..COLOUR_LEVELS {
        // Each step reaches under the next, so that no seam shows.
        let end = (level + 2).min(COLOUR_LEVELS);
        canvas.rectangle((x(level), frame.top), (x(end), frame.bottom), level_colour(level));
    }
    let bare_y_axis = Axis { ticks: Vec::new(), ..Axis::linear("", (0.0, 1.0), 1.0) };
    PlotPanel::new(canvas, frame, scale, bare_y_axis).finish();
}
