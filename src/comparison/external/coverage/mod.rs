//! The stretches of the span that an ephemeris leaves out. Its scores and expectations say nothing of them.
//!
//! A stretch is measured in local time scales r/v, each of which is minutes at periapsis and hours far out.
//! In one of them the distance can nearly treble, or the direction to the body turn by a radian.

mod search;
mod warnings;

use serde::Serialize;

pub(super) use search::find_gaps;
pub(crate) use warnings::describe;
pub(in crate::comparison) use warnings::overreach_warning;
pub(super) use warnings::{gaps_warning, other_ends_warning};

use crate::ephemeris::Window;

/// The most time scales that may pass in a hole among shorter steps, or at a missing end.
const LONGEST_HOLE: f64 = 0.05;

/// A stretch of time with no row inside it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Gap {
    pub from_s: f64,
    pub to_s: f64,
}

impl Gap {
    /// Whether one of these `times` is inside the gap, and not within rounding of a row that ends it.
    pub(in crate::comparison) fn holds_any(&self, times: &[f64]) -> bool {
        times.iter().any(|&t| (t - self.from_s).min(self.to_s - t) > Window::slack(t))
    }

    /// Whether `t` is strictly between the ends.
    fn surrounds(&self, t: f64) -> bool {
        self.from_s < t && t < self.to_s
    }
}
