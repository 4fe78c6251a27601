//! Lists of numbers: their range, their order, and an even grid.

use std::borrow::Borrow;

/// The least and the greatest of `values`.
pub(crate) fn min_max(values: impl IntoIterator<Item = impl Borrow<f64>>) -> (f64, f64) {
    let mut least = f64::INFINITY;
    let mut greatest = f64::NEG_INFINITY;
    for value in values {
        least = least.min(*value.borrow());
        greatest = greatest.max(*value.borrow());
    }
    (least, greatest)
}

/// The indices below `count`, in the order that sorts `key` upward. Equal ones keep their order.
pub(crate) fn argsort(count: usize, key: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut indices: Vec<_> = (0..count).collect();
    indices.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    indices
}

/// The first index below `count` at which `key` is least.
pub(crate) fn argmin(count: usize, key: impl Fn(usize) -> f64) -> usize {
    let keyed = (0..count).map(|index| (index, key(index)));
    keyed.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(index, _)| index)
}

/// `count` evenly spaced values, with both ends exact.
pub(crate) fn linspace(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(
        move |i| if i + 1 == count { last } else { first + (last - first) * i as f64 / (count - 1) as f64 },
    )
}

/// The middle value, or the mean of the two middle ones. `None` if there is none.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(0.5 * (values[last / 2] + values[last.div_ceil(2)]))
}

/// The indices of about `most` evenly spaced items in a list of `count`, and of the last. They stand for all in a costly check.
pub(crate) fn probes(count: usize, most: usize) -> impl Iterator<Item = usize> + Clone {
    let last = count.saturating_sub(1);
    let stride = count.div_ceil(most).max(1);
    (0..last).step_by(stride).chain(last..count)
}

/// The widest gap between `angles` that repeat after this `turn`. With none, it is the whole turn.
pub(crate) fn widest_gap(angles: impl Iterator<Item = f64>, turn: f64) -> f64 {
    let mut angles: Vec<_> = angles.map(|angle| angle.rem_euclid(turn)).collect();
    angles.sort_by(f64::total_cmp);
    let Some(&first) = angles.first() else { return turn };
    angles.push(first + turn);
    angles.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
}
