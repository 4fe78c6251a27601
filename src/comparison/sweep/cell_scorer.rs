//! Measures the sweep's metric in one cell.

use super::status::Status;
use crate::case::{Metric, Statistic};
use crate::catalogue::{Listing, Settings};
use crate::comparison::Error;
use crate::comparison::external::rows_of_function;
use crate::comparison::kind::{self, Departure};
use crate::comparison::scoring::{Measured, OrbitSetup, ReferenceArc, Score, TheoryRun};
use crate::ephemeris::Ephemeris;
use crate::orbit::Side;

/// What one theory gets in one cell.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub score: Score,
    /// Its error by the sweep's metric, if that is defined for it.
    pub value: Option<Measured>,
}

impl Reading {
    pub fn of_metric(self) -> Result<Measured, Status> {
        self.value.ok_or(Status::NoMetric)
    }
}

pub(super) struct CellScorer<'a> {
    pub setup: &'a OrbitSetup<'a>,
    pub cell: usize,
    pub metric: Metric,
    /// If the metric needs the reference's outgoing asymptote, and there is one.
    departure: Option<Departure>,
}

impl<'a> CellScorer<'a> {
    pub fn new(setup: &'a OrbitSetup<'a>, cell: usize, metric: Metric) -> Self {
        let departure = metric.is_of_asymptote().then(|| kind::departure(setup)).flatten();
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

    /// With this `score`, and with what `of_asymptote` finds if the metric is not one of the score's.
    pub fn reading(
        &self,
        score: Score,
        of_asymptote: impl FnOnce(&Departure) -> Option<Measured>,
    ) -> Reading {
        let value = match self.metric {
            Metric::Arc(statistic) => score.statistic(statistic),
            _ => self.departure.as_ref().and_then(of_asymptote),
        };
        Reading { score, value }
    }

    /// `None` if the theory does not apply.
    pub fn of_theory(
        &self,
        model: &Listing,
        arc: &ReferenceArc,
    ) -> Result<Option<(Reading, TheoryRun)>, Error> {
        let case = self.setup.case;
        let settings =
            Settings { main_problem: case.method, tolerance: case.tolerance, conics: case.conics() };
        let outcome = TheoryRun::new(model, arc, settings).and_then(|theory_run| {
            let reading = self.reading(theory_run.score, |departure| match self.is_carried(&theory_run) {
                true => self.carried(&theory_run, arc),
                false => departure.of_theory(self.metric, arc, &theory_run),
            });
            Ok((reading, theory_run.unless_failed()?))
        });
        Ok(Error::unless_failed(model.name(), Some(self.cell), outcome)?.ok())
    }

    /// Whether the metric is of an asymptote, and the theory's must come from its last state.
    pub fn is_carried(&self, theory_run: &TheoryRun) -> bool {
        self.departure.is_some() && theory_run.is_carried(Side::Outgoing)
    }

    /// The metric of a theory, if its last state on the `arc` is carried to infinity by the reference.
    pub fn carried(&self, theory_run: &TheoryRun, arc: &ReferenceArc) -> Option<Measured> {
        let rows = rows_of_function(self.setup, arc, &theory_run.states, &theory_run.score);
        self.departure.as_ref()?.of_external(self.metric, self.setup, &rows)
    }

    /// `arc` is the reference at the times of the `rows`.
    pub fn of_external(&self, rows: &Ephemeris, score: Score, arc: &ReferenceArc) -> Reading {
        // An error as small as f64's rounding, or the file's last digit, must not flatten the observed order.
        let [position_m, velocity_m_s] = rows.written_rounding().map(|level| 1e3 * level);
        let score = Score { rounding: Some(arc.rounding.at_least(position_m, velocity_m_s)), ..score };
        self.reading(score, |departure| departure.of_external(self.metric, self.setup, rows))
    }
}
