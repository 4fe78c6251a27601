//! Hamilton's equations for a generator: the rate at which its flow changes a state.
//!
//! Odd zonals make δθ and δν singular on the equator. So the flow turns the orbital frame instead: û along r,
//! n̂ along r × v, and t̂ = n̂ × û. Vectors here are in that frame, with x, y and z along û, t̂ and n̂.

use super::GeneratorTable;
use super::gradient::derivatives;
use crate::arithmetic::{Dispatch, Vector};
use crate::orbit::Body;
use crate::solver::lie::planar::{PlanarChange, eccentricity_vector};
use crate::solver::lie::workspace::Workspace;
use crate::solver::precession::semi_latus_rectum;

/// What the generator is a function of.
#[derive(Clone, Copy)]
pub(super) struct FramePoint<T> {
    pub r: T,
    pub p_r: T,
    pub p_theta: T,
    /// The body's pole (ξ, χ, c) = (s sin θ, s cos θ, c).
    pub pole: Vector<T>,
}

/// What a step does to a state.
#[derive(Clone, Copy)]
pub(super) struct FrameChange<T> {
    pub planar: PlanarChange<T>,
    /// The rotation vector by which the orbital frame turns.
    pub turn: Vector<T>,
}

impl<T: Dispatch> FramePoint<T> {
    /// Euler's step of this `length`, along the flow of the generator in `table`.
    ///
    /// It is not inlined, so that all stages of all rules share one compiled copy.
    #[inline(never)]
    pub fn euler_step(
        &self,
        table: &GeneratorTable,
        body: &Body,
        length: f64,
        workspace: &mut Workspace<T>,
    ) -> FrameChange<T> {
        self.r.dispatch(
            #[inline(always)]
            || {
                let Self { r, p_r, p_theta, pole: Vector { x: xi, y: chi, z: c } } = *self;
                let p = semi_latus_rectum(body, p_theta);
                let z = eccentricity_vector(body, r, p_r, p_theta);
                let v = derivatives(table, body, body.radius_km() / p, z, xi, chi, workspace);
                let p_over_r = p / r;
                FrameChange {
                    // δr = p v_y,  δR = (Θ/p) (1 + x)² v_x,  δΘ = −Θ v_θ = Θ (ξ v_χ − χ v_ξ)
                    planar: PlanarChange {
                        r: length * p * v.y,
                        p_r: length * p_theta / r * p_over_r * v.x,
                        p_theta: length * p_theta * (xi * v.chi - chi * v.xi),
                    },
                    // −c v_ξ û − c v_χ t̂ + [β v + 2(1 + x) v_x + y v_y] n̂
                    turn: Vector {
                        x: -length * c * v.xi,
                        y: -length * c * v.chi,
                        z: length * (v.beta_v + 2.0 * p_over_r * v.x + z.im * v.y),
                    },
                }
            },
        )
    }
}
