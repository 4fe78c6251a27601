//! Shares out the curves of a figure: all in one panel or, if there are many, a panel for each order.

use super::look;
use crate::case::{Case, Lineup};
use crate::report::plot::{Axis, Canvas, Sheet, Style, Swatch, Tiles};
use crate::report::sources::order_title;
use crate::report::tables::remarks;

pub(super) struct Panels<'a> {
    case: &'a Case,
    /// The curves' owners, if each order has a panel.
    split: Option<Lineup<'a>>,
}

impl<'a> Panels<'a> {
    pub fn one(case: &'a Case) -> Self {
        Self { case, split: None }
    }

    pub fn of(case: &'a Case, lineup: Lineup<'a>) -> Self {
        Self { case, split: Some(lineup).filter(Lineup::is_crowded) }
    }

    pub fn is_split(&self) -> bool {
        self.split.is_some()
    }

    /// The named `curves` of each panel, with its title. A single panel has no title.
    pub fn share<'c, T>(&self, curves: &'c [(&'c str, T)]) -> Vec<(String, Vec<&'c (&'c str, T)>)> {
        let Some(lineup) = &self.split else { return vec![(String::new(), curves.iter().collect())] };
        let of_order = |order| {
            let is_member = |(name, _): &&(&str, T)| lineup.get(name).is_some_and(|own| own.order == order);
            let mut members: Vec<_> = curves.iter().filter(is_member).collect();
            // Curves of one order often coincide, so a solid line goes under the dashed ones.
            members.sort_by_key(|(name, _)| !self.style(name).dash.is_empty());
            (order_title(order), members)
        };
        lineup.orders().into_iter().map(of_order).collect()
    }

    pub fn style(&self, name: &str) -> Style {
        if self.is_split() { look::family_style(self.case, name) } else { look::style(self.case, name) }
    }

    /// The legend of curves with these swatches and names. With a panel for each order, it names their families.
    pub fn legend<'c>(&self, curves: impl Iterator<Item = (Swatch, &'c str)>) -> Vec<(Swatch, String)> {
        let mut entries = Vec::new();
        for (swatch, name) in curves {
            let family = self.split.as_ref().and_then(|lineup| Some(lineup.get(name)?.family));
            let entry = (swatch, self.case.label(family.unwrap_or(name)).to_owned());
            entries.extend((!entries.contains(&entry)).then_some(entry));
        }
        let relabelled = self.split.iter().flat_map(|lineup| remarks::relabelled(self.case, lineup));
        entries.into_iter().chain(relabelled.map(|words| (Swatch::Note, words))).collect()
    }

    /// The places of the panels, from `top` down.
    pub fn tiles(&self, sheet: Sheet, top: f64) -> Tiles {
        let Some(lineup) = &self.split else { return Tiles::stacked(sheet, top, 1) };
        let tiles = Tiles::paired(sheet, top, lineup.orders().len()).titled();
        let height = if tiles.count > 2 { sheet.pick(160.0, 90.0) } else { tiles.height };
        Tiles { height, gaps: (52.0, tiles.gaps.1), ..tiles }
    }

    /// Writes the `title` of a panel, if there are several, and their one label. Returns what is left of `y` for the panel to draw.
    pub fn head(&self, canvas: &mut Canvas, tiles: &Tiles, index: usize, title: &str, y: Axis) -> Axis {
        if !self.is_split() {
            return y;
        } else if index == 0 {
            tiles.label(canvas, &y);
        }
        tiles.title(canvas, index, title);
        y.unlabelled()
    }

    pub fn note(&self) -> Option<&'static str> {
        self.is_split()
            .then_some("Each order has a panel, with a scale of its own, which may end above the floors.")
    }
}
