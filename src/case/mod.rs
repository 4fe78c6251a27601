//! TOML in, a validated [`Case`] out. `docs/case-file.md` lists every key, default and limit.

mod builder;
mod degree;
mod document;
mod export;
mod external;
mod external_states;
mod fault;
mod figures;
mod forms;
mod frame;
mod given;
mod keys;
mod kind;
mod length;
mod lineup;
mod metric;
mod mistakes;
mod named_file;
mod nominal_cell;
mod orbit_file;
mod parameters;
mod read;
mod record;
mod scenario;
mod span;
mod study;
mod suggest;
mod supplied;
mod sweep;
mod syntax;
mod table_keys;
mod written;

use std::path::{Path, PathBuf};

pub use crate::ephemeris::units::unit_ratio;
pub use crate::ephemeris::{Column, state_columns, time_unit_s};
pub use crate::text::Error;
pub use builder::CaseBuilder;
pub(crate) use external::External;
pub use external_states::ExternalStates;
pub(crate) use keys::Key;
pub(crate) use kind::Kind;
pub(crate) use lineup::{Entrant, Lineup};
pub(crate) use metric::Metric;
pub(crate) use parameters::Problem;
pub(crate) use span::{DAY_S, End, Span};
pub(crate) use study::{Expectation, Statistic};
pub(crate) use sweep::{Spacing, Sweep, SweepAxis};

use crate::catalogue::Listing;
use crate::frame::Frame;
use crate::orbit::conic::Conics;
use crate::orbit::{Body, State};
use crate::reference::Method;
use crate::solver::Model;
use crate::text::Source;
use supplied::Supplied;

const MAX_CASE_MB: u64 = 32;

/// What a case file asks for, with every number checked.
#[derive(Clone, Debug)]
pub struct Case {
    title: String,
    /// Whether the case gives that title itself.
    pub(crate) is_titled: bool,
    path: Option<PathBuf>,
    pub(crate) scenario: scenario::Scenario,
    pub(crate) span: Span,
    pub(crate) method: Method,
    /// The tolerance of every Dop853 integration, Deprit's included.
    pub(crate) tolerance: f64,
    /// With higher zonals, the last is `main-problem`.
    pub(crate) models: Vec<Listing>,
    pub(crate) externals: Vec<External>,
    pub(crate) expectations: Vec<Expectation>,
    pub(crate) sweep: Option<Sweep>,
    pub(crate) timing_repeats: Option<usize>,
    pub(crate) export: export::Export,
    pub(crate) figures: figures::Figures,
    pub(crate) warnings: Vec<String>,
}

impl Case {
    /// A commented case to start from.
    pub const EXAMPLE: &str = include_str!("example.toml");

    /// Reads a case file, and the ephemerides that it names.
    ///
    /// # Errors
    /// If a file cannot be read or is not valid.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(path, &[])
    }

    /// As [`load`](Self::load), with your own `theories` beside the built-in ones. `[compare]` and
    /// `[expect]` can name them, and they are compared by default.
    ///
    /// # Errors
    /// As [`load`](Self::load), or if two theories have the same name.
    pub fn load_with(path: impl AsRef<Path>, theories: &[Model]) -> Result<Self, Error> {
        Self::read(
            &Source::read(path.as_ref(), None, MAX_CASE_MB)?,
            Some(path.as_ref()),
            Supplied::of_theories(theories),
        )
    }

    /// Reads a case from its text. Ephemerides are sought from the working directory.
    ///
    /// # Errors
    /// If the case is not valid.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, &[])
    }

    /// As [`parse`](Self::parse), with your own `theories` as in [`load_with`](Self::load_with).
    ///
    /// # Errors
    /// If the case is not valid, or two theories have the same name.
    pub fn parse_with(text: &str, theories: &[Model]) -> Result<Self, Error> {
        Self::read(&Source::new("case", text.to_owned()), None, Supplied::of_theories(theories))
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

    pub(crate) fn model(&self, name: &str) -> Option<&Listing> {
        self.models.iter().find(|model| model.name() == name)
    }

    /// That of the case's own orbit.
    pub(crate) fn kind(&self) -> Kind {
        self.scenario.nominal.kind
    }

    /// The conics that its theories serve: all of them if it has `bound = true`.
    pub(crate) fn conics(&self) -> Conics {
        self.scenario.nominal.parameters.conics
    }

    /// Whether its sweep can show the order of a theory: it varies J2 alone, and any higher zonals go with J2².
    pub(crate) fn has_slopes(&self) -> bool {
        let is_fair = |sweep: &Sweep| sweep.axis("j2").is_none() || self.scenario.swept_degree == Some(2);
        self.sweep.as_ref().is_some_and(|sweep| sweep.is_over_j2() && is_fair(sweep))
    }

    /// The theories that are not integrated.
    pub(crate) fn closed_forms(&self) -> impl Iterator<Item = &Listing> {
        self.models.iter().filter(|model| model.integration().is_none())
    }

    /// The externals that are one trajectory each, of the case's own orbit.
    pub(crate) fn nominal_externals(&self) -> impl Iterator<Item = &External> {
        self.externals.iter().filter(|external| !external.ephemeris.has_cells())
    }

    /// Those that have a trajectory for each cell of the sweep.
    pub(crate) fn swept_externals(&self) -> impl Iterator<Item = &External> {
        self.externals.iter().filter(|external| external.ephemeris.has_cells())
    }

    /// The files that the case was read from: its own, then its ephemerides.
    pub fn input_files(&self) -> impl Iterator<Item = &Path> {
        let named =
            self.scenario.file.iter().chain(self.externals.iter().flat_map(|external| &external.file));
        self.path.iter().chain(named.map(|file| &file.path)).map(PathBuf::as_path)
    }
}
