//! The self-contained pages. Each function here gathers the values for the template of its name, which escapes them all.

mod answer;
mod items;
mod rerun;
mod sections;

use minijinja::{Environment, value::Serde};
use serde_json::{Value, json};

use super::figures::{self, Picture, RenderedFigure};
use super::tables::{self, Table};
use super::wording::{captions, facts, remarks, sources, without_math_marks};
use super::{Error, kind_specific_content, render_error};
use crate::case::Case;
use crate::comparison::{Study, Timing};
use crate::reference::Method;
use crate::text::{capitalised, printable};
use items::PageItem;
use rerun::Rerun;

/// Fills in a `template` with the `values`, the case's title and our version.
fn render(case: &Case, template: &str, mut values: Value) -> Result<String, minijinja::Error> {
    values["title"] = printable(case.title()).into();
    values["version"] = env!("CARGO_PKG_VERSION").into();

    let mut templates = Environment::new();
    templates.add_template("base.html", include_str!("base.html"))?;
    templates.add_template("items.html", include_str!("items.html"))?;
    templates.add_template("page.html", template)?;
    templates.get_template("page.html")?.render(Serde(values))
}

/// The sentences that open the page: the answer, and the orbits and the field that it holds for.
fn opening_result(study: &Study) -> Value {
    let case = study.case();
    let answer = match study.sweep() {
        Some(results) => answer::for_sweep(case, results),
        None => answer::for_nominal_orbit(study),
    };
    let orbits = captions::orbits(case, case.sweep.as_ref());
    json!({
        "answer": printable(&answer),
        "orbits": capitalised(&without_math_marks(&orbits)),
        "field": captions::field(case, case.sweep.as_ref()),
    })
}

/// The result in words, with the main figure and the main table: a piece of HTML that needs no file, as for a notebook.
///
/// # Errors
/// If it cannot be made.
pub fn result_html(study: &Study) -> Result<String, Error> {
    let case = study.case();
    let mut main = Vec::new();
    let mut figures = figures::all(study, figures::sheet_for(case)).into_iter();
    if let Some(figure) =
        figures.find(|figure| figure.why_empty.is_none() && sections::may_be_main(case, figure.topic))
    {
        let picture = Picture::new(case, &figure.name, &figure.canvas)?;
        main.push(PageItem::from_figure(&RenderedFigure { figure, picture, narrow_picture: None }));
    }
    if let Some(table) = tables::all(study).iter().find(|table| sections::may_be_main(case, table.topic)) {
        main.push(PageItem::from_table(table));
    }

    // There are no files to link to.
    for item in &mut main {
        item.links.clear();
    }
    items::assign_numbers(main.iter_mut().collect());

    let values = json!({ "result": opening_result(study), "main": main, "verdicts": study.summary().expect });
    render(case, include_str!("result.html"), values).map_err(render_error("the result"))
}

/// The text of `report.html`. It has no `figures` if none were to be drawn.
pub(super) fn report_html(
    study: &Study,
    tables: &[Table],
    figures: Option<&[RenderedFigure]>,
) -> Result<String, minijinja::Error> {
    let case = study.case();
    let summary = study.summary();
    let layout = sections::arrange(study, tables, figures.unwrap_or_default());
    let values = json!({
        "result": opening_result(study),
        "main": layout.main,
        "sections": layout.sections,
        "undrawn_figures": figures.map_or(Vec::new(), |figures| undrawn_figures(case, figures)),
        "warnings": summary.warnings.iter().map(|warning| printable(warning)).collect::<Vec<_>>(),
        "verdicts": summary.expect,
        "kind_method_html": kind_specific_content(study).method_html,
        "rerun": Rerun::new(case),
        "citations": sources::theory_citations(case),
        "constants_source": sources::constants_source(case),
        "pole_source": sources::pole_source(case),
        "axes": case.frame().axes.in_words(),
        "time_scale": case.frame().second_kind.scale().name(),
        "has_lie_transforms": case.models.iter().any(|model| model.has_derived_series()),
        "has_integrated_rivals": remarks::integrated_rivals(case).is_some(),
        "is_taylor": case.method == Method::Taylor,
        "is_zonal": case.scenario.is_zonal(),
        "has_fit": case.fit_window.is_some(),
        "has_sweep": summary.sweep.is_some(),
        "has_timing": study.timing().is_some(),
    });
    render(case, include_str!("report.html"), values)
}

/// The figures that the case asks for by name, but that are not among the `drawn`. The timing's has a page of its own.
fn undrawn_figures<'a>(case: &'a Case, drawn: &[RenderedFigure]) -> Vec<&'a String> {
    let is_drawn =
        |name: &str| drawn.iter().flat_map(|rendered| rendered.figure.names()).any(|known| known == name);
    let asked_for = case.figures.only.iter().flatten();
    asked_for.filter(|name| !name.starts_with("timing") && !is_drawn(name)).collect()
}

/// The text of `timing.html`.
pub(super) fn timing_html(
    study: &Study,
    timing: &Timing,
    figures: &[RenderedFigure],
) -> Result<String, minijinja::Error> {
    let case = study.case();
    let mut main: Vec<_> = figures.iter().map(PageItem::from_figure).collect();
    main.push(PageItem::from_table(&tables::timing::speedups(study, timing)));
    items::assign_numbers(main.iter_mut().collect());

    let values = json!({
        "main": main,
        "field": captions::nominal_field(case),
        "machine": facts::machine(timing),
        "repeats": timing.repeats,
        "orbit_noun": case.kind().noun(),
    });
    render(case, include_str!("timing.html"), values)
}
