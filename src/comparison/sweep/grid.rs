//! What is kept of a sweep's cells. It is a few numbers each, so that millions fit in memory.

use super::cell::{Cell, Status};
use crate::case::Case;
use crate::comparison::common::{Measured, Outcome};

/// The largest position error of every theory in every cell.
#[derive(Debug)]
pub(crate) struct Grid {
    theories: usize,
    /// For each cell; NaN where it has no reference.
    floors: Vec<f64>,
    /// For each cell, the closed forms' rounding level; NaN where it has no reference.
    roundings: Vec<f64>,
    /// The places of the theories that are integrated.
    integrated: Vec<usize>,
    /// For each cell and each of those theories, a floor that includes the theory's own integration.
    integrated_floors: Vec<f64>,
    /// For each cell and theory; NaN where it has no score.
    errors: Vec<f64>,
    statuses: Vec<Status>,
    /// For each bound of the case, its worst outcome and the cell of that.
    pub(in crate::comparison) outcomes: Vec<Option<(Outcome, usize)>>,
    /// For each kind of warning that a cell can have, the cells that have it.
    pub(super) warned: [Option<Warned>; 2],
}

/// A warning that several cells share, in the words of the first.
#[derive(Debug)]
pub(super) struct Warned {
    pub count: usize,
    pub first: usize,
    pub message: String,
}

/// The first theory of a ranking that is accurate enough. The variants compare from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FirstWithin {
    /// Its place in the ranking.
    Rank(usize),
    NoTheory,
    /// The cell has no result, or its reference cannot tell.
    Unknown(Status),
}

impl Grid {
    /// An empty grid, with room for `cells`.
    pub(super) fn new(case: &Case, cells: usize) -> Self {
        let theories = case.models.len();
        Self {
            theories,
            floors: Vec::with_capacity(cells),
            roundings: Vec::with_capacity(cells),
            integrated: (0..theories).filter(|&theory| case.models[theory].integration.is_some()).collect(),
            integrated_floors: Vec::new(),
            errors: Vec::with_capacity(cells * theories),
            statuses: Vec::with_capacity(cells * theories),
            outcomes: vec![None; case.bounds.len()],
            warned: [None, None],
        }
    }

    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.statuses[cell * self.theories + theory]
    }

    pub fn floor(&self, cell: usize) -> Option<f64> {
        Some(self.floors[cell]).filter(|floor| !floor.is_nan())
    }

    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        let error = self.errors[cell * self.theories + theory];
        (!error.is_nan()).then(|| match self.integrated.iter().position(|&other| other == theory) {
            Some(place) => Measured::new(error, self.integrated_floors[cell * self.integrated.len() + place]),
            None => Measured::new(error, self.floors[cell]).rounding_at(self.roundings[cell]),
        })
    }

    /// Which theory is the first of `ranking` to keep `accuracy_m` in the cell.
    pub fn first_within(&self, cell: usize, ranking: &[usize], accuracy_m: f64) -> FirstWithin {
        for (rank, &theory) in ranking.iter().enumerate() {
            let outcome = self.error(cell, theory).map(|error| Outcome::of(error, accuracy_m));
            match (outcome, self.status(cell, theory)) {
                (Some(Outcome::Holds(_)), _) => return FirstWithin::Rank(rank),
                (Some(Outcome::Unresolved(_)), _) => return FirstWithin::Unknown(Status::BelowFloor),
                (None, status) if status != Status::NotApplicable => return FirstWithin::Unknown(status),
                _ => (),
            }
        }
        FirstWithin::NoTheory
    }

    /// The highest rounding level of any cell.
    pub fn highest_rounding_m(&self) -> f64 {
        self.roundings.iter().copied().fold(0.0, f64::max)
    }

    pub(super) fn push(&mut self, case: &Case, result: Result<Cell, Status>) {
        let index = self.floors.len();
        let score = |theory: usize| result.as_ref().ok().and_then(|cell| cell.scores[theory]);
        self.floors.push(result.as_ref().map_or(f64::NAN, |cell| cell.floor_m));
        self.roundings.push(result.as_ref().map_or(f64::NAN, |cell| cell.rounding_m));
        let own_floor = |&theory: &usize| score(theory).map_or(f64::NAN, |score| score.error_floor_m);
        self.integrated_floors.extend(self.integrated.iter().map(own_floor));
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
