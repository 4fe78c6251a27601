//! Rotations between sets of axes, and what they lose to rounding.

use nalgebra::Matrix3;

use crate::arithmetic::Double;
use crate::orbit::{Asymptote, State, Vector3};

/// Turns components in one set of axes into those in another. Between the same axes it changes no bit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rotation {
    /// The matrix, unless the two sets of axes are the same.
    matrix: Option<Matrix3<f64>>,
}

impl Rotation {
    /// The rotation into the axes that have these unit vectors.
    pub fn into_axes(axes: [Vector3<f64>; 3]) -> Self {
        Self { matrix: Some(Matrix3::from_columns(&axes).transpose()) }
    }

    /// The rotation back.
    pub fn inverse(&self) -> Self {
        Self { matrix: self.matrix.map(|matrix| matrix.transpose()) }
    }

    /// This rotation, and then the `next`.
    pub(super) fn followed_by(&self, next: &Self) -> Self {
        match (self.matrix, next.matrix) {
            (Some(first), Some(second)) => Self { matrix: Some(second * first) },
            (Some(_), None) => *self,
            (None, _) => *next,
        }
    }

    /// Whether the two sets of axes are the same.
    pub fn is_identity(&self) -> bool {
        self.matrix.is_none()
    }

    /// The components of `vector` in the new axes.
    pub fn rotate_vector(&self, vector: Vector3<f64>) -> Vector3<f64> {
        self.matrix.map_or(vector, |matrix| matrix * vector)
    }

    /// The `state` in the new axes.
    pub fn rotate_state(&self, state: &State) -> State {
        State::new(self.rotate_vector(state.position_km), self.rotate_vector(state.velocity_km_s))
    }

    /// The `asymptote` in the new axes.
    pub fn rotate_asymptote(&self, asymptote: &Asymptote) -> Asymptote {
        Asymptote {
            direction: self.rotate_vector(asymptote.direction),
            b_km: self.rotate_vector(asymptote.b_km),
            ..*asymptote
        }
    }

    /// How far `turned` is from the exact image of `state`.
    pub fn rounding(&self, state: &State, turned: &State) -> State {
        let Some(matrix) = self.matrix else { return State::default() };
        State::new(
            rounding_error(matrix, state.position_km, turned.position_km),
            rounding_error(matrix, state.velocity_km_s, turned.velocity_km_s),
        )
    }
}

/// How far `turned` is from the exact image of `vector`.
///
/// The rounded `matrix` R is not quite orthogonal. The nearest one that is, is R − R (RᵀR − 1)/2.
fn rounding_error(matrix: Matrix3<f64>, vector: Vector3<f64>, turned: Vector3<f64>) -> Vector3<f64> {
    let image = precise_product(&matrix, <[f64; 3]>::from(vector).map(Double::new));
    let there_and_back = precise_product(&matrix.transpose(), image);
    let difference =
        |a: [Double; 3], b: Vector3<f64>| Vector3::from_fn(|i, _| (a[i] - Double::new(b[i])).high);
    // R (RᵀR v − v)/2 − (R v − turned)
    0.5 * matrix * difference(there_and_back, vector) - difference(image, turned)
}

/// The product of `matrix` and `vector`, to 32 digits.
fn precise_product(matrix: &Matrix3<f64>, vector: [Double; 3]) -> [Double; 3] {
    std::array::from_fn(|i| (0..3).fold(Double::new(0.0), |sum, j| sum + vector[j].times(matrix[(i, j)])))
}
