//! The self-contained pages. The template escapes every value.

mod answer;
mod items;
mod rerun;
mod sections;

use minijinja::{Environment, value::Serde};
use serde_json::{Value, json};

use super::drawing::{self, Finished};
use super::figures::{self, Figure};
use super::tables::{self, Table, plain};
use super::{Error, overview, particulars, rendering, setting, sources};
use crate::comparison::{Study, Timing};
use crate::reference::Method;
use crate::text::{capitalised, printable};
use items::Item;
use rerun::Rerun;

fn render(study: &Study, template: &str, mut values: Value) -> Result<String, minijinja::Error> {
    values["title"] = printable(study.case.title()).into();
    values["version"] = env!("CARGO_PKG_VERSION").into();
    let mut templates = Environment::new();
    templates.add_template("base.html", include_str!("base.html"))?;
    templates.add_template("items.html", include_str!("items.html"))?;
    templates.add_template("page.html", template)?;
    templates.get_template("page.html")?.render(Serde(values))
}

/// The sentences that open the page.
fn result(study: &Study) -> Value {
    let answer = match study.sweep() {
        Some(results) => answer::of_sweep(study, results),
        None => answer::of_own(study),
    };
    let (orbits, field) = setting::orbits_and_field(study.case(), study.case.sweep.as_ref());
    json!({ "answer": printable(&answer), "orbits": capitalised(&plain::words(&orbits)), "field": field })
}

/// The result in words, with the main figure and the main table: a piece of HTML that needs no file, as for a notebook.
///
/// # Errors
/// If it cannot be made.
pub fn result_html(study: &Study) -> Result<String, Error> {
    let figures = figures::all(study, drawing::sheet(study.case())).into_iter();
    let figure = figures
        .filter(|figure| figure.void.is_none())
        .find(|figure| sections::is_main(study, figure.question));
    let finish = |figure: Figure| {
        let picture = drawing::picture(study.case(), &figure.name, &figure.canvas)?;
        Ok(Item::of_figure(&Finished { figure, picture, narrow: None }))
    };
    let table =
        tables::all(study).iter().find(|table| sections::is_main(study, table.question)).map(Item::of_table);
    let mut main: Vec<_> = figure.map(finish).transpose()?.into_iter().chain(table).collect();
    main.iter_mut().for_each(|item| item.links.clear());
    items::number(&mut main.iter_mut().collect::<Vec<_>>());
    let values = json!({ "result": result(study), "main": main, "verdicts": study.summary().expect });
    render(study, include_str!("result.html"), values).map_err(rendering("the result"))
}

/// The figures are `finished`, unless none were to be drawn.
pub(super) fn report(
    study: &Study,
    tables: &[Table],
    finished: Option<&[Finished]>,
) -> Result<String, minijinja::Error> {
    let (case, summary) = (study.case(), study.summary());
    let (main, sections) = sections::arrange(study, tables, finished.unwrap_or_default());
    let is_missing = |name: &&String| {
        !name.starts_with("timing")
            && finished
                .is_some_and(|all| all.iter().flat_map(|own| own.figure.names()).all(|own| own != *name))
    };
    let values = json!({
        "result": result(study),
        "main": main,
        "sections": sections,
        "undrawn": case.figures.only.iter().flatten().filter(is_missing).collect::<Vec<_>>(),
        "warnings": summary.warnings.iter().map(|warning| printable(warning)).collect::<Vec<_>>(),
        "orbit": study.case.kind().noun(),
        "method": particulars(study).method,
        "verdicts": summary.expect,
        "rerun": Rerun::new(case),
        "sources": sources::of_theories(study.case()),
        "constants": sources::of_constants(study.case()),
        "pole": sources::of_pole(study.case()),
        "axes": study.case.frame().axes.in_words(),
        "seconds": study.case.frame().second.scale().name(),
        "transformed": study.case.models.iter().any(|model| model.is_built_in() && model.is_series()),
        "rivals": sources::integrated_rivals(study.case()).is_some(),
        "taylor": study.case.method == Method::Taylor,
        "zonal": study.case.scenario.is_zonal(),
        "swept": summary.sweep.is_some(),
        "timed": study.timing().is_some(),
    });
    render(study, include_str!("report.html"), values)
}

pub(super) fn timing(
    study: &Study,
    timing: &Timing,
    finished: &[Finished],
) -> Result<String, minijinja::Error> {
    let mut main: Vec<_> = finished
        .iter()
        .map(Item::of_figure)
        .chain([Item::of_table(&tables::timing(study, timing))])
        .collect();
    items::number(&mut main.iter_mut().collect::<Vec<_>>());
    let values = json!({
        "main": main,
        "field": setting::own_field(study.case()),
        "machine": overview::machine(timing),
        "repeats": timing.repeats,
        "orbit": study.case.kind().noun(),
    });
    render(study, include_str!("timing.html"), values)
}
