//! Floría's solution, bare or inside two changes of variables:
//!
//! ```text
//! osculating state → zonal step → inverse map → the intermediary's orbit
//!                  → direct map → zonal step → osculating state
//! ```
//!
//! [`Chain`] takes those steps. `intermediary.rs` has the paper's solution. `lie/map.rs` has the two maps
//! for J2, which at order 0 change nothing. `lie/zonal` has the step for the higher zonals, which acts
//! from order 2 on. `kernel` runs the chain on one number or on vectors, and implements `Theory` with it.
//!
//! L. Floría (1994), *A First-Order Canonical Set of Generalized Jacobi-Type Variables for
//! Hyperbolic Orbital Motion*.

use super::conic::eta;
use super::intermediary::{Motion, Orbit};
use super::lie::{OneState, Summation};
use super::{Error, Jacobi, MAX_ORDER, Transform, ZonalStep};
use crate::arithmetic::Dispatch;
use crate::orbit::cartesian::{Cartesian, kepler_energy};
use crate::orbit::nodal::Nodal;
use crate::orbit::{Asymptote, Body, Intermediary, PolarNodal, Side, State};

/// The theories `floria` (`ORDER` 0) and `floria-1` to `floria-4`.
///
/// Order 0 is the paper's solution of Deprit's intermediary, fed osculating values. A higher order
/// wraps it in the [`Transform`] of that order, which leaves an error of O(J2^(`ORDER` + 1))
/// against the Main Problem. From order 2 on it also takes the [`ZonalStep`] of that order, and so
/// includes any higher zonals that the body has. Orders 0 and 1 ignore them.
#[derive(Clone, Debug)]
pub struct Floria<const ORDER: usize = 0> {
    pub(super) body: Body,
    pub(super) orbit: Orbit<f64>,
}

impl<const ORDER: usize> Floria<ORDER> {
    pub(super) fn chain(body: &Body) -> Chain<'_> {
        const { assert!(ORDER <= MAX_ORDER, "the order is above MAX_ORDER") };
        Chain::new(body, Intermediary::Deprit, ORDER)
    }

    /// The Jacobi-type variables of the intermediary's orbit at t = 0.
    pub fn jacobi(&self) -> Jacobi {
        Jacobi::of_orbit(&self.orbit, &PolarNodal::from_nodal(&self.orbit.start))
    }
}

/// The steps of the theory at one order.
///
/// Their `summation` only chooses the fastest way to add up a map's series. It does not change the result.
#[derive(Clone, Copy)]
pub(super) struct Chain<'a> {
    pub body: &'a Body,
    pub transform: &'a Transform,
    zonal: ZonalStep,
}

impl<'a> Chain<'a> {
    /// The `target` is Deprit's intermediary or Kepler's: the two that the paper's formulas solve.
    #[inline]
    pub fn new(body: &'a Body, target: Intermediary, order: usize) -> Self {
        Self { body, transform: Transform::derived(target, order), zonal: ZonalStep { order } }
    }

    /// From the osculating state at t = 0 to the intermediary's orbit.
    #[inline(always)]
    pub fn start<T: Dispatch>(self, state: &Cartesian<T>, summation: &mut impl Summation<T>) -> Orbit<T> {
        let (osculating, h0) = (Nodal::from_cartesian(state), kepler_energy(self.body.mu_km3_s2(), state));
        let (main_problem, h0) = self.zonal.inverse(self.body, osculating, h0, summation.workspace());
        let (intermediary, h0) =
            self.transform.inverse.apply_with_energy(self.body, &main_problem, h0, summation);
        // Without J2, the paper's solution is Kepler's hyperbola.
        let body = match self.transform.target {
            Intermediary::Kepler => &self.body.spherical(),
            _ => self.body,
        };
        Orbit::through(body, &intermediary, h0)
    }

    /// From the intermediary's orbit to the osculating state at time t.
    #[inline(always)]
    pub fn state_at<T: Dispatch>(
        self,
        orbit: &Orbit<T>,
        t: T,
        summation: &mut impl Summation<T>,
    ) -> Cartesian<T> {
        self.osculating(orbit.at_time(t), summation).to_cartesian()
    }

    #[inline(always)]
    fn osculating<T: Dispatch>(self, motion: Motion<T>, summation: &mut impl Summation<T>) -> Nodal<T> {
        let main_problem = self.transform.direct.apply(self.body, &motion.state, motion.nu_change, summation);
        self.zonal.direct(self.body, main_problem, summation.workspace())
    }

    /// The limit of [`state_at`](Self::state_at) as t → ∓∞.
    ///
    /// Far out, r × v would lose its digits in Cartesian coordinates. So it is taken from Θ, I and ν.
    pub fn asymptote(self, orbit: &Orbit<f64>, side: Side) -> Option<Asymptote> {
        // At sinh F = 1e40, every variable but r has reached its limit to far below rounding.
        let far =
            self.osculating(orbit.at_point(orbit.conic.at_sinh(1e40 * side.sign())), &mut OneState::new());
        let direction = State::from_array(far.to_cartesian()).velocity_km_s.normalize();
        // r × v = Θ (s sin ν, −s cos ν, c)
        let h = [far.s * far.nu.im, -far.s * far.nu.re, far.c].map(|component| far.p_theta * component);
        Asymptote::new(direction, far.p_r.abs(), h.into())
    }

    /// [`start`](Self::start) cannot fail: it gives NaN. This turns such an `orbit` into an error with the reason.
    #[inline]
    pub fn check(self, orbit: &Orbit<f64>, osculating: &State) -> Result<(), Error> {
        let is_mapped = (orbit.start.r + orbit.start.s).is_finite();
        if !(is_mapped && orbit.start.has_plane()) {
            osculating.check()?;
        }
        if is_mapped && !orbit.conic.k0.is_nan() {
            return orbit.conic.check();
        }
        // Both changes of variables keep the energy. So if that is positive, the fault is in the series.
        let body = if self.zonal.acts(self.body) { *self.body } else { self.body.cut_at(2) };
        let eta = eta(&body, osculating.angular_momentum_km2_s().norm());
        let gamma = ZonalStep::small_parameter(&body, osculating);
        Err(match osculating.zonal_problem_energy_km2_s2(&body) {
            energy @ ..=0.0 => Error::NotHyperbolic(energy),
            _ if gamma > eta.abs() => Error::ZonalsDiverge(gamma),
            _ => Error::Diverges(-eta),
        })
    }
}
