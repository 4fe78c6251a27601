//! TOML in, a validated [`Case`] out. `docs/case-file.md` lists every key, default and limit.

// Each of these folders builds on the ones before it:
//
// - `problem`: the numbers of a body and an orbit, and the state that they give
// - `document`: the TOML text, its syntax, and the files that it names
// - `sweep`: a grid over those numbers
// - `scenario`: `[body]`, `[orbit]` and `[frame]`
// - `tables`: the other tables
//
// `read` puts them together. `builder` writes the text for a program, and `record` writes a case back.
mod arc_length;
mod builder;
mod document;
mod kind;
mod lineup;
mod metric;
mod problem;
mod read;
mod record;
mod scenario;
mod span;
mod sweep;
mod tables;

use std::path::{Path, PathBuf};

pub use crate::ephemeris::units::unit_ratio;
pub use crate::ephemeris::{Column, state_columns, time_unit_s};
pub use crate::text::Error;
pub use builder::CaseBuilder;
pub(crate) use kind::Kind;
pub(crate) use lineup::{Entrant, Lineup};
pub(crate) use metric::{Metric, Statistic};
pub(crate) use problem::keys::Key;
pub(crate) use problem::parameters::Problem;
pub(crate) use span::{DAY_S, Span, SpanEnd};
pub(crate) use sweep::{Spacing, Sweep, SweepAxis};
pub(crate) use tables::expect::Expectation;
pub(crate) use tables::external::External;
pub use tables::external_states::ExternalStates;
pub(crate) use tables::fit::{FitWindow, WindowEnd};

use crate::catalogue::Listing;
use crate::frame::Frame;
use crate::orbit::conic::Conics;
use crate::orbit::{Body, State};
use crate::reference::Method;
use crate::solver::Model;
use crate::text::Source;
use read::Additions;
use scenario::Scenario;
use tables::export::Export;
use tables::figures::Figures;

/// The size of the largest case file that is read.
const MAX_CASE_MB: u64 = 32;

/// What a case file asks for, with every number checked.
#[derive(Clone, Debug)]
pub struct Case {
    title: String,
    /// Whether the case gives that title itself.
    pub(crate) is_titled: bool,
    /// The case file, unless the case was parsed or built in memory.
    path: Option<PathBuf>,
    pub(crate) scenario: Scenario,
    pub(crate) span: Span,
    /// How the reference is integrated.
    pub(crate) method: Method,
    /// The tolerance of every Dop853 integration, Deprit's included.
    pub(crate) tolerance: f64,
    /// The theories that are compared. With higher zonals, the last plain one is `main-problem`. The fitted ones follow.
    pub(crate) models: Vec<Listing>,
    /// The times that the fitted theories are fitted to, if the case has `[fit]`.
    pub(crate) fit_window: Option<FitWindow>,
    pub(crate) externals: Vec<External>,
    pub(crate) expectations: Vec<Expectation>,
    pub(crate) sweep: Option<Sweep>,
    /// How many times each timing is repeated, if the case has `[timing]`.
    pub(crate) timing_repeats: Option<usize>,
    pub(crate) export: Export,
    pub(crate) figures: Figures,
    pub(crate) warnings: Vec<String>,
}

impl Case {
    /// A commented case to start from.
    pub const EXAMPLE: &str = include_str!("example.toml");

    /// Reads a case file, and the files that it names.
    ///
    /// # Errors
    /// If a file cannot be read or is not valid.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(path, &[])
    }

    /// Reads a case file, with your own `theories` beside the built-in ones. `[compare]` and
    /// `[expect]` can name them, and they are compared by default.
    ///
    /// # Errors
    /// If a file cannot be read or is not valid, or if two theories have the same name.
    pub fn load_with(path: impl AsRef<Path>, theories: &[Model]) -> Result<Self, Error> {
        let path = path.as_ref();
        let source = Source::read(path, None, MAX_CASE_MB)?;
        Self::read(&source, Some(path), Additions::of_theories(theories))
    }

    /// Reads a case from its text. The files that it names are sought from the working directory.
    ///
    /// # Errors
    /// If the case is not valid.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, &[])
    }

    /// Reads a case from its text, with your own `theories` as in [`load_with`](Self::load_with).
    ///
    /// # Errors
    /// If the case is not valid, or two theories have the same name.
    pub fn parse_with(text: &str, theories: &[Model]) -> Result<Self, Error> {
        Self::read(&Source::new("case", text.to_owned()), None, Additions::of_theories(theories))
    }

    /// The title, or else the stem of the file's name.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The central body.
    pub fn body(&self) -> &Body {
        &self.scenario.nominal.body
    }

    /// The case's axes, its epoch and the body's pole.
    pub fn frame(&self) -> &Frame {
        &self.scenario.frame
    }

    /// The osculating state at t = 0, in the body's axes.
    pub fn initial_state(&self) -> &State {
        &self.scenario.nominal.state
    }

    /// The sample times, in the order given. If the span ends after `revolutions` or at a radius, each cell of a sweep has its own.
    pub fn times_s(&self) -> &[f64] {
        &self.span.times
    }

    /// The compared theory that has this `name`.
    pub(crate) fn model(&self, name: &str) -> Option<&Listing> {
        self.models.iter().find(|model| model.name() == name)
    }

    /// The kind of the nominal orbit.
    pub(crate) fn kind(&self) -> Kind {
        self.scenario.nominal.kind
    }

    /// The conics that the case's theories serve: all of them if it has `bound = true`.
    pub(crate) fn conics(&self) -> Conics {
        self.scenario.nominal.parameters.conics
    }

    /// Whether the case's sweep can show the order of a theory: it varies J2 alone, and any higher zonals go with J2².
    pub(crate) fn has_slopes(&self) -> bool {
        let Some(sweep) = &self.sweep else { return false };
        // `zonal_scale` scales the higher zonals too, but an axis `j2` leaves them as they are.
        let has_fixed_zonals = sweep.axis("j2").is_some() && self.scenario.swept_degree != Some(2);
        sweep.is_over_j2() && !has_fixed_zonals
    }

    /// The theories that have the osculating start. They are the first of [`models`](Self::models).
    pub(crate) fn plain_models(&self) -> &[Listing] {
        &self.models[..self.models.partition_point(|model| !model.is_fitted())]
    }

    /// The plain theories that are not integrated.
    pub(crate) fn closed_forms(&self) -> impl Iterator<Item = &Listing> {
        self.plain_models().iter().filter(|model| model.integration().is_none())
    }

    /// The externals that are one trajectory each, of the nominal orbit.
    pub(crate) fn nominal_externals(&self) -> impl Iterator<Item = &External> {
        self.externals.iter().filter(|external| !external.ephemeris.has_cells())
    }

    /// The externals that have a trajectory for each cell of the sweep.
    pub(crate) fn swept_externals(&self) -> impl Iterator<Item = &External> {
        self.externals.iter().filter(|external| external.ephemeris.has_cells())
    }

    /// The files that the case was read from: its own, then its gravity model and its ephemerides.
    pub fn input_files(&self) -> impl Iterator<Item = &Path> {
        let of_externals = self.externals.iter().flat_map(|external| &external.file);
        let named = self.scenario.files().chain(of_externals).map(|file| &file.path);
        self.path.iter().chain(named).map(PathBuf::as_path)
    }

    /// The path of the gravity file, if the case has one, with a digest of a few kilobytes.
    ///
    /// That can be stored in place of the file, and given to [`CaseBuilder::content`] to build the same case again.
    pub fn gravity_digest(&self) -> Option<(&Path, Vec<u8>)> {
        let file = self.scenario.field.file.as_ref()?;
        Some((&file.named.path, file.model.digest()))
    }
}
