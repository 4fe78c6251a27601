//! The flow of any generator V = Θ Σ (a product of Jₙ (Rₑ/p)ⁿ) · (a series in s and u = 1/d), from its gradient alone.
//!
//! `table.rs` rounds the series to `f64`. `gradient.rs` adds up their gradient with `pole.rs` and `matrix.rs`,
//! and `rate.rs` turns that into the rate at which a state changes. The zonal step follows this rate in the orbital frame
//! (`frame.rs`), which works even at an asymptote. The secular theory follows it in Cartesian coordinates (`cartesian.rs`).

mod cartesian;
mod frame;
mod gradient;
mod matrix;
mod pole;
mod rate;
mod table;

pub(super) use cartesian::CartesianFlow;
pub(super) use table::GeneratorTable;

use super::planar::PlanarChange;
use super::workspace::Workspace;
use crate::arithmetic::Dispatch;
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use rate::FrameChange;

/// A generator, and the rule by which its flow is followed in one step, in the orbital frame.
pub(super) struct FrameFlow {
    pub generator: GeneratorTable,
    /// For the midpoint rule, the leading terms, which are enough to find the midpoint. Without them the step is Euler's.
    pub leading: Option<GeneratorTable>,
}

impl FrameFlow {
    /// The image of `state` under the flow of `sign` · V, and the change that led to it.
    ///
    /// It is not inlined, so that it is compiled once for each `T`, and a theory that skips it pays nothing.
    #[inline(never)]
    pub fn apply<T: Dispatch>(
        &self,
        body: &Body,
        sign: f64,
        state: Nodal<T>,
        workspace: &mut Workspace<T>,
    ) -> (Nodal<T>, PlanarChange<T>) {
        state.r.dispatch(
            #[inline(always)]
            || {
                let change = FrameChange::new(self, body, sign, &state, workspace);
                (change.applied_to(&state), change.planar)
            },
        )
    }
}
