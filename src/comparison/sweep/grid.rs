//! What is kept of a sweep's cells. It is a few numbers each, so that millions fit in memory.

use std::collections::BTreeMap;

use super::cell::{Cell, Sampling, Topic};
use super::status::Status;
use crate::case::{Bound, Case};
use crate::comparison::arc::{Measured, Outcome};

/// The largest position error of every theory in every cell. Theories are numbered as in [`Case::swept_lineup`].
#[derive(Debug)]
pub(crate) struct Grid {
    theories: usize,
    /// For each cell, why it has no reference, if it has none.
    failures: Vec<Option<Status>>,
    /// For each cell; NaN where it has no reference.
    floors: Vec<f64>,
    /// For each cell, the closed forms' rounding level; NaN where it has no reference.
    roundings: Vec<f64>,
    /// The theories whose floor is not the cell's: those that are integrated, and the externals.
    apart: Vec<usize>,
    /// For each cell and each of those theories, its floor and its rounding level; NaN where it has none.
    own_levels: Vec<[f64; 2]>,
    /// For each cell and theory; NaN where it has no score.
    errors: Vec<f64>,
    statuses: Vec<Status>,
    /// For each cell and external whose rows are not at the case's samples, in rising order.
    sampling: Vec<((usize, usize), Sampling)>,
    /// For each bound of the case, its theory, if that is in the sweep.
    pub(in crate::comparison) bounded: Vec<Option<usize>>,
    /// For each bound, its worst outcome and the cell of that.
    pub(in crate::comparison) outcomes: Vec<Option<(Outcome, usize)>>,
    pub(super) warned: BTreeMap<Topic, Warned>,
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
        let lineup = case.swept_lineup();
        let theories = lineup.0.len();
        let place = |bound: &Bound| lineup.names().position(|name| name == bound.theory);
        let is_apart =
            |theory: &usize| lineup.0[*theory].model.is_none_or(|model| model.integration().is_some());
        Self {
            theories,
            failures: Vec::with_capacity(cells),
            floors: Vec::with_capacity(cells),
            roundings: Vec::with_capacity(cells),
            apart: (0..theories).filter(is_apart).collect(),
            own_levels: Vec::new(),
            errors: Vec::with_capacity(cells * theories),
            statuses: Vec::with_capacity(cells * theories),
            sampling: Vec::new(),
            bounded: case.bounds.iter().map(place).collect(),
            outcomes: vec![None; case.bounds.len()],
            warned: BTreeMap::new(),
        }
    }

    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.statuses[cell * self.theories + theory]
    }

    /// Why the cell has no result for any theory, if that is so.
    pub fn failure(&self, cell: usize) -> Option<Status> {
        self.failures[cell]
    }

    pub fn floor(&self, cell: usize) -> Option<f64> {
        Some(self.floors[cell]).filter(|floor| !floor.is_nan())
    }

    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        let error = self.errors[cell * self.theories + theory];
        let [floor, rounding] = match self.apart.iter().position(|&other| other == theory) {
            Some(place) => self.own_levels[cell * self.apart.len() + place],
            None => [self.floors[cell], self.roundings[cell]],
        };
        let rounding = Some(rounding).filter(|level| !level.is_nan());
        (!error.is_nan()).then(|| Measured { rounding, ..Measured::new(error, floor) })
    }

    /// Whether the theory's error in this cell is over another span than the case's, and so cannot be ranked.
    pub fn has_other_span(&self, cell: usize, theory: usize) -> bool {
        self.sampling(cell, theory) == Some(Sampling::OtherSpan)
    }

    pub(super) fn sampling(&self, cell: usize, theory: usize) -> Option<Sampling> {
        let place = self.sampling.binary_search_by_key(&(cell, theory), |(key, _)| *key).ok()?;
        Some(self.sampling[place].1)
    }

    /// Which theory is the first of `ranking` to keep `accuracy_m` in the cell.
    pub fn first_within(&self, cell: usize, ranking: &[usize], accuracy_m: f64) -> FirstWithin {
        for (rank, &theory) in ranking.iter().enumerate() {
            if self.has_other_span(cell, theory) {
                continue;
            }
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
        let score = |theory: usize| result.as_ref().ok().and_then(|cell| cell.scores[theory].ok());
        self.failures.push(result.as_ref().err().copied());
        self.floors.push(result.as_ref().map_or(f64::NAN, |cell| cell.floor_m));
        self.roundings.push(result.as_ref().map_or(f64::NAN, |cell| cell.rounding_m));
        let errors = self.apart.iter().map(|&theory| score(theory).map(|score| score.max()));
        let levels = |error: Measured| [error.floor, error.rounding.unwrap_or(f64::NAN)];
        self.own_levels.extend(errors.map(|error| error.map_or([f64::NAN; 2], levels)));
        for theory in 0..self.theories {
            self.errors.push(score(theory).map_or(f64::NAN, |score| score.max_position_error_m));
            self.statuses.push(result.as_ref().map_or_else(|status| *status, |cell| cell.status(theory)));
        }
        let sampling = result.iter().flat_map(|cell| &cell.sampling);
        self.sampling.extend(sampling.map(|&(theory, sampling)| ((index, theory), sampling)));
        if result.as_ref().is_err_and(|status| !status.is_studied()) {
            return;
        }
        for ((bound, theory), worst) in case.bounds.iter().zip(&self.bounded).zip(&mut self.outcomes) {
            let Some(theory) = *theory else { continue };
            let outcome = Outcome::new(bound, score(theory).as_ref());
            if worst.is_none_or(|(worst, _)| outcome > worst) {
                *worst = Some((outcome, index));
            }
        }
        for (topic, message) in result.map(|cell| cell.warnings).unwrap_or_default() {
            self.warned.entry(topic).or_insert(Warned { count: 0, first: index, message }).count += 1;
        }
    }
}
