//! The study of a sweep: the comparison on every cell of a grid of flybys.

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

pub(super) fn run(case: &Case, sweep: &Sweep, progress: &(dyn Fn(usize, usize) + Sync)) -> Grid {
    let cells = sweep.cells();
    let mut grid = Grid::new(case, cells);
    let done = AtomicUsize::new(0);
    let run_cell = |index| {
        let cell = Cell::run(case, sweep, index);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, cells);
        cell
    };
    for first in (0..cells).step_by(BLOCK) {
        let block: Vec<_> =
            (first..cells.min(first + BLOCK)).into_par_iter().with_max_len(16).map(run_cell).collect();
        block.into_iter().for_each(|cell| grid.push(case, cell));
    }
    grid
}
