//! The two changes of variables that every theory of an intermediary takes around its core:
//!
//! ```text
//! osculating state → zonal step → inverse map → the core → direct map → zonal step → osculating state
//! ```
//!
//! The core is any solution of the intermediary: the paper's in `floria.rs`, or a numerical integration.
//! `lie/transform/map.rs` has the two maps for J2, which at order 0 change nothing. `lie/zonal` has the step for the
//! higher zonals, which acts from order 2 on.
//!
//! The series hold powers of the true anomaly f, which on an ellipse grows without end. A state gives f only up to
//! whole revolutions, so every step is told its [branch](first_branch).

use super::lie::Summation;
use super::precession::eta;
use super::{Error, LARGEST_RATIO, Transform, ZonalStep};
use crate::arithmetic::{Dispatch, Real};
use crate::orbit::cartesian::{Cartesian, kepler_energy};
use crate::orbit::conic::{Conics, starting_branch};
use crate::orbit::nodal::Nodal;
use crate::orbit::{Body, Intermediary, PolarNodal, State};

/// Above this eccentricity, no state is refused as too nearly circular.
const SAFE_ECCENTRICITY: f64 = 0.5;

/// A state in the variables of the core, with what the core's solution needs besides.
pub(super) struct CoreState<T> {
    pub state: Nodal<T>,
    /// The two-body energy H₀. It is carried through the maps, since the state alone would give it with fewer digits.
    pub h0: T,
    /// The branch of the true anomaly f.
    pub branch: T,
}

/// The changes of variables of one order, for one body.
///
/// Where a method takes a `summation`, that only chooses the fastest way to add up a map's series.
#[derive(Clone, Copy)]
pub(crate) struct Chain<'a> {
    pub(super) body: &'a Body,
    pub(super) transform: &'a Transform,
    pub(super) zonal: ZonalStep,
    pub(super) conics: Conics,
}

impl<'a> Chain<'a> {
    /// The chain around a core that solves the `target`. The `order` is at most [`MAX_ORDER`](super::MAX_ORDER).
    #[inline]
    pub fn new(body: &'a Body, target: Intermediary, order: usize, conics: Conics) -> Self {
        Self { body, transform: Transform::derived(target, order), zonal: ZonalStep { order }, conics }
    }

    /// The eccentricity of a `state`, and the least that these steps need there.
    ///
    /// Their series divide by e, so they could turn a near-circular orbit into any other, even a false hyperbola.
    #[inline(always)]
    pub(super) fn eccentricity_and_least<T: Real>(self, state: &Nodal<T>) -> (T, T) {
        let (gamma, e) = ZonalStep::gamma_and_eccentricity(self.body, state);
        let zero = e.constant(0.0);
        let parameter_of_j2 =
            if self.transform.divides_by_e() { eta(self.body, state.p_theta).abs() } else { zero };
        let parameter_of_zonals = if self.zonal.acts(self.body) { gamma } else { zero };
        let least = parameter_of_j2.max(parameter_of_zonals) / LARGEST_RATIO;
        (e, least.min(SAFE_ECCENTRICITY))
    }

    /// From an osculating state to the core's. The result holds NaN where a step fails.
    #[inline(always)]
    pub(super) fn inverse<T: Dispatch>(
        self,
        state: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> CoreState<T> {
        let osculating = Nodal::from_cartesian(state);
        let h0 = kepler_energy(self.body.mu_km3_s2(), state);
        let branch = self.branch_at_start(osculating.p_r);
        if self.zonal.order == 0 {
            return CoreState { state: osculating, h0, branch };
        }
        summation.workspace().set_branch(branch);

        let h0 = self.nan_if_too_circular(&osculating, h0);
        let (main_problem, mut h0) = self.zonal.inverse(self.body, osculating, h0, summation.workspace());
        if self.conics == Conics::Hyperbolas {
            h0 = self.nan_if_too_circular(&main_problem, h0);
        }
        let (core, h0) = self.transform.inverse.apply_with_energy(self.body, &main_problem, h0, summation);
        CoreState { state: core, h0, branch }
    }

    /// The two-body energy `h0` of a `state`, or NaN if its eccentricity is too small. In lanes, NaN is the way to refuse.
    #[inline(always)]
    fn nan_if_too_circular<T: Real>(self, state: &Nodal<T>, h0: T) -> T {
        if self.conics == Conics::All {
            let (e, least) = self.eccentricity_and_least(state);
            return e.if_less(least, f64::NAN, h0);
        }
        // e² = 1 + 2H₀Θ²/μ²
        let e2 = 1.0 + h0 * state.p_theta.squared() * (2.0 / self.body.mu_km3_s2().powi(2));
        e2.if_less(SAFE_ECCENTRICITY * SAFE_ECCENTRICITY, f64::NAN, h0)
    }

    /// The branch of f at a start with the radial velocity `p_r`. A hyperbola has only the one from −π to π.
    #[inline(always)]
    fn branch_at_start<T: Real>(self, p_r: T) -> T {
        if self.conics == Conics::All { starting_branch(p_r) } else { p_r.constant(0.0) }
    }

    /// From a state of the core, whose node is first advanced by `nu_change`, to the osculating one.
    #[inline(always)]
    pub(super) fn direct<T: Dispatch>(
        self,
        state: &Nodal<T>,
        nu_change: T,
        branch: T,
        summation: &mut impl Summation<T>,
    ) -> Nodal<T> {
        // On a hyperbola the branch stays 0.
        if self.conics == Conics::All {
            summation.workspace().set_branch(branch);
        }
        let main_problem = self.transform.direct.apply(self.body, state, nu_change, summation);
        self.zonal.direct(self.body, main_problem, summation.workspace())
    }

    /// From an osculating state to the core's, for a core that is integrated in Cartesian coordinates.
    /// [`Revolutions`](super::Revolutions) gives the `branch`.
    ///
    /// Unlike [`inverse`](Self::inverse), it takes each step's public form, which refuses a state beyond the limits of its
    /// series. The closed forms go on there, so that their error can be measured. The two ways also round differently,
    /// and the stored results of the integrated theories have the rounding of this one.
    pub fn to_core(self, osculating: &State, branch: f64) -> Result<State, Error> {
        if self.zonal.order == 0 {
            return Ok(*osculating);
        }
        let main_problem = self.zonal.checked(self.body, -1.0, osculating, branch)?;
        let main_problem = PolarNodal::from_cartesian(&main_problem)?;
        Ok(self.transform.inverse.checked(self.body, &main_problem, branch)?.to_cartesian())
    }

    /// From a state of an integrated core to the osculating one: the inverse of [`to_core`](Self::to_core).
    pub fn to_osculating(self, core: &State, branch: f64) -> Result<State, Error> {
        if self.zonal.order == 0 {
            return Ok(*core);
        }
        let main_problem =
            self.transform.direct.checked(self.body, &PolarNodal::from_cartesian(core)?, branch)?;
        self.zonal.checked(self.body, 1.0, &main_problem.to_cartesian(), branch)
    }
}
