//! The range and the order of a list of numbers.

use std::borrow::Borrow;

/// The least and the greatest of `values`.
pub(crate) fn extent(values: impl IntoIterator<Item = impl Borrow<f64>>) -> (f64, f64) {
    let values = values.into_iter().map(|value| *value.borrow());
    values
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| (least.min(value), most.max(value)))
}

/// The indices below `count`, by rising `key`. Equal ones keep their order.
pub(crate) fn rising(count: usize, key: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut indices: Vec<_> = (0..count).collect();
    indices.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    indices
}
