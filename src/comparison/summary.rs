//! The shape of `summary.json`.

use serde::{Serialize, Serializer};

use super::approach::{Approach, ApproachErrors};
use super::asymptotes::{AsymptoteErrors, Asymptotes};
use super::coverage::Gap;
use super::elements::ElementSets;
use super::sweep::SweepSummary;
use super::{Score, Verdict};

/// The results of a case. It serializes to `summary.json`, which `docs/reports.md` describes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    pub(super) format: u32,
    pub(super) version: &'static str,
    pub(super) case: toml::Table,
    pub(super) elements: ElementSets,
    pub(crate) reference: ReferenceSummary,
    /// `floria` against the integrated intermediary, where both exist.
    pub closed_form_check: Option<Score>,
    /// Every theory and external against the Main Problem.
    #[serde(serialize_with = "by_name")]
    pub theories: Vec<TheorySummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sweep: Option<SweepSummary>,
    /// The outcome of each `[expect]` bound.
    pub expect: Vec<Verdict>,
    /// What a reader of the results should know.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReferenceSummary {
    pub method: &'static str,
    pub error_floor_m: f64,
    pub velocity_floor_m_s: f64,
    /// The largest change of the energy, over the largest v²/2 + μ/r of the arc.
    pub energy_drift: f64,
    /// The largest change of N, over Θ.
    pub polar_momentum_drift: f64,
    pub closed_form_rounding_m: f64,
    pub closest_approach: Option<Approach>,
    #[serde(flatten)]
    pub asymptotes: Asymptotes,
}

/// One theory's results.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TheorySummary {
    /// The theory's name.
    #[serde(skip)]
    pub name: String,
    /// Its errors, unless it does not apply.
    #[serde(flatten)]
    pub score: Option<Score>,
    /// Why it does not apply.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_applicable: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) own_times: Option<OwnTimes>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) gaps: Vec<Gap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) flyby: Option<FlybyErrors>,
    #[serde(flatten)]
    pub(crate) asymptotes: Option<Asymptotes>,
}

/// A theory's closest approach and asymptotes minus the reference's.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct FlybyErrors {
    #[serde(flatten)]
    pub approach: ApproachErrors,
    #[serde(flatten)]
    pub asymptotes: AsymptoteErrors,
}

/// The times at which an external is scored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct OwnTimes {
    pub earliest_s: f64,
    pub latest_s: f64,
    /// Whichever of the two the final error is taken at.
    pub final_s: f64,
    pub samples: usize,
}

impl TheorySummary {
    /// With no results yet.
    pub(super) fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            score: None,
            not_applicable: None,
            own_times: None,
            gaps: Vec::new(),
            flyby: None,
            asymptotes: None,
        }
    }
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

fn by_name<S: Serializer>(theories: &[TheorySummary], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(theories.iter().map(|theory| (&theory.name, theory)))
}

/// Pairs that serialize as a map, in their own order.
#[derive(Clone, Debug)]
pub(crate) struct Named<T>(pub Vec<(String, T)>);

impl<T> Named<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }
}

impl<N: Into<String>, T> FromIterator<(N, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
