//! Single figures, for a program that wants no folder of files.

use super::figures::{self, Figure};
use super::plot::Parsed;
use super::{Error, drawing, rendering};
use crate::comparison::Study;

/// One figure of a study.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The stem of its files in a report.
    pub name: String,
    /// What it shows, with its notes.
    pub caption: String,
    /// The same text as in its SVG file.
    pub svg: String,
}

fn all(study: &Study) -> Vec<Figure> {
    let sheet = drawing::sheet(study.case());
    let timing = study.timing().map(|timing| figures::work_precision(study, timing, sheet));
    figures::all(study, sheet).into_iter().chain(timing).collect()
}

/// The name of every figure that the `study` has, whatever `only` under `[figures]` says.
pub fn figure_names(study: &Study) -> Vec<String> {
    all(study).into_iter().map(|figure| figure.name).collect()
}

/// The figure that has this `name`, if the `study` has it.
///
/// # Errors
/// If it cannot be drawn.
pub fn figure(study: &Study, name: &str) -> Result<Option<Drawing>, Error> {
    let Some(Figure { caption, notes, canvas, .. }) =
        all(study).into_iter().find(|figure| figure.names().any(|own| own == name))
    else {
        return Ok(None);
    };
    let svg = drawing::picture(study.case(), name, &canvas)?.svg;
    Ok(Some(Drawing { name: name.to_owned(), caption: [vec![caption], notes].concat().join(" "), svg }))
}

/// The `svg` of a [`Drawing`] as a PDF.
///
/// # Errors
/// If the text is no SVG.
pub fn pdf(svg: &str) -> Result<Vec<u8>, Error> {
    Parsed::new(svg).and_then(|parsed| parsed.pdf()).map_err(rendering("a PDF"))
}

/// The same as a PNG of 300 dpi.
///
/// # Errors
/// If the text is no SVG.
pub fn png(svg: &str) -> Result<Vec<u8>, Error> {
    Parsed::new(svg).and_then(|parsed| parsed.png()).map_err(rendering("a PNG"))
}
