//! Reads `[figures]`, and names the figures that a case can have.

use super::{ONE_LINE, is_one_line};
use crate::case::Case;
use crate::case::document::{MAX_NAMES, TomlEntry, same_name};
use crate::case::lineup::{Entrant, Lineup};
use crate::catalogue::Start;
use crate::text::Error;

/// The most bytes of a name that goes into that of a file.
const LONGEST_STEM: usize = 100;

/// How the report is to look. None of it changes a number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figures {
    /// The width of every figure, if the case sets one.
    pub width_mm: Option<f64>,
    /// The figures to draw, unless all are drawn.
    pub only: Option<Vec<String>>,
    /// The labels that the case gives.
    pub labels: Vec<Label>,
    /// The labels that fitted theories take from their plain twins, unless they have their own.
    inherited_labels: Vec<Label>,
}

/// What the figures and tables call a theory, an external or a family.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    /// The name by which the case knows it.
    pub name: String,
    pub text: String,
}

impl Figures {
    /// Whether the `figure` of this name is to be drawn.
    pub fn includes(&self, figure: &str) -> bool {
        self.only.as_ref().is_none_or(|only| only.iter().any(|name| name == figure))
    }
}

/// The name of the map of entrant number `place`, by that number.
fn numbered_map(place: usize) -> String {
    format!("map-theory-{}", place + 1)
}

/// A `name` as a part of a file's, with a hyphen for each character that is not fit for that.
fn file_stem(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-")
}

impl Lineup<'_> {
    /// The name of the map of entrant number `place`. It is called after the entrant, unless that would give no name of its own.
    pub fn map_name(&self, place: usize) -> String {
        let name = self.entrants[place].name;
        let stem = file_stem(name);
        let is_changed = stem != name;
        let is_shared =
            self.names().any(|other| other != name && file_stem(other).eq_ignore_ascii_case(&stem));
        let has_letter = stem.contains(|c: char| c.is_ascii_alphanumeric());
        let is_ambiguous = is_changed && (is_shared || !has_letter);
        let looks_numbered = stem.to_lowercase().starts_with("theory-");

        if is_ambiguous || looks_numbered || stem.len() > LONGEST_STEM {
            numbered_map(place)
        } else {
            format!("map-{stem}")
        }
    }

    /// The second name of the map of entrant number `place`.
    ///
    /// A user's theory has one, and so has an external whose name had to be changed. A program or a paper may use either.
    pub fn map_alias(&self, place: usize) -> Option<String> {
        let Entrant { name, model, .. } = self.entrants[place];
        let has_alias = match model {
            Some(model) => !model.is_built_in(),
            None => file_stem(name) != name,
        };
        let alias = numbered_map(place);
        if has_alias && alias != self.map_name(place) { Some(alias) } else { None }
    }
}

impl Case {
    /// What the figures and tables call the theory, the external or the family of this `name`.
    pub(crate) fn label<'a>(&'a self, name: &'a str) -> &'a str {
        let mut labels = self.figures.labels.iter().chain(&self.figures.inherited_labels);
        labels.find(|label| label.name == name).map_or(name, |label| &label.text)
    }

    /// Every figure that the case can have. Its results may still leave one with nothing to draw.
    fn figure_names(&self) -> Vec<String> {
        let axes = self.sweep.as_ref().map_or(0, |sweep| sweep.axes.len());
        let swept = self.swept_lineup();
        let candidates = [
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
            ("best-intermediary", axes == 2 && !swept.contests(Start::Osculating).is_empty()),
            ("lowest-order-fit", axes == 2 && self.fit_window.is_some()),
            ("best-intermediary-fit", axes == 2 && !swept.contests(Start::Fitted).is_empty()),
            ("timing-work-precision", self.timing_repeats.is_some()),
        ];
        let existing = candidates.into_iter().filter(|(_, exists)| *exists);
        let mut names: Vec<_> = existing.map(|(name, _)| name.to_owned()).collect();
        if axes == 2 {
            for place in 0..swept.entrants.len() {
                names.push(swept.map_name(place));
                names.extend(swept.map_alias(place));
            }
        }
        names
    }
}

/// Reads `[figures]` for a `case` that is otherwise complete.
pub(crate) fn read(entry: &TomlEntry, case: &Case) -> Result<Figures, Error> {
    let table = entry.table("[figures]", &["width_mm", "only", "labels"])?;
    let lineup = case.lineup();
    let width_mm = table.optional("width_mm", |width| width.number(75.0..=300.0))?;
    let only = table.optional("only", |list| read_figure_names(list, &case.figure_names()))?;
    let labels = table.optional("labels", |labels| read_labels(labels, &lineup))?.unwrap_or_default();
    Ok(Figures { width_mm, only, inherited_labels: inherited_labels(&labels, &lineup), labels })
}

/// A label for each fitted theory whose plain twin has one of the `labels`.
fn inherited_labels(labels: &[Label], lineup: &Lineup) -> Vec<Label> {
    let inherit = |entrant: &Entrant| {
        let of_twin = labels.iter().find(|label| label.name == entrant.plain_name())?;
        Some(Label { name: entrant.name.to_owned(), text: format!("{} (fitted)", of_twin.text) })
    };
    lineup.with_start(Start::Fitted).entrants.iter().filter_map(inherit).collect()
}

/// The ones of the case's `figures` that the list `only` names.
fn read_figure_names(only: &TomlEntry, figures: &[String]) -> Result<Vec<String>, Error> {
    let names: Vec<_> = figures.iter().map(String::as_str).collect();
    let mut chosen = Vec::new();
    for item in only.list(0..=MAX_NAMES)? {
        let name =
            item.choice(&names).map_err(|error| error.hint("those are the figures that this case has"))?;
        chosen.push(name.to_owned());
    }
    Ok(chosen)
}

/// The labels of entrants and families. No two theories may be called alike, and no two families.
fn read_labels<'a>(entry: &TomlEntry<'a>, lineup: &Lineup<'a>) -> Result<Vec<Label>, Error> {
    let theories: Vec<_> = lineup.names().collect();
    let families: Vec<_> = lineup.families().iter().map(|first| first.family).collect();
    let mut names = theories.clone();
    names.extend(families.iter().filter(|family| !theories.contains(family)));
    let table = entry.table("`labels`, which takes the compared theories and their families", &names)?;
    let shown_as = |name: &'a str| table.get(name).and_then(|entry| entry.text().ok()).unwrap_or(name);

    let mut labels = Vec::new();
    for entry in &table.entries {
        let text = entry.text()?.trim();
        if !is_one_line(text) {
            return Err(entry.must_be(ONE_LINE));
        }
        // A family may share its label with a theory, as `floria` shares its name.
        let peers = [&theories, &families].into_iter().filter(|group| group.contains(&entry.key)).flatten();
        if let Some(twin) = peers.copied().find(|name| *name != entry.key && same_name(shown_as(name), text))
        {
            return Err(entry.must_be(&format!("different from what `{twin}` is called")));
        }
        labels.push(Label { name: entry.key.to_owned(), text: text.to_owned() });
    }
    Ok(labels)
}
