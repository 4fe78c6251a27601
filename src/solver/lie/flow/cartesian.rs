//! Follows the flow of a generator in Cartesian coordinates, in one step of length 1.
//!
//! Steps in other coordinates differ from these by terms of the size of a theory's own error.
//! For the secular theory, those in the orbital frame measured up to seven times worse.

use super::GeneratorTable;
use super::rate::{FrameChange, FramePoint};
use crate::arithmetic::{Dispatch, Real, Vector, plus_scaled, sum_of};
use crate::orbit::Body;
use crate::orbit::cartesian::{Cartesian, angular_momentum, joined, position, velocity};
use crate::solver::lie::workspace::Workspace;

/// A generator with its rule. The step is exact through the first, the second or the fourth order in J2.
pub(in crate::solver::lie) enum CartesianFlow {
    /// Euler's rule, with the whole generator.
    Euler(GeneratorTable),
    /// The midpoint rule, with the whole generator.
    Midpoint(GeneratorTable),
    /// The classical rule, for the `leading` terms of orders 1 and 2. The `rest` is long, and so small that it is summed only once.
    RungeKutta { leading: GeneratorTable, rest: GeneratorTable },
}

impl CartesianFlow {
    /// What the flow of `sign` times the generator adds to the `start`.
    #[inline(never)]
    pub fn change<T: Dispatch>(
        &self,
        body: &Body,
        sign: f64,
        start: &Cartesian<T>,
        workspace: &mut Workspace<T>,
    ) -> Cartesian<T> {
        start[0].dispatch(
            #[inline(always)]
            || match self {
                Self::Euler(whole) => slope(whole, body, sign, start, workspace),
                Self::Midpoint(whole) => {
                    let first = slope(whole, body, sign, start, workspace);
                    slope(whole, body, sign, &plus_scaled(start, 0.5, &first), workspace)
                }
                Self::RungeKutta { leading, rest } => {
                    runge_kutta(leading, rest, body, sign, start, workspace)
                }
            },
        )
    }
}

/// What one step of the classical Runge–Kutta rule adds to the `start`, for a generator that is split into `leading` and `rest`.
#[inline(always)]
fn runge_kutta<T: Dispatch>(
    leading: &GeneratorTable,
    rest: &GeneratorTable,
    body: &Body,
    sign: f64,
    start: &Cartesian<T>,
    workspace: &mut Workspace<T>,
) -> Cartesian<T> {
    let mut stage = slope(leading, body, sign, start, workspace);
    // The rest's slope at the midpoint serves for the whole step, as a steady push at every stage.
    let push = slope(rest, body, sign, &plus_scaled(start, 0.5, &stage), workspace);
    let mut change = plus_scaled(&push, 1.0 / 6.0, &stage);
    for (node, weight) in [(0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)] {
        let state = plus_scaled(start, node, &sum_of(&stage, &push));
        stage = slope(leading, body, sign, &state, workspace);
        change = plus_scaled(&change, weight, &stage);
    }
    change
}

/// The rate at which the flow of `sign` times the generator in `table` changes a `state`.
#[inline(never)]
fn slope<T: Dispatch>(
    table: &GeneratorTable,
    body: &Body,
    sign: f64,
    state: &Cartesian<T>,
    workspace: &mut Workspace<T>,
) -> Cartesian<T> {
    state[0].dispatch(
        #[inline(always)]
        || {
            let momentum = angular_momentum(state);
            let r = position(state).norm();
            let p_theta = momentum.norm();
            let frame = OrbitalFrame::new(position(state) * (1.0 / r), momentum * (1.0 / p_theta));
            let p_r = frame.radial.dot(velocity(state));
            let speed_across = p_theta / r;

            let point = FramePoint { r, p_r, p_theta, pole: frame.pole() };
            let FrameChange { planar, turn } = point.euler_step(table, body, sign, workspace);

            // The position is r û and the velocity R û + (Θ/r) t̂. As the frame turns by ω, each also gains ω × itself.
            let position_rate = Vector::new(planar.r, r * turn.z, -r * turn.y);
            let velocity_rate = Vector::new(
                planar.p_r - speed_across * turn.z,
                (planar.p_theta - speed_across * planar.r) / r + p_r * turn.z,
                speed_across * turn.x - p_r * turn.y,
            );
            joined(frame.in_body_axes(position_rate), frame.in_body_axes(velocity_rate))
        },
    )
}

/// The unit vectors û, t̂ and n̂, in the body's axes.
struct OrbitalFrame<T> {
    radial: Vector<T>,
    across: Vector<T>,
    normal: Vector<T>,
}

impl<T: Real> OrbitalFrame<T> {
    #[inline(always)]
    fn new(radial: Vector<T>, normal: Vector<T>) -> Self {
        Self { radial, across: normal.cross(radial), normal }
    }

    /// The body's pole ẑ, in this frame.
    #[inline(always)]
    fn pole(&self) -> Vector<T> {
        Vector::new(self.radial.z, self.across.z, self.normal.z)
    }

    /// The components in the body's axes of a vector `a` that is given in this frame.
    #[inline(always)]
    fn in_body_axes(&self, a: Vector<T>) -> Vector<T> {
        let x_axis = Vector::new(self.radial.x, self.across.x, self.normal.x);
        let y_axis = Vector::new(self.radial.y, self.across.y, self.normal.y);
        Vector::new(a.dot(x_axis), a.dot(y_axis), a.dot(self.pole()))
    }
}
