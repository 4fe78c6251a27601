//! The results of a whole sweep, packed as its cells come in.
//!
//! A sweep runs a case over a grid of values of one or two keys, and a cell is one point of that grid.

use std::collections::BTreeMap;

use super::cell::{Cell, WarningTopic};
use super::ignored_constants::IgnoredConstants;
use super::layer::{Layer, Levels};
use super::other_scoring::{Factors, OtherScoring};
use super::status::Status;
use crate::case::{Case, Expectation, Metric, Sweep};
use crate::comparison::scoring::{Measured, Outcome, Score};

/// The errors of every theory in every cell. An external, which is another program's ephemeris, counts as a theory here.
/// Theories are numbered as in [`Case::swept_lineup`].
#[derive(Debug)]
pub(crate) struct Grid {
    /// For each cell, why it has no reference, if it has none.
    failures: Vec<Option<Status>>,
    /// The largest position errors.
    pub position: Layer,
    /// The errors by the sweep's metric, if that is another.
    by_other_metric: Option<Layer>,
    /// The theories that were not scored in the usual way in some cell, such as an external at other times than
    /// the samples. It is sorted by (cell, theory).
    other_scoring: Vec<((usize, usize), OtherScoring)>,
    /// For each expectation of the case, how it has fared, if its theory is in the sweep.
    pub(in crate::comparison) expectations: Vec<Option<TrackedExpectation>>,
    /// Finds the theories that wrongly keep a constant of the body which the sweep varies.
    pub(super) ignored_constants: IgnoredConstants,
    /// The warnings that cells have raised, one for each topic.
    pub(super) warnings: BTreeMap<WarningTopic, SharedWarning>,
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
pub(super) struct SharedWarning {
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
    /// No theory is shown to be accurate enough.
    NoTheory,
    /// The cell has no reference, a theory has no result there, or the reference cannot resolve the accuracy.
    Unknown(Status),
}

impl Grid {
    /// An empty grid, with room for the cells of the `sweep`.
    pub(super) fn new(case: &Case, sweep: &Sweep) -> Self {
        let lineup = case.swept_lineup();
        let cell_count = sweep.cells();
        let theory_count = lineup.entrants.len();

        let has_own_floor = |theory: usize| match lineup.entrants[theory].model {
            // An integration and a fit each add their own error to the reference's floor.
            Some(model) => model.integration().is_some() || model.is_fitted(),
            // An external is scored against the reference at its own times.
            None => true,
        };
        // Under another metric every theory keeps its own floor, since that of an asymptote differs from theory to theory.
        let by_other_metric = if sweep.metric() == Metric::DEFAULT {
            None
        } else {
            Some(Layer::new(cell_count, theory_count, |_| true))
        };
        let track = |expectation: &Expectation| {
            let theory = lineup.names().position(|name| name == expectation.theory)?;
            Some(TrackedExpectation { theory, worst: None })
        };
        Self {
            failures: Vec::with_capacity(cell_count),
            position: Layer::new(cell_count, theory_count, has_own_floor),
            by_other_metric,
            other_scoring: Vec::new(),
            expectations: case.expectations.iter().map(track).collect(),
            ignored_constants: IgnoredConstants::default(),
            warnings: BTreeMap::new(),
        }
    }

    /// How many cells have been added.
    fn cell_count(&self) -> usize {
        self.failures.len()
    }

    /// The errors by the sweep's metric.
    pub fn metric_errors(&self) -> &Layer {
        self.by_other_metric.as_ref().unwrap_or(&self.position)
    }

    /// The theory's status in the cell, by the sweep's metric.
    pub fn status(&self, cell: usize, theory: usize) -> Status {
        self.metric_errors().status(cell, theory)
    }

    /// The theory's error in the cell by the sweep's metric, if it has one.
    pub fn error(&self, cell: usize, theory: usize) -> Option<Measured> {
        self.metric_errors().error(cell, theory)
    }

    /// Why the cell has no result for any theory, if that is so.
    pub fn failure(&self, cell: usize) -> Option<Status> {
        self.failures[cell]
    }

    /// Whether the theory's error in this cell is over another span than the case's, and so cannot be ranked.
    pub fn has_other_span(&self, cell: usize, theory: usize) -> bool {
        self.other_scoring(cell, theory) == Some(OtherScoring::OtherSpan)
    }

    /// Whether the theory's asymptote in this cell was found by integrating the true motion on from the theory's last state.
    pub(super) fn is_carried(&self, cell: usize, theory: usize) -> bool {
        matches!(self.other_scoring(cell, theory), Some(OtherScoring::Carried(_)))
    }

    /// The range of the factor by which the theory's error would change if it were scored in the usual way: at the
    /// case's samples, and by an asymptote of its own.
    pub(super) fn factors(&self, cell: usize, theory: usize) -> Factors {
        match self.other_scoring(cell, theory) {
            Some(OtherScoring::OtherTimes(factors) | OtherScoring::Carried(factors)) => factors,
            _ => Factors::ONE,
        }
    }

    /// The `theories` that were scored in at least one cell.
    pub fn theories_with_results(&self, theories: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let has_result =
            |&theory: &usize| (0..self.cell_count()).any(|cell| self.error(cell, theory).is_some());
        theories.into_iter().filter(has_result).collect()
    }

    /// Whether each of the `theories` was scored in the cell.
    pub fn all_have_results(&self, cell: usize, theories: &[usize]) -> bool {
        theories.iter().all(|&theory| self.error(cell, theory).is_some())
    }

    fn other_scoring(&self, cell: usize, theory: usize) -> Option<OtherScoring> {
        let place = self.other_scoring.binary_search_by_key(&(cell, theory), |(key, _)| *key).ok()?;
        let (_, other_scoring) = self.other_scoring[place];
        Some(other_scoring)
    }

    /// Which theory is the first of `ranking` to keep `accuracy` in the cell.
    pub fn first_within(&self, cell: usize, ranking: &[usize], accuracy: f64) -> FirstWithin {
        for (rank, &theory) in ranking.iter().enumerate() {
            if self.has_other_span(cell, theory) {
                continue;
            }
            let Some(error) = self.error(cell, theory) else {
                match self.status(cell, theory) {
                    status if status.is_refusal() => continue,
                    status => return FirstWithin::Unknown(status),
                }
            };
            match Outcome::of(error, accuracy) {
                Outcome::Holds(upper_bound) if upper_bound * self.factors(cell, theory).most <= accuracy => {
                    return FirstWithin::Rank(rank);
                }
                Outcome::Unresolved(_) => return FirstWithin::Unknown(Status::BelowFloor),
                // The theory misses the accuracy, or might if it were scored in the usual way. So it cannot be named.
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
        let cell = self.cell_count();
        self.failures.push(Some(status));
        self.position.push(Levels::NONE, |_| Err(status));
        if let Some(layer) = &mut self.by_other_metric {
            layer.push(Levels::NONE, |_| Err(status));
        }
        // An orbit whose reference fails breaks the expectations. A cell with no orbit to study does not.
        if status.is_studied() {
            self.judge_expectations(case, cell, |_| None);
        }
    }

    fn push_results(&mut self, case: &Case, sweep: &Sweep, results: Cell) {
        let cell = self.cell_count();
        self.failures.push(None);
        let levels = Levels::new(Some(results.floor_m), Some(results.rounding_m));
        self.position.push(levels, |theory| Ok(results.readings[theory]?.score.max()));
        if let Some(layer) = &mut self.by_other_metric {
            layer.push(Levels::new(results.metric_floor, None), |theory| {
                results.readings[theory]?.of_metric()
            });
        }
        self.judge_expectations(case, cell, |theory| Some(results.readings[theory].ok()?.score));

        for (theory, other_scoring) in results.other_scoring {
            self.other_scoring.push(((cell, theory), other_scoring));
        }
        for (theory, distance) in results.distances_from_conic {
            self.ignored_constants.add(sweep, cell, theory, distance);
        }
        for (topic, message) in results.warnings {
            let warned =
                self.warnings.entry(topic).or_insert(SharedWarning { count: 0, first: cell, message });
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
