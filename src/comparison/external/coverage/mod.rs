//! The stretches of the span that an ephemeris leaves out. Its scores and bounds say nothing of them.
//!
//! A stretch is measured in local time scales r/v, each of which is minutes at periapsis and hours far out.
//! In one of them the distance can nearly treble, or the direction to the body turn by a radian.

use serde::Serialize;

use crate::comparison::scoring::ReferenceArc;
use crate::ephemeris::Window;
use crate::sequence::{median, min_max};
use crate::text::{plain, rounded};

/// The most time scales of a flyby that may pass without a row, even if that is the ephemeris's usual step.
const LONGEST_STEP: f64 = 1.5;

/// The most that may pass in a hole among shorter steps, or at a missing end.
const LONGEST_HOLE: f64 = 0.05;

/// So many steps in a row of about one length are how the file is written, and no holes.
const REGULAR_RUN: usize = 5;

/// The most stretches that a message names.
const MOST_NAMED: usize = 20;

/// A stretch of time with no row inside it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Gap {
    pub from_s: f64,
    pub to_s: f64,
}

impl Gap {
    /// Whether one of these `times` is inside it, and not at a row that ends it.
    pub(in crate::comparison) fn holds_any(&self, times: &[f64]) -> bool {
        times.iter().any(|&t| (t - self.from_s).min(self.to_s - t) > Window::slack(t))
    }
}

/// The longest step between sorted `rows` that belongs to a regular run, in seconds and in time `scales`. Both are 0 if there is no run.
fn longest_regular_step(rows: &[f64], scales: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    let mut longest_s = 0.0_f64;
    let mut longest_scales = 0.0_f64;
    for run in rows.windows(REGULAR_RUN + 1) {
        let (least_s, most_s) = min_max(run.windows(2).map(|pair| pair[1] - pair[0]));
        if most_s < 1.5 * least_s {
            longest_s = longest_s.max(most_s);
            // The middle step stands for the run, since these are costly.
            longest_scales = longest_scales.max(scales(run[REGULAR_RUN / 2], run[REGULAR_RUN / 2 + 1]));
        }
    }
    (longest_s, longest_scales)
}

/// The long gaps, in the order of time. `samples` are the case's times and `rows` the ephemeris's.
/// The times of the case's `arc` count from `start_s`.
pub(in crate::comparison) fn gaps(
    samples: &[f64],
    rows: &[f64],
    arc: &ReferenceArc,
    start_s: f64,
) -> Vec<Gap> {
    let sorted = |times: &[f64]| {
        let mut times = times.to_vec();
        times.sort_by(f64::total_cmp);
        times
    };
    let (samples, rows) = (sorted(samples), sorted(rows));
    let (first, last) = min_max(&samples);
    let scales = |from: f64, to: f64| arc.time_scales(from - start_s, to - start_s);
    let step =
        |before: Option<usize>| before.and_then(|row| Some(rows.get(row + 1)? - rows[row])).unwrap_or(0.0);
    let usual_s = median(rows.windows(2).map(|pair| pair[1] - pair[0]));
    let usual_scales = median(rows.windows(2).map(|pair| scales(pair[0], pair[1])));
    let (regular_s, regular_scales) = longest_regular_step(&rows, scales);
    // Where the motion repeats, no periapsis is special, and regular rows need not be close: only their phases matter.
    let (nearest_s, longest_step) = match arc.period_s {
        None => (Some(arc.nearest.0 + start_s), LONGEST_STEP),
        Some(_) => (None, f64::INFINITY),
    };

    // The stretch before each row, and the one after the last.
    let gap = |next: usize| {
        let (before, after) = (next.checked_sub(1).map(|row| rows[row]), rows.get(next).copied());
        let (from_s, to_s) = (before.unwrap_or(first), after.unwrap_or(last));
        let inside =
            Gap { from_s: before.map_or(first, |t| t.max(first)), to_s: after.map_or(last, |t| t.min(last)) };
        let is_end = before.is_none() || after.is_none();
        let length = if is_end { scales(from_s, to_s) } else { scales(inside.from_s, inside.to_s) };

        let neighbour_s = step(next.checked_sub(2)).max(step(Some(next)));
        let is_hole = match is_end {
            // A half-open range of times lacks one step at its end. That matters only if it holds the nearest point.
            true => to_s - from_s > 1.5 * neighbour_s || nearest_s.is_some_and(|t| from_s < t && t < to_s),
            // One missing row doubles a step, and an integrator may do that too.
            false => neighbour_s > 0.0 && to_s - from_s > 2.5 * neighbour_s,
        };
        // Two holes side by side hide each other from that test, so compare with the median step too. It must
        // be far exceeded in both measures, since regular rows are even in only one of them.
        let is_unusual = usual_s.is_some_and(|usual| to_s - from_s > 5.0 * usual)
            && usual_scales.is_some_and(|usual| length > 5.0 * usual);
        // Where the case has no sample either, the built-in theories are not scored any more closely.
        let skipped = samples.get(samples.partition_point(|&t| before.is_some_and(|row| t <= row)));
        let skips_a_sample = skipped.is_some_and(|&t| after.is_none_or(|row| t < row));

        // Dense rows, as around a burn, make the file's ordinary steps look long.
        let is_ordinary = !is_end && to_s - from_s < 1.5 * regular_s && length < 1.5 * regular_scales;
        let stands_out = (is_hole || is_unusual) && !is_ordinary;

        let is_long = (stands_out && length > LONGEST_HOLE) || (skips_a_sample && length > longest_step);
        is_long.then_some(if inside.from_s < inside.to_s { inside } else { Gap { from_s, to_s } })
    };
    (0..=rows.len()).filter_map(gap).collect()
}

/// The warning for `rows` that reach well beyond both the case's samples and its start, at `start_s`.
pub(in crate::comparison) fn overreach(rows: &[f64], arc: &ReferenceArc, start_s: f64) -> Option<String> {
    let ((earliest, latest), (first, last)) =
        (min_max(rows), min_max(arc.times.iter().chain(&[0.0, -start_s])));
    let beyond = arc.time_scales(earliest - start_s, first).max(arc.time_scales(last, latest - start_s));
    (beyond > LONGEST_HOLE).then(|| {
        let (earliest, latest) = (plain(earliest), plain(latest));
        format!("it is scored from {earliest} s to {latest} s, beyond the span of the built-in theories")
    })
}

/// The warning for `rows` that do not end where the case's `samples` do. Both are flown from `start_s`.
///
/// Errors grow with the flight, so even one step less makes a theory seem better than its own copy.
pub(in crate::comparison) fn other_stretch(samples: &[f64], rows: &[f64], start_s: f64) -> Option<String> {
    let [own, theirs] =
        [samples, rows].map(|times| <[f64; 2]>::from(min_max(times.iter().chain(&[start_s]))));
    // Times may be rounded, or be round in another time scale.
    let is_same =
        |end: usize| (own[end] - theirs[end]).abs() <= Window::slack(own[end]).max(1e-6 * (own[1] - own[0]));
    let in_words = |times: &[f64]| {
        let [earliest, latest] = <[f64; 2]>::from(min_max(times)).map(|t| rounded(t, 12));
        format!("from {earliest} s to {latest} s")
    };
    (!is_same(0) || !is_same(1)).then(|| {
let (own, theirs) = (in_words(rows), in_words(samples));
        format!("it is scored {own}, another span than the built-in theories’ {theirs}, so it cannot be ranked against them: give it a row at each end of [span]")
    })
}

/// As "no row from 7200 s to 82800 s".
pub(crate) fn describe(gaps: &[Gap]) -> String {
    let named = gaps
        .iter()
        .take(MOST_NAMED)
        .map(|gap| format!("from {} s to {} s", plain(gap.from_s), plain(gap.to_s)));
    let others = (gaps.len() > MOST_NAMED).then(|| format!("in {} more stretches", gaps.len() - MOST_NAMED));
    format!("no row {}", named.chain(others).collect::<Vec<_>>().join(", nor "))
}

/// The warning for an ephemeris with `gaps`, on a span with its periapsis at `periapsis_s`.
pub(in crate::comparison) fn finding(rows: &[f64], gaps: &[Gap], periapsis_s: Option<f64>) -> Option<String> {
    let (earliest, latest) = min_max(rows);
    let is_short = gaps.first()?.from_s < earliest || gaps.last()?.to_s > latest;
    let range = format!("it is scored only from {} s to {} s, and ", plain(earliest), plain(latest));
    let missed = periapsis_s.filter(|&t| gaps.iter().any(|gap| gap.from_s < t && t < gap.to_s)).map(|t| {
        let how = match t {
            _ if latest < t => "it ends before",
            _ if earliest > t => "it starts after",
            _ => "it has a gap over",
        };
        format!("; {how} periapsis, at t = {t:.1} s")
    });
    let (range, gaps, missed) =
        (if is_short { &range } else { "" }, describe(gaps), missed.unwrap_or_default());
    Some(format!("{range}it has {gaps}, so its errors and bounds do not cover the whole span{missed}"))
}
