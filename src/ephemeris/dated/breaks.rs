//! The places where one segment does not continue another, and the warning that names them.

use std::fmt;

use crate::sequence::argsort;
use crate::text::{plain, rounded};

/// The most breaks that a warning names.
const MOST_NAMED: usize = 20;

/// A place where one segment does not continue another.
pub(super) enum Break {
    /// No segment covers these times.
    Gap { from_s: f64, to_s: f64 },
    /// Two segments cover these times.
    Overlap { from_s: f64, to_s: f64 },
    /// Two segments have different states at one time.
    Jump { t_s: f64, position_km: f64, velocity_km_s: f64, uses_later: bool },
}

/// A time without the microseconds by which TDB runs ahead of a file's scale.
fn shown(t_s: f64) -> String {
    plain((1e3 * t_s).round() / 1e3 + 0.0)
}

impl fmt::Display for Break {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Gap { from_s, to_s } => {
                write!(f, "a gap from t = {} s to {} s", shown(from_s), shown(to_s))
            }
            Self::Overlap { from_s, to_s } => {
                write!(f, "an overlap from t = {} s to {} s", shown(from_s), shown(to_s))
            }
            Self::Jump { t_s, position_km, velocity_km_s, uses_later } => write!(
                f,
                "a jump of {} m and {} m/s at t = {} s (the state {} it is used)",
                rounded(1e3 * position_km, 3),
                rounded(1e3 * velocity_km_s, 3),
                shown(t_s),
                if uses_later { "after" } else { "before" }
            ),
        }
    }
}

/// The gaps and overlaps among segments that have these earliest and latest times, in the order of time.
pub(super) fn gaps_and_overlaps(extents: &[(f64, f64)]) -> Vec<Break> {
    let earliest_of = |index: usize| extents[index].0;
    let mut in_order = argsort(extents.len(), earliest_of).into_iter().map(|index| extents[index]);
    let Some((_, mut covered_s)) = in_order.next() else { return Vec::new() };

    let mut breaks = Vec::new();
    for (earliest_s, latest_s) in in_order {
        let shared_until_s = covered_s.min(latest_s);
        if earliest_s > covered_s {
            if shown(covered_s) != shown(earliest_s) {
                breaks.push(Break::Gap { from_s: covered_s, to_s: earliest_s });
            }
        } else if shown(earliest_s) != shown(shared_until_s) {
            breaks.push(Break::Overlap { from_s: earliest_s, to_s: shared_until_s });
        }
        covered_s = covered_s.max(latest_s);
    }
    breaks
}

/// The warning that names the `breaks`, if there are any.
pub(super) fn warning(breaks: &[Break]) -> Option<String> {
    if breaks.is_empty() {
        return None;
    }
    let mut phrases: Vec<_> = breaks.iter().take(MOST_NAMED).map(Break::to_string).collect();
    if breaks.len() > MOST_NAMED {
        phrases.push(format!("{} more such breaks", breaks.len() - MOST_NAMED));
    }
    Some(format!(
        "its segments have {}. No theory flies a manoeuvre: `start_s` and `end_s` under [[external]] can pick one segment",
        phrases.join("; ")
    ))
}
