//! Thins a long curve so that its peaks survive.

use crate::report::plot::DataPoint;
use crate::sequence::argsort;

/// Curves with more points are cut into half as many slices of time.
const MOST_POINTS: usize = 1200;

/// The lowest and the highest positive point of a curve, in one slice of time.
#[derive(Clone, Copy)]
struct SliceExtremes {
    lowest: DataPoint,
    highest: DataPoint,
}

impl SliceExtremes {
    /// A slice that has no positive point yet. If it gets none, the NaN breaks the curve at `t`.
    fn empty(t: f64) -> Self {
        Self { lowest: (t, f64::NAN), highest: (t, f64::NAN) }
    }

    fn include(&mut self, t: f64, value: f64) {
        let (_, lowest) = self.lowest;
        if lowest.is_nan() || value < lowest {
            self.lowest = (t, value);
        }
        let (_, highest) = self.highest;
        if highest.is_nan() || value > highest {
            self.highest = (t, value);
        }
    }

    /// Adds both points to a `curve` in the order of time, or one if they are at the same time.
    fn append_to(self, curve: &mut Vec<DataPoint>) {
        let mut points = [self.lowest, self.highest];
        points.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let [(first_t, first_value), (second_t, second_value)] = points;
        curve.push((first_t, first_value));
        if second_t != first_t {
            curve.push((second_t, second_value));
        }
    }
}

/// `N` curves over `times`, in the order of time. Each slice keeps its highest and its lowest positive point.
///
/// `values_at` gives the value of each curve at an index of `times`.
pub(super) fn thinned<const N: usize>(
    times: &[f64],
    values_at: impl Fn(usize) -> [f64; N],
) -> [Vec<DataPoint>; N] {
    let in_time_order = argsort(times.len(), |sample| times[sample]);
    let earliest = times[in_time_order[0]];
    let latest = times[in_time_order[times.len() - 1]];
    let slice_of = |sample: usize| {
        ((times[sample] - earliest) / (latest - earliest) * (MOST_POINTS / 2) as f64) as usize
    };
    // In a short curve, each sample is a slice by itself.
    let is_long = times.len() > MOST_POINTS;

    let mut curves = [const { Vec::new() }; N];
    for slice in in_time_order.chunk_by(|&a, &b| is_long && slice_of(a) == slice_of(b)) {
        let mut extremes = [SliceExtremes::empty(times[slice[0]]); N];
        for &sample in slice {
            for (extremes, value) in extremes.iter_mut().zip(values_at(sample)) {
                if value > 0.0 {
                    extremes.include(times[sample], value);
                }
            }
        }
        for (extremes, curve) in extremes.into_iter().zip(&mut curves) {
            extremes.append_to(curve);
        }
    }
    curves
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_single_peak_survives_and_a_zero_is_a_gap() {
        let times: Vec<f64> = (0..100_000).rev().map(f64::from).collect();
        let [curve, zeros] = thinned(&times, |sample| [if sample == 31_415 { 7.0 } else { 1.0 }, 0.0]);
        assert!(
            curve.len() <= MOST_POINTS + 2 && curve.is_sorted_by(|(earlier, _), (later, _)| earlier < later)
        );
        assert!(curve.contains(&(times[31_415], 7.0)));
        assert!(zeros.iter().all(|(_, value)| value.is_nan()));
    }
}
