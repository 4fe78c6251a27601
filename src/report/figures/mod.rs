//! Every figure of a study, with its name and caption.
//!
//! `growth`, `drift`, `truncation` and `trajectory` draw the nominal orbit, `sweep` the sweep, and `work_precision` the
//! timing. The other files serve several of them.

mod curve_panels;
mod drift;
mod growth;
mod sweep;
mod theory_style;
mod thinning;
mod timeline;
pub(super) mod trajectory;
mod truncation;
pub(super) mod work_precision;

use super::plot::{self, Canvas, DataPoint, Sheet};
use super::wording::{starts, without_math_marks};
use super::{Error, Topic, kind_specific_content, render_error};
use crate::case::{Case, Lineup};
use crate::comparison::Study;

/// Every figure but the timing's, which changes from run to run. For each topic, the figure that shows it best comes first.
pub(super) fn all(study: &Study, sheet: Sheet) -> Vec<Figure> {
    let mut figures = Vec::new();
    if let Some(results) = study.sweep() {
        figures.extend(sweep::figures(study.case(), results, sheet));
    }
    figures.extend(growth::figures(study, sheet));
    figures.extend(truncation::figure(study, sheet));
    figures.extend(drift::figure(study, sheet));
    let draw_trajectory = kind_specific_content(study).trajectory_figure;
    figures.push(draw_trajectory(study, sheet));
    figures
}

/// The sheet on which the figures' files are drawn.
pub(super) fn sheet_for(case: &Case) -> Sheet {
    case.figures.width_mm.map_or(Sheet::PAGE, |width_mm| Sheet { width_mm })
}

/// A finished canvas, with its caption and its place on the page.
pub(super) struct Figure {
    /// The stem of its files. It has only ASCII letters, digits, `-` and `_`.
    pub name: String,
    /// Another name that it answers to. Its files are written under both.
    pub alias: Option<String>,
    pub topic: Topic,
    /// Whether the page folds it away.
    pub is_folded: bool,
    /// What it shows, but not what the errors are against, which the page says once.
    pub caption: String,
    /// Sentences that it may share with other figures and tables.
    pub notes: Vec<String>,
    /// Why it shows nothing, if that is so. The words follow "since".
    pub why_empty: Option<String>,
    pub data: FigureData,
    pub canvas: Canvas,
}

/// Where the numbers of a figure are.
pub(super) enum FigureData {
    /// In this file of the report.
    InFile(&'static str),
    /// In these curves, which get a file of their own.
    Curves(Vec<CurveData>),
}

/// The numbers of a curve against time, as it is drawn.
pub(super) struct CurveData {
    /// What it shows, with the unit at the end.
    pub quantity: &'static str,
    pub theory: String,
    /// Each time in seconds, with the quantity's size.
    pub points: Vec<DataPoint>,
}

impl Figure {
    fn new(
        name: impl Into<String>,
        topic: Topic,
        caption: impl Into<String>,
        data: FigureData,
        canvas: Canvas,
    ) -> Self {
        Self {
            name: name.into(),
            alias: None,
            topic,
            is_folded: false,
            caption: caption.into(),
            notes: Vec::new(),
            why_empty: None,
            data,
            canvas,
        }
    }

    /// The figure's name, and its alias if it has one.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        [self.name.as_str()].into_iter().chain(self.alias.as_deref())
    }

    /// The name of the file that has the figure's numbers.
    pub fn data_file(&self) -> String {
        match self.data {
            FigureData::InFile(name) => name.into(),
            FigureData::Curves(_) => format!("{}.csv", self.name),
        }
    }

    /// Adds `notes` after those that the figure has.
    fn with_notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Says in the caption how the theories of the `lineup` are started, and adds the notes on that.
    fn naming_starts(mut self, case: &Case, lineup: &Lineup) -> Self {
        if let Some(from_starts) = starts::phrases(case, lineup) {
            self.caption += &format!(" The errors are {}.", without_math_marks(&from_starts));
        }
        self.with_notes(starts::notes(case, lineup))
    }

    /// Has the page fold the figure away.
    fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    /// If the figure `is_empty`, has the page give this `reason` in its place.
    fn empty_if(mut self, is_empty: bool, reason: impl Into<String>) -> Self {
        if is_empty {
            self.why_empty = Some(reason.into());
        }
        self
    }
}

/// An SVG, with its size in pixels.
pub(super) struct Picture {
    pub svg: String,
    pub width: f64,
    pub height: f64,
}

impl Picture {
    /// Renders the `canvas` of the figure with this `name`.
    pub fn new(case: &Case, name: &str, canvas: &Canvas) -> Result<Self, Error> {
        let svg = plot::to_svg(canvas, case.title()).map_err(render_error(name))?;
        Ok(Self { svg, width: canvas.sheet.width(), height: canvas.height.ceil() })
    }
}

/// A figure with the pictures that the page shows of it.
pub(super) struct RenderedFigure {
    pub figure: Figure,
    /// The figure as its files have it.
    pub picture: Picture,
    /// The figure laid out for the screen of a phone, unless it is that narrow already.
    pub narrow_picture: Option<Picture>,
}
