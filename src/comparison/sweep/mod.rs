//! Runs the comparison on every cell of a sweep.

mod statistics;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use statistics::SweepSummary;
pub(super) use statistics::summarize;

use super::baseline::{Baseline, carry};
use super::expect::Outcome;
use super::{Measured, Score, convergence, excess_speed};
use crate::case::{Case, Sweep};
use crate::reference;

/// Cells are run in blocks and stored in order, so memory stays small and threads do not change the result.
const BLOCK: usize = 4096;

/// What became of one theory in one cell. A later one outranks an earlier where cells share a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    BelowFloor,
    /// Resolved, but small enough to be the closed form's `f64` rounding.
    Rounding,
    Ok,
    Bound,
    HitsBody,
    Invalid,
    NotApplicable,
    Failed,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok | Self::Rounding => "ok",
            Self::BelowFloor => "below-floor",
            Self::Bound => "bound",
            Self::HitsBody => "hits-body",
            Self::Invalid => "invalid-orbit",
            Self::NotApplicable => "not-applicable",
            Self::Failed => "reference-failed",
        }
    }

    /// Whether the cell is a flyby at all.
    fn is_flyby(self) -> bool {
        !matches!(self, Self::Bound | Self::HitsBody | Self::Invalid)
    }
}

/// The largest position error of every theory in every cell.
#[derive(Debug)]
pub(crate) struct Grid {
    theories: usize,
    /// For each cell; NaN where it has no reference.
    floors: Vec<f64>,
    /// For each cell, the closed forms' rounding level; NaN where it has no reference.
    roundings: Vec<f64>,
    /// For each cell and theory; NaN where it has no score.
    errors: Vec<f64>,
    statuses: Vec<Status>,
    /// For each bound of the case, its worst outcome and the cell of that.
    pub(super) outcomes: Vec<Option<(Outcome, usize)>>,
    /// For each kind of warning that a cell can have, the cells that have it.
    warned: [Option<Warned>; 2],
}

/// A warning that several cells share, in the words of the first.
#[derive(Debug)]
struct Warned {
    count: usize,
    first: usize,
    message: String,
}

impl Grid {
    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.statuses[cell * self.theories + theory]
    }

    pub fn floor(&self, cell: usize) -> Option<f64> {
        Some(self.floors[cell]).filter(|floor| !floor.is_nan())
    }

    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        let error = self.errors[cell * self.theories + theory];
        (!error.is_nan()).then(|| Measured::new(error, self.floors[cell]).rounding_at(self.roundings[cell]))
    }

    /// The place in `ranking` of the first theory that keeps `accuracy_m` in the cell, or the length
    /// of `ranking` if none does. It is `BelowFloor` where the reference cannot tell.
    pub fn first_within(&self, cell: usize, ranking: &[usize], accuracy_m: f64) -> Result<usize, Status> {
        for (place, &theory) in ranking.iter().enumerate() {
            match (
                self.error(cell, theory).map(|error| Outcome::of(error, accuracy_m)),
                self.status(cell, theory),
            ) {
                (Some(Outcome::Holds(_)), _) => return Ok(place),
                (Some(Outcome::Unresolved(_)), _) => return Err(Status::BelowFloor),
                (None, status) if status != Status::NotApplicable => return Err(status),
                _ => (),
            }
        }
        Ok(ranking.len())
    }

    fn push(&mut self, case: &Case, result: Result<Cell, Status>) {
        let index = self.floors.len();
        let score = |theory: usize| result.as_ref().ok().and_then(|cell| cell.scores[theory]);
        self.floors.push(result.as_ref().map_or(f64::NAN, |cell| cell.floor_m));
        self.roundings.push(result.as_ref().map_or(f64::NAN, |cell| cell.rounding_m));
        for theory in 0..self.theories {
            self.errors.push(score(theory).map_or(f64::NAN, |score| score.max_position_error_m));
            self.statuses.push(result.as_ref().map_or_else(|status| *status, |cell| cell.status(theory)));
        }
        if result.as_ref().is_err_and(|status| !status.is_flyby()) {
            return;
        }
        for (bound, worst) in case.bounds.iter().zip(&mut self.outcomes) {
            let Some(theory) = case.models.iter().position(|model| model.name() == bound.theory) else {
                continue;
            };
            let outcome = Outcome::new(bound, score(theory).as_ref());
            if worst.is_none_or(|(worst, _)| outcome > worst) {
                *worst = Some((outcome, index));
            }
        }
        for (warned, warning) in
            self.warned.iter_mut().zip(result.map(|cell| cell.warnings).unwrap_or_default())
        {
            if let Some(message) = warning {
                warned.get_or_insert(Warned { count: 0, first: index, message }).count += 1;
            }
        }
    }
}

struct Cell {
    floor_m: f64,
    rounding_m: f64,
    scores: Vec<Option<Score>>,
    /// Its first sign of divergence, and the warning about its excess speed.
    warnings: [Option<String>; 2],
}

impl Cell {
    fn run(case: &Case, sweep: &Sweep, index: usize) -> Result<Self, Status> {
        let flyby = sweep.flyby(&case.setting.flyby, index);
        let (body, state) =
            flyby.resolve().map_err(|fault| if fault.bound { Status::Bound } else { Status::Invalid })?;
        let status = |error| {
            if matches!(error, reference::Error::Impact { .. }) { Status::HitsBody } else { Status::Failed }
        };
        let (start, lowest) = carry(case, &body, &state, case.method).map_err(status)?;
        let baseline = Baseline::of_cell(case, &body, &state, &start).map_err(status)?;
        if lowest.min(baseline.nearest.1.position_km.norm()) < body.radius_km() {
            return Err(Status::HitsBody);
        }
        let score = |model| baseline.propagate(model).ok().map(|(_, states)| baseline.score(&states));
        let scores: Vec<_> = case.models.iter().map(score).collect();
        let doubt = convergence::doubts(&case.models, &scores, &baseline).into_iter().next();
        Ok(Self {
            floor_m: baseline.floor.position_m,
            rounding_m: baseline.rounding.max_position_m,
            scores,
            warnings: [doubt, excess_speed::warning(&flyby, &body, &state)],
        })
    }

    fn status(&self, theory: usize) -> Status {
        match self.scores[theory] {
            None => Status::NotApplicable,
            Some(score) if !score.resolved => Status::BelowFloor,
            Some(score) if score.max_position_error_m <= self.rounding_m => Status::Rounding,
            Some(_) => Status::Ok,
        }
    }
}

pub(super) fn run(case: &Case, sweep: &Sweep, progress: &(dyn Fn(usize, usize) + Sync)) -> Grid {
    let (cells, theories) = (sweep.cells(), case.models.len());
    let mut grid = Grid {
        theories,
        floors: Vec::with_capacity(cells),
        roundings: Vec::with_capacity(cells),
        errors: Vec::with_capacity(cells * theories),
        statuses: Vec::with_capacity(cells * theories),
        outcomes: vec![None; case.bounds.len()],
        warned: [None, None],
    };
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
