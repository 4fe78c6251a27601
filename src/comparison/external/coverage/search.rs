//! Finds the stretches between an ephemeris's rows that are long enough to count as gaps.

use super::{Gap, LONGEST_HOLE};
use crate::comparison::scoring::ReferenceArc;
use crate::sequence::{median, min_max};

/// The most time scales of a flyby that may pass without a row, even if that is the ephemeris's usual step.
const LONGEST_STEP: f64 = 1.5;

/// So many steps in a row of about one length are how the file is written, and no holes.
const REGULAR_RUN: usize = 5;

/// The long gaps, in the order of time. `samples` are the case's times and `rows` the ephemeris's.
/// The times of the case's `arc` count from `start_s`.
pub(in crate::comparison) fn find_gaps(
    samples: &[f64],
    rows: &[f64],
    arc: &ReferenceArc,
    start_s: f64,
) -> Vec<Gap> {
    let search = GapSearch::new(samples, rows, arc, start_s);
    (0..=rows.len()).filter_map(|next| search.gap_before(next)).collect()
}

/// The length of a stretch of time, in both measures. Regular rows are even in only one of them.
#[derive(Clone, Copy, Default)]
struct StepLength {
    seconds: f64,
    time_scales: f64,
}

/// The times of the samples and of the rows, with the steps that are normal for those rows.
struct GapSearch<'a> {
    /// The case's times, sorted.
    samples: Vec<f64>,
    /// The ephemeris's times, sorted.
    rows: Vec<f64>,
    /// The times of the earliest and the latest sample.
    span: (f64, f64),
    arc: &'a ReferenceArc<'a>,
    /// The time from which those of the `arc` count.
    start_s: f64,
    /// `None` if there is only one row.
    median_step: Option<StepLength>,
    /// The longest step that belongs to a regular run. It is 0 if there is no run.
    regular_step: StepLength,
}

fn sorted(times: &[f64]) -> Vec<f64> {
    let mut times = times.to_vec();
    times.sort_by(f64::total_cmp);
    times
}

impl<'a> GapSearch<'a> {
    fn new(samples: &[f64], rows: &[f64], arc: &'a ReferenceArc, start_s: f64) -> Self {
        let samples = sorted(samples);
        let mut search = Self {
            span: min_max(&samples),
            samples,
            rows: sorted(rows),
            arc,
            start_s,
            median_step: None,
            regular_step: StepLength::default(),
        };
        search.median_step = search.find_median_step();
        search.regular_step = search.find_regular_step();
        search
    }

    fn time_scales(&self, from_s: f64, to_s: f64) -> f64 {
        self.arc.time_scales(from_s - self.start_s, to_s - self.start_s)
    }

    fn find_median_step(&self) -> Option<StepLength> {
        Some(StepLength {
            seconds: median(self.rows.windows(2).map(|pair| pair[1] - pair[0]))?,
            time_scales: median(self.rows.windows(2).map(|pair| self.time_scales(pair[0], pair[1])))?,
        })
    }

    fn find_regular_step(&self) -> StepLength {
        let mut longest = StepLength::default();
        for run in self.rows.windows(REGULAR_RUN + 1) {
            let (least_s, most_s) = min_max(run.windows(2).map(|pair| pair[1] - pair[0]));
            if most_s < 1.5 * least_s {
                // The middle step stands for the run, since time scales are costly.
                let middle = self.time_scales(run[REGULAR_RUN / 2], run[REGULAR_RUN / 2 + 1]);
                longest.seconds = longest.seconds.max(most_s);
                longest.time_scales = longest.time_scales.max(middle);
            }
        }
        longest
    }

    /// The stretch before the row `next`, if it is a gap. One past the last row stands for the end of the span.
    fn gap_before(&self, next: usize) -> Option<Gap> {
        let (first_s, last_s) = self.span;
        let before = next.checked_sub(1).map(|row| self.rows[row]);
        let after = self.rows.get(next).copied();
        let is_end = before.is_none() || after.is_none();

        let whole = Gap { from_s: before.unwrap_or(first_s), to_s: after.unwrap_or(last_s) };
        let in_span = Gap {
            from_s: before.map_or(first_s, |t| t.max(first_s)),
            to_s: after.map_or(last_s, |t| t.min(last_s)),
        };
        let measured = if is_end { whole } else { in_span };
        let length = StepLength {
            seconds: whole.to_s - whole.from_s,
            time_scales: self.time_scales(measured.from_s, measured.to_s),
        };

        let neighbour_s = self.longer_neighbour_s(next);
        let stands_out = if is_end {
            // A half-open range of times lacks one step at its end. That matters only if it holds the nearest point.
            length.seconds > 1.5 * neighbour_s || self.holds_nearest_point(whole) || self.is_unusual(length)
        } else {
            // One missing row doubles a step, and an integrator may do that too.
            let is_hole = neighbour_s > 0.0 && length.seconds > 2.5 * neighbour_s;
            (is_hole || self.is_unusual(length)) && !self.is_regular(length)
        };
        let is_long_hole = stands_out && length.time_scales > LONGEST_HOLE;
        // Where the motion repeats, regular rows need not be close: only their phases matter.
        let is_long_step = self.arc.period_s.is_none()
            && length.time_scales > LONGEST_STEP
            && self.has_sample_between(before, after);

        if !is_long_hole && !is_long_step {
            return None;
        }
        Some(if in_span.from_s < in_span.to_s { in_span } else { whole })
    }

    /// The longer of the two steps beside the stretch before the row `next`. A step that does not exist counts as 0.
    fn longer_neighbour_s(&self, next: usize) -> f64 {
        let step_after = |row: usize| self.rows.get(row + 1).map_or(0.0, |t| t - self.rows[row]);
        let earlier_s = next.checked_sub(2).map_or(0.0, step_after);
        earlier_s.max(step_after(next))
    }

    /// Whether a flyby is nearest to the body in this `stretch`. Where the motion repeats, no periapsis is special.
    fn holds_nearest_point(&self, stretch: Gap) -> bool {
        let (nearest_s, _) = self.arc.nearest;
        self.arc.period_s.is_none() && stretch.surrounds(nearest_s + self.start_s)
    }

    /// Whether a step far exceeds the median one in both measures. That finds two holes side by side, which
    /// hide each other from a comparison with the neighbours.
    fn is_unusual(&self, step: StepLength) -> bool {
        self.median_step.is_some_and(|median| {
            step.seconds > 5.0 * median.seconds && step.time_scales > 5.0 * median.time_scales
        })
    }

    /// Whether a step is like those of a regular run. Dense rows, as around a burn, make such steps look long.
    fn is_regular(&self, step: StepLength) -> bool {
        step.seconds < 1.5 * self.regular_step.seconds
            && step.time_scales < 1.5 * self.regular_step.time_scales
    }

    /// Whether the case has a sample between two rows, either of which may be missing.
    /// Where it has none, the built-in theories are not scored any more closely.
    fn has_sample_between(&self, before: Option<f64>, after: Option<f64>) -> bool {
        let passed = self.samples.partition_point(|&t| before.is_some_and(|row_s| t <= row_s));
        self.samples.get(passed).is_some_and(|&t| after.is_none_or(|row_s| t < row_s))
    }
}
