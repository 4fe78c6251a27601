//! What is kept of a sweep's cells.

use std::collections::BTreeMap;

use super::cell::{Cell, Topic};
use super::layer::Layer;
use super::perturbation::Perturbations;
use super::sampling::Sampling;
use super::status::Status;
use crate::case::{Case, Expectation, Metric, Sweep};
use crate::comparison::scoring::{Measured, Outcome};

/// The errors of every theory in every cell. Theories are numbered as in [`Case::swept_lineup`].
#[derive(Debug)]
pub(crate) struct Grid {
    /// For each cell, why it has no reference, if it has none.
    failures: Vec<Option<Status>>,
    /// The largest position errors.
    pub position: Layer,
    /// The errors by the sweep's metric, if that is another.
    other: Option<Layer>,
    /// For each cell and each theory that is not measured as the built-in ones are, in rising order.
    sampling: Vec<((usize, usize), Sampling)>,
    /// For each bound of the case, its theory, if that is in the sweep.
    pub(in crate::comparison) bounded: Vec<Option<usize>>,
    /// For each bound, its worst outcome and the cell of that.
    pub(in crate::comparison) outcomes: Vec<Option<(Outcome, usize)>>,
    pub(super) perturbations: Perturbations,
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
    /// An empty grid, with room for the cells of the `sweep`.
    pub(super) fn new(case: &Case, sweep: &Sweep) -> Self {
        let (lineup, cells) = (case.swept_lineup(), sweep.cells());
        let theories = lineup.0.len();
        let place = |expectation: &Expectation| lineup.names().position(|name| name == expectation.theory);
        // An integrated theory and an external have floors of their own. In an asymptote, any theory may.
        let is_apart =
            |theory: &usize| lineup.0[*theory].model.is_none_or(|model| model.integration().is_some());
        Self {
            failures: Vec::with_capacity(cells),
            position: Layer::new(cells, theories, is_apart),
            other: (sweep.metric() != Metric::DEFAULT).then(|| Layer::new(cells, theories, |_| true)),
            sampling: Vec::new(),
            bounded: case.expectations.iter().map(place).collect(),
            outcomes: vec![None; case.expectations.len()],
            perturbations: Perturbations::default(),
            warned: BTreeMap::new(),
        }
    }

    /// The errors by the sweep's metric.
    pub fn metric(&self) -> &Layer {
        self.other.as_ref().unwrap_or(&self.position)
    }

    /// By the sweep's metric.
    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.metric().status(cell, theory)
    }

    /// By the sweep's metric.
    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        self.metric().error(cell, theory)
    }

    /// Why the cell has no result for any theory, if that is so.
    pub fn failure(&self, cell: usize) -> Option<Status> {
        self.failures[cell]
    }

    /// Whether the theory's error in this cell is over another span than the case's, and so cannot be ranked.
    pub fn has_other_span(&self, cell: usize, theory: usize) -> bool {
        self.sampling(cell, theory) == Some(Sampling::OtherSpan)
    }

    /// Whether the theory's asymptote in this cell is that of its last state, carried on by the reference.
    pub(super) fn is_carried(&self, cell: usize, theory: usize) -> bool {
        matches!(self.sampling(cell, theory), Some(Sampling::Carried(_)))
    }

    /// The least and the greatest factor that would turn the theory's error into one measured as a built-in theory's is.
    pub(super) fn factors(&self, cell: usize, theory: usize) -> [f64; 2] {
        match self.sampling(cell, theory) {
            Some(Sampling::OtherTimes(factors) | Sampling::Carried(factors)) => factors,
            _ => [1.0; 2],
        }
    }

    /// Those of the `theories` that have an error in any cell.
    pub fn with_results(&self, theories: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let has_result =
            |&theory: &usize| (0..self.failures.len()).any(|cell| self.error(cell, theory).is_some());
        theories.into_iter().filter(has_result).collect()
    }

    /// Whether each of the `theories` has an error in the cell.
    pub fn is_shared(&self, cell: usize, theories: &[usize]) -> bool {
        theories.iter().all(|&theory| self.error(cell, theory).is_some())
    }

    fn sampling(&self, cell: usize, theory: usize) -> Option<Sampling> {
        let place = self.sampling.binary_search_by_key(&(cell, theory), |(key, _)| *key).ok()?;
        Some(self.sampling[place].1)
    }

    /// Which theory is the first of `ranking` to keep `accuracy` in the cell.
    pub fn first_within(&self, cell: usize, ranking: &[usize], accuracy: f64) -> FirstWithin {
        for (rank, &theory) in ranking.iter().enumerate() {
            if self.has_other_span(cell, theory) {
                continue;
            }
            let [_, highest_factor] = self.factors(cell, theory);
            let outcome = self.error(cell, theory).map(|error| Outcome::of(error, accuracy));
            match (outcome, self.status(cell, theory)) {
                (Some(Outcome::Holds(expectation)), _) if expectation * highest_factor <= accuracy => {
                    return FirstWithin::Rank(rank);
                }
                (Some(Outcome::Unresolved(_)), _) => return FirstWithin::Unknown(Status::BelowFloor),
                (None, status) if status != Status::NotApplicable => return FirstWithin::Unknown(status),
                _ => (),
            }
        }
        FirstWithin::NoTheory
    }

    pub(super) fn push(&mut self, case: &Case, sweep: &Sweep, result: Result<Cell, Status>) {
        let (index, cell) = (self.failures.len(), result.as_ref().map_err(|status| *status));
        let reading = |theory: usize| cell.and_then(|cell| cell.readings[theory]);
        self.failures.push(cell.err());
        let levels = cell.map_or([None; 2], |cell| [cell.floor_m, cell.rounding_m].map(Some));
        self.position.push(levels, |theory| Ok(reading(theory)?.score.max()));
        if let Some(layer) = &mut self.other {
            layer.push([cell.ok().and_then(|cell| cell.metric_floor), None], |theory| {
                reading(theory)?.of_metric()
            });
        }
        let sampling = result.iter().flat_map(|cell| &cell.sampling);
        self.sampling.extend(sampling.map(|&(theory, sampling)| ((index, theory), sampling)));
        for &(theory, perturbation) in result.iter().flat_map(|cell| &cell.perturbations) {
            self.perturbations.add(sweep, index, theory, perturbation);
        }
        if result.as_ref().is_err_and(|status| !status.is_studied()) {
            return;
        }
        for ((expectation, theory), worst) in
            case.expectations.iter().zip(&self.bounded).zip(&mut self.outcomes)
        {
            let Some(theory) = *theory else { continue };
            let outcome =
                Outcome::new(expectation, reading(theory).ok().map(|reading| reading.score).as_ref());
            if worst.is_none_or(|(worst, _)| outcome > worst) {
                *worst = Some((outcome, index));
            }
        }
        for (topic, message) in result.map(|cell| cell.warnings).unwrap_or_default() {
            self.warned.entry(topic).or_insert(Warned { count: 0, first: index, message }).count += 1;
        }
    }
}
