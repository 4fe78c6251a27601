//! The theory near one start, as a linear function of that start, and the step of Gauss and Newton.

use nalgebra::{Dyn, Matrix6, OMatrix, QR, U6};

use super::chart::{Chart, Offset};
use super::objective::{Objective, Trial, unless_refused};
use crate::orbit::State;
use crate::solver::Error;

/// A step of the differences should move the positions by about this share of the radius, and is never larger itself.
/// A central difference is then off by 1e-10, and still stands above the noise of an integration.
const WANTED_SHARE: f64 = 1e-5;

/// A step that moves the positions by more than this share of the radius is shortened, and taken again.
const LARGEST_SHARE: f64 = 1e-3;

/// How often a step of the differences is tried.
const MOST_TRIES: usize = 4;

/// With a condition number above this, some change of the start moves no position by more than the noise of the differences.
const LARGEST_CONDITION: f64 = 1e8;

/// The steps of the differences in each coordinate of a chart. They adapt as they are used.
pub(super) struct DifferenceSteps(Offset);

impl DifferenceSteps {
    pub fn new() -> Self {
        Self(Offset::repeat(WANTED_SHARE))
    }
}

/// The derivatives J of the positions by the start, as J = QR.
pub(super) struct Linearization {
    chart: Chart,
    /// Each column of J is the effect of one of these steps.
    steps: Offset,
    factors: QR<f64, Dyn, U6>,
    /// R⁻¹.
    inverse: Matrix6<f64>,
    /// √N, for N positions.
    root_count: f64,
}

/// The change of the start that would reach the minimum, if the theory were linear.
#[derive(Clone, Copy)]
pub(super) struct NewtonStep {
    pub offset: Offset,
    /// How far it would move the positions, as a root mean square.
    pub rms_km: f64,
}

/// The most that a change of the start moves a state, if it moves the fitted positions by 1 km as a root mean square.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leverage {
    pub position_km: f64,
    pub velocity_km_s: f64,
}

impl Linearization {
    /// Takes central differences around the `start`. `None` if the positions cannot fix six numbers.
    pub fn new(
        objective: &Objective,
        start: &State,
        steps: &mut DifferenceSteps,
    ) -> Result<Option<Self>, Error> {
        let chart = Chart::around(objective.body, start);
        let mut jacobian = OMatrix::<f64, Dyn, U6>::zeros(3 * objective.count());
        let mut taken = Offset::zeros();
        for (coordinate, column) in jacobian.as_mut_slice().chunks_mut(3 * objective.count()).enumerate() {
            taken[coordinate] = fill_column(objective, &chart, coordinate, &mut steps.0[coordinate], column)?;
        }

        let factors = jacobian.qr();
        let r = factors.r().fixed_rows::<6>(0).into_owned();
        let Some(inverse) = r.solve_upper_triangular(&Matrix6::identity()) else { return Ok(None) };
        let is_determined = r.norm() * inverse.norm() < LARGEST_CONDITION;
        if !is_determined {
            return Ok(None);
        }
        let root_count = (objective.count() as f64).sqrt();
        Ok(Some(Self { chart, steps: taken, factors, inverse, root_count }))
    }

    /// The start at this `offset` from the one at which the derivatives were taken.
    pub fn start_at(&self, offset: &Offset) -> State {
        self.chart.state(offset)
    }

    /// The step from a `trial`: −R⁻¹ Qᵀ times its residuals.
    pub fn step(&self, trial: &Trial) -> NewtonStep {
        let mut rotated = trial.residuals_km.clone();
        self.factors.q_tr_mul(&mut rotated);
        let removable = rotated.fixed_rows::<6>(0).into_owned();
        let offset = -(self.inverse * removable).component_mul(&self.steps);
        NewtonStep { offset, rms_km: removable.norm() / self.root_count }
    }

    /// The leverage at each of any `times_s`. It is √N ‖D R⁻¹‖, where D has the derivatives at that time.
    pub fn leverages(&self, objective: &Objective, times_s: &[f64]) -> Result<Vec<Leverage>, Error> {
        let mut derivatives = vec![Matrix6::zeros(); times_s.len()];
        for (coordinate, &step) in self.steps.iter().enumerate() {
            let (ahead, behind) = both_sides(objective, &self.chart, coordinate, step, times_s)?;
            for ((matrix, ahead), behind) in derivatives.iter_mut().zip(ahead).zip(behind) {
                let difference = Offset::from(ahead.to_array()) - Offset::from(behind.to_array());
                matrix.set_column(coordinate, &(0.5 * difference));
            }
        }
        let leverage = |matrix: &Matrix6<f64>| {
            let scaled = self.root_count * matrix * self.inverse;
            Leverage {
                position_km: scaled.fixed_rows::<3>(0).norm(),
                velocity_km_s: scaled.fixed_rows::<3>(3).norm(),
            }
        };
        Ok(derivatives.iter().map(leverage).collect())
    }
}

/// The states at `times_s` from the two starts that are one `step` to either side in this `coordinate`.
fn both_sides(
    objective: &Objective,
    chart: &Chart,
    coordinate: usize,
    step: f64,
    times_s: &[f64],
) -> Result<(Vec<State>, Vec<State>), Error> {
    let fly = |step: f64| objective.states(&chart.state(&Offset::ith(coordinate, step)), times_s);
    Ok((fly(step)?, fly(-step)?))
}

/// Writes into the `column` how far a step in one `coordinate` moves each position, and returns that step.
///
/// It tries `next_step` first, and leaves there the step that would have suited best.
fn fill_column(
    objective: &Objective,
    chart: &Chart,
    coordinate: usize,
    next_step: &mut f64,
    column: &mut [f64],
) -> Result<f64, Error> {
    for _ in 0..MOST_TRIES {
        let step = *next_step;
        let sides = both_sides(objective, chart, coordinate, step, &objective.times_s);
        let Some((ahead, behind)) = unless_refused(sides)? else {
            *next_step *= 0.01;
            continue;
        };
        let (displacements, _) = column.as_chunks_mut::<3>();
        for ((displacement, ahead), behind) in displacements.iter_mut().zip(&ahead).zip(&behind) {
            *displacement = (0.5 * (ahead.position_km - behind.position_km)).into();
        }

        let share = objective.rms_share(column);
        *next_step = WANTED_SHARE.min(step * WANTED_SHARE / share);
        if share <= LARGEST_SHARE {
            return Ok(step);
        }
    }
    Err(Error::NotFitted(
        "it does not apply, or it jumps, right beside the start that the fit has reached".into(),
    ))
}
