//! Shares out the curves of a figure. Each start has a panel, and if there are many curves, so has each order.

use super::theory_style::{curve_style, family_style};
use crate::case::{Case, Entrant, Lineup};
use crate::catalogue::Start;
use crate::report::plot::{Axis, Canvas, LegendEntry, Sheet, Style, Swatch, Tiles};
use crate::report::wording::{order_title, remarks, starts};

/// What a figure shows of one theory.
pub(super) struct TheoryCurve<'a, P> {
    pub theory: &'a str,
    pub points: Vec<P>,
}

/// The curves of one panel, in the order in which they are drawn.
pub(super) struct CurveGroup<'a, P> {
    /// Empty if the figure has a single panel.
    pub title: String,
    /// The title, where it must fit beside a low panel.
    pub short_title: String,
    /// The order of the curves, if each has its panels. The panels of one order share a scale.
    pub order: Option<usize>,
    pub curves: Vec<&'a TheoryCurve<'a, P>>,
}

/// The panels of a figure, with the styles, the legend and the places that follow from them.
pub(super) struct CurvePanels<'a> {
    case: &'a Case,
    /// The curves' theories. It is empty for a figure that always has a single panel.
    lineup: Lineup<'a>,
    /// Whether each order has a panel.
    is_by_order: bool,
}

impl<'a> CurvePanels<'a> {
    /// One panel for all curves, however many.
    pub fn single(case: &'a Case) -> Self {
        Self { case, lineup: Lineup { entrants: Vec::new() }, is_by_order: false }
    }

    /// A panel for each start of the `lineup`, and for each order too if it is crowded.
    pub fn new(case: &'a Case, lineup: Lineup<'a>) -> Self {
        Self { case, is_by_order: lineup.is_crowded(), lineup }
    }

    /// Whether there are several panels.
    pub fn is_split(&self) -> bool {
        self.is_by_order || self.is_by_start()
    }

    /// Whether each order has a panel.
    pub fn is_by_order(&self) -> bool {
        self.is_by_order
    }

    fn is_by_start(&self) -> bool {
        self.lineup.starts().len() > 1
    }

    /// Whether the curve of this `theory` has a fitted start.
    pub fn is_fitted(&self, theory: &str) -> bool {
        self.lineup.get(theory).is_some_and(|entrant| entrant.start() == Start::Fitted)
    }

    /// The order by which an `entrant` gets its panel.
    fn order_of(&self, entrant: &Entrant) -> Option<usize> {
        if self.is_by_order { entrant.order } else { None }
    }

    /// The order and the start of each panel.
    fn keys(&self) -> Vec<(Option<usize>, Start)> {
        let orders = if self.is_by_order { self.lineup.orders() } else { vec![None] };
        let all = orders.into_iter().flat_map(|order| Start::BOTH.map(|start| (order, start)));
        let has_entrant = |key: &(Option<usize>, Start)| {
            self.lineup.entrants.iter().any(|entrant| (self.order_of(entrant), entrant.start()) == *key)
        };
        all.filter(has_entrant).collect()
    }

    /// Sorts the `curves` into a group for each panel.
    pub fn group<'c, P>(&self, curves: &'c [TheoryCurve<'c, P>]) -> Vec<CurveGroup<'c, P>> {
        if !self.is_split() {
            let curves = curves.iter().collect();
            return vec![CurveGroup {
                title: String::new(),
                short_title: String::new(),
                order: None,
                curves,
            }];
        }
        let group_of = |(order, start)| {
            let belongs = |entrant: &Entrant| self.order_of(entrant) == order && entrant.start() == start;
            let mut members: Vec<_> =
                curves.iter().filter(|curve| self.lineup.get(curve.theory).is_some_and(belongs)).collect();
            // Curves of one order often coincide, so a solid line goes under the dashed ones.
            members.sort_by_key(|curve| !self.style(curve.theory).dash.is_empty());
            let (title, short_title) = self.titles(order, start);
            CurveGroup { title, short_title, order, curves: members }
        };
        self.keys().into_iter().map(group_of).collect()
    }

    /// The title of the panel of this `order` and `start`, in full and short.
    fn titles(&self, order: Option<usize>, start: Start) -> (String, String) {
        let of_order = order_title(order);
        let of_start = starts::adjective(start);
        match start {
            _ if !self.is_by_start() => (of_order.clone(), of_order),
            _ if !self.is_by_order => (format!("{of_start} start"), of_start.into()),
            Start::Osculating => (format!("{of_order}, osculating"), of_order),
            Start::Fitted => (format!("{of_order}, fitted"), format!("{of_order}, fit")),
        }
    }

    /// The style of a `theory`'s curve. With a panel for each order, it is that of its family.
    pub fn style(&self, theory: &str) -> Style {
        if self.is_by_order { family_style(self.case, theory) } else { curve_style(self.case, theory) }
    }

    /// The legend of the `curves`. With a panel for each order, it names their families.
    ///
    /// Otherwise a theory and its fitted twin share an entry, and `detail_of` gives what follows each name.
    pub fn legend<P>(
        &self,
        curves: &[TheoryCurve<P>],
        swatch_for: impl Fn(&TheoryCurve<P>, Style) -> Swatch,
        detail_of: impl Fn(&TheoryCurve<P>) -> String,
    ) -> Vec<LegendEntry> {
        let plain_name = |theory| self.lineup.get(theory).map(Entrant::plain_name);
        let mut entries = Vec::new();
        for curve in curves {
            let text = match self.lineup.get(curve.theory) {
                Some(entrant) if self.is_by_order => self.case.label(entrant.family).to_owned(),
                Some(entrant) => {
                    let twins =
                        curves.iter().filter(|other| plain_name(other.theory) == Some(entrant.plain_name()));
                    let texts: Vec<_> = twins
                        .map(|twin| format!("{}{}", self.case.label(twin.theory), detail_of(twin)))
                        .collect();
                    texts.join(" / ")
                }
                None => self.case.label(curve.theory).to_owned(),
            };
            let entry = LegendEntry::new(swatch_for(curve, self.style(curve.theory)), text);
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        if self.is_by_order {
            for remark in remarks::relabelled(self.case, &self.lineup) {
                entries.push(LegendEntry::new(Swatch::Note, remark));
            }
        }
        entries
    }

    /// The places of the panels, from `top` down.
    pub fn tiles(&self, sheet: Sheet, top: f64) -> Tiles {
        if !self.is_split() {
            return Tiles::stacked(sheet, top, 1);
        }
        let mut tiles = Tiles::paired(sheet, top, self.keys().len()).titled();
        tiles.column_gap = 52.0;
        if !self.is_by_order {
            tiles.panel_height = sheet.wide_or_narrow(260.0, 170.0);
        } else if tiles.count > 2 {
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

    /// The figure's note on its panels, if there are several.
    pub fn note(&self) -> Option<&'static str> {
        if self.is_by_order {
            Some("Each order has a panel, with a scale of its own, which may end above the floors.")
        } else if self.is_by_start() {
            Some("Each start has a panel. They share a scale, which may end above the floors.")
        } else {
            None
        }
    }
}

/// The curves of all the `groups` that share a scale with this `one`.
pub(super) fn on_scale_of<'g, 'c, P>(
    one: &CurveGroup<P>,
    groups: &'g [CurveGroup<'c, P>],
) -> impl Iterator<Item = &'c TheoryCurve<'c, P>> + use<'g, 'c, P> {
    let order = one.order;
    groups.iter().filter(move |group| group.order == order).flat_map(|group| group.curves.iter().copied())
}
