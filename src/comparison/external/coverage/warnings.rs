//! The warnings for rows that cover less than the span, more than it, or another stretch.

use super::{Gap, LONGEST_HOLE};
use crate::comparison::scoring::ReferenceArc;
use crate::ephemeris::Window;
use crate::sequence::min_max;
use crate::text::{plain, rounded};

/// The most gaps that a message names.
const MOST_NAMED: usize = 20;

/// The warning for `rows` that reach well beyond both the case's samples and its start, at `start_s`.
pub(in crate::comparison) fn overreach_warning(
    rows: &[f64],
    arc: &ReferenceArc,
    start_s: f64,
) -> Option<String> {
    let (earliest, latest) = min_max(rows);
    let (first, last) = min_max(arc.times.iter().chain(&[0.0, -start_s]));
    let scales_before = arc.time_scales(earliest - start_s, first);
    let scales_after = arc.time_scales(last, latest - start_s);
    if scales_before.max(scales_after) > LONGEST_HOLE {
        return Some(format!(
            "it is scored from {} s to {} s, beyond the span of the built-in theories",
            plain(earliest),
            plain(latest)
        ));
    }
    None
}

/// The warning for `rows` that do not end where the case's `samples` do. Both are flown from `start_s`.
///
/// Errors grow with the time flown, so even one step less makes a theory seem better than its own copy.
pub(in crate::comparison) fn other_ends_warning(
    samples: &[f64],
    rows: &[f64],
    start_s: f64,
) -> Option<String> {
    let (first_sample, last_sample) = min_max(samples.iter().chain(&[start_s]));
    let (first_row, last_row) = min_max(rows.iter().chain(&[start_s]));
    // Times may be rounded, or be round in another time scale.
    let is_same = |sample_s: f64, row_s: f64| {
        (sample_s - row_s).abs() <= Window::slack(sample_s).max(1e-6 * (last_sample - first_sample))
    };
    if is_same(first_sample, first_row) && is_same(last_sample, last_row) {
        return None;
    }

    let in_words = |times: &[f64]| {
        let (earliest, latest) = min_max(times);
        format!("from {} s to {} s", rounded(earliest, 12), rounded(latest, 12))
    };
    Some(format!(
        "it is scored {}, another span than the built-in theories’ {}, so it cannot be ranked against them: give it a row at each end of [span]",
        in_words(rows),
        in_words(samples)
    ))
}

/// The `gaps` in words, such as "no row from 7200 s to 82800 s".
pub(crate) fn describe(gaps: &[Gap]) -> String {
    let in_words = |gap: &Gap| format!("from {} s to {} s", plain(gap.from_s), plain(gap.to_s));
    let mut phrases: Vec<_> = gaps.iter().take(MOST_NAMED).map(in_words).collect();
    if gaps.len() > MOST_NAMED {
        phrases.push(format!("in {} more stretches", gaps.len() - MOST_NAMED));
    }
    format!("no row {}", phrases.join(", nor "))
}

/// The warning for an ephemeris with `gaps`, on a span with its periapsis at `periapsis_s`.
pub(in crate::comparison) fn gaps_warning(
    rows: &[f64],
    gaps: &[Gap],
    periapsis_s: Option<f64>,
) -> Option<String> {
    let (earliest, latest) = min_max(rows);
    let lacks_an_end = gaps.first()?.from_s < earliest || gaps.last()?.to_s > latest;

    let mut warning = String::new();
    if lacks_an_end {
        warning += &format!("it is scored only from {} s to {} s, and ", plain(earliest), plain(latest));
    }
    warning += &format!("it has {}, so its errors and bounds do not cover the whole span", describe(gaps));
    if let Some(t) = periapsis_s
        && gaps.iter().any(|gap| gap.surrounds(t))
    {
        let how = if latest < t {
            "it ends before"
        } else if earliest > t {
            "it starts after"
        } else {
            "it has a gap over"
        };
        warning += &format!("; {how} periapsis, at t = {t:.1} s");
    }
    Some(warning)
}
