//! What a fit makes least: the distances of a theory from some positions.

use nalgebra::DVector;

use crate::orbit::{Body, State, Vector3};
use crate::solver::{Error, check_states};

/// A theory, as the function from a start and some times to the states at those times.
type Propagate<'a> = &'a dyn Fn(&State, &[f64]) -> Result<Vec<State>, Error>;

/// A theory, and the positions that it is to meet.
pub(crate) struct Objective<'a> {
    pub(super) body: &'a Body,
    propagate: Propagate<'a>,
    /// The time of each position, in any order.
    pub(super) times_s: Vec<f64>,
    positions_km: Vec<Vector3<f64>>,
    /// 1/r² for each position.
    inverse_radii2: Vec<f64>,
    /// The root mean square of the positions' distances from the centre.
    pub(super) rms_radius_km: f64,
}

/// The theory from one start.
#[derive(Clone)]
pub(super) struct Trial {
    pub start: State,
    pub states: Vec<State>,
    /// The theory's positions minus the given ones: x, y and z for each time.
    pub residuals_km: DVector<f64>,
    /// The root mean square of the distances.
    pub rms_km: f64,
}

/// The `result` of trying another start, or `None` if the theory does not serve that one. A fault and an interruption stay errors.
pub(super) fn unless_refused<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error @ (Error::Failed(_) | Error::Interrupted)) => Err(error),
        Err(_) => Ok(None),
    }
}

impl<'a> Objective<'a> {
    /// There must be one of the `positions_km` for each of the `times_s`.
    pub fn new(
        body: &'a Body,
        propagate: Propagate<'a>,
        times_s: Vec<f64>,
        positions_km: Vec<Vector3<f64>>,
    ) -> Self {
        let inverse_radii2 = positions_km.iter().map(|position| position.norm_squared().recip()).collect();
        let sum_of_radii2: f64 = positions_km.iter().map(Vector3::norm_squared).sum();
        let rms_radius_km = (sum_of_radii2 / times_s.len() as f64).sqrt();
        Self { body, propagate, times_s, positions_km, inverse_radii2, rms_radius_km }
    }

    /// The same theory, with other positions to meet.
    pub(super) fn with_positions(&self, times_s: Vec<f64>, positions_km: Vec<Vector3<f64>>) -> Self {
        Self::new(self.body, self.propagate, times_s, positions_km)
    }

    /// The part of the objective that is within `reach_s` of the start.
    pub(super) fn within(&self, reach_s: f64) -> Self {
        let samples = self.times_s.iter().copied().zip(self.positions_km.iter().copied());
        let (times_s, positions_km) = samples.filter(|(t, _)| t.abs() <= reach_s).unzip();
        self.with_positions(times_s, positions_km)
    }

    /// The number of positions.
    pub(super) fn count(&self) -> usize {
        self.times_s.len()
    }

    /// The theory's states from a `start`, at any times.
    pub(super) fn states(&self, start: &State, times_s: &[f64]) -> Result<Vec<State>, Error> {
        start.check()?;
        let states = (self.propagate)(start, times_s)?;
        check_states(&states, times_s)?;
        Ok(states)
    }

    /// Flies the theory from a `start`.
    pub(super) fn trial(&self, start: &State) -> Result<Trial, Error> {
        let states = self.states(start, &self.times_s)?;
        let mut residuals_km = DVector::zeros(3 * self.count());
        let (residuals, _) = residuals_km.as_mut_slice().as_chunks_mut::<3>();
        for ((residual, state), position) in residuals.iter_mut().zip(&states).zip(&self.positions_km) {
            *residual = (state.position_km - position).into();
        }
        let rms_km = residuals_km.norm() / (self.count() as f64).sqrt();
        Ok(Trial { start: *start, states, residuals_km, rms_km })
    }

    /// For each time, the square of a displacement as a share of the radius. `displacements_km` has x, y and z for each time.
    pub(super) fn squared_shares<'s>(
        &'s self,
        displacements_km: &'s [f64],
    ) -> impl Iterator<Item = f64> + 's {
        let (displacements, _) = displacements_km.as_chunks::<3>();
        let pairs = displacements.iter().zip(&self.inverse_radii2);
        pairs.map(|([x, y, z], inverse_radius2)| (x * x + y * y + z * z) * inverse_radius2)
    }

    /// The root mean square of these displacements, each as a share of its radius.
    pub(super) fn rms_share(&self, displacements_km: &[f64]) -> f64 {
        (self.squared_shares(displacements_km).sum::<f64>() / self.count() as f64).sqrt()
    }
}
