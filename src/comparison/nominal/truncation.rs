//! How far the field cut at a lower degree misses the whole one.

use serde::Serialize;

use crate::comparison::scoring::{ReferenceArc, Score};
use crate::reference::Trajectory;

/// The motion without the zonals above one degree, integrated from the same start and scored like a theory.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Truncation {
    /// The highest degree that is kept.
    pub degree: usize,
    /// The errors of that motion, unless it cannot be integrated.
    #[serde(flatten)]
    pub score: Option<Score>,
    /// Why the motion cannot be integrated, if that is so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_applicable: Option<String>,
}

impl Truncation {
    /// The truncation at each degree below the body's.
    pub(super) fn all(arc: &ReferenceArc) -> Vec<Self> {
        let degrees = 2..arc.body.degree();
        let jobs: Vec<_> = degrees.clone().map(|degree| arc.job(&arc.times).cut_at(degree)).collect();
        let mut truncations = Vec::new();
        for (degree, trajectory) in degrees.zip(Trajectory::for_jobs(&jobs)) {
            truncations.push(match trajectory.and_then(|cut| arc.score_of_cut(&cut)) {
                Ok(score) => Self { degree, score: Some(score), not_applicable: None },
                Err(error) => Self { degree, score: None, not_applicable: Some(error.to_string()) },
            });
        }
        truncations
    }
}
