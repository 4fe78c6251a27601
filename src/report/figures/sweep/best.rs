//! The map of which intermediary is the most accurate, with a panel for each order.

use std::collections::BTreeSet;

use plotters::style::RGBColor;

use super::map_bins::MapBins;
use super::{AreaKey, SWEEP_DATA, ranking_note, status_hatching};
use crate::case::{Case, Lineup, Sweep};
use crate::catalogue::Start;
use crate::comparison::SweepResults;
use crate::comparison::sweep::{Best, Grid, is_contested};
use crate::report::Topic;
use crate::report::figures::{Figure, theory_style};
use crate::report::plot::{Anchor, Canvas, Fill, LegendEntry, PlotPanel, Swatch, canvas_with_legend};
use crate::report::wording::{order_title, remarks};

const TIE: Fill = Fill::Hatched { spacing: 2.5, normals_deg: &[0.0] };
const OTHER_SPAN: Fill = Fill::Hatched { spacing: 8.0, normals_deg: &[30.0, 150.0] };

/// The hatching over the colour of a theory that wins where a rival does not apply.
const RIVAL_ABSENT: Fill = Fill::Hatched { spacing: 6.0, normals_deg: &[45.0] };

/// How much of its colour a narrow lead keeps.
const NARROW_LEAD_STRENGTH: f64 = 0.45;

/// The figure `best-intermediary` or `best-intermediary-fit`, if some order has several theories of this `start`.
pub(super) fn figure(case: &Case, start: Start, results: SweepResults, layout: &MapBins) -> Option<Figure> {
    let SweepResults { sweep, grid, summary, .. } = results;
    let contests = case.swept_lineup().contests(start).into_iter();
    let maps = contests.map(|(order, theories)| OrderMap::new(grid, layout, order, theories));

    // An order with no best anywhere needs no panel, unless there is no other.
    let (mut shown, mut left_out): (Vec<_>, Vec<_>) = maps.partition(OrderMap::has_winner);
    let has_no_winner = shown.is_empty();
    if has_no_winner {
        shown.push(left_out.pop()?);
    }
    let canvas = WinnerPainter::new(case, start, layout).draw(sweep, &shown);

    let caption = format!(
        "Within each order, the family whose {} is the least. It leads narrowly if another’s error is less than {} times its own.",
        sweep.metric().noun(),
        Best::CLEAR_LEAD,
    );
    let name = format!("best-intermediary{}", start.suffix());
    let figure = Figure::new(name, Topic::BestIntermediary, caption, SWEEP_DATA, canvas)
        .with_notes([remarks::tie(case, summary)])
        .with_notes(
            left_out.iter().map(|map| format!("No family is the best anywhere at order {}.", map.order)),
        )
        .with_notes(remarks::integrated_rivals(case))
        .with_notes(layout.shared_bins_note())
        .naming_starts(case, &case.swept_lineup().with_start(start))
        .empty_if(has_no_winner, "no family is the best in any cell");
    Some(figure)
}

/// The contest among the theories of one order, in each bin.
struct OrderMap {
    order: usize,
    outcomes: Vec<Best>,
    /// Whether the bin has a winner, and a cell in which a rival has no result.
    is_walkover: Vec<bool>,
}

impl OrderMap {
    fn new(grid: &Grid, layout: &MapBins, order: usize, theories: Vec<usize>) -> Self {
        let outcomes = layout.per_bin(|cells| Best::among(grid, &theories, &cells.collect::<Vec<_>>()));

        let rivals = grid.theories_with_results(theories);
        let uncontested_counts =
            layout.per_bin(|cells| cells.filter(|&cell| !is_contested(grid, &rivals, cell)).count());
        let bins = outcomes.iter().zip(uncontested_counts);
        let is_walkover = bins.map(|(outcome, uncontested)| is_win(outcome) && uncontested > 0).collect();
        Self { order, outcomes, is_walkover }
    }

    fn has_winner(&self) -> bool {
        self.outcomes.iter().any(is_win)
    }
}

fn is_win(outcome: &Best) -> bool {
    matches!(outcome, Best::Theory { .. })
}

/// Paints the outcomes of contests in the colours of the families.
struct WinnerPainter<'a> {
    case: &'a Case,
    start: Start,
    lineup: Lineup<'a>,
    layout: &'a MapBins,
    /// For each theory of the lineup.
    family_colours: Vec<RGBColor>,
}

impl<'a> WinnerPainter<'a> {
    fn new(case: &'a Case, start: Start, layout: &'a MapBins) -> Self {
        let lineup = case.swept_lineup();
        let family_colours =
            lineup.names().map(|name| theory_style::family_style(case, name).colour).collect();
        Self { case, start, lineup, layout, family_colours }
    }

    fn family_label(&self, theory: usize) -> &str {
        self.case.label(self.lineup.entrants[theory].family)
    }

    /// How a bin with this `outcome` is painted, and what the legend calls it.
    fn area_key(&self, outcome: Best) -> Option<AreaKey> {
        match outcome {
            Best::Theory { theory, is_narrow } => {
                let strength = if is_narrow { NARROW_LEAD_STRENGTH } else { 1.0 };
                let fill = Fill::Solid(theory_style::tinted(self.family_colours[theory], strength));
                let qualifier = if is_narrow { ", narrowly" } else { "" };
                Some(AreaKey::new(fill, format!("{}{qualifier}", self.family_label(theory))))
            }
            Best::Tie => Some(AreaKey::new(TIE, "tie")),
            Best::OtherSpan => Some(AreaKey::new(OTHER_SPAN, "rows over another span")),
            Best::Unknown(status) => status_hatching(status),
        }
    }

    fn legend(&self, sweep: &Sweep, maps: &[OrderMap]) -> Vec<LegendEntry> {
        // Each family that wins anywhere has both its shades in the legend, one above the other.
        let with_both_shades = |outcome: Best| match outcome {
            Best::Theory { theory, .. } => {
                vec![Best::Theory { theory, is_narrow: false }, Best::Theory { theory, is_narrow: true }]
            }
            other => vec![other],
        };
        let outcomes: BTreeSet<_> = maps.iter().flat_map(|map| &map.outcomes).copied().collect();
        let mut entries = Vec::new();
        for key in
            outcomes.into_iter().flat_map(with_both_shades).filter_map(|outcome| self.area_key(outcome))
        {
            let entry = key.into_legend_entry();
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }

        if maps.iter().any(|map| map.is_walkover.contains(&true)) {
            let meaning = match self.start {
                Start::Osculating => "a rival does not apply",
                Start::Fitted => "a rival has no result",
            };
            entries.push(LegendEntry::new(Swatch::Patch(RIVAL_ABSENT), meaning));
        }
        for remark in remarks::relabelled(self.case, &self.lineup.with_start(self.start)) {
            entries.push(LegendEntry::new(Swatch::Note, remark));
        }
        entries.push(ranking_note(self.case, sweep, self.start));
        entries
    }

    /// Draws the legend, and a panel for each of the `maps`.
    fn draw(&self, sweep: &Sweep, maps: &[OrderMap]) -> Canvas {
        let MapBins { columns, rows, sheet, .. } = self.layout;
        let mut canvas = canvas_with_legend(*sheet, &self.legend(sweep, maps));

        let mut tiles = self.layout.tiles(canvas.legend_bottom, maps.len()).titled();
        tiles.column_gap = sheet.wide_or_narrow(22.0, 16.0);
        if maps.len() > 1 {
            tiles.columns = 2;
            tiles.panel_height = sheet.wide_or_narrow(180.0, 120.0);
        }

        tiles.write_y_label(&mut canvas, &rows.axis);
        for (index, map) in maps.iter().enumerate() {
            tiles.write_title(&mut canvas, index, &order_title(Some(map.order)));
            let x = tiles.x_axis_for(index, &columns.axis);
            let y =
                if tiles.is_leftmost(index) { rows.axis.without_label() } else { rows.axis.without_text() };
            self.draw_map(PlotPanel::new(&mut canvas, tiles.frame(index), x, y), map);
        }
        canvas
    }

    fn draw_map(&self, mut panel: PlotPanel, map: &OrderMap) {
        let fills: Vec<_> = map.outcomes.iter().map(|outcome| Some(self.area_key(*outcome)?.fill)).collect();
        self.layout.paint(&mut panel, &fills);
        let hatchings: Vec<_> =
            map.is_walkover.iter().map(|is_walkover| is_walkover.then_some(RIVAL_ABSENT)).collect();
        self.layout.paint(&mut panel, &hatchings);

        // Pale colours are hard to tell apart, the more so in grey, so each is named where there is room.
        for theory in 0..self.lineup.entrants.len() {
            let narrow_win = Best::Theory { theory, is_narrow: true };
            let is_pale: Vec<_> = map.outcomes.iter().map(|outcome| *outcome == narrow_win).collect();
            let label = self.family_label(theory);
            if let Some((x, y)) = self.layout.room_for(&panel, label, &is_pale) {
                panel.canvas.text(label, (x, y + 1.0), Anchor::Middle);
            }
        }
        panel.finish();
    }
}
