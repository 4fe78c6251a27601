//! Sorts the figures and tables of a report into sections, each under the question that it answers.

use serde::Serialize;

use super::answer;
use super::items::{self, PageItem};
use crate::case::Case;
use crate::comparison::Study;
use crate::report::figures::RenderedFigure;
use crate::report::tables::Table;
use crate::report::wording::{captions, facts, without_math_marks};
use crate::report::{Topic, kind_specific_content};
use crate::text::printable;

/// Where each figure and table stands on the page.
pub(super) struct PageLayout {
    /// The main figure and the main table, which stand under the opening sentences.
    pub main: Vec<PageItem>,
    /// The sections that have anything to show.
    pub sections: Vec<PageSection>,
}

/// All that the page has on one topic.
#[derive(Serialize)]
pub(super) struct PageSection {
    anchor: &'static str,
    heading: String,
    /// The sentences that open it.
    facts: Vec<String>,
    open_items: Vec<PageItem>,
    /// Says what the folded items are.
    fold_title: &'static str,
    folded_items: Vec<PageItem>,
    left_out: Vec<EmptyFigures>,
}

impl PageSection {
    fn is_empty(&self) -> bool {
        self.facts.is_empty()
            && self.open_items.is_empty()
            && self.folded_items.is_empty()
            && self.left_out.is_empty()
    }
}

/// The figures that show nothing for one `reason`.
#[derive(Serialize)]
struct EmptyFigures {
    reason: String,
    names: Vec<String>,
}

/// Gives each of the `tables` and `figures` its place and its number.
pub(super) fn arrange(study: &Study, tables: &[Table], figures: &[RenderedFigure]) -> PageLayout {
    let case = study.case();
    let shown_figures = figures.iter().filter(|rendered| rendered.figure.why_empty.is_none());
    let mut figure_items: Vec<_> = shown_figures.map(PageItem::from_figure).collect();
    let mut table_items: Vec<_> = tables.iter().map(PageItem::from_table).collect();

    let mut main = Vec::from_iter(take_main(case, &mut figure_items));
    main.extend(take_main(case, &mut table_items));

    let mut sections = Vec::new();
    for topic in Topic::ALL {
        let mut take = |belongs: &dyn Fn(&mut PageItem) -> bool| {
            alternate(
                figure_items.extract_if(.., belongs).collect(),
                table_items.extract_if(.., belongs).collect(),
            )
        };
        let section = PageSection {
            anchor: anchor(topic),
            heading: heading(study, topic),
            facts: opening_sentences(study, topic).iter().map(|sentence| printable(sentence)).collect(),
            open_items: take(&|item| item.topic == topic && !item.is_folded),
            fold_title: fold_title(topic),
            folded_items: take(&|item| item.topic == topic && item.is_folded),
            left_out: empty_figures(figures, topic),
        };
        if !section.is_empty() {
            sections.push(section);
        }
    }

    let in_sections = sections
        .iter_mut()
        .flat_map(|section| section.open_items.iter_mut().chain(&mut section.folded_items));
    items::assign_numbers(main.iter_mut().chain(in_sections).collect());
    PageLayout { main, sections }
}

/// Whether the main figure and table may be on this `topic`. If the case has a sweep, that is its result.
pub(super) fn may_be_main(case: &Case, topic: Topic) -> bool {
    topic.is_about_sweep() == case.sweep.is_some()
}

/// Takes the first of the `items` that may be the main one, and unfolds it.
fn take_main(case: &Case, items: &mut Vec<PageItem>) -> Option<PageItem> {
    let index = items.iter().position(|item| may_be_main(case, item.topic))?;
    let mut main = items.remove(index);
    main.is_folded = false;
    Some(main)
}

/// Puts a table after each figure, as long as there are both, so that they stand side by side.
fn alternate(figures: Vec<PageItem>, tables: Vec<PageItem>) -> Vec<PageItem> {
    let mut tables = tables.into_iter();
    let mut items = Vec::new();
    for figure in figures {
        items.push(figure);
        items.extend(tables.next());
    }
    items.extend(tables);
    items
}

/// The `figures` on a `topic` that show nothing, grouped by the reason.
fn empty_figures(figures: &[RenderedFigure], topic: Topic) -> Vec<EmptyFigures> {
    let mut groups = Vec::<EmptyFigures>::new();
    for figure in figures.iter().map(|rendered| &rendered.figure).filter(|figure| figure.topic == topic) {
        let Some(reason) = figure.why_empty.as_deref().map(printable) else { continue };
        match groups.iter_mut().find(|group| group.reason == reason) {
            Some(group) => group.names.push(figure.name.clone()),
            None => groups.push(EmptyFigures { reason, names: vec![figure.name.clone()] }),
        }
    }
    groups
}

/// The `id` of a section in the HTML.
fn anchor(topic: Topic) -> &'static str {
    match topic {
        Topic::BestIntermediary => "best",
        Topic::Sweep => "sweep",
        Topic::ErrorGrowth => "growth",
        Topic::Zonals => "zonals",
        Topic::KindSpecific => "particular",
        Topic::Orbit => "orbit",
        Topic::Checks => "checks",
    }
}

/// The question that a section answers.
fn heading(study: &Study, topic: Topic) -> String {
    let noun = study.case().kind().noun();
    let orbit =
        if study.case().sweep.is_some() { format!("the case’s own {noun}") } else { format!("the {noun}") };
    match topic {
        Topic::BestIntermediary => "Which intermediary is the most accurate?".into(),
        Topic::Sweep => "How does the error vary over the sweep?".into(),
        Topic::ErrorGrowth => format!("How does the error grow along {orbit}?"),
        Topic::Zonals => "Which zonals matter?".into(),
        Topic::KindSpecific => {
            kind_specific_content(study).section.map_or("", |section| section.heading).into()
        }
        Topic::Orbit => format!("What does {orbit} look like?"),
        Topic::Checks => "Can these numbers be trusted?".into(),
    }
}

/// Says what a section folds away. It is empty for one that folds nothing.
fn fold_title(topic: Topic) -> &'static str {
    match topic {
        Topic::BestIntermediary => "The errors by family and order",
        Topic::Sweep => "Each theory by itself",
        Topic::ErrorGrowth => "The same errors in another table",
        Topic::KindSpecific => "The tables",
        Topic::Checks => "The figures of the checks",
        Topic::Zonals | Topic::Orbit => "",
    }
}

/// The sentences above a section's figures and tables.
fn opening_sentences(study: &Study, topic: Topic) -> Vec<String> {
    match topic {
        Topic::BestIntermediary | Topic::Sweep | Topic::Zonals => Vec::new(),
        Topic::ErrorGrowth => turn_to_nominal_orbit(study),
        Topic::KindSpecific => {
            let Some(section) = kind_specific_content(study).section else { return Vec::new() };
            Vec::from_iter(answer::for_quoted_error(study, section.quoted_error))
        }
        Topic::Orbit => facts::orbit(study),
        Topic::Checks => {
            let mut sentences = facts::checks(study);
            for verdict in study.summary().expect.iter().filter(|verdict| verdict.passed) {
                sentences.push(format!("Bound kept: {}.", verdict.message));
            }
            sentences
        }
    }
}

/// If the page opened with a sweep, says that it turns to the nominal orbit, and what the result is there.
fn turn_to_nominal_orbit(study: &Study) -> Vec<String> {
    let case = study.case();
    let Some(sweep) = &case.sweep else { return Vec::new() };
    let field = captions::nominal_field(case);
    let other_field = if field == captions::swept_field(case, sweep) {
        String::new()
    } else {
        format!(", against {field}")
    };
    let turn = format!("From here on, the page is about {}{other_field}.", captions::nominal_orbit(case));
    vec![without_math_marks(&turn), answer::for_nominal_orbit(study)]
}
