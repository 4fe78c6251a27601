//! The steps from a start to the minimum near it, by the method of Gauss and Newton.

use super::chart::Offset;
use super::differences::DifferenceSteps;
use super::linear::{Linearization, NewtonStep};
use super::objective::{Objective, Trial, unless_refused};
use crate::solver::Error;

/// A descent that can go no further has still found the minimum, if the next step is under this share of the errors.
const CLOSE_ENOUGH: f64 = 0.01;

/// A step under this share of the radius is linear. If it does not help, the theory's own noise has been reached.
const LINEAR_SHARE: f64 = 1e-6;

/// How often the derivatives are taken again, at twelve ephemerides each time. Once or twice is usual.
const MOST_RENEWALS: usize = 20;

/// How many steps are tried with one set of derivatives.
const MOST_STEPS: usize = 8;

/// A step that does not help is cut to this share, and tried again.
const SHORTENING: f64 = 0.3;

/// How often the energy is corrected after one step.
const MOST_CORRECTIONS: usize = 2;

/// A trial, with the derivatives at its start and the step that they suggest.
pub(super) struct Foothold {
    pub trial: Trial,
    pub linear: Linearization,
    pub step: NewtonStep,
    /// Whether the descent was cut off while its steps still helped.
    is_cut_off: bool,
}

/// A trial at some offset from a [`Foothold`], with the next step by that foothold's derivatives.
struct Reached {
    offset: Offset,
    trial: Trial,
    next: NewtonStep,
}

/// Steps from a `trial` until the next step is this `tolerance` of the errors, or no step helps.
///
/// It always ends with fresh derivatives, so the last step tells how far the minimum is. `None` if the positions cannot fix six numbers.
pub(super) fn descend(
    objective: &Objective,
    mut trial: Trial,
    tolerance: f64,
    steps: &mut DifferenceSteps,
) -> Result<Option<Foothold>, Error> {
    let mut renewals = 0;
    loop {
        let Some(foothold) = Foothold::new(objective, trial, steps)? else { return Ok(None) };
        if foothold.step.rms_km <= tolerance * foothold.trial.rms_km {
            return Ok(Some(foothold));
        }
        if renewals == MOST_RENEWALS {
            return Ok(Some(Foothold { is_cut_off: true, ..foothold }));
        }
        let Some(better) = foothold.advance(objective, tolerance)? else { return Ok(Some(foothold)) };
        trial = better;
        renewals += 1;
    }
}

/// Whether a `step` is so short that the theory must be linear over it.
fn is_linear(objective: &Objective, step: &NewtonStep) -> bool {
    step.rms_km < LINEAR_SHARE * objective.rms_radius_km
}

impl Foothold {
    /// `None` if the positions cannot fix six numbers.
    pub fn new(
        objective: &Objective,
        trial: Trial,
        steps: &mut DifferenceSteps,
    ) -> Result<Option<Self>, Error> {
        let Some(linear) = Linearization::new(objective, &trial.start, steps)? else { return Ok(None) };
        let step = linear.step(&trial);
        Ok(Some(Self { trial, linear, step, is_cut_off: false }))
    }

    /// Whether the next step is so small that this counts as the minimum. After a slow descent, many more such steps may remain.
    pub fn is_minimum(&self, objective: &Objective) -> bool {
        let is_close = self.step.rms_km <= CLOSE_ENOUGH * self.trial.rms_km;
        (is_close && !self.is_cut_off) || is_linear(objective, &self.step)
    }

    /// Takes steps with these derivatives for as long as that pays. `None` if no step helps.
    fn advance(&self, objective: &Objective, tolerance: f64) -> Result<Option<Trial>, Error> {
        let mut best: Option<Trial> = None;
        let mut offset = Offset::zeros();
        let mut step = self.step;
        let mut share_of_step = 1.0;
        for _ in 0..MOST_STEPS {
            // Near the minimum the RMS is flat. The size of the next step shows progress far more sharply.
            let wanted_km = 0.5 * step.rms_km;
            let may_be_noise = is_linear(objective, &step);
            match self.reach(objective, offset + share_of_step * step.offset, wanted_km)? {
                // This is the minimum, as far as these derivatives can tell.
                Some(reached) if reached.next.rms_km <= tolerance * reached.trial.rms_km => {
                    return Ok(Some(reached.trial));
                }
                // The steps shrink fast, so the derivatives serve for one more.
                Some(reached) if reached.next.rms_km < wanted_km => {
                    best = Some(reached.trial);
                    offset = reached.offset;
                    step = reached.next;
                    share_of_step = 1.0;
                }
                _ if may_be_noise => break,
                // The errors fall, but the steps shrink slowly: it is time for new derivatives.
                Some(reached) if reached.trial.rms_km < best.as_ref().unwrap_or(&self.trial).rms_km => {
                    return Ok(Some(reached.trial));
                }
                // This step has failed. Keep what earlier ones gained, or else try a shorter one.
                _ if best.is_some() => break,
                _ => share_of_step *= SHORTENING,
            }
        }
        Ok(best)
    }

    /// The trial at this `offset`, unless the theory does not apply there.
    ///
    /// The square of a step changes the theory's mean motion, and over a long arc that can spoil all that the step gains.
    /// So while the next step is above `wanted_km` and mostly one in the energy, the energy alone is corrected.
    fn reach(
        &self,
        objective: &Objective,
        mut offset: Offset,
        wanted_km: f64,
    ) -> Result<Option<Reached>, Error> {
        let mut corrections = 0;
        loop {
            let Some(trial) = unless_refused(objective.trial(&self.linear.start_at(&offset)))? else {
                return Ok(None);
            };
            let next = self.linear.step(&trial);
            match next.in_energy {
                Some(correction) if next.rms_km >= wanted_km && corrections < MOST_CORRECTIONS => {
                    offset += correction
                }
                _ => return Ok(Some(Reached { offset, trial, next })),
            }
            corrections += 1;
        }
    }
}
