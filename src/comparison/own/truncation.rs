//! How far the field cut at a lower degree misses the whole one.

use serde::Serialize;

use crate::comparison::arc::{ReferenceArc, Score};
use crate::reference::{Method, Trajectory};

/// The motion without the zonals above one degree, integrated from the same start and scored like a theory.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Truncation {
    /// The highest degree that is kept.
    pub degree: usize,
    /// Its errors, unless it cannot be integrated.
    #[serde(flatten)]
    pub score: Option<Score>,
    /// Why it cannot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_applicable: Option<String>,
}

impl Truncation {
    pub(super) fn new(arc: &ReferenceArc, degree: usize) -> Self {
        let cut = Trajectory::zonal_problem(&arc.body.cut_at(degree), &arc.start, &arc.times, Method::Taylor);
        let score = cut.and_then(|cut| arc.score_of_cut(&cut));
        Self { degree, not_applicable: score.as_ref().err().map(ToString::to_string), score: score.ok() }
    }
}
