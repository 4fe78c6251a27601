//! Warns of times at which a fit can absorb a theory's own error, and so look better than the theory is.

use std::f64::consts::TAU;

use crate::sequence::widest_gap;
use crate::text::counted;

/// Six numbers absorb the share 2/N of the squared errors of N positions. With fewer than this, that is over a fifth.
const FEWEST_SAMPLES: usize = 10;

/// The widest gap between the phases of a periodic error, in turns. Eight even samples a revolution keep to it.
const WIDEST_GAP_TURNS: f64 = 0.26;

/// A warning, if the `times_s` of a fit are too few, or see too few phases of an orbit that has this period.
pub(crate) fn coverage_warning(times_s: &[f64], period_s: Option<f64>) -> Option<String> {
    let cause = if period_s.is_some_and(|period| misses_phases(times_s, period)) {
        "the fitted samples see too few phases of the orbit".to_owned()
    } else if times_s.len() < FEWEST_SAMPLES {
        format!("the fit has only {}", counted(times_s.len(), "sample"))
    } else {
        return None;
    };
    Some(format!(
        "{cause}, so a fitted start can hide a theory's periodic error, and its errors there may be far too small"
    ))
}

/// Whether an error that swings once or twice a revolution can hide between the `times_s`.
fn misses_phases(times_s: &[f64], period_s: f64) -> bool {
    [1.0, 2.0].into_iter().any(|harmonic| {
        let angles = times_s.iter().map(|t| harmonic * TAU * t / period_s);
        widest_gap(angles, TAU) > WIDEST_GAP_TURNS * TAU
    })
}
