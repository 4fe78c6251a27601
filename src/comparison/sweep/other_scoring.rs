//! Ranks a theory or an external that cannot be scored in the usual way: at the case's samples, and by an asymptote of its own.

use super::cell_scorer::{CellScorer, Reading};
use super::status::Status;
use crate::case::{Metric, Statistic};
use crate::catalogue::Start;
use crate::comparison::Error;
use crate::comparison::external::final_row;
use crate::comparison::scoring::{Measured, ReferenceArc};
use crate::ephemeris::Ephemeris;
use crate::sequence::min_max;

/// The range of a factor that is not known exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Factors {
    pub least: f64,
    pub most: f64,
}

impl Factors {
    /// The factor is exactly 1.
    pub const ONE: Self = Self { least: 1.0, most: 1.0 };
}

/// How an error was scored, if not in the usual way, and what that means for its rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum OtherScoring {
    /// An external's times leave out a part of the case's span, or reach beyond it.
    OtherSpan,
    /// An external's times cover the span, but may find a peak of the error that the samples miss, or miss one that they find.
    /// So at the samples its error would be larger by a factor in this range.
    OtherTimes(Factors),
    /// The theory's asymptote is that of its last state, carried on by the reference. That leaves out the error which it would
    /// still make. So its own asymptote's error would be larger by a factor in this range.
    Carried(Factors),
}

/// The case's theories in one cell. They can be measured in both ways, and so show what the difference does to an error.
pub(super) struct Peers<'a> {
    scorer: &'a CellScorer<'a>,
    /// What each theory gets in the usual way.
    readings: &'a [Result<Reading, Status>],
}

impl<'a> Peers<'a> {
    pub fn new(scorer: &'a CellScorer<'a>, readings: &'a [Result<Reading, Status>]) -> Self {
        Self { scorer, readings }
    }

    /// What the times of the `rows` do to the errors of the case's theories of this `order`. `arc` is the reference at those times.
    pub fn other_times_factors(
        &self,
        order: usize,
        arc: &ReferenceArc,
        rows: &Ephemeris,
    ) -> Result<Factors, Error> {
        // Rows can be in any order, so the final one need not be the last.
        let mut final_arc = None;
        if self.scorer.metric == Metric::Arc(Statistic::Final) {
            final_arc = arc.at_samples(&[final_row(self.scorer.setup, rows)]).ok();
        }
        let arc = final_arc.as_ref().unwrap_or(arc);

        let models = self.scorer.setup.case.plain_models();
        let peers = (0..models.len()).filter(|&theory| models[theory].order() == Some(order));
        self.factors(peers, |theory| {
            let Ok((_, reading)) = self.scorer.of_theory(&models[theory], arc)? else { return Ok(None) };
            Ok(reading.value)
        })
    }

    /// What it does to the error of an asymptote that the state at the end of `arc` is carried on by the reference.
    ///
    /// That is tried on the theories of this `start` and `order` which have an asymptote of their own, or on all such if none has that order.
    pub fn carried_factors(
        &self,
        start: Start,
        order: Option<usize>,
        carried: &[usize],
        arc: &ReferenceArc,
    ) -> Result<Factors, Error> {
        let models = &self.scorer.setup.case.models;
        let is_peer = |theory: &usize| {
            let model = &models[*theory];
            !carried.contains(theory) && model.order().is_some() && model.started == start
        };
        let mut peers: Vec<_> = (0..models.len()).filter(is_peer).collect();
        if peers.iter().any(|&theory| models[theory].order() == order) {
            peers.retain(|&theory| models[theory].order() == order);
        }
        self.factors(peers.into_iter(), |theory| {
            let Ok((run, _)) = self.scorer.of_theory(&models[theory], arc)? else { return Ok(None) };
            Ok(self.scorer.carried(&run, arc))
        })
    }

    /// The least and the greatest ratio of a theory's error to what it gets from `measure_otherwise`, among the `peers`. The range includes 1.
    fn factors(
        &self,
        peers: impl Iterator<Item = usize>,
        measure_otherwise: impl Fn(usize) -> Result<Option<Measured>, Error>,
    ) -> Result<Factors, Error> {
        let mut factors = vec![1.0];
        for theory in peers {
            let Ok(usual) = self.readings[theory].and_then(Reading::of_metric) else { continue };
            let Some(other) = measure_otherwise(theory)? else { continue };
            if usual.resolved {
                factors.push(usual.value / other.value_or_bound());
            } else if other.resolved {
                // The usual error may be nothing at all.
                factors.push(0.0);
            }
        }
        let (least, most) = min_max(factors);
        Ok(Factors { least, most })
    }
}
