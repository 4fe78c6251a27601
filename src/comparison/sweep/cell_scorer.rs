//! Measures the sweep's metric in one cell.

use super::status::Status;
use crate::case::{Metric, Statistic};
use crate::catalogue::Listing;
use crate::comparison::Error;
use crate::comparison::external::rows_of_function;
use crate::comparison::kind::{self, Departure};
use crate::comparison::scoring::{Attempt, Measured, OrbitSetup, ReferenceArc, Runner, Score, TheoryRun};
use crate::ephemeris::{Ephemeris, StateVector};
use crate::orbit::Side;
use crate::reference::Trajectory;
use crate::solver;

/// What one theory gets in one cell.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub score: Score,
    /// The theory's error by the sweep's metric, if that is defined for it.
    pub value: Option<Measured>,
}

impl Reading {
    /// The error by the sweep's metric, or the status that says that there is none.
    pub fn of_metric(self) -> Result<Measured, Status> {
        self.value.ok_or(Status::NoMetric)
    }
}

/// Turns a theory or an external into a [`Reading`] in one cell.
pub(super) struct CellScorer<'a> {
    pub setup: &'a OrbitSetup<'a>,
    /// The cell's number.
    pub cell: usize,
    pub metric: Metric,
    /// The reference's outgoing asymptote, if the metric needs it and the orbit has one.
    departure: Option<Departure>,
}

impl<'a> CellScorer<'a> {
    pub fn new(setup: &'a OrbitSetup<'a>, cell: usize, metric: Metric) -> Self {
        let departure = if metric.is_of_asymptote() { kind::departure(setup) } else { None };
        Self { setup, cell, metric, departure }
    }

    /// The floor of the reference alone, in the metric's unit.
    pub fn floor(&self, arc: &ReferenceArc) -> Option<f64> {
        match self.metric {
            Metric::Arc(Statistic::Velocity) => Some(arc.floor.velocity_m_s),
            Metric::Arc(_) => Some(arc.floor.position_m),
            metric => Some(self.departure.as_ref()?.floor(metric)),
        }
    }

    /// The reading of this `score`. If the metric is not one of the score's statistics, `of_asymptote` measures it.
    fn reading(&self, score: Score, of_asymptote: impl FnOnce(&Departure) -> Option<Measured>) -> Reading {
        let value = match self.metric {
            Metric::Arc(statistic) => score.statistic(statistic),
            _ => self.departure.as_ref().and_then(of_asymptote),
        };
        Reading { score, value }
    }

    /// Flies a theory over the `arc`, and measures it. If it has no errors, the status says why.
    pub fn of_theory(
        &self,
        model: &Listing,
        arc: &ReferenceArc,
    ) -> Result<Result<(TheoryRun, Reading), Status>, Error> {
        let measure = |run: &TheoryRun| {
            self.reading(run.score, |departure| {
                if self.is_carried(run) {
                    self.carried(run, arc)
                } else {
                    departure.of_theory(self.metric, arc, run)
                }
            })
        };
        Ok(match Runner::in_cell(self.setup.case, model, self.cell).fly(arc, measure)? {
            Attempt::Served(measured) => Ok(measured),
            Attempt::Refused(solver::Error::NotFitted(_)) => Err(Status::NotFitted),
            Attempt::Refused(_) => Err(Status::NotApplicable),
        })
    }

    /// Measures a `trajectory` in a field cut at a lower degree, at its samples alone.
    pub fn of_cut_field(&self, trajectory: &Trajectory, arc: &ReferenceArc) -> Option<Reading> {
        let score = arc.score_of_cut(trajectory).ok()?;
        Some(self.reading(score, |_| None))
    }

    /// Whether the metric is of an asymptote, and the theory's must come from its last state.
    pub fn is_carried(&self, run: &TheoryRun) -> bool {
        self.departure.is_some() && run.is_carried(Side::Outgoing)
    }

    /// The metric of a theory, if its last state on the `arc` is carried to infinity by the reference.
    pub fn carried(&self, run: &TheoryRun, arc: &ReferenceArc) -> Option<Measured> {
        let rows = rows_of_function(self.setup, arc, &run.states, &run.score);
        let departure = self.departure.as_ref()?;
        let error = departure.of_external(self.metric, self.setup, &rows)?;
        Some(error.widened(departure.floor_of_fit(self.metric, arc, run)))
    }

    /// Measures an external's `rows`, which have this `score`. `arc` is the reference at their times.
    pub fn of_external(&self, rows: &Ephemeris, score: Score, arc: &ReferenceArc) -> Reading {
        // An error as small as f64's rounding, or the file's last digit, must not flatten the observed order.
        let position_m = 1e3 * rows.rounding_of(StateVector::Position);
        let velocity_m_s = 1e3 * rows.rounding_of(StateVector::Velocity);
        let score = Score { rounding: Some(arc.rounding.at_least(position_m, velocity_m_s)), ..score };
        self.reading(score, |departure| departure.of_external(self.metric, self.setup, rows))
    }
}
