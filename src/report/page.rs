//! The self-contained pages. The template escapes every value.

use base64::Engine;
use minijinja::{Environment, value::Serde};
use serde_json::{Value, json};

use super::tables::{self, Table, plain};
use super::{Drawn, overview, particulars, sources};
use crate::comparison::{Study, Timing};
use crate::reference::Method;
use crate::text::printable;

/// A longer case, one that lists its times, is left to `summary.json`.
const LONGEST_CASE: usize = 100_000;

fn render(
    study: &Study,
    template: &str,
    tables: &[Table],
    figures: &[Drawn],
    mut values: Value,
) -> Result<String, minijinja::Error> {
    values["title"] = printable(study.case.title()).into();
    values["version"] = env!("CARGO_PKG_VERSION").into();
    values["tables"] = tables
        .iter()
        .map(|table| json!({ "caption": table.caption, "rows": plain::cells(table), "notes": table.notes() }))
        .collect();
    let image = |figure: &Drawn| base64::engine::general_purpose::STANDARD.encode(&figure.svg);
    values["figures"] = figures
        .iter()
        .map(|figure| json!({ "name": figure.name, "caption": figure.caption, "image": image(figure) }))
        .collect();

    let mut templates = Environment::new();
    templates.add_template("base.html", include_str!("templates/base.html"))?;
    templates.add_template("page.html", template)?;
    templates.get_template("page.html")?.render(Serde(values))
}

pub(super) fn report(study: &Study, tables: &[Table], figures: &[Drawn]) -> Result<String, minijinja::Error> {
    let summary = study.summary();
    let values = json!({
        "facts": overview::facts(study),
        "warnings": summary.warnings.iter().map(|warning| printable(warning)).collect::<Vec<_>>(),
        "orbit": study.case.kind().noun(),
        "method": particulars(study).method,
        "verdicts": summary.expect,
        "case": Some(study.case.to_toml()).filter(|text| text.len() <= LONGEST_CASE),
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
        "external": study.case.externals.iter().any(|external| external.file.is_some()) || study.case.scenario.file.is_some(),
    });
    render(study, include_str!("templates/report.html"), tables, figures, values)
}

pub(super) fn timing(study: &Study, timing: &Timing, figures: &[Drawn]) -> Result<String, minijinja::Error> {
    let values = json!({ "machine": overview::machine(timing), "repeats": timing.repeats, "orbit": study.case.kind().noun() });
    render(study, include_str!("templates/timing.html"), &[tables::timing(study, timing)], figures, values)
}
