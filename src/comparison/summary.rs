//! The shape of `summary.json`.

use serde::{Serialize, Serializer};

use super::Verdict;
use super::nominal::{ElementSets, ReferenceSummary, TheorySummary, Truncation};
use super::scoring::Score;
use super::sweep::SweepSummary;
use crate::frame::Frame;
use crate::gravity::ModelCitation;

/// The results of a case. It serializes to `summary.json`, which `docs/output-files.md` describes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    pub(super) format: u32,
    pub(super) version: &'static str,
    pub(super) case: toml::Table,
    pub(super) frame: Frame,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) gravity_model: Option<ModelCitation>,
    pub(super) elements: ElementSets,
    /// The reference, against which every error is measured.
    pub reference: ReferenceSummary,
    /// `floria` against the integrated intermediary, where both exist.
    pub closed_form_check: Option<Score>,
    /// Every theory and external on the case's own orbit. With higher zonals, `main-problem` is one of them.
    #[serde(serialize_with = "by_name")]
    pub theories: Vec<TheorySummary>,
    /// The field cut at up to sixteen degrees below the body's, against the reference. It is empty for J2 alone.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub truncation: Vec<Truncation>,
    /// The statistics of the sweep, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<SweepSummary>,
    /// The outcome of each `[expect]` bound.
    pub expect: Vec<Verdict>,
    /// What a reader of the results should know.
    pub warnings: Vec<String>,
}

impl Summary {
    /// The results of the theory or external called `name`.
    pub fn theory(&self, name: &str) -> Option<&TheorySummary> {
        self.theories.iter().find(|theory| theory.name == name)
    }

    /// How far the reference's positions may be off at the case's samples.
    pub fn error_floor_m(&self) -> f64 {
        self.reference.error_floor_m
    }
}

/// Writes the `theories` as a map from their names.
fn by_name<S: Serializer>(theories: &[TheorySummary], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(theories.iter().map(|theory| (&theory.name, theory)))
}
