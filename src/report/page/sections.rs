//! Sorts the figures and tables of a report under the questions that they answer.

use serde::Serialize;

use super::answer;
use super::items::{self, Item};
use crate::comparison::Study;
use crate::report::drawing::Finished;
use crate::report::place::Question;
use crate::report::tables::{Table, plain};
use crate::report::{overview, particulars, setting};
use crate::text::printable;

#[derive(Serialize)]
pub(super) struct Section {
    id: &'static str,
    question: String,
    facts: Vec<String>,
    items: Vec<Item>,
    /// What the folded items are.
    fold: &'static str,
    folded: Vec<Item>,
    /// Each reason for which figures show nothing, with their names.
    left_out: Vec<(String, Vec<String>)>,
}

/// The anchor of a section, its heading, and the words for what it folds away.
fn words(study: &Study, question: Question) -> (&'static str, String, &'static str) {
    let noun = study.case.kind().noun();
    let orbit =
        if study.case.sweep.is_some() { format!("the case’s own {noun}") } else { format!("the {noun}") };
    match question {
        Question::Best => {
            ("best", "Which intermediary is the most accurate?".into(), "The errors by family and order")
        }
        Question::Sweep => {
            ("sweep", "How does the error vary over the sweep?".into(), "Each theory by itself")
        }
        Question::Growth => {
            ("growth", format!("How does the error grow along {orbit}?"), "The same errors in another table")
        }
        Question::Zonals => ("zonals", "Which zonals matter?".into(), ""),
        Question::Particular => {
            ("particular", particulars(study).question.map_or("", |(words, _)| words).into(), "The tables")
        }
        Question::Orbit => ("orbit", format!("What does {orbit} look like?"), ""),
        Question::Checks => ("checks", "Can these numbers be trusted?".into(), "The figures of the checks"),
    }
}

fn facts(study: &Study, question: Question) -> Vec<String> {
    let case = study.case();
    match (question, &case.sweep) {
        (Question::Growth, Some(sweep)) => {
            let field =
                Some(setting::own_field(case)).filter(|own| *own != setting::swept_field(case, sweep));
            let field = field.map_or(String::new(), |field| format!(", against {field}"));
            vec![
                plain::words(&format!(
                    "From here on, the page is about {}{field}.",
                    setting::own_orbit(case)
                )),
                answer::of_own(study),
            ]
        }
        (Question::Particular, _) => Vec::from_iter(
            particulars(study).question.and_then(|(_, finding)| answer::of_finding(study, finding)),
        ),
        (Question::Orbit, _) => overview::facts(study),
        (Question::Checks, _) => {
            let kept = study.summary().expect.iter().filter(|verdict| verdict.passed);
            overview::checks(study)
                .into_iter()
                .chain(kept.map(|verdict| format!("Bound kept: {}.", verdict.message)))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the main figure and table may be on this `question`. If the case has a sweep, that is its result.
pub(super) fn is_main(study: &Study, question: Question) -> bool {
    question.is_of_sweep() == study.case.sweep.is_some()
}

/// Takes the first of the `items` that may be the main one.
fn take_main(study: &Study, items: &mut Vec<Item>) -> Option<Item> {
    let mut main = items.remove(items.iter().position(|item| is_main(study, item.question))?);
    main.is_folded = false;
    Some(main)
}

/// Each figure is followed by a table, as long as there are both, so that they stand side by side.
fn paired(figures: Vec<Item>, tables: Vec<Item>) -> Vec<Item> {
    let mut tables = tables.into_iter();
    let mut items: Vec<_> =
        figures.into_iter().flat_map(|figure| [figure].into_iter().chain(tables.next())).collect();
    items.extend(tables);
    items
}

fn left_out(finished: &[Finished], question: Question) -> Vec<(String, Vec<String>)> {
    let mut groups = Vec::<(String, Vec<String>)>::new();
    for Finished { figure, .. } in finished.iter().filter(|own| own.figure.question == question) {
        let Some(reason) = figure.void.as_deref().map(printable) else { continue };
        match groups.iter_mut().find(|(own, _)| *own == reason) {
            Some((_, names)) => names.push(figure.name.clone()),
            None => groups.push((reason, vec![figure.name.clone()])),
        }
    }
    groups
}

/// The main figure and table, and the sections that have anything to show.
pub(super) fn arrange(study: &Study, tables: &[Table], finished: &[Finished]) -> (Vec<Item>, Vec<Section>) {
    let mut figures: Vec<_> =
        finished.iter().filter(|own| own.figure.void.is_none()).map(Item::of_figure).collect();
    let mut tables: Vec<_> = tables.iter().map(Item::of_table).collect();
    let mut main: Vec<_> =
        [&mut figures, &mut tables].into_iter().filter_map(|items| take_main(study, items)).collect();
    let section = |question: Question| {
        let mut take = |is_folded: bool| {
            let is_here = |item: &mut Item| (item.question, item.is_folded) == (question, is_folded);
            paired(figures.extract_if(.., is_here).collect(), tables.extract_if(.., is_here).collect())
        };
        let ((id, heading, fold), left_out) = (words(study, question), left_out(finished, question));
        let facts = facts(study, question).iter().map(|fact| printable(fact)).collect();
        Section { id, question: heading, facts, items: take(false), fold, folded: take(true), left_out }
    };
    let mut sections = Vec::from(Question::ALL.map(section));
    sections.retain(|own| own.facts.len() + own.items.len() + own.folded.len() + own.left_out.len() > 0);
    let others = sections.iter_mut().flat_map(|section| section.items.iter_mut().chain(&mut section.folded));
    items::number(&mut main.iter_mut().chain(others).collect::<Vec<_>>());
    (main, sections)
}
