//! Where Brouwer's theory holds.
//!
//! Its long-period terms have the divisors of the secular theory's, and so it takes that theory's three limits, for the field through J5.
//! On 10,000 random orbits of four bodies, the iteration for the mean elements converged everywhere outside the band that they leave out
//! around the critical inclination. It failed on 7 % of those in the band's outer half, and on a third or more further in.
//!
//! Its short-period terms are added to a and e, and not to the position. At periapsis δa/a is up to twice β = |J2| Rₑ² a/r_p³,
//! and the error is of the order of β² there. So β is limited too. That rules out a very eccentric orbit, and a periapsis deep in the body.

use super::elements::ClassicalElements;
use crate::arithmetic::Real;
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use crate::solver::lie::eccentricity_vector;
use crate::solver::precession::semi_latus_rectum;
use crate::solver::{Error, LARGEST_RATIO, SecularLimits};

/// The highest degree of a zonal that the theory has.
pub(super) const MAX_DEGREE: usize = 5;

/// Near periapsis, the rounding of the mean longitude is magnified by (1 − e)^(−3/2). At this e it has cost five digits, however weak the field.
const MOST_ECCENTRIC: f64 = 0.999;

/// The small parameters on one orbit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BrouwerLimits<T> {
    e: T,
    /// β = |J2| Rₑ² a/r_p³, the size of the short-period terms.
    pub beta: T,
    /// The parameters of the long-period terms.
    pub long_period: SecularLimits<T>,
}

impl<T: Real> BrouwerLimits<T> {
    /// The parameters for the semi-latus rectum `p`, the eccentricity `e` and `s2` = sin² I.
    #[inline(always)]
    pub fn on_conic(body: &Body, p: T, e: T, s2: T) -> Self {
        let long_period = SecularLimits::to_degree(MAX_DEGREE, body, p, e, s2);
        // β = |λ| (1 + e)²/(1 − e)
        let beta = long_period.lambda * (1.0 + e).squared() / (1.0 - e);
        Self { e, beta, long_period }
    }

    #[inline(always)]
    pub(super) fn at_state(body: &Body, state: &Nodal<T>) -> Self {
        let e = eccentricity_vector(body, state.r, state.p_r, state.p_theta).norm();
        Self::on_conic(body, semi_latus_rectum(body, state.p_theta), e, state.s.squared())
    }

    #[inline(always)]
    pub(super) fn at_elements(body: &Body, elements: &ClassicalElements<T>) -> Self {
        Self::on_conic(body, elements.a * elements.eta2(), elements.e, elements.s().squared())
    }

    /// Whether all limits hold in every lane.
    #[inline(always)]
    pub(super) fn hold(&self) -> bool {
        self.e.all_less(MOST_ECCENTRIC) && self.beta.all_less(LARGEST_RATIO) && self.long_period.hold()
    }
}

impl BrouwerLimits<f64> {
    /// Why the limits do not hold.
    pub(super) fn error(&self) -> Error {
        if self.e >= MOST_ECCENTRIC {
            Error::NearlyParabolic { eccentricity: self.e, most: MOST_ECCENTRIC }
        } else if self.beta >= LARGEST_RATIO {
            Error::ShortPeriodTerms(self.beta)
        } else {
            self.long_period.error()
        }
    }
}
