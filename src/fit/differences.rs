//! The derivatives of a theory's positions by its start, from central differences whose steps adapt to the theory.

use nalgebra::{DVector, Dyn, Matrix6, OMatrix, U6};

use super::chart::{Chart, ENERGY, Offset};
use super::objective::{Objective, unless_refused};
use crate::orbit::State;
use crate::solver::Error;

/// A step should move the positions by about this share of the radius, and is never larger itself.
/// A central difference is then off by 1e-10, and still stands above the noise of an integration.
const WANTED_SHARE: f64 = 1e-5;

/// A step that moves the positions by more than this share of the radius is shortened, and taken again.
const LARGEST_SHARE: f64 = 1e-3;

/// A step's own part is the share of its effect that no change of the energy can imitate. Under this, the step is corrected and taken again.
const LEAST_OWN_PART: f64 = 1e-3;

/// How often a step is tried.
const MOST_TRIES: usize = 5;

/// The steps to take next, one in each column. Each is mostly along one coordinate of a chart.
///
/// A theory's mean motion is not quite that of the true energy. So a step at a fixed energy still makes it drift along the track.
/// Each of the other five steps is therefore given the small change of the energy that cancels its drift.
pub(super) struct DifferenceSteps(Matrix6<f64>);

/// What six steps do to the positions.
pub(super) struct Differences {
    /// A column for each step, with x, y and z for each time.
    pub effects_km: OMatrix<f64, Dyn, U6>,
    /// The steps that were taken, one in each column.
    pub steps: Matrix6<f64>,
}

impl DifferenceSteps {
    pub fn new() -> Self {
        Self(WANTED_SHARE * Matrix6::identity())
    }

    /// Takes the differences around the centre of the `chart`, and adapts the steps to them.
    pub fn take(&mut self, objective: &Objective, chart: &Chart) -> Result<Differences, Error> {
        let effects_km = OMatrix::<f64, Dyn, U6>::zeros(3 * objective.count());
        let mut differences = Differences { effects_km, steps: Matrix6::zeros() };
        for coordinate in 0..6 {
            self.take_one(objective, chart, coordinate, &mut differences)?;
        }
        Ok(differences)
    }

    /// Fills in the column of one `coordinate`. That of the energy must be the first.
    fn take_one(
        &mut self,
        objective: &Objective,
        chart: &Chart,
        coordinate: usize,
        differences: &mut Differences,
    ) -> Result<(), Error> {
        let mut is_filled = false;
        for _ in 0..MOST_TRIES {
            let step = self.0.column(coordinate).into_owned();
            let Some(effect_km) = unless_refused(effect_km(objective, chart, &step))? else {
                self.0.set_column(coordinate, &(0.01 * step));
                continue;
            };
            let share = objective.rms_share(effect_km.as_slice());
            if share > LARGEST_SHARE {
                self.0.set_column(coordinate, &(WANTED_SHARE / share * step));
                continue;
            }
            differences.effects_km.set_column(coordinate, &effect_km);
            differences.steps.set_column(coordinate, &step);
            is_filled = true;

            let (better_step, own_part) = differences.without_drift(coordinate);
            let factor = (WANTED_SHARE / (own_part * share)).min(WANTED_SHARE / better_step.amax());
            self.0.set_column(coordinate, &(factor * better_step));
            if own_part >= LEAST_OWN_PART {
                break;
            }
        }
        if !is_filled {
            let cause = "it does not apply, or it jumps, right beside the start that the fit has reached";
            return Err(Error::NotFitted(cause.into()));
        }
        Ok(())
    }
}

impl Differences {
    /// The step in this `coordinate`, plus the change of the energy that cancels its drift.
    ///
    /// The number is the step's own part: the share of its effect that is left after that.
    fn without_drift(&self, coordinate: usize) -> (Offset, f64) {
        let step = self.steps.column(coordinate).into_owned();
        let effect = self.effects_km.column(coordinate);
        let of_energy = self.effects_km.column(ENERGY);
        let overlap = effect.dot(&of_energy);
        let multiple = overlap / of_energy.norm_squared();

        // On a short arc the energy has little effect, and would have to change by more than the step itself.
        let change = multiple * self.steps.column(ENERGY);
        let is_small = change.amax() < step.amax();
        if coordinate == ENERGY || !is_small {
            return (step, 1.0);
        }
        // The sine of the angle between the two effects.
        let own_part = (1.0 - multiple * overlap / effect.norm_squared()).max(0.0).sqrt();
        (step - change, own_part)
    }
}

/// The states at `times_s` from the two starts that are one `step` to either side of the centre of the `chart`.
pub(super) fn both_sides(
    objective: &Objective,
    chart: &Chart,
    step: &Offset,
    times_s: &[f64],
) -> Result<(Vec<State>, Vec<State>), Error> {
    let fly = |offset: &Offset| objective.states(&chart.state(offset), times_s);
    Ok((fly(step)?, fly(&-step)?))
}

/// How far one `step` moves the positions: x, y and z for each time.
fn effect_km(objective: &Objective, chart: &Chart, step: &Offset) -> Result<DVector<f64>, Error> {
    let (ahead, behind) = both_sides(objective, chart, step, &objective.times_s)?;
    let displacement =
        |(ahead, behind): (&State, &State)| (0.5 * (ahead.position_km - behind.position_km)).into();
    let displacements: Vec<[f64; 3]> = ahead.iter().zip(&behind).map(displacement).collect();
    Ok(DVector::from_vec(displacements.into_flattened()))
}
