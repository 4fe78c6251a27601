//! The two changes of variables that every theory of an intermediary takes around its core:
//!
//! ```text
//! osculating state → zonal step → inverse map → the core → direct map → zonal step → osculating state
//! ```
//!
//! The core is any solution of the intermediary: the paper's in `floria.rs`, or a numerical integration.
//! `lie/map.rs` has the two maps for J2, which at order 0 change nothing. `lie/zonal` has the step for the
//! higher zonals, which acts from order 2 on.

use super::lie::Summation;
use super::{Error, Transform, ZonalStep};
use crate::arithmetic::Dispatch;
use crate::orbit::cartesian::{Cartesian, kepler_energy};
use crate::orbit::nodal::Nodal;
use crate::orbit::{Body, Intermediary, PolarNodal, State};

/// The steps of one order. Their `summation` only chooses the fastest way to add up a map's series.
#[derive(Clone, Copy)]
pub(crate) struct Chain<'a> {
    pub(super) body: &'a Body,
    pub(super) transform: &'a Transform,
    pub(super) zonal: ZonalStep,
}

impl<'a> Chain<'a> {
    /// Around a core that solves the `target`. The `order` is at most [`MAX_ORDER`](super::MAX_ORDER).
    #[inline]
    pub fn new(body: &'a Body, target: Intermediary, order: usize) -> Self {
        Self { body, transform: Transform::derived(target, order), zonal: ZonalStep { order } }
    }

    /// From an osculating state to the core's, with its two-body energy. It is NaN where a step fails.
    #[inline(always)]
    pub(super) fn inverse<T: Dispatch>(
        self,
        state: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> (Nodal<T>, T) {
        let (osculating, h0) = (Nodal::from_cartesian(state), kepler_energy(self.body.mu_km3_s2(), state));
        let (main_problem, h0) = self.zonal.inverse(self.body, osculating, h0, summation.workspace());
        self.transform.inverse.apply_with_energy(self.body, &main_problem, h0, summation)
    }

    /// From a state of the core, whose node is first advanced by `nu_change`, to the osculating one.
    #[inline(always)]
    pub(super) fn direct<T: Dispatch>(
        self,
        state: &Nodal<T>,
        nu_change: T,
        summation: &mut impl Summation<T>,
    ) -> Nodal<T> {
        let main_problem = self.transform.direct.apply(self.body, state, nu_change, summation);
        self.zonal.direct(self.body, main_problem, summation.workspace())
    }

    /// [`inverse`](Self::inverse) for a core that takes one Cartesian state, through each step's public form.
    ///
    /// Those refuse a state beyond the limits of their series. The closed forms do not, so that their error can be
    /// measured there. They also round differently, and the stored results of the integrated theories have that rounding.
    pub fn to_core(self, osculating: &State) -> Result<State, Error> {
        if self.zonal.order == 0 {
            return Ok(*osculating);
        }
        let main_problem = PolarNodal::from_cartesian(&self.zonal.to_main_problem(self.body, osculating)?)?;
        Ok(self.transform.to_intermediary(self.body, &main_problem)?.to_cartesian())
    }

    /// The same for [`direct`](Self::direct).
    pub fn to_osculating(self, core: &State) -> Result<State, Error> {
        if self.zonal.order == 0 {
            return Ok(*core);
        }
        let main_problem = self.transform.to_osculating(self.body, &PolarNodal::from_cartesian(core)?)?;
        self.zonal.to_osculating(self.body, &main_problem.to_cartesian())
    }
}
