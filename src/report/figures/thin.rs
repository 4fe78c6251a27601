//! Thins a long curve so that its peaks survive.

use crate::sequence::argsort;

/// Curves with more points are cut into half as many slices of time.
const MOST_POINTS: usize = 1200;

/// `N` curves over `times`, in the order of time. Each slice keeps its highest and its lowest positive point.
pub(super) fn thinned<const N: usize>(
    times: &[f64],
    values: impl Fn(usize) -> [f64; N],
) -> [Vec<(f64, f64)>; N] {
    let order = argsort(times.len(), |sample| times[sample]);
    let (first, last) = (times[order[0]], times[order[order.len() - 1]]);
    let slice =
        |sample: usize| ((times[sample] - first) / (last - first) * (MOST_POINTS / 2) as f64) as usize;

    let mut curves = [const { Vec::new() }; N];
    for samples in order.chunk_by(|&a, &b| times.len() > MOST_POINTS && slice(a) == slice(b)) {
        let mut extremes = [[(times[samples[0]], f64::NAN); 2]; N];
        for &sample in samples {
            for ([low, high], value) in
                extremes.iter_mut().zip(values(sample)).filter(|(_, value)| *value > 0.0)
            {
                if low.1.is_nan() || value < low.1 {
                    *low = (times[sample], value);
                }
                if high.1.is_nan() || value > high.1 {
                    *high = (times[sample], value);
                }
            }
        }
        for (curve, mut pair) in curves.iter_mut().zip(extremes) {
            pair.sort_by(|a, b| a.0.total_cmp(&b.0));
            curve.extend(&pair[..if pair[0].0 == pair[1].0 { 1 } else { 2 }]);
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
        assert!(curve.len() <= MOST_POINTS + 2 && curve.is_sorted_by(|a, b| a.0 < b.0));
        assert!(curve.contains(&(times[31_415], 7.0)));
        assert!(zeros.iter().all(|(_, value)| value.is_nan()));
    }
}
