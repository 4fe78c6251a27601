//! Six coordinates for the states near a start, of which only one changes the energy.
//!
//! In Cartesian coordinates each of the six changes the period, and over many revolutions that hides all else that it does.
//! The derivatives are then nearly parallel, and even the square of a step moves the body far along its track.

use nalgebra::Vector6;

use crate::orbit::{Body, State, Vector3};

/// A place in a [`Chart`]: δE/v², the three parts of δr/r, and two angles by which the velocity is turned.
pub(super) type Offset = Vector6<f64>;

/// The coordinate of an [`Offset`] that changes the energy.
pub(super) const ENERGY: usize = 0;

/// The neighbourhood of one state.
pub(super) struct Chart {
    body: Body,
    centre: State,
    /// Two unit vectors across the velocity: in the orbit's plane, and normal to it.
    across: [Vector3<f64>; 2],
}

impl Chart {
    /// The `centre` must have an orbital plane.
    pub fn around(body: &Body, centre: &State) -> Self {
        let normal = centre.angular_momentum_km2_s().normalize();
        let in_plane = normal.cross(&centre.velocity_km_s).normalize();
        Self { body: *body, centre: *centre, across: [in_plane, normal] }
    }

    /// The state at this `offset`. It is not finite if the energy is too low for its position.
    pub fn state(&self, offset: &Offset) -> State {
        let State { position_km, velocity_km_s } = self.centre;
        let [energy, x, y, z, in_plane, out_of_plane] = (*offset).into();
        let position = position_km + position_km.norm() * Vector3::new(x, y, z);

        let turn = in_plane * self.across[0] + out_of_plane * self.across[1];
        let direction = (velocity_km_s.normalize() + turn).normalize();

        // v′² = v² + 2 δE − 2 δU
        let potential_change = self.potential(position) - self.potential(position_km);
        let speed2 = velocity_km_s.norm_squared() * (1.0 + 2.0 * energy) - 2.0 * potential_change;
        State::new(position, speed2.sqrt() * direction)
    }

    /// The potential U of the body's whole field.
    fn potential(&self, position_km: Vector3<f64>) -> f64 {
        State::new(position_km, Vector3::zeros()).zonal_problem_energy_km2_s2(&self.body)
    }
}
