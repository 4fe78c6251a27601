//! The closed form for many revolutions:
//!
//! ```text
//! osculating state → flow of −W → the paper's solution, with all secular terms in κ → flow of +W → osculating state
//! ```
//!
//! `lie/secular` has the series of W and κ, `orbit.rs` the solution, and `limits.rs` says where it holds.
//! `kernel` runs the functions below on one number or on vectors, and implements `Theory` with them.

mod limits;
mod orbit;

pub(crate) use limits::SecularLimits;
pub(super) use limits::degrees_from_critical;
pub(super) use orbit::MeanOrbit;

use super::closed_form::ClosedForm;
use super::lie::{OneState, Summation};
use super::{Error, SecularTransform};
use crate::arithmetic::{Dispatch, Double, sum_of};
use crate::orbit::cartesian::{Cartesian, extended_kepler_energy, kepler_energy_change};
use crate::orbit::nodal::Nodal;
use crate::orbit::{Body, State};

/// The theories `secular-1` to `secular-4`, for a bound orbit of any eccentricity over many revolutions.
///
/// Its error is O(J2^(`ORDER` + 1)), and each revolution adds a drift of O(J2^(`ORDER` + 2)). Its cost does not depend on the time.
/// It includes J3 to J6 through order 3. Zonals above those enter only through the energy.
/// [`SecularTransform`] has its series.
///
/// It returns [`Error::NearlyCritical`] near the critical inclination, [`Error::J2NotDominant`] where the series
/// diverge at any inclination, and [`Error::NotBound`] for a flyby.
///
/// ```
/// use oblate::{Body, Method, Secular, State, Theory, Trajectory};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let low = State::new([7000.0, 0.0, 0.0], [0.0, 5.3, 5.4]);
/// let month = 30.0 * 86_400.0;
///
/// let closed = Secular::<4>::end_state(&earth, &low, month)?;
/// let truth = Trajectory::main_problem(&earth, &low, &[month], Method::Taylor)?.state_at(month)?;
/// assert!((closed.position_km - truth.position_km).norm() < 1e-8); // ten micrometres
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Secular<const ORDER: usize> {
    pub(super) body: Body,
    pub(super) orbit: MeanOrbit<f64>,
}

/// The change of variables of one order, for one body.
#[derive(Clone, Copy)]
pub(super) struct SecularChain<'a> {
    pub body: &'a Body,
    pub transform: SecularTransform,
}

/// Why a start is refused, in at least one lane.
enum RefusedStart<T> {
    /// The orbit is not bound. The value is its energy.
    Unbound(T),
    /// The series do not hold on this orbit.
    OutsideLimits(SecularLimits<T>),
}

impl SecularChain<'_> {
    /// From the osculating state at t = 0 to the mean orbit.
    #[inline(always)]
    fn start<T: Dispatch>(
        self,
        state: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> Result<MeanOrbit<T>, RefusedStart<T>> {
        let body = self.body;
        let osculating = Nodal::from_cartesian(state);
        // K is the true energy, and not that of the mean state, whose error would become a drift along the track.
        let potential = body.zonal_potential(osculating.r, state[2] / osculating.r);
        let energy = extended_kepler_energy(body.mu_km3_s2(), state) + Double::new(potential);
        if !energy.high.all_less(0.0) {
            return Err(RefusedStart::Unbound(energy.high));
        }
        // The limits must hold at both ends of the flow. An orbit that is refused here derives nothing.
        self.check_limits(&osculating)?;
        let tables = self.transform.tables(body);
        let change = tables.change(body, -1.0, state, summation.workspace());
        let mean = Nodal::from_cartesian(&sum_of(state, &change));
        self.check_limits(&mean)?;
        // K − H₀ of the mean state, formed from small terms alone.
        let excess = potential - kepler_energy_change(body.mu_km3_s2(), state, &change);
        Ok(MeanOrbit::through(body, tables, &mean, energy, excess, summation.workspace()))
    }

    #[inline(always)]
    fn check_limits<T: Dispatch>(self, state: &Nodal<T>) -> Result<(), RefusedStart<T>> {
        let limits = SecularLimits::new(self.body, state);
        if limits.hold() { Ok(()) } else { Err(RefusedStart::OutsideLimits(limits)) }
    }
}

impl ClosedForm for SecularChain<'_> {
    type Orbit<T> = MeanOrbit<T>;

    #[inline(always)]
    fn orbit<T: Dispatch>(
        self,
        start: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> Option<MeanOrbit<T>> {
        let mean = self.start(start, summation).ok()?;
        mean.orbit.start.has_plane().then_some(mean)
    }

    #[inline(always)]
    fn checked_orbit(self, start: &State) -> Result<MeanOrbit<f64>, Error> {
        start.check()?;
        match self.start(&start.to_array(), &mut OneState::new()) {
            Ok(mean) => {
                mean.orbit.precession.check_orbit_exists(&mean.orbit.conic)?;
                Ok(mean)
            }
            Err(RefusedStart::Unbound(energy)) if energy.is_nan() => Err(Error::NotFinite(0.0)),
            Err(RefusedStart::Unbound(energy)) => Err(Error::NotBound(energy)),
            Err(RefusedStart::OutsideLimits(limits)) => Err(limits.error()),
        }
    }

    #[inline(always)]
    fn state_at<T: Dispatch>(
        self,
        orbit: &MeanOrbit<T>,
        t: T,
        summation: &mut impl Summation<T>,
    ) -> Cartesian<T> {
        let mean = orbit.at_time(t).to_cartesian();
        let change = self.transform.tables(self.body).change(self.body, 1.0, &mean, summation.workspace());
        sum_of(&mean, &change)
    }
}
