//! How a theory or an external that is not measured as the built-in theories are can still be ranked against them.

use super::cell_scorer::{CellScorer, Reading};
use super::status::Status;
use crate::case::{Metric, Statistic};
use crate::comparison::Error;
use crate::comparison::external::final_row;
use crate::comparison::scoring::{Measured, ReferenceArc};
use crate::ephemeris::Ephemeris;
use crate::sequence::min_max;

/// How an error was measured, if not as a built-in theory's is, and what that means for its rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sampling {
    /// An external's times leave out a part of the case's span, or reach beyond it.
    OtherSpan,
    /// They cover the span, but may find a peak of the error that the samples miss, or miss one that they find.
    /// So at the samples its error would be larger by a factor between these two.
    OtherTimes([f64; 2]),
    /// Its asymptote is that of its last state, carried on by the reference. That leaves out the error which it would
    /// still make. So its own asymptote's error would be larger by a factor between these two.
    Carried([f64; 2]),
}

/// The case's theories in one cell. They can be measured in both ways, and so show what the difference does to an error.
pub(super) struct Peers<'a> {
    cell_scorer: &'a CellScorer<'a>,
    /// What they get in the usual way.
    readings: &'a [Result<Reading, Status>],
}

impl<'a> Peers<'a> {
    pub fn new(cell_scorer: &'a CellScorer<'a>, readings: &'a [Result<Reading, Status>]) -> Self {
        Self { cell_scorer, readings }
    }

    /// What the times of the `rows` do to the errors of the case's theories of this `order`. `own_arc` is the reference at those times.
    pub fn other_times(
        &self,
        order: usize,
        own_arc: &ReferenceArc,
        rows: &Ephemeris,
    ) -> Result<[f64; 2], Error> {
        // Rows can be in any order, so the final one need not be the last.
        let is_final = self.cell_scorer.metric == Metric::Arc(Statistic::Final);
        let final_arc =
            is_final.then(|| own_arc.at_sample(final_row(self.cell_scorer.setup, rows)).ok()).flatten();
        let models = &self.cell_scorer.setup.case.models;
        let peers = (0..models.len()).filter(|&theory| models[theory].order() == Some(order));
        self.factors(peers, |theory| {
            let outcome =
                self.cell_scorer.of_theory(&models[theory], final_arc.as_ref().unwrap_or(own_arc))?;
            Ok(outcome.and_then(|(reading, _)| reading.value))
        })
    }

    /// What it does to the error of an asymptote that the state at the end of `own_arc` is carried on by the reference.
    ///
    /// That is tried on the theories of this `order` which have an asymptote of their own, or on all such if none has that order.
    pub fn carried_factors(
        &self,
        order: Option<usize>,
        carried: &[usize],
        own_arc: &ReferenceArc,
    ) -> Result<[f64; 2], Error> {
        let models = &self.cell_scorer.setup.case.models;
        let has_own = |theory: &usize| !carried.contains(theory) && models[*theory].order().is_some();
        let mut peers: Vec<_> = (0..models.len()).filter(has_own).collect();
        if peers.iter().any(|&theory| models[theory].order() == order) {
            peers.retain(|&theory| models[theory].order() == order);
        }
        self.factors(peers.into_iter(), |theory| {
            let outcome = self.cell_scorer.of_theory(&models[theory], own_arc)?;
            Ok(outcome.and_then(|(_, theory_run)| self.cell_scorer.carried(&theory_run, own_arc)))
        })
    }

    /// The least and the greatest ratio of a theory's error to what it gets if it is measured in `another` way, among the `peers`. They include 1.
    fn factors(
        &self,
        peers: impl Iterator<Item = usize>,
        another: impl Fn(usize) -> Result<Option<Measured>, Error>,
    ) -> Result<[f64; 2], Error> {
        let mut factors = vec![1.0];
        for theory in peers {
            let Ok(usual) = self.readings[theory].and_then(Reading::of_metric) else { continue };
            let Some(other) = another(theory)? else { continue };
            if usual.resolved {
                factors.push(usual.value / other.value_or_bound());
            } else if other.resolved {
                // The usual error may be nothing at all.
                factors.push(0.0);
            }
        }
        Ok(min_max(factors).into())
    }
}
