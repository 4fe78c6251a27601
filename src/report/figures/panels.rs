//! Shares out the curves of a figure: all in one panel or, if there are many, a panel for each order.

use super::look;
use crate::case::{Case, Lineup};
use crate::report::plot::{Anchor, Canvas, PanelBox, Style, Swatch, WIDTH};
use crate::report::sources::order_title;

/// The room for a panel's title above it.
pub(super) const TITLE: f64 = 20.0;

/// Place number `index` in a grid of two columns that starts at `top`, with its `title` drawn above it.
pub(super) fn in_grid(canvas: &mut Canvas, top: f64, height: f64, index: usize, title: &str) -> PanelBox {
    let left = 72.0 + (index % 2) as f64 * (WIDTH - 20.0) / 2.0;
    let top = top + TITLE + (index / 2) as f64 * (height + TITLE + 12.0);
    canvas.text(title, (left, top - 9.0), Anchor::Start);
    PanelBox { left, right: left + 234.0, top, bottom: top + height }
}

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
            let entry = (swatch, family.unwrap_or(name).to_owned());
            entries.extend((!entries.contains(&entry)).then_some(entry));
        }
        entries
    }

    /// The box of panel number `index`, with its `title` drawn.
    pub fn frame(&self, canvas: &mut Canvas, top: f64, index: usize, title: &str) -> PanelBox {
        if self.is_split() { in_grid(canvas, top, 160.0, index, title) } else { PanelBox::wide(top, 320.0) }
    }

    /// How many labels a panel's vertical axis has room for.
    pub fn labels(&self) -> i32 {
        if self.is_split() { 6 } else { 10 }
    }

    /// For a caption.
    pub fn note(&self) -> &'static str {
        if self.is_split() {
            " Each order has a panel, with a scale of its own, which may end above the floors."
        } else {
            ""
        }
    }
}
