//! Single figures, for a program that wants no folder of files.

use super::figures::{self, Figure, Picture};
use super::plot::ParsedSvg;
use super::{Error, render_error};
use crate::comparison::Study;

/// One figure of a study.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The stem of its files in a report.
    pub name: String,
    /// What it shows, with its notes.
    pub caption: String,
    /// The text of its SVG file.
    pub svg: String,
}

/// Every figure of the `study`, with that of its timing.
fn all_figures(study: &Study) -> Vec<Figure> {
    let sheet = figures::sheet_for(study.case());
    let mut all = figures::all(study, sheet);
    if let Some(timing) = study.timing() {
        all.push(figures::work_precision::figure(study, timing, sheet));
    }
    all
}

/// The name of every figure that the `study` has, whatever `only` under `[figures]` says.
pub fn figure_names(study: &Study) -> Vec<String> {
    all_figures(study).into_iter().map(|figure| figure.name).collect()
}

/// The figure that has this `name`, if the `study` has it.
///
/// # Errors
/// If it cannot be drawn.
pub fn figure(study: &Study, name: &str) -> Result<Option<Drawing>, Error> {
    let has_name = |figure: &Figure| figure.names().any(|known| known == name);
    let Some(figure) = all_figures(study).into_iter().find(has_name) else { return Ok(None) };

    let svg = Picture::new(study.case(), name, &figure.canvas)?.svg;
    let caption = [vec![figure.caption], figure.notes].concat().join(" ");
    Ok(Some(Drawing { name: name.to_owned(), caption, svg }))
}

/// The `svg` of a [`Drawing`] as a PDF.
///
/// # Errors
/// If the text is no SVG.
pub fn pdf(svg: &str) -> Result<Vec<u8>, Error> {
    ParsedSvg::new(svg).and_then(|parsed| parsed.to_pdf()).map_err(render_error("a PDF"))
}

/// The `svg` of a [`Drawing`] as a PNG of 300 dpi.
///
/// # Errors
/// If the text is no SVG.
pub fn png(svg: &str) -> Result<Vec<u8>, Error> {
    ParsedSvg::new(svg).and_then(|parsed| parsed.to_png()).map_err(render_error("a PNG"))
}
