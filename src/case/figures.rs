//! Reads `[figures]`.

use super::document::{Entry, same};
use super::external::{ONE_LINE, is_one_line};
use super::{Case, Lineup};
use crate::catalogue::Listing;
use crate::text::Error;

/// How the report is to look. None of it changes a number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figures {
    pub width_mm: Option<f64>,
    /// The figures to draw, unless all are drawn.
    pub only: Option<Vec<String>>,
    /// The name of a theory, an external or a family, with what the figures and tables call it.
    pub labels: Vec<(String, String)>,
}

impl Figures {
    pub fn includes(&self, figure: &str) -> bool {
        self.only.as_ref().is_none_or(|only| only.iter().any(|name| name == figure))
    }
}

impl Lineup<'_> {
    /// The name of the map of entrant number `place`. It is the stem of files, for which a user's name may not be fit.
    pub fn map_name(&self, place: usize) -> String {
        let (name, model) = (self.0[place].name, self.0[place].model);
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
        let is_fit =
            model.map_or(is_plain && !name.to_lowercase().starts_with("theory-"), Listing::is_built_in);
        if is_fit { format!("map-{name}") } else { format!("map-theory-{}", place + 1) }
    }
}

impl Case {
    /// What the figures and tables call the theory, the external or the family of this `name`.
    pub(crate) fn label<'a>(&'a self, name: &'a str) -> &'a str {
        self.figures.labels.iter().find(|(own, _)| own == name).map_or(name, |(_, label)| label)
    }

    /// Every figure that the case can have. Its results may still leave one with nothing to draw.
    fn figure_names(&self) -> Vec<String> {
        let (axes, swept) = (self.sweep.as_ref().map_or(0, |sweep| sweep.axes.len()), self.swept_lineup());
        let fixed = [
            ("position-error", true),
            ("velocity-error", true),
            ("error-components", true),
            ("degree-error", self.body().degree() > 2),
            ("closed-form-check", true),
            ("jacobi-drift", true),
            ("trajectory", true),
            ("sweep-error", axes == 1),
            ("observed-order", self.has_slopes()),
            ("lowest-order", axes == 2),
            ("best-intermediary", axes == 2 && !swept.contests().is_empty()),
            ("timing-work-precision", self.timing_repeats.is_some()),
        ];
        let maps = (0..swept.0.len()).filter(|_| axes == 2).map(|place| swept.map_name(place));
        fixed.into_iter().filter(|(_, exists)| *exists).map(|(name, _)| name.to_owned()).chain(maps).collect()
    }
}

pub(super) fn read(entry: &Entry, case: &Case) -> Result<Figures, Error> {
    let table = entry.table("[figures]", &["width_mm", "only", "labels"])?;
    Ok(Figures {
        width_mm: table.get("width_mm").map(|width| width.number(75.0..=300.0)).transpose()?,
        only: table.get("only").map(|list| only(list, &case.figure_names())).transpose()?,
        labels: table.get("labels").map_or(Ok(Vec::new()), |labels| read_labels(labels, &case.lineup()))?,
    })
}

fn only(list: &Entry, figures: &[String]) -> Result<Vec<String>, Error> {
    let names: Vec<_> = figures.iter().map(String::as_str).collect();
    let name = |item: Entry| {
        let index =
            item.choice(&names).map_err(|error| error.hint("those are the figures that this case has"))?;
        Ok(figures[index].clone())
    };
    list.list(0..=1000)?.map(name).collect()
}

fn read_labels<'a>(entry: &Entry<'a>, lineup: &Lineup<'a>) -> Result<Vec<(String, String)>, Error> {
    let theories: Vec<_> = lineup.names().collect();
    let families: Vec<_> = lineup.families().iter().map(|first| first.family).collect();
    let others = families.iter().filter(|family| !theories.contains(family));
    let names: Vec<_> = theories.iter().chain(others).copied().collect();
    let table = entry.table("`labels`, which takes the compared theories and their families", &names)?;
    let mut labels = Vec::new();
    for entry in &table.entries {
        let label = entry.text()?.trim();
        if !is_one_line(label) {
            return Err(entry.must_be(ONE_LINE));
        }
        // A family may share its label with a theory, as `floria` shares its name.
        let peers = [&theories, &families].into_iter().filter(|peers| peers.contains(&entry.key)).flatten();
        let shown = |name: &'a str| table.get(name).and_then(|entry| entry.text().ok()).unwrap_or(name);
        if let Some(twin) = peers.copied().find(|name| *name != entry.key && same(shown(name), label)) {
            return Err(entry.must_be(&format!("different from what `{twin}` is called")));
        }
        labels.push((entry.key.to_owned(), label.to_owned()));
    }
    Ok(labels)
}
