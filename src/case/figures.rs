//! Reads `[figures]`.

use super::document::{Entry, same};
use super::external::{ONE_LINE, is_one_line};
use super::{Case, Entrant, Lineup};
use crate::text::Error;

/// The most bytes of a name that goes into that of a file.
const LONGEST_STEM: usize = 100;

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

/// The name of the map of entrant number `place`, by that number.
fn numbered_map(place: usize) -> String {
    format!("map-theory-{}", place + 1)
}

/// A `name` as a part of a file's, with a hyphen for each character that is not fit for that.
fn stem(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-")
}

impl Lineup<'_> {
    /// The name of the map of entrant number `place`. It is called after the entrant, unless that would give no name of its own.
    pub fn map_name(&self, place: usize) -> String {
        let name = self.0[place].name;
        let own = stem(name);
        let is_taken =
            own != name && self.names().any(|other| other != name && stem(other).eq_ignore_ascii_case(&own));
        let has_letter = own.contains(|c: char| c.is_ascii_alphanumeric()) || own == name;
        let is_fit = has_letter && own.len() <= LONGEST_STEM && !own.to_lowercase().starts_with("theory-");
        if is_fit && !is_taken { format!("map-{own}") } else { numbered_map(place) }
    }

    /// The second name of that map, if it is of a user's theory, or of an external whose name had to be changed. A program or a paper may use either.
    pub fn map_alias(&self, place: usize) -> Option<String> {
        let Entrant { name, model, .. } = self.0[place];
        let has_alias = model.map_or(stem(name) != name, |model| !model.is_built_in());
        Some(numbered_map(place)).filter(|alias| has_alias && *alias != self.map_name(place))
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
        let maps = (0..swept.0.len())
            .filter(|_| axes == 2)
            .flat_map(|place| [swept.map_name(place)].into_iter().chain(swept.map_alias(place)));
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
