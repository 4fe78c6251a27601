//! Figures, tables and the page, from finished results. `docs/reports.md` describes the files.

mod bound;
mod data;
mod field;
mod figures;
mod flyby;
mod folder;
mod overview;
mod page;
mod plot;
mod sources;
mod tables;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

pub use overview::overview;

use crate::case::Kind;
use crate::comparison::Study;
use figures::Figure;
use folder::Staging;

/// How a report is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to draw the figures. The default is to draw them.
    pub figures: bool,
    /// A flag that, once set, ends the writing with an error and leaves the previous report whole.
    pub stop: Option<Arc<AtomicBool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self { figures: true, stop: None }
    }
}

/// Why a report was not written. The previous one is then still whole.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a folder could not be written.
    #[error("cannot write {}: {source}", path.display())]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// A figure or a page could not be made.
    #[error("cannot make {name}: {reason}")]
    Render {
        /// The figure or page.
        name: String,
        /// The reason.
        reason: String,
    },
}

/// What a report says only of one kind of orbit.
struct Particulars {
    /// Sentences for the overview.
    facts: Vec<String>,
    /// Makes a table that belongs beside that of the errors, on the terminal too.
    headline: Option<fn(&Study) -> tables::Table>,
    /// Makes its other tables, which most callers do not need.
    tables: fn(&Study) -> Vec<tables::Table>,
    /// How those are measured, in HTML.
    method: &'static str,
    /// A time that the plots against time mark, with its name.
    landmark: Option<(&'static str, f64)>,
    /// The labels of the three components of an error.
    components: [&'static str; 3],
    /// Draws the reference beside the body.
    trajectory: fn(&Study) -> Figure,
}

/// The one place where the report asks which kind of orbit it has.
fn particulars(study: &Study) -> Particulars {
    match study.case.kind() {
        Kind::Flyby => flyby::particulars(study),
        Kind::Bound => bound::particulars(study),
    }
}

fn rendering<E: ToString>(name: &str) -> impl FnOnce(E) -> Error {
    move |reason| Error::Render { name: name.to_owned(), reason: reason.to_string() }
}

/// From this many cells on, the figures are drawn one at a time.
const LARGE_SWEEP: usize = 10_000;

/// A figure in its three formats.
struct Drawn {
    name: String,
    caption: String,
    svg: String,
    pdf: Vec<u8>,
    png: Vec<u8>,
}

fn draw(study: &Study, figures: Vec<Figure>, staging: &mut Staging) -> Result<Vec<Drawn>, Error> {
    let title = study.case.title();
    let finish = |Figure { name, caption, canvas }| {
        let svg = plot::svg(&canvas, title).map_err(rendering(&name))?;
        let (pdf, png) = plot::pdf_and_png(&svg).map_err(rendering(&name))?;
        Ok(Drawn { name, caption, svg, pdf, png })
    };
    // Each figure takes tens of MB while it is drawn. A large sweep needs that memory, and hardly notices the time.
    let is_large = study.case.sweep.as_ref().is_some_and(|sweep| sweep.cells() >= LARGE_SWEEP);
    let in_turn = if is_large { figures.len() } else { 1 };
    let drawn: Vec<Drawn> =
        figures.into_par_iter().with_min_len(in_turn).map(finish).collect::<Result<_, Error>>()?;
    for Drawn { name, svg, pdf, png, .. } in &drawn {
        for (extension, bytes) in [("svg", svg.as_bytes()), ("pdf", pdf), ("png", png)] {
            staging.write_bytes(&format!("{name}.{extension}"), bytes)?;
        }
    }
    Ok(drawn)
}

fn json(value: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all((serde_json::to_string_pretty(value)? + "\n").as_bytes())
}

/// Writes the report of `study` into `folder`, in place of the previous one.
///
/// Files that the previous run wrote and this one does not are removed. No other file is.
///
/// # Errors
/// If anything cannot be written.
pub fn write(study: &Study, folder: impl AsRef<Path>, options: &Options) -> Result<(), Error> {
    let mut staging = Staging::new(folder.as_ref(), options.stop.as_deref())?;
    staging.write("states.csv", |out| data::states(study, out))?;
    staging.write("errors.csv", |out| data::errors(study, out))?;
    for model in study.models().filter(|model| study.case.export.oem.iter().any(|name| name == model.name)) {
        staging.write(&format!("{}.oem", model.name), |out| data::oem(study.case(), &model, out))?;
    }
    if let Some(results) = study.sweep() {
        staging.write("sweep.csv", |out| data::sweep(results, out))?;
        if study.case.export.cells {
            staging.write("cells.csv", |out| data::cells(study.case(), results, out))?;
        }
    }
    if let Some(timing) = study.timing() {
        staging.write("timing.csv", |out| data::timing(timing, out))?;
        staging.write("timing.json", |out| json(timing, out))?;
        let figure = options.figures.then(|| figures::work_precision(study, timing));
        let drawn = draw(study, figure.into_iter().collect(), &mut staging)?;
        let page = page::timing(study, timing, &drawn).map_err(rendering("timing.html"))?;
        staging.write_bytes("timing.html", page)?;
    }
    let drawn = draw(study, if options.figures { figures::all(study) } else { Vec::new() }, &mut staging)?;
    let tables: Vec<_> = tables::by_order::of_own(study)
        .into_iter()
        .chain(tables::by_order::of_sweep(study))
        .chain([tables::errors(study)])
        .chain(particulars(study).headline.map(|table| table(study)))
        .chain(tables::truncation(study))
        .chain((particulars(study).tables)(study))
        .chain(tables::sweep(study))
        .filter(|table| !table.rows.is_empty())
        .collect();
    staging.write_bytes("table.tex", tables::latex::document(study.case.title(), &tables))?;
    let page = page::report(study, &tables, &drawn).map_err(rendering("report.html"))?;
    staging.write_bytes("report.html", page)?;
    staging.write("summary.json", |out| json(study.summary(), out))?;
    staging.commit(study.case.input_files())
}
