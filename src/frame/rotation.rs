//! Rotations between sets of axes, and what they lose to rounding.

use nalgebra::Matrix3;

use crate::arithmetic::Double;
use crate::orbit::{Asymptote, State, Vector3};

/// Turns components in one set of axes into those in another. Between the same axes it changes no bit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rotation(Option<Matrix3<f64>>);

impl Rotation {
    /// Into the axes that have these unit vectors.
    pub fn into_axes(axes: [Vector3<f64>; 3]) -> Self {
        Self(Some(Matrix3::from_columns(&axes).transpose()))
    }

    pub fn inverse(&self) -> Self {
        Self(self.0.map(|matrix| matrix.transpose()))
    }

    pub(super) fn then(&self, next: &Self) -> Self {
        Self(self.0.zip(next.0).map(|(first, second)| second * first).or(self.0).or(next.0))
    }

    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }

    pub fn vector(&self, vector: Vector3<f64>) -> Vector3<f64> {
        self.0.map_or(vector, |matrix| matrix * vector)
    }

    pub fn state(&self, state: &State) -> State {
        State::new(self.vector(state.position_km), self.vector(state.velocity_km_s))
    }

    pub fn asymptote(&self, asymptote: &Asymptote) -> Asymptote {
        Asymptote {
            direction: self.vector(asymptote.direction),
            b_km: self.vector(asymptote.b_km),
            ..*asymptote
        }
    }

    /// How far `turned` is from the exact image of `state`.
    ///
    /// The rounded matrix R is not quite orthogonal. The nearest one that is, is R − R (RᵀR − 1)/2.
    pub fn rounding(&self, state: &State, turned: &State) -> State {
        let Some(matrix) = self.0 else { return State::default() };
        let of = |vector: Vector3<f64>, turned: Vector3<f64>| {
            let image = product(&matrix, <[f64; 3]>::from(vector).map(Double::new));
            let back = product(&matrix.transpose(), image);
            let minus =
                |a: [Double; 3], b: Vector3<f64>| Vector3::from_fn(|i, _| (a[i] - Double::new(b[i])).high);
            0.5 * matrix * minus(back, vector) - minus(image, turned)
        };
        State::new(of(state.position_km, turned.position_km), of(state.velocity_km_s, turned.velocity_km_s))
    }
}

/// To 32 digits.
fn product(matrix: &Matrix3<f64>, vector: [Double; 3]) -> [Double; 3] {
    std::array::from_fn(|i| (0..3).fold(Double::new(0.0), |sum, j| sum + vector[j].times(matrix[(i, j)])))
}
