//! Every figure of a study, with its name and caption.

mod best;
mod bins;
mod curves;
mod drift;
mod growth;
mod heat_maps;
mod look;
mod lowest_order;
mod map_bins;
mod panels;
mod thin;
mod timeline;
pub(super) mod trajectory;
mod truncation;
mod work_precision;

use super::particulars;
use super::place::Question;
use super::plot::{Canvas, Sheet};
use crate::comparison::{Study, SweepResults};
use map_bins::MapBins;

pub(super) use work_precision::figure as work_precision;

pub(super) struct Figure {
    /// The stem of its files. It has only ASCII letters, digits, `-` and `_`.
    pub name: String,
    /// Another name that it answers to. Its files are written under both.
    pub alias: Option<String>,
    pub question: Question,
    /// Whether the page folds it away.
    pub is_folded: bool,
    /// It leaves out what the errors are against, which the page says once.
    pub caption: String,
    /// What it may share with other figures and tables.
    pub notes: Vec<String>,
    /// Why it shows nothing, if that is so. The words follow "since".
    pub void: Option<String>,
    pub data: Data,
    pub canvas: Canvas,
}

/// Where the numbers of a figure are.
pub(super) enum Data {
    /// In this file of the report.
    File(&'static str),
    /// In no such file, so they get their own.
    Curves(Vec<Drawn>),
}

/// A curve against time, as it is drawn.
pub(super) struct Drawn {
    /// What it shows, with the unit at the end.
    pub quantity: &'static str,
    pub theory: String,
    pub points: Vec<(f64, f64)>,
}

impl Figure {
    fn new(
        name: impl Into<String>,
        question: Question,
        caption: impl Into<String>,
        data: Data,
        canvas: Canvas,
    ) -> Self {
        let (name, caption) = (name.into(), caption.into());
        Self {
            name,
            alias: None,
            question,
            is_folded: false,
            caption,
            notes: Vec::new(),
            void: None,
            data,
            canvas,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        [self.name.as_str()].into_iter().chain(self.alias.as_deref())
    }

    fn with_notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    fn void_if(self, is_void: bool, reason: impl Into<String>) -> Self {
        Self { void: is_void.then(|| reason.into()), ..self }
    }
}

/// Every figure but the timing's, which changes from run to run. For each question, the figure that answers it best comes first.
pub(super) fn all(study: &Study, sheet: Sheet) -> Vec<Figure> {
    let mut figures = study.sweep().map_or(Vec::new(), |results| of_sweep(study, results, sheet));
    figures.extend(growth::figures(study, sheet));
    figures.extend(truncation::figure(study, sheet));
    figures.extend(drift::figure(study, sheet));
    figures.push((particulars(study).trajectory)(study, sheet));
    figures
}

fn of_sweep(study: &Study, results: SweepResults, sheet: Sheet) -> Vec<Figure> {
    if results.sweep.axes.len() == 1 {
        return curves::figures(study, results, sheet);
    }
    let layout = MapBins::new(results.sweep, sheet);
    let overviews =
        [best::figure(study, results, &layout), Some(lowest_order::figure(study, results, &layout))];
    overviews.into_iter().flatten().chain(heat_maps::figures(study, results, &layout)).collect()
}
