//! How far the field cut at a lower degree misses the whole one.

use serde::Serialize;

use crate::comparison::scoring::{ReferenceArc, Score};
use crate::reference::{Error, Trajectory};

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
    /// One for each degree below the body's.
    pub(super) fn all(arc: &ReferenceArc) -> Vec<Self> {
        let courses: Vec<_> =
            (2..arc.body.degree()).map(|degree| arc.job(&arc.times).cut_at(degree)).collect();
        let scored = |(degree, cut): (usize, Result<Trajectory, Error>)| {
            let score = cut.and_then(|cut| arc.score_of_cut(&cut));
            Self { degree, not_applicable: score.as_ref().err().map(ToString::to_string), score: score.ok() }
        };
        (2..).zip(Trajectory::of_all(&courses)).map(scored).collect()
    }
}
