//! The seven quantities that are read from a table, and what each is called.

use crate::ephemeris::notation::units::Dimension;
use crate::ephemeris::trajectory::StateVector;

/// What a column holds. The order is that of a file without a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quantity {
    Time,
    X,
    Y,
    Z,
    Vx,
    Vy,
    Vz,
}

impl Quantity {
    pub const ALL: [Self; 7] = [Self::Time, Self::X, Self::Y, Self::Z, Self::Vx, Self::Vy, Self::Vz];

    /// The quantities that every table has.
    pub const REQUIRED: [Self; 4] = [Self::Time, Self::X, Self::Y, Self::Z];

    /// The documented label of its column.
    pub fn label(self) -> &'static str {
        match self {
            Self::Time => "t_s",
            Self::X => "x_km",
            Self::Y => "y_km",
            Self::Z => "z_km",
            Self::Vx => "vx_km_s",
            Self::Vy => "vy_km_s",
            Self::Vz => "vz_km_s",
        }
    }

    /// The quantity that people call by this `name`, which is in lower case and has no unit.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "t" | "time" => Some(Self::Time),
            "x" | "rx" | "posx" | "positionx" => Some(Self::X),
            "y" | "ry" | "posy" | "positiony" => Some(Self::Y),
            "z" | "rz" | "posz" | "positionz" => Some(Self::Z),
            "vx" | "xdot" | "dxdt" | "velx" | "velocityx" => Some(Self::Vx),
            "vy" | "ydot" | "dydt" | "vely" | "velocityy" => Some(Self::Vy),
            "vz" | "zdot" | "dzdt" | "velz" | "velocityz" => Some(Self::Vz),
            _ => None,
        }
    }

    /// The vector of which it is a component, unless it is the time.
    pub fn vector(self) -> Option<StateVector> {
        match self {
            Self::Time => None,
            Self::X | Self::Y | Self::Z => Some(StateVector::Position),
            Self::Vx | Self::Vy | Self::Vz => Some(StateVector::Velocity),
        }
    }

    /// What its unit measures.
    pub fn dimension(self) -> Dimension {
        match self.vector() {
            None => Dimension::Time,
            Some(StateVector::Position) => Dimension::Length,
            Some(StateVector::Velocity) => Dimension::Speed,
        }
    }
}
