//! Figures, tables and the page, from finished results. `docs/reports.md` describes the files.

mod bound;
mod data;
mod drawing;
mod figures;
mod flyby;
mod folder;
mod gallery;
mod overview;
mod page;
mod place;
mod plot;
mod setting;
mod sources;
mod tables;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use gallery::{Drawing, figure, figure_names, pdf, png};
pub use overview::overview;
pub use page::result_html;

use crate::case::Kind;
use crate::comparison::{Measured, Study, TheorySummary};
use figures::Figure;
use folder::Staging;
use plot::Sheet;
use tables::latex;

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
    /// What its other tables answer, and the one error of theirs that sums them up.
    question: Option<(&'static str, Finding)>,
    /// Makes those tables, which most callers do not need.
    tables: fn(&Study) -> Vec<tables::Table>,
    /// How those are measured, in HTML.
    method: &'static str,
    /// A time that the plots against time mark, with its name.
    landmark: Option<(&'static str, f64)>,
    /// The names of the three components of an error.
    components: [&'static str; 3],
    /// Draws the reference beside the body.
    trajectory: fn(&Study, Sheet) -> Figure,
}

/// An error that each theory has on the case's own orbit.
#[derive(Clone, Copy)]
struct Finding {
    noun: &'static str,
    unit: &'static str,
    of: fn(&TheorySummary) -> Option<Measured>,
    /// Whether the reference has flown a part of the way for the theory.
    is_carried: fn(&TheorySummary) -> bool,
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
    let folder = folder.as_ref();
    let mut staging = Staging::new(folder, options.stop.as_deref())?;
    staging.write("states.csv", |out| data::states(study, out))?;
    staging.write("errors.csv", |out| data::errors(study, out))?;
    let is_exported = |name: &str| study.case.export.oem.iter().any(|own| own == name);
    for model in study.models().filter(|model| model.has_velocity && is_exported(model.name)) {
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
        let draw =
            |sheet| Vec::from_iter(options.figures.then(|| figures::work_precision(study, timing, sheet)));
        let finished = drawing::write(study.case(), draw, &mut staging)?;
        staging.write_bytes(
            "timing.html",
            page::timing(study, timing, &finished).map_err(rendering("timing.html"))?,
        )?;
    }
    let draw = |sheet| if options.figures { figures::all(study, sheet) } else { Vec::new() };
    let finished = drawing::write(study.case(), draw, &mut staging)?;
    let (tables, name) = (tables::all(study), folder.file_name().unwrap_or_default().to_string_lossy());
    let floats: Vec<_> = tables.iter().map(|table| latex::float(study.case(), &name, table)).collect();
    for (table, float) in tables.iter().zip(&floats) {
        staging.write_bytes(&table.file(), [latex::PREAMBLE, float].concat())?;
    }
    staging.write_bytes("table.tex", latex::PREAMBLE.to_owned() + &floats.join("\n"))?;
    let page = page::report(study, &tables, options.figures.then_some(&finished));
    staging.write_bytes("report.html", page.map_err(rendering("report.html"))?)?;
    staging.write("summary.json", |out| json(study.summary(), out))?;
    staging.commit(study.case.input_files())
}
