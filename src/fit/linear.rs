//! The theory near one start, as a linear function of that start, and the step of Gauss and Newton.

use nalgebra::{Dyn, Matrix6, QR, U6, Vector6};

use super::chart::{Chart, ENERGY, Offset};
use super::differences::{DifferenceSteps, Differences, both_sides};
use super::objective::{Objective, Trial};
use crate::orbit::State;
use crate::solver::Error;

/// With a condition number above this, some change of the start moves no position by more than the noise of the differences.
const LARGEST_CONDITION: f64 = 1e8;

/// A step is mostly one in the energy if that alone moves the positions by this share of the whole: about half, in squares.
const MOSTLY_ENERGY: f64 = 0.7;

/// The derivatives J of the positions by the start, as J = QR.
pub(crate) struct Linearization {
    chart: Chart,
    /// Each column of J is the effect of that column of these steps.
    steps: Matrix6<f64>,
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
    /// The best change of the energy alone, if that does most of what the whole step would.
    pub in_energy: Option<Offset>,
}

/// The most that a change of the start moves a state, if it moves the fitted positions by 1 km as a root mean square.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leverage {
    pub position_km: f64,
    pub velocity_km_s: f64,
}

impl Linearization {
    /// Takes central differences around the `start`. `None` if the positions cannot fix six numbers.
    pub(super) fn new(
        objective: &Objective,
        start: &State,
        steps: &mut DifferenceSteps,
    ) -> Result<Option<Self>, Error> {
        let chart = Chart::around(objective.body, start);
        let Differences { effects_km, steps } = steps.take(objective, &chart)?;
        let factors = effects_km.qr();
        let r = factors.r().fixed_rows::<6>(0).into_owned();
        let Some(inverse) = r.solve_upper_triangular(&Matrix6::identity()) else { return Ok(None) };
        let is_determined = r.norm() * inverse.norm() < LARGEST_CONDITION;
        if !is_determined {
            return Ok(None);
        }
        let root_count = (objective.count() as f64).sqrt();
        Ok(Some(Self { chart, steps, factors, inverse, root_count }))
    }

    /// The start at this `offset` from the one at which the derivatives were taken.
    pub(super) fn start_at(&self, offset: &Offset) -> State {
        self.chart.state(offset)
    }

    /// The step from a `trial`: −R⁻¹ Qᵀ times its residuals.
    pub(super) fn step(&self, trial: &Trial) -> NewtonStep {
        let mut rotated = trial.residuals_km.clone();
        self.factors.q_tr_mul(&mut rotated);
        let removable = rotated.fixed_rows::<6>(0).into_owned();
        let offset = -(self.steps * (self.inverse * removable));

        // The energy has the first column, so the first of Q is along its effect.
        let mut in_energy = None;
        if removable[ENERGY].abs() > MOSTLY_ENERGY * removable.norm() {
            in_energy = Some(-removable[ENERGY] * self.inverse[(ENERGY, ENERGY)] * self.steps.column(ENERGY));
        }
        NewtonStep { offset, rms_km: removable.norm() / self.root_count, in_energy }
    }

    /// The leverage on the theory's state at each of any `times_s`.
    pub fn leverages(&self, objective: &Objective, times_s: &[f64]) -> Result<Vec<Leverage>, Error> {
        let mut derivatives = vec![Matrix6::zeros(); times_s.len()];
        for (coordinate, step) in self.steps.column_iter().enumerate() {
            let (ahead, behind) = both_sides(objective, &self.chart, &step.into_owned(), times_s)?;
            for ((matrix, ahead), behind) in derivatives.iter_mut().zip(&ahead).zip(&behind) {
                matrix.set_column(coordinate, &half_difference(ahead, behind));
            }
        }
        Ok(derivatives.iter().map(|matrix| self.leverage(matrix)).collect())
    }

    /// The leverage on the start itself.
    pub fn leverage_on_start(&self) -> Leverage {
        let mut derivatives = Matrix6::zeros();
        for (coordinate, step) in self.steps.column_iter().enumerate() {
            let ahead = self.chart.state(&step.into_owned());
            let behind = self.chart.state(&-step);
            derivatives.set_column(coordinate, &half_difference(&ahead, &behind));
        }
        self.leverage(&derivatives)
    }

    /// √N ‖D R⁻¹‖, where the `derivatives` D are what the steps do to a state.
    fn leverage(&self, derivatives: &Matrix6<f64>) -> Leverage {
        let scaled = self.root_count * derivatives * self.inverse;
        Leverage {
            position_km: scaled.fixed_rows::<3>(0).norm(),
            velocity_km_s: scaled.fixed_rows::<3>(3).norm(),
        }
    }
}

/// The central difference (ahead − behind)/2, in position and velocity.
fn half_difference(ahead: &State, behind: &State) -> Vector6<f64> {
    0.5 * (Vector6::from(ahead.to_array()) - Vector6::from(behind.to_array()))
}
