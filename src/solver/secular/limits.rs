//! Where the series of the secular theory hold.
//!
//! Let λ = J2 Rₑ²/p² and d = 4 − 5 sin² I. A long-period term is divided by the rate at which J2 turns the periapsis, which is
//! proportional to λ d. So each order gains a factor of about γ, the sum of |λ| and of the higher zonals over it. Near the critical
//! inclination the factor is γ/d². The first two limits are therefore γ ≤ 0.1 and γ ≤ d².
//!
//! A third limit is tighter on an eccentric orbit. The generator has long-period terms of some size A/d, and their flow turns the orbit
//! by about ω = 4.5 A/d². One step along it changes d by about ω², which must stay small beside d. On 18,000 random orbits,
//! the errors fell from order 1 to order 3 wherever ω² was under 0.03 |d|. Above |d|, they were often larger than the orbit.

use crate::arithmetic::Real;
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use crate::solver::LARGEST_RATIO;
use crate::solver::lie::{LONG_PERIOD_AMPLITUDES, eccentricity_vector};
use crate::solver::precession::semi_latus_rectum;
use crate::solver::{Error, SecularTransform};

/// The third limit is |d|⁵ ≥ A² times this, which is about 4.5²/0.03.
const STEP_MARGIN: f64 = 700.0;

/// The weight of the zonal of degree `n` in A.
#[inline(always)]
fn long_period_amplitude(n: usize) -> f64 {
    LONG_PERIOD_AMPLITUDES[n - 2]
}

/// The small parameters at one state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SecularLimits<T> {
    /// |λ| = |J2| Rₑ²/p².
    pub lambda: T,
    /// γ = |λ| + Σ |Jₙ/J2| (Rₑ/p)ⁿ⁻², for n from 3 to 6.
    pub gamma: T,
    /// A: e times the sum that gives γ, with a weight on each term.
    amplitude: T,
    /// d = 4 − 5s².
    d: T,
}

impl<T: Real> SecularLimits<T> {
    /// The parameters at a `state`.
    #[inline(always)]
    pub(super) fn new(body: &Body, state: &Nodal<T>) -> Self {
        let e = eccentricity_vector(body, state.r, state.p_r, state.p_theta).norm();
        Self::on_conic(body, semi_latus_rectum(body, state.p_theta), e, state.s.squared())
    }

    /// The parameters for the semi-latus rectum `p`, the eccentricity `e` and `s2` = sin² I.
    #[inline(always)]
    pub fn on_conic(body: &Body, p: T, e: T, s2: T) -> Self {
        Self::to_degree(SecularTransform::MAX_DEGREE, body, p, e, s2)
    }

    /// The parameters [on a conic](Self::on_conic), for a theory that takes the zonals only up to this `degree`.
    #[inline(always)]
    pub fn to_degree(degree: usize, body: &Body, p: T, e: T, s2: T) -> Self {
        let ratio = body.radius_km() / p;
        let lambda = body.j2().abs() * ratio.squared();

        let mut gamma = lambda;
        let mut amplitude = long_period_amplitude(2) * lambda;
        // (Rₑ/p)ⁿ⁻²
        let mut power = ratio;
        for (n, j) in body.higher_zonals_to(degree) {
            if j != 0.0 {
                let term = (j / body.j2()).abs() * power;
                gamma = gamma + term;
                amplitude = amplitude + long_period_amplitude(n) * term;
            }
            power = power * ratio;
        }
        Self { lambda, gamma, amplitude: e * amplitude, d: 4.0 - 5.0 * s2 }
    }

    /// Whether all three limits hold in every lane. Without J2 they do even at d = 0.
    #[inline(always)]
    pub(in crate::solver) fn hold(&self) -> bool {
        is_not_positive(self.gamma - LARGEST_RATIO) && self.clears_critical_band()
    }

    /// Whether the second and the third limit hold in every lane.
    #[inline(always)]
    fn clears_critical_band(&self) -> bool {
        let d2 = self.d.squared();
        let step_excess = STEP_MARGIN * self.amplitude.squared() - d2.squared() * self.d.abs();
        is_not_positive(self.gamma - d2) && is_not_positive(step_excess)
    }
}

impl SecularLimits<f64> {
    /// γ/d², the factor that each order gains near the critical inclination.
    #[inline]
    pub fn resonance(&self) -> f64 {
        self.gamma / self.d.squared()
    }

    /// Whether |d| is under `factor` times the least that the limits allow.
    #[inline]
    pub fn is_within_widened_band(&self, factor: f64) -> bool {
        !Self { d: self.d / factor, ..*self }.clears_critical_band()
    }

    /// How far the inclination is from the critical one, in degrees.
    pub fn distance_deg(&self) -> f64 {
        degrees_from_critical(self.d)
    }

    /// Why the limits do not hold.
    pub(in crate::solver) fn error(&self) -> Error {
        if self.gamma > LARGEST_RATIO {
            return Error::J2NotDominant { gamma: self.gamma, lambda: self.lambda };
        }
        // The least |d| that the second and the third limit allow.
        let least = self.gamma.sqrt().max((STEP_MARGIN * self.amplitude.squared()).powf(0.2));
        // A polar orbit has d = −1, and none has less.
        if self.d < 0.0 && least > 1.0 {
            return Error::LongPeriodTerms(self.amplitude);
        }
        let least_deg = degrees_from_critical(least.copysign(self.d));
        Error::NearlyCritical { distance_deg: self.distance_deg(), least_deg }
    }
}

/// How far the inclination that has this `d` = 4 − 5 sin² I is from the critical one.
pub(in crate::solver) fn degrees_from_critical(d: f64) -> f64 {
    let inclination = |d: f64| ((4.0 - d) / 5.0).sqrt().asin().to_degrees();
    (inclination(d) - inclination(0.0)).abs()
}

/// Whether an `excess` over a limit is at most 0 in every lane.
#[inline(always)]
fn is_not_positive<T: Real>(excess: T) -> bool {
    excess.all_less(f64::MIN_POSITIVE)
}
