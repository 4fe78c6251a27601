//! What is kept of a sweep's cells.

use std::collections::BTreeMap;

use super::cell::{Cell, Topic};
use super::fixed_constants::FixedConstantsCheck;
use super::layer::{Layer, Levels};
use super::sampling::{Factors, Sampling};
use super::status::Status;
use crate::case::{Case, Expectation, Metric, Sweep};
use crate::comparison::scoring::{Measured, Outcome, Score};

/// The errors of every theory in every cell. Theories are numbered as in [`Case::swept_lineup`].
#[derive(Debug)]
pub(crate) struct Grid {
    /// For each cell, why it has no reference, if it has none.
    failures: Vec<Option<Status>>,
    /// The largest position errors.
    pub position: Layer,
    /// The errors by the sweep's metric, if that is another.
    by_other_metric: Option<Layer>,
    /// How a theory was measured in a cell, where that is not as the built-in ones are. It is sorted by (cell, theory).
    sampling: Vec<((usize, usize), Sampling)>,
    /// For each expectation of the case, how it has fared, if its theory is in the sweep.
    pub(in crate::comparison) expectations: Vec<Option<TrackedExpectation>>,
    pub(super) fixed_constants: FixedConstantsCheck,
    pub(super) warned: BTreeMap<Topic, Warned>,
}

/// How one expectation has fared in the cells so far.
#[derive(Debug)]
pub(in crate::comparison) struct TrackedExpectation {
    /// The number of the theory that it is about.
    theory: usize,
    /// The worst outcome and its cell, once a cell has an orbit.
    pub worst: Option<(Outcome, usize)>,
}

/// A warning that several cells share, in the words of the first.
#[derive(Debug)]
pub(super) struct Warned {
    pub count: usize,
    /// The number of the first cell.
    pub first: usize,
    pub message: String,
}

/// The first theory of a ranking that is accurate enough. The variants compare from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FirstWithin {
    /// The theory's place in the ranking.
    Rank(usize),
    /// No theory is accurate enough.
    NoTheory,
    /// The cell has no result, or its reference cannot tell.
    Unknown(Status),
}

impl Grid {
    /// An empty grid, with room for the cells of the `sweep`.
    pub(super) fn new(case: &Case, sweep: &Sweep) -> Self {
        let lineup = case.swept_lineup();
        let cells = sweep.cells();
        let theories = lineup.entrants.len();

        // An integrated theory and an external have floors of their own. In an asymptote, any theory may.
        let has_own_floor =
            |theory: usize| lineup.entrants[theory].model.is_none_or(|model| model.integration().is_some());
        let by_other_metric = if sweep.metric() == Metric::DEFAULT {
            None
        } else {
            Some(Layer::new(cells, theories, |_| true))
        };
        let track = |expectation: &Expectation| {
            let theory = lineup.names().position(|name| name == expectation.theory)?;
            Some(TrackedExpectation { theory, worst: None })
        };
        Self {
            failures: Vec::with_capacity(cells),
            position: Layer::new(cells, theories, has_own_floor),
            by_other_metric,
            sampling: Vec::new(),
            expectations: case.expectations.iter().map(track).collect(),
            fixed_constants: FixedConstantsCheck::default(),
            warned: BTreeMap::new(),
        }
    }

    /// The errors by the sweep's metric.
    pub fn metric(&self) -> &Layer {
        self.by_other_metric.as_ref().unwrap_or(&self.position)
    }

    /// The theory's status in the cell, by the sweep's metric.
    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.metric().status(cell, theory)
    }

    /// The theory's error in the cell by the sweep's metric, if it has one.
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
    pub(super) fn factors(&self, cell: usize, theory: usize) -> Factors {
        match self.sampling(cell, theory) {
            Some(Sampling::OtherTimes(factors) | Sampling::Carried(factors)) => factors,
            _ => Factors::ONE,
        }
    }

    /// Keeps the `theories` that have an error in any cell.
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
        let (_, sampling) = self.sampling[place];
        Some(sampling)
    }

    /// Which theory is the first of `ranking` to keep `accuracy` in the cell.
    pub fn first_within(&self, cell: usize, ranking: &[usize], accuracy: f64) -> FirstWithin {
        for (rank, &theory) in ranking.iter().enumerate() {
            if self.has_other_span(cell, theory) {
                continue;
            }
            let Some(error) = self.error(cell, theory) else {
                match self.status(cell, theory) {
                    Status::NotApplicable => continue,
                    status => return FirstWithin::Unknown(status),
                }
            };
            match Outcome::of(error, accuracy) {
                Outcome::Holds(largest_error)
                    if largest_error * self.factors(cell, theory).most <= accuracy =>
                {
                    return FirstWithin::Rank(rank);
                }
                Outcome::Unresolved(_) => return FirstWithin::Unknown(Status::BelowFloor),
                _ => (),
            }
        }
        FirstWithin::NoTheory
    }

    /// Adds the next cell: its results, or the status that says why it has none.
    pub(super) fn push(&mut self, case: &Case, sweep: &Sweep, result: Result<Cell, Status>) {
        match result {
            Ok(cell) => self.push_results(case, sweep, cell),
            Err(status) => self.push_failure(case, status),
        }
    }

    fn push_failure(&mut self, case: &Case, status: Status) {
        let index = self.failures.len();
        self.failures.push(Some(status));
        self.position.push(Levels::new(None, None), |_| Err(status));
        if let Some(layer) = &mut self.by_other_metric {
            layer.push(Levels::new(None, None), |_| Err(status));
        }
        // An orbit whose reference fails breaks the expectations. A cell with no orbit to study does not.
        if status.is_studied() {
            self.judge_expectations(case, index, |_| None);
        }
    }

    fn push_results(&mut self, case: &Case, sweep: &Sweep, cell: Cell) {
        let index = self.failures.len();
        self.failures.push(None);
        let levels = Levels::new(Some(cell.floor_m), Some(cell.rounding_m));
        self.position.push(levels, |theory| Ok(cell.readings[theory]?.score.max()));
        if let Some(layer) = &mut self.by_other_metric {
            layer.push(Levels::new(cell.metric_floor, None), |theory| cell.readings[theory]?.of_metric());
        }
        self.judge_expectations(case, index, |theory| Some(cell.readings[theory].ok()?.score));

        for (theory, sampling) in cell.sampling {
            self.sampling.push(((index, theory), sampling));
        }
        for (theory, distance) in cell.distances_from_conic {
            self.fixed_constants.add(sweep, index, theory, distance);
        }
        for (topic, message) in cell.warnings {
            let warned = self.warned.entry(topic).or_insert(Warned { count: 0, first: index, message });
            warned.count += 1;
        }
    }

    /// Judges each expectation in one `cell`, where `score_of` gives each theory's score, and keeps the worst outcome.
    fn judge_expectations(&mut self, case: &Case, cell: usize, score_of: impl Fn(usize) -> Option<Score>) {
        for (expectation, tracked) in case.expectations.iter().zip(&mut self.expectations) {
            let Some(tracked) = tracked else { continue };
            let outcome = Outcome::new(expectation, score_of(tracked.theory).as_ref());
            if tracked.worst.is_none_or(|(worst, _)| outcome > worst) {
                tracked.worst = Some((outcome, cell));
            }
        }
    }
}
