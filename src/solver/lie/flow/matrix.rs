//! A sparse matrix, laid out so that its product with a vector keeps the processor's registers busy.

use std::collections::{BTreeMap, BTreeSet};

use crate::arithmetic::Real;

/// How many rows a block has. Each number of the vector is loaded once for all of them. Four measured
/// faster in vector lanes than eight, which leave more zeros in a block.
const ROWS_PER_BLOCK: usize = 4;

/// A matrix in blocks of rows.
#[derive(Debug)]
pub(super) struct SparseMatrix {
    /// For each block, the columns in which any of its rows has an entry, with those entries.
    blocks: Vec<Vec<(usize, [f64; ROWS_PER_BLOCK])>>,
}

impl SparseMatrix {
    /// The matrix with each entry's row, column and value.
    pub fn new(entries: impl Iterator<Item = (usize, usize, f64)>) -> Self {
        let mut blocks = BTreeMap::<usize, BTreeMap<usize, [f64; ROWS_PER_BLOCK]>>::new();
        for (row, column, value) in entries {
            let block = blocks.entry(row / ROWS_PER_BLOCK).or_default();
            block.entry(column).or_default()[row % ROWS_PER_BLOCK] = value;
        }
        Self { blocks: blocks.into_values().map(Vec::from_iter).collect() }
    }

    /// The length of a product: the rows, and the zeros that fill the last block.
    #[inline]
    pub fn height(&self) -> usize {
        ROWS_PER_BLOCK * self.blocks.len()
    }

    /// Writes the `product` with a `vector`. It allocates nothing, since a call would drive the sums out of the registers.
    #[inline(always)]
    pub fn multiply<T: Real>(&self, vector: &[T], product: &mut [T]) {
        let (results, _) = product.as_chunks_mut::<ROWS_PER_BLOCK>();
        for (block, result) in self.blocks.iter().zip(results) {
            let mut sums = [vector[0].constant(0.0); ROWS_PER_BLOCK];
            for (column, entries) in block {
                let factor = vector[*column];
                for row in 0..ROWS_PER_BLOCK {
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
    let no_columns = ColumnSet::empty(columns.len());
    let mut rows = BTreeMap::new();
    for (row, column) in entries {
        rows.entry(row).or_insert_with(|| no_columns.clone()).insert(columns[&column]);
    }

    let mut remaining = Vec::from_iter(rows);
    let mut order = Vec::new();
    let mut of_block = no_columns.clone();
    while !remaining.is_empty() {
        let rows_in_block = (order.len() % ROWS_PER_BLOCK) as u32;
        if rows_in_block == 0 {
            of_block = no_columns.clone();
        }
        let cost = |index: &usize| {
            let (_, of_row) = &remaining[*index];
            let new = of_row.count_outside(&of_block);
            let missing = of_block.count_outside(of_row);
            // A new column adds a zero to every row so far, and a missing one adds one to this row.
            if rows_in_block == 0 { u32::MAX - new } else { new * rows_in_block + missing }
        };
        let cheapest = (0..remaining.len()).min_by_key(cost).unwrap_or(0);
        let (row, of_row) = remaining.remove(cheapest);
        of_block.insert_all(&of_row);
        order.push(row);
    }
    order
}

/// Some of a matrix's columns, as one bit for each.
#[derive(Clone)]
struct ColumnSet {
    words: Vec<u64>,
}

impl ColumnSet {
    /// None of so many `columns`.
    fn empty(columns: usize) -> Self {
        Self { words: vec![0; columns.div_ceil(64)] }
    }

    fn insert(&mut self, column: usize) {
        self.words[column / 64] |= 1 << (column % 64);
    }

    fn insert_all(&mut self, other: &Self) {
        for (word, other_word) in self.words.iter_mut().zip(&other.words) {
            *word |= other_word;
        }
    }

    /// How many of these columns the `other` set lacks.
    fn count_outside(&self, other: &Self) -> u32 {
        self.words.iter().zip(&other.words).map(|(word, other_word)| (word & !other_word).count_ones()).sum()
    }
}

/// The place of each item in a list.
pub(super) fn places<T: Ord>(list: impl IntoIterator<Item = T>) -> BTreeMap<T, usize> {
    list.into_iter().zip(0..).collect()
}
