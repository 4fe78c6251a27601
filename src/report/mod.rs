//! Figures, tables and the page, from finished results. `docs/output-files.md` describes the files.
//!
//! From the bottom up: `wording` has the numbers and sentences, and `plot` the drawing tools. `tables` and `figures`
//! are made with them, `page` arranges both in HTML, and `files` writes it all to a folder. `overview` and `gallery`
//! serve a caller who wants no folder. What holds for one kind of orbit alone is in `flyby` and `bound`.

mod bound;
mod figures;
mod files;
mod flyby;
mod gallery;
mod overview;
mod page;
mod plot;
mod tables;
mod wording;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use files::write;
pub use gallery::{Drawing, figure, figure_names, pdf, png};
pub use overview::overview;
pub use page::result_html;

use crate::case::Kind;
use crate::comparison::{Measured, Study, TheorySummary};
use figures::Figure;
use plot::Sheet;
use tables::Table;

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

/// For `map_err`: turns a reason into the error that the figure or page `name` could not be made.
fn render_error<E: ToString>(name: &str) -> impl FnOnce(E) -> Error {
    move |reason| Error::Render { name: name.to_owned(), reason: reason.to_string() }
}

/// What a figure or a table is about. The page has a section for each topic, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Topic {
    /// Which intermediary is the best over the sweep.
    BestIntermediary,
    /// How the error varies over the sweep.
    Sweep,
    /// How the error grows on the nominal orbit.
    #[default]
    ErrorGrowth,
    /// Which zonals matter.
    Zonals,
    /// The errors that only this kind of orbit has: a [`KindSection`].
    KindSpecific,
    /// What the nominal orbit looks like.
    Orbit,
    /// Whether the numbers can be trusted.
    Checks,
}

impl Topic {
    const ALL: [Self; 7] = [
        Self::BestIntermediary,
        Self::Sweep,
        Self::ErrorGrowth,
        Self::Zonals,
        Self::KindSpecific,
        Self::Orbit,
        Self::Checks,
    ];

    /// Whether it is about the cells of the sweep, and not about the nominal orbit.
    fn is_about_sweep(self) -> bool {
        matches!(self, Self::BestIntermediary | Self::Sweep)
    }
}

/// What a report says only of one kind of orbit. Tables and figures are made on demand, since most callers need none.
struct KindSpecificContent {
    /// Sentences about the orbit, for the overview.
    facts: Vec<String>,
    /// Makes a table that belongs beside that of the errors, on the terminal too.
    headline_table: Option<fn(&Study) -> Table>,
    section: Option<KindSection>,
    /// How the errors in this kind's tables are measured.
    method_html: &'static str,
    landmark: Option<Landmark>,
    /// The names of the radial, transverse and normal components of an error.
    component_names: [&'static str; 3],
    /// Draws the reference beside the body.
    trajectory_figure: fn(&Study, Sheet) -> Figure,
}

/// A section of the page that only one kind of orbit has.
struct KindSection {
    /// The question that its tables answer.
    heading: &'static str,
    /// The one error that sums those tables up.
    quoted_error: QuotedError,
    tables: fn(&Study) -> Vec<Table>,
}

/// A moment that the plots against time mark with an upright line.
#[derive(Clone, Copy)]
struct Landmark {
    name: &'static str,
    t_s: f64,
}

/// An error that each theory has on the nominal orbit, and that a sentence of the page quotes.
#[derive(Clone, Copy)]
struct QuotedError {
    /// What the sentence calls it.
    noun: &'static str,
    unit: &'static str,
    /// Finds it among a theory's results.
    read: fn(&TheorySummary) -> Option<Measured>,
    /// Whether the reference has flown a part of the way for the theory.
    is_carried: fn(&TheorySummary) -> bool,
}

/// The one place where the report asks which kind of orbit it has.
fn kind_specific_content(study: &Study) -> KindSpecificContent {
    match study.case().kind() {
        Kind::Flyby => flyby::content(study),
        Kind::Bound => bound::content(study),
    }
}
