//! The choice between a row's position and its velocity, for what is done to each in turn.

use crate::orbit::{State, Vector3};

/// One of the two vectors of a state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StateVector {
    Position,
    Velocity,
}

impl StateVector {
    /// This vector of a `state`.
    pub fn of(self, state: &State) -> Vector3<f64> {
        match self {
            Self::Position => state.position_km,
            Self::Velocity => state.velocity_km_s,
        }
    }

    /// The word for this vector in a message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Position => "position",
            Self::Velocity => "velocity",
        }
    }

    /// The unit in which a [`State`] holds this vector.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Position => "km",
            Self::Velocity => "km/s",
        }
    }
}
