//! A sparse matrix, laid out so that its product with a vector keeps the processor's registers busy.

use std::collections::{BTreeMap, BTreeSet};

use crate::arithmetic::Real;

/// The rows of a block. Each number of the vector is loaded once for all of them. Four measured
/// faster in vector lanes than eight, which leave more zeros in a block.
const BLOCK: usize = 4;

/// For each block of rows, the columns in which any of them has an entry, with those entries.
#[derive(Debug)]
pub(super) struct Matrix(Vec<Vec<(usize, [f64; BLOCK])>>);

impl Matrix {
    /// From each entry's row, column and value.
    pub fn new(entries: impl Iterator<Item = (usize, usize, f64)>) -> Self {
        let mut blocks = BTreeMap::<usize, BTreeMap<usize, [f64; BLOCK]>>::new();
        for (row, column, value) in entries {
            blocks.entry(row / BLOCK).or_default().entry(column).or_default()[row % BLOCK] = value;
        }
        Self(blocks.into_values().map(Vec::from_iter).collect())
    }

    /// The length of a product: the rows, and the zeros that fill the last block.
    #[inline]
    pub fn height(&self) -> usize {
        BLOCK * self.0.len()
    }

    /// Writes the `product` with a `vector`. It allocates nothing, since a call would drive the sums out of the registers.
    #[inline(always)]
    pub fn multiply<T: Real>(&self, vector: &[T], product: &mut [T]) {
        for (block, result) in self.0.iter().zip(product.as_chunks_mut::<BLOCK>().0) {
            let mut sums = [vector[0].constant(0.0); BLOCK];
            for (column, entries) in block {
                let factor = vector[*column];
                for row in 0..BLOCK {
                    sums[row] = factor.mul_add(entries[row], sums[row]);
                }
            }
            *result = sums;
        }
    }
}

/// The rows of the `entries` (row, column), in an order that leaves few zeros in the blocks.
///
/// A block starts with the longest row that is left. It then takes the rows that differ least from those it has.
pub(super) fn block_order<R: Copy + Ord, C: Ord>(entries: impl Iterator<Item = (R, C)> + Clone) -> Vec<R> {
    let columns = places(entries.clone().map(|(_, column)| column).collect::<BTreeSet<C>>());
    // Each row's columns, as bits.
    let none = vec![0_u64; columns.len().div_ceil(64)];
    let mut rows = BTreeMap::new();
    for (row, column) in entries {
        let bit = columns[&column];
        rows.entry(row).or_insert_with(|| none.clone())[bit / 64] |= 1 << (bit % 64);
    }
    let (mut left, mut order, mut used) = (Vec::from_iter(rows), Vec::new(), none.clone());
    while !left.is_empty() {
        let is_first = order.len() % BLOCK == 0;
        if is_first {
            used.fill(0);
        }
        let cost = |index: &usize| {
            let pairs = || left[*index].1.iter().zip(&used);
            let new: u32 = pairs().map(|(own, used)| (own & !used).count_ones()).sum();
            let missing: u32 = pairs().map(|(own, used)| (!own & used).count_ones()).sum();
            // A new column adds a zero to every row so far, and a missing one adds one to this row.
            if is_first { u32::MAX - new } else { new * (order.len() % BLOCK) as u32 + missing }
        };
        let (row, bits) = left.remove((0..left.len()).min_by_key(cost).unwrap_or(0));
        used.iter_mut().zip(bits).for_each(|(used, own)| *used |= own);
        order.push(row);
    }
    order
}

/// The place of each item in a list.
pub(super) fn places<T: Ord>(list: impl IntoIterator<Item = T>) -> BTreeMap<T, usize> {
    list.into_iter().zip(0..).collect()
}
