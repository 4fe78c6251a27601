//! Brouwer's (1959) theory of an artificial satellite, for J2 to J5, in the variables of Lyddane (1963):
//!
//! ```text
//! osculating state → iteration → mean elements → secular rates → long-period and short-period terms → osculating state
//! ```
//!
//! The symbols are Brouwer's: l is the mean anomaly, g the argument of periapsis, h the node, and η = √(1 − e²).
//! Also c = cos I and s = sin I. Nothing divides by e or s. Some terms divide by cos(I/2), so a retrograde orbit is mirrored first.
//!
//! | File | Its job |
//! |---|---|
//! | `elements` | Two sets of elements, and their conversions from and to a state |
//! | `symbols` | What the formulas share |
//! | `rates`, `long_period`, `short_period` | The formulas. The last two give `corrections` |
//! | `osculating`, `mean` | The map from the mean elements to the osculating ones, and its inverse |
//! | `limits` | Where the theory holds |
//!
//! `kernel` runs the functions below on one number or on vectors, and implements `Theory` with them.

mod corrections;
mod elements;
mod limits;
mod long_period;
mod mean;
mod osculating;
mod rates;
mod short_period;
mod symbols;

pub(super) use elements::ClassicalElements;
pub(crate) use limits::BrouwerLimits;
pub(super) use rates::MeanRates;

use super::Error;
use super::closed_form::ClosedForm;
use super::lie::Summation;
use crate::arithmetic::{Dispatch, Real};
use crate::orbit::cartesian::{Cartesian, angular_momentum, kepler_energy};
use crate::orbit::nodal::Nodal;
use crate::orbit::{Body, State};

/// The theory `brouwer`: Brouwer's (1959) solution for a bound orbit under J2 to J5, in the variables of Lyddane (1963).
///
/// Its error is O(J2²). As published, it does not take its mean motion from the energy, so each revolution adds a drift of that order too.
/// It serves circular and equatorial orbits, and returns its start at t = 0. Zonals above J5 are left out.
///
/// It returns [`Error::NearlyCritical`] near the critical inclination, [`Error::J2NotDominant`] in a field that J2 does not dominate,
/// [`Error::ShortPeriodTerms`] or [`Error::NearlyParabolic`] on a very eccentric orbit, and [`Error::NotBound`] for a flyby.
///
/// ```
/// use oblate::{Body, Brouwer, Method, State, Theory, Trajectory};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let low = State::new([7000.0, 0.0, 0.0], [0.0, 5.3, 5.4]);
/// let day = 86_400.0;
///
/// let closed = Brouwer::end_state(&earth, &low, day)?;
/// let truth = Trajectory::main_problem(&earth, &low, &[day], Method::Taylor)?.state_at(day)?;
/// assert!((closed.position_km - truth.position_km).norm() < 2.0); // two kilometres
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Brouwer {
    pub(super) body: Body,
    pub(super) orbit: BrouwerOrbit<f64>,
}

impl Brouwer {
    /// The highest degree of a zonal that the theory has.
    pub(crate) const MAX_DEGREE: usize = limits::MAX_DEGREE;
}

/// The motion of the mean elements. They are those of a prograde orbit.
#[derive(Clone, Copy, Debug)]
pub(super) struct BrouwerOrbit<T> {
    /// The mean elements at t = 0.
    pub mean: ClassicalElements<T>,
    pub rates: MeanRates<T>,
    /// −1 if the true orbit is the mirror image of this one, and otherwise 1.
    pub y_sign: T,
}

/// The formulas for one body.
#[derive(Clone, Copy)]
pub(super) struct BrouwerForm<'a> {
    pub body: &'a Body,
}

/// Why a start is refused, in at least one lane.
enum BrouwerRefusal<T> {
    /// The orbit is not bound. The value is its energy.
    Unbound(T),
    /// The theory does not hold on this orbit.
    OutsideLimits(BrouwerLimits<T>),
    /// The iteration for the mean elements does not converge.
    NoMeanElements,
}

impl BrouwerForm<'_> {
    /// From the osculating state at t = 0 to the mean orbit.
    #[inline(always)]
    fn start<T: Dispatch>(self, state: &Cartesian<T>) -> Result<BrouwerOrbit<T>, BrouwerRefusal<T>> {
        let body = self.body;
        let y_sign = angular_momentum(state).z.if_less(0.0, -1.0, 1.0);
        let prograde = Nodal::from_cartesian(&mirrored(state, y_sign));

        let two_body_energy = kepler_energy(body.mu_km3_s2(), state);
        let energy = two_body_energy + body.zonal_potential(prograde.r, state[2] / prograde.r);
        if !energy.all_less(0.0) {
            return Err(BrouwerRefusal::Unbound(energy));
        }

        // The limits must hold for the osculating elements and for the mean ones.
        check(BrouwerLimits::at_state(body, &prograde))?;
        let osculating = elements::RegularElements::of_state(body, &prograde, two_body_energy);
        let Some(mean) = mean::mean_elements(body, &osculating) else {
            return Err(BrouwerRefusal::NoMeanElements);
        };
        check(BrouwerLimits::at_elements(body, &mean))?;
        Ok(BrouwerOrbit { mean, rates: MeanRates::new(body, &mean), y_sign })
    }
}

impl ClosedForm for BrouwerForm<'_> {
    type Orbit<T> = BrouwerOrbit<T>;

    #[inline(always)]
    fn orbit<T: Dispatch>(self, start: &Cartesian<T>, _: &mut impl Summation<T>) -> Option<BrouwerOrbit<T>> {
        // A state without a plane has e = 1, which is outside the limits.
        self.start(start).ok()
    }

    #[inline(always)]
    fn checked_orbit(self, start: &State) -> Result<BrouwerOrbit<f64>, Error> {
        start.check()?;
        match self.start(&start.to_array()) {
            Ok(orbit) => Ok(orbit),
            Err(BrouwerRefusal::Unbound(energy)) if energy.is_nan() => Err(Error::NotFinite(0.0)),
            Err(BrouwerRefusal::Unbound(energy)) => Err(Error::NotBound(energy)),
            Err(BrouwerRefusal::OutsideLimits(limits)) => Err(limits.error()),
            Err(BrouwerRefusal::NoMeanElements) => Err(Error::NoMeanElements),
        }
    }

    #[inline(always)]
    fn state_at<T: Dispatch>(self, orbit: &BrouwerOrbit<T>, t: T, _: &mut impl Summation<T>) -> Cartesian<T> {
        let mean = orbit.rates.advance(&orbit.mean, t);
        let osculating = osculating::osculating_elements(self.body, &mean);
        mirrored(&osculating.to_classical().to_state(self.body), orbit.y_sign)
    }
}

/// Refuses a start unless these `limits` hold.
#[inline(always)]
fn check<T: Real>(limits: BrouwerLimits<T>) -> Result<(), BrouwerRefusal<T>> {
    if limits.hold() { Ok(()) } else { Err(BrouwerRefusal::OutsideLimits(limits)) }
}

/// The state with y and its rate multiplied by `y_sign`. A zonal field is its own mirror image.
#[inline(always)]
fn mirrored<T: Real>(&[x, y, z, vx, vy, vz]: &Cartesian<T>, y_sign: T) -> Cartesian<T> {
    [x, y_sign * y, z, vx, y_sign * vy, vz]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::Theory;

    /// The expected position is from a separate implementation of the published formulas.
    #[test]
    fn given_mean_elements_lead_to_the_known_position() {
        let body = Body::preset_with_zonals("earth").unwrap().cut_at(5);
        let mean =
            ClassicalElements { a: 9000.0, e: 0.25, sin_half_i: 0.45_f64.sin(), h: 0.4, g: 1.1, l: 2.0 };
        let orbit = BrouwerOrbit { mean, rates: MeanRates::new(&body, &mean), y_sign: 1.0 };
        let from_elements = Brouwer { body, orbit };
        let from_state = Brouwer::new(&body, &from_elements.state_at(0.0).unwrap()).unwrap();

        let expected = crate::Vector3::new(-2_784.189_970_770, -7_652.174_807_429, -7_762.361_737_608);
        for theory in [from_elements, from_state] {
            let error_km = (theory.state_at(86_400.0).unwrap().position_km - expected).norm();
            assert!(error_km < 1e-8, "{error_km:e}");
        }
    }
}
