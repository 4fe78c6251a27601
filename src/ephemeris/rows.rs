//! The rows of a table, from a file or from memory: one state for each cell and time.

use super::Row;

/// The rows so far. One that repeats another, as where a backward and a forward run meet, is dropped.
pub(super) struct Rows {
    kept: Vec<Row>,
    /// For each cell and time, the row's index in `kept` and its `place`. The limits on size keep both within 32 bits.
    seen: rustc_hash::FxHashMap<(Option<u32>, u64), [u32; 2]>,
}

impl Rows {
    pub fn with_capacity(count: usize) -> Self {
        Self { kept: Vec::with_capacity(count), seen: Default::default() }
    }

    /// Adds a `row`, whose `place` is its line in a file or its index in a list.
    ///
    /// If an earlier row has another state at the same cell and time, the error is that row's place.
    pub fn add(&mut self, row: Row, place: usize) -> Result<(), u32> {
        let own = [self.kept.len() as u32, place as u32];
        // Adding 0 turns −0 into 0.
        let [index, earlier] = *self.seen.entry((row.cell, (row.t_s + 0.0).to_bits())).or_insert(own);
        if index == own[0] {
            self.kept.push(row);
        }
        if self.kept[index as usize].state == row.state { Ok(()) } else { Err(earlier) }
    }

    /// Sorted by cell. The rows of one cell keep their order.
    pub fn by_cell(mut self) -> Vec<Row> {
        drop(self.seen);
        self.kept.sort_by_key(|row| row.cell);
        self.kept
    }
}
