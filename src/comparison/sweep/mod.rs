//! The study of a sweep: the comparison on every cell of a grid of orbits.

mod best;
mod cell;
mod grid;
mod statistics;
mod status;
mod warnings;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use best::Best;
pub(crate) use grid::{FirstWithin, Grid};
pub(crate) use statistics::SweepSummary;
pub(super) use statistics::summarize;
pub(crate) use status::Status;
pub(super) use warnings::warnings;

use crate::case::{Case, Sweep};
use cell::Cell;

/// Cells are run in blocks and stored in order, so memory stays small and threads do not change the result.
const BLOCK: usize = 4096;

/// How many cells a thread takes at a time. With two runs a cell, that fills the 16 lanes of AVX-512.
const BATCH: usize = 8;

pub(super) fn run(case: &Case, sweep: &Sweep, progress: &(dyn Fn(usize, usize) + Sync)) -> Grid {
    let cells = sweep.cells();
    let mut grid = Grid::new(case, cells);
    let done = AtomicUsize::new(0);
    let run_batch = |first: usize| {
        let batch = Cell::run_all(case, sweep, first..cells.min(first + BATCH));
        batch.iter().for_each(|_| progress(done.fetch_add(1, Ordering::Relaxed) + 1, cells));
        batch
    };
    for first in (0..cells).step_by(BLOCK) {
        let batches = (first..cells.min(first + BLOCK)).into_par_iter().step_by(BATCH).with_max_len(2);
        let block: Vec<_> = batches.map(run_batch).collect();
        block.into_iter().flatten().for_each(|cell| grid.push(case, cell));
    }
    grid
}
