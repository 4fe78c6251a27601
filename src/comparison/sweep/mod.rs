//! The study of a sweep: the comparison on every cell of a grid of orbits.

mod best;
mod cell;
mod cell_scorer;
mod grid;
mod layer;
mod perturbation;
mod sampling;
mod statistics;
mod status;
mod warnings;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use best::{Best, is_contested};
pub use best::{Contested, Tally};
pub(crate) use grid::{FirstWithin, Grid};
pub(super) use statistics::summarize;
pub use statistics::{Distribution, SharedCells, SweepSummary};
pub use status::Status;
pub(super) use warnings::warnings;

use super::Error;
use super::progress::{Observer, Stage};
use crate::case::{Case, Sweep};
use cell::Cell;

/// Cells are run in blocks and stored in order, so memory stays small and threads do not change the result.
const BLOCK: usize = 4096;

/// How many cells a thread takes at a time. With two runs a cell, that fills the 16 lanes of AVX-512.
const BATCH: usize = 8;

pub(super) fn run(case: &Case, sweep: &Sweep, observer: Observer) -> Result<Grid, Error> {
    // The reference and each integrated theory take two runs a cell.
    let (cells, integrated) = (sweep.cells(), case.models.len() - case.closed_forms().count());
    let meter = observer.meter(Stage::Sweep, cells, 2 * cells * (1 + integrated));
    let mut grid = Grid::new(case, sweep);
    // After a failure only the earlier cells go on, so that the first to fail is found on any number of threads.
    let end = AtomicUsize::new(cells);
    let run_batch = |first: usize| {
        let indices = first..end.load(Ordering::Relaxed).min(first + BATCH);
        let batch = Cell::run_all(case, sweep, indices, &meter)
            .inspect_err(|_| _ = end.fetch_min(first, Ordering::Relaxed))?;
        for _ in &batch {
            meter.step().inspect_err(|_| end.store(0, Ordering::Relaxed))?;
        }
        Ok(batch)
    };
    for first in (0..cells).step_by(BLOCK) {
        let batches = (first..cells.min(first + BLOCK)).into_par_iter().step_by(BATCH).with_max_len(2);
        for batch in batches.map(run_batch).collect::<Vec<Result<_, Error>>>() {
            batch?.into_iter().for_each(|cell| grid.push(case, sweep, cell));
        }
    }
    Ok(grid)
}
