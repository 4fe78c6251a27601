//! How far the field cut at a lower degree misses the whole one.

use serde::Serialize;

use crate::comparison::scoring::{ReferenceArc, Score};
use crate::reference::Trajectory;

/// The most cut fields of one study. So many share the vector lanes of one integration.
const MOST_CUTS: usize = 16;

/// The degrees at which a field may be cut, from the most telling to the least. The first ones alone are well spread
/// up to any degree, and hold the last zonals of the series. Each degree to 17 is here, so a small field is cut at all of its own.
const PREFERRED_CUTS: [usize; 31] = [
    2, 3, 4, 6, 8, 12, 20, 30, 50, 70, 100, 150, 200, 300, 16, 40, 250, 85, 60, 25, 10, 5, 35, 14, 18, 7, 9,
    11, 13, 15, 17,
];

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
    /// The degrees at which a field of the `whole_degree` is cut, in rising order.
    pub(super) fn degrees(whole_degree: usize) -> Vec<usize> {
        let lower = PREFERRED_CUTS.into_iter().filter(|degree| *degree < whole_degree);
        let mut degrees: Vec<_> = lower.take(MOST_CUTS).collect();
        degrees.sort_unstable();
        degrees
    }

    /// The truncation at each of the [`degrees`](Self::degrees).
    pub(super) fn all(arc: &ReferenceArc) -> Vec<Self> {
        let degrees = Self::degrees(arc.body.degree());
        let jobs: Vec<_> = degrees.iter().map(|&degree| arc.job(&arc.times).cut_at(degree)).collect();
        let mut truncations = Vec::new();
        for (degree, trajectory) in degrees.into_iter().zip(Trajectory::for_jobs(&jobs)) {
            truncations.push(match trajectory.and_then(|cut| arc.score_of_cut(&cut)) {
                Ok(score) => Self { degree, score: Some(score), not_applicable: None },
                Err(error) => Self { degree, score: None, not_applicable: Some(error.to_string()) },
            });
        }
        truncations
    }
}
