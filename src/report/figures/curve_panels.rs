//! Shares out the curves of a figure: all in one panel or, if there are many, a panel for each order.

use super::theory_style::{curve_style, family_style};
use crate::case::{Case, Lineup};
use crate::report::plot::{Axis, Canvas, LegendEntry, Sheet, Style, Swatch, Tiles};
use crate::report::wording::{order_title, remarks};

/// What a figure shows of one theory.
pub(super) struct TheoryCurve<'a, P> {
    pub theory: &'a str,
    pub points: Vec<P>,
}

/// The curves of one panel, in the order in which they are drawn.
pub(super) struct CurveGroup<'a, P> {
    /// Empty if the figure has a single panel.
    pub title: String,
    pub curves: Vec<&'a TheoryCurve<'a, P>>,
}

/// The choice between one panel and a panel for each order, with the styles, the legend and the places that follow from it.
pub(super) struct CurvePanels<'a> {
    case: &'a Case,
    /// The curves' theories, if each order has a panel.
    split_lineup: Option<Lineup<'a>>,
}

impl<'a> CurvePanels<'a> {
    /// One panel for all curves, however many.
    pub fn single(case: &'a Case) -> Self {
        Self { case, split_lineup: None }
    }

    /// A panel for each order if the `lineup` is too crowded for one.
    pub fn new(case: &'a Case, lineup: Lineup<'a>) -> Self {
        let split_lineup = if lineup.is_crowded() { Some(lineup) } else { None };
        Self { case, split_lineup }
    }

    /// Whether each order has a panel.
    pub fn is_split(&self) -> bool {
        self.split_lineup.is_some()
    }

    /// Sorts the `curves` into a group for each panel.
    pub fn group<'c, P>(&self, curves: &'c [TheoryCurve<'c, P>]) -> Vec<CurveGroup<'c, P>> {
        let Some(lineup) = &self.split_lineup else {
            return vec![CurveGroup { title: String::new(), curves: curves.iter().collect() }];
        };
        let order_group = |order| {
            let has_order = |name: &str| lineup.get(name).is_some_and(|entrant| entrant.order == order);
            let mut members: Vec<_> = curves.iter().filter(|curve| has_order(curve.theory)).collect();
            // Curves of one order often coincide, so a solid line goes under the dashed ones.
            members.sort_by_key(|curve| !self.style(curve.theory).dash.is_empty());
            CurveGroup { title: order_title(order), curves: members }
        };
        lineup.orders().into_iter().map(order_group).collect()
    }

    /// The style of a `theory`'s curve. With a panel for each order, it is that of its family.
    pub fn style(&self, theory: &str) -> Style {
        if self.is_split() { family_style(self.case, theory) } else { curve_style(self.case, theory) }
    }

    /// The legend of the `curves`. With a panel for each order, it names their families.
    pub fn legend<P>(
        &self,
        curves: &[TheoryCurve<P>],
        swatch_for: impl Fn(&TheoryCurve<P>, Style) -> Swatch,
    ) -> Vec<LegendEntry> {
        let mut entries = Vec::new();
        for curve in curves {
            let family = self.split_lineup.as_ref().and_then(|lineup| Some(lineup.get(curve.theory)?.family));
            let label = self.case.label(family.unwrap_or(curve.theory));
            let entry = LegendEntry::new(swatch_for(curve, self.style(curve.theory)), label);
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        if let Some(lineup) = &self.split_lineup {
            for remark in remarks::relabelled(self.case, lineup) {
                entries.push(LegendEntry::new(Swatch::Note, remark));
            }
        }
        entries
    }

    /// The places of the panels, from `top` down.
    pub fn tiles(&self, sheet: Sheet, top: f64) -> Tiles {
        let Some(lineup) = &self.split_lineup else { return Tiles::stacked(sheet, top, 1) };
        let mut tiles = Tiles::paired(sheet, top, lineup.orders().len()).titled();
        tiles.column_gap = 52.0;
        if tiles.count > 2 {
            tiles.panel_height = sheet.wide_or_narrow(160.0, 90.0);
        }
        tiles
    }

    /// If there are several panels, writes the `title` of one, and with the first the label of `y` for all.
    /// Returns what is left of `y` for the panel to draw.
    pub fn write_headings(
        &self,
        canvas: &mut Canvas,
        tiles: &Tiles,
        index: usize,
        title: &str,
        y: Axis,
    ) -> Axis {
        if !self.is_split() {
            return y;
        }
        if index == 0 {
            tiles.write_y_label(canvas, &y);
        }
        tiles.write_title(canvas, index, title);
        y.without_label()
    }

    /// The figure's note on its panels, if each order has one.
    pub fn note(&self) -> Option<&'static str> {
        self.is_split()
            .then_some("Each order has a panel, with a scale of its own, which may end above the floors.")
    }
}
