//! Floría's solution of Deprit's intermediary, as the core of a [`Chain`].
//!
//! `intermediary.rs` has the paper's formulas. `kernel` runs the functions below on one number or on
//! vectors, and implements `Theory` with them.
//!
//! L. Floría (1994), *A First-Order Canonical Set of Generalized Jacobi-Type Variables for
//! Hyperbolic Orbital Motion*.

use super::closed_form::ClosedForm;
use super::intermediary::IntermediaryOrbit;
use super::lie::{OneState, Summation};
use super::precession::eta;
use super::{Chain, Error, Jacobi, ZonalStep};
use crate::arithmetic::Dispatch;
use crate::orbit::cartesian::Cartesian;
use crate::orbit::conic::Conics;
use crate::orbit::nodal::Nodal;
use crate::orbit::{Asymptote, Body, Intermediary, PolarNodal, Side, State};

/// The theories `floria` (`ORDER` 0) and `floria-1` to `floria-4`.
///
/// Order 0 is the paper's solution of Deprit's intermediary, fed osculating values. A higher order
/// wraps it in the [`Transform`](super::Transform) of that order, which leaves an error of O(J2^(`ORDER` + 1))
/// against the Main Problem. From order 2 on it also takes the [`ZonalStep`] of that order, and so
/// includes any higher zonals that the body has. Orders 0 and 1 ignore them.
///
/// It serves hyperbolas. [`AnyConic`](super::AnyConic) serves bound orbits too.
#[derive(Clone, Debug)]
pub struct Floria<const ORDER: usize = 0>(pub(super) ChainOrbit);

/// A [`Chain`] that has been started on one orbit.
#[derive(Clone, Debug)]
pub(crate) struct ChainOrbit {
    pub(super) body: Body,
    /// The intermediary that the chain leads to.
    pub(super) target: Intermediary,
    /// The order of the chain in J2.
    pub(super) order: usize,
    /// The orbit of that intermediary.
    pub(super) core: IntermediaryOrbit<f64>,
}

impl<const ORDER: usize> Floria<ORDER> {
    /// The Jacobi-type variables of the intermediary's orbit at t = 0.
    pub fn jacobi(&self) -> Jacobi {
        self.0.core.jacobi_at_start()
    }
}

impl IntermediaryOrbit<f64> {
    /// The Jacobi-type variables of this orbit at t = 0.
    pub(super) fn jacobi_at_start(&self) -> Jacobi {
        Jacobi::from_orbit(self, &PolarNodal::from_nodal(&self.start))
    }
}

/// The chain is a closed form for the two targets that the paper's formulas solve: Deprit's intermediary and Kepler's.
impl ClosedForm for Chain<'_> {
    type Orbit<T> = IntermediaryOrbit<T>;

    #[inline(always)]
    fn orbit<T: Dispatch>(
        self,
        start: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> Option<IntermediaryOrbit<T>> {
        let orbit = self.start(start, summation);
        orbit.start.has_plane().then_some(orbit)
    }

    #[inline(always)]
    fn checked_orbit(self, start: &State) -> Result<IntermediaryOrbit<f64>, Error> {
        let orbit = self.start(&start.to_array(), &mut OneState::new());
        self.check(&orbit, start)?;
        Ok(orbit)
    }

    #[inline(always)]
    fn state_at<T: Dispatch>(
        self,
        orbit: &IntermediaryOrbit<T>,
        t: T,
        summation: &mut impl Summation<T>,
    ) -> Cartesian<T> {
        let motion = orbit.at_time(t);
        self.direct(&motion.state, motion.nu_change, motion.f, summation).to_cartesian()
    }
}

impl Chain<'_> {
    /// From the osculating state at t = 0 to the intermediary's orbit.
    #[inline(always)]
    fn start<T: Dispatch>(
        self,
        state: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> IntermediaryOrbit<T> {
        let core = self.inverse(state, summation);
        // Without J2, the paper's solution is Kepler's conic.
        let share_of_j2 = if self.transform.target == Intermediary::Kepler { 0.0 } else { 1.0 };
        let eta = share_of_j2 * eta(self.body, core.state.p_theta);
        IntermediaryOrbit::through(self.body, eta, &core.state, core.h0, self.conics, core.branch)
    }

    /// The limit of [`state_at`](Self::state_at) as t → ∓∞.
    ///
    /// Far out, r × v would lose its digits in Cartesian coordinates. So it is taken from Θ, I and ν.
    pub(super) fn asymptote(self, orbit: &IntermediaryOrbit<f64>, side: Side) -> Option<Asymptote> {
        if orbit.conic.is_ellipse {
            return None;
        }
        let motion = orbit.at_point(orbit.conic.at_infinity(side.sign()));
        let far = self.direct(&motion.state, motion.nu_change, motion.f, &mut OneState::new());
        let direction = State::from_array(far.to_cartesian()).velocity_km_s.normalize();
        // r × v = Θ (s sin ν, −s cos ν, c)
        let h = [far.s * far.nu.im, -far.s * far.nu.re, far.c].map(|component| far.p_theta * component);
        Asymptote::new(direction, far.p_r.abs(), h.into())
    }

    /// Turns an `orbit` that holds NaN into an error with the reason. [`start`](Self::start) itself cannot fail.
    #[inline]
    fn check(self, orbit: &IntermediaryOrbit<f64>, osculating: &State) -> Result<(), Error> {
        let is_mapped = (orbit.start.r + orbit.start.s).is_finite();
        if !(is_mapped && orbit.start.has_plane()) {
            osculating.check()?;
        }
        if is_mapped && !orbit.conic.k0.is_nan() {
            return orbit.precession.check_orbit_exists(&orbit.conic);
        }
        Err(self.cause_of_failure(osculating))
    }

    /// Why the inverse maps fail at this valid `osculating` state.
    #[cold]
    fn cause_of_failure(self, osculating: &State) -> Error {
        let (eccentricity, least) =
            self.eccentricity_and_least(&Nodal::from_cartesian(&osculating.to_array()));
        if self.conics == Conics::All && eccentricity < least {
            return Error::NearlyCircular { eccentricity, least };
        }
        // Both changes of variables keep the energy. So if that is positive, the fault is in the series.
        let body = self.body.cut_at(if self.zonal.acts(self.body) { Body::MAX_DEGREE } else { 2 });
        let eta = eta(&body, osculating.angular_momentum_km2_s().norm());
        let gamma = ZonalStep::small_parameter(&body, osculating);
        let energy = osculating.zonal_problem_energy_km2_s2(&body);
        if self.conics == Conics::Hyperbolas && energy <= 0.0 {
            Error::NotHyperbolic(energy)
        } else if gamma > eta.abs() {
            Error::ZonalsDiverge(gamma)
        } else {
            Error::Diverges(-eta)
        }
    }
}
