//! The rows of a table, from a file or from memory: one state for each cell and time.

use rustc_hash::FxHashMap;

use super::StateRow;

/// The rows so far. One that repeats another, as where a backward and a forward run meet, is dropped.
pub(crate) struct DistinctRows {
    kept: Vec<StateRow>,
    /// The first row of each cell and time. A time is keyed by its bits.
    seen: FxHashMap<(Option<u32>, u64), FirstOccurrence>,
}

/// Where the first row of a cell and time is. The limits on size keep both numbers within 32 bits.
#[derive(Clone, Copy)]
struct FirstOccurrence {
    /// The index among the rows that are kept.
    index: u32,
    /// The line in a file, or the index in a list.
    place: u32,
}

impl DistinctRows {
    pub(in crate::ephemeris) fn with_capacity(count: usize) -> Self {
        Self { kept: Vec::with_capacity(count), seen: FxHashMap::default() }
    }

    /// Adds a `row`, whose `place` is its line in a file or its index in a list.
    ///
    /// If an earlier row has another state at the same cell and time, the error is that row's place.
    pub(in crate::ephemeris) fn add(&mut self, row: StateRow, place: usize) -> Result<(), u32> {
        // Adding 0 turns −0 into 0.
        let key = (row.cell, (row.t_s + 0.0).to_bits());
        let next_index = self.kept.len() as u32;
        let first =
            *self.seen.entry(key).or_insert(FirstOccurrence { index: next_index, place: place as u32 });
        if first.index == next_index {
            self.kept.push(row);
        }
        if self.kept[first.index as usize].state == row.state { Ok(()) } else { Err(first.place) }
    }

    /// The rows, sorted by cell. Those of one cell keep their order.
    pub(in crate::ephemeris) fn sorted_by_cell(mut self) -> Vec<StateRow> {
        // The sort needs memory of its own.
        drop(self.seen);
        self.kept.sort_by_key(|row| row.cell);
        self.kept
    }
}
