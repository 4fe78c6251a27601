//! Follows the flow of a generator in Cartesian coordinates, in one step of length 1.
//!
//! Steps in other coordinates differ from these by terms of the size of a theory's own error.
//! For the secular theory, those in the orbital frame measured up to seven times worse.

use super::Table;
use super::rate::{Change, Point};
use crate::arithmetic::{Dispatch, cross, dot, plus, times};
use crate::orbit::Body;
use crate::orbit::cartesian::{Cartesian, angular_momentum};
use crate::solver::lie::workspace::Workspace;

/// A generator with its rule. The step is exact through the first, the second or the fourth order in J2.
pub(in crate::solver::lie) enum CartesianFlow {
    Euler(Table),
    Midpoint(Table),
    /// The classical rule, for the `leading` terms of orders 1 and 2. The `rest` is long, and so small that it is summed only once.
    RungeKutta {
        leading: Table,
        rest: Table,
    },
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
                    slope(whole, body, sign, &plus(start, 0.5, &first), workspace)
                }
                Self::RungeKutta { leading, rest } => {
                    let mut stage = slope(leading, body, sign, start, workspace);
                    // The rest's slope at the midpoint serves for the whole step, as a steady push at every stage.
                    let push = slope(rest, body, sign, &plus(start, 0.5, &stage), workspace);
                    let mut sum = plus(&push, 1.0 / 6.0, &stage);
                    for (node, weight) in [(0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)] {
                        stage = slope(
                            leading,
                            body,
                            sign,
                            &plus(start, node, &plus(&stage, 1.0, &push)),
                            workspace,
                        );
                        sum = plus(&sum, weight, &stage);
                    }
                    sum
                }
            },
        )
    }
}

/// The rate at which the flow of `sign` times the generator in `table` changes a `state`.
#[inline(never)]
fn slope<T: Dispatch>(
    table: &Table,
    body: &Body,
    sign: f64,
    state: &Cartesian<T>,
    workspace: &mut Workspace<T>,
) -> Cartesian<T> {
    state[0].dispatch(
        #[inline(always)]
        || {
            let [x, y, z, vx, vy, vz] = *state;
            let momentum = angular_momentum(state);
            let (r, p_theta) = (dot([x, y, z], [x, y, z]).sqrt(), dot(momentum, momentum).sqrt());
            let (radial, normal) = (times(1.0 / r, [x, y, z]), times(1.0 / p_theta, momentum));
            let across = cross(normal, radial);
            let (p_r, speed_across) = (dot(radial, [vx, vy, vz]), p_theta / r);
            let point = Point { r, p_r, p_theta, pole: [radial[2], across[2], normal[2]] };
            let Change { planar, turn: [about_u, about_t, about_n] } =
                point.euler_step(table, body, sign, workspace);

            // The position is r û and the velocity R û + (Θ/r) t̂. As the frame turns by ω, each also gains ω × itself.
            let position = [planar.r, r * about_n, -r * about_t];
            let velocity = [
                planar.p_r - speed_across * about_n,
                (planar.p_theta - speed_across * planar.r) / r + p_r * about_n,
                speed_across * about_u - p_r * about_t,
            ];
            let mut rate = *state;
            for axis in 0..3 {
                let in_frame = [radial[axis], across[axis], normal[axis]];
                (rate[axis], rate[3 + axis]) = (dot(position, in_frame), dot(velocity, in_frame));
            }
            rate
        },
    )
}
