//! The study of a sweep: the comparison on every cell of a grid of orbits.
//!
//! Each [`Cell`] is run and scored by itself, and then packed into the [`Grid`]. The summary and the warnings are made from that.

mod best;
mod cell;
mod cell_scorer;
mod distribution;
mod grid;
mod ignored_constants;
mod layer;
mod observed_order;
mod other_scoring;
mod status;
mod summary;
mod warnings;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use best::{Best, is_contested};
pub use best::{Contested, Tally};
pub use distribution::Distribution;
pub(crate) use grid::{FirstWithin, Grid};
pub use status::Status;
pub(super) use summary::summarize;
pub use summary::{SharedCells, SweepSummary};
pub(super) use warnings::warnings;

use super::Error;
use super::progress::{Meter, Observer, Stage};
use super::scoring::Runner;
use crate::case::{Case, Sweep};
use cell::Cell;

/// How many cells are run before they are stored, in order. So memory stays small, and threads do not change the result.
const CELLS_PER_BLOCK: usize = 4096;

/// How many cells a thread takes at a time. With two runs a cell, that fills the 16 lanes of AVX-512.
const CELLS_PER_BATCH: usize = 8;

/// Runs every cell of the `sweep` on the current `rayon` pool.
pub(super) fn run(case: &Case, sweep: &Sweep, observer: Observer) -> Result<Grid, Error> {
    let cells = sweep.cells();
    // The reference takes two runs.
    let integrations_per_cell = 2 + Runner::integrations(case);
    let meter = observer.meter(Stage::Sweep, cells, cells * integrations_per_cell);

    let mut grid = Grid::new(case, sweep);
    let end = AtomicUsize::new(cells);
    for block_start in (0..cells).step_by(CELLS_PER_BLOCK) {
        let block = block_start..cells.min(block_start + CELLS_PER_BLOCK);
        let batch_starts = block.into_par_iter().step_by(CELLS_PER_BATCH).with_max_len(2);
        let batches: Vec<_> = batch_starts.map(|first| run_batch(case, sweep, first, &end, &meter)).collect();
        for batch in batches {
            for cell in batch? {
                grid.push(case, sweep, cell);
            }
        }
    }
    Ok(grid)
}

/// Runs the batch that begins at the cell `first`. No cell from `end` on is begun, so lowering that stops the other threads.
fn run_batch(
    case: &Case,
    sweep: &Sweep,
    first: usize,
    end: &AtomicUsize,
    meter: &Meter,
) -> Result<Vec<Result<Cell, Status>>, Error> {
    let indices = first..end.load(Ordering::Relaxed).min(first + CELLS_PER_BATCH);
    let batch = match Cell::run_all(case, sweep, indices, meter) {
        Ok(batch) => batch,
        Err(failure) => {
            // The earlier cells go on, so that the first to fail is found on any number of threads.
            end.fetch_min(first, Ordering::Relaxed);
            return Err(failure);
        }
    };
    for _ in &batch {
        if let Err(cancelled) = meter.step() {
            end.store(0, Ordering::Relaxed);
            return Err(cancelled);
        }
    }
    Ok(batch)
}
