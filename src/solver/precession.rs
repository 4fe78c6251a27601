//! The paper's subsidiary quantities that hold J2 (its section 2). The others are those of `orbit/conic.rs`.
//!
//! κ² − Θ₀² and Δ_θ − 1 are small, so each is computed directly, and kept as a number of its own.

use super::Error;
use crate::arithmetic::Real;
use crate::orbit::Body;
use crate::orbit::conic::{Conic, Conics};

/// The two-body p = Θ²/μ, in which the series are written. The paper's p, that of its conic, is κ²/μ.
#[inline(always)]
pub(super) fn semi_latus_rectum<T: Real>(body: &Body, p_theta: T) -> T {
    p_theta.squared() * body.mu_km3_s2().recip()
}

/// The small parameter η = ε Rₑ²/p², with the two-body p.
#[inline(always)]
pub(super) fn eta<T: Real>(body: &Body, p_theta: T) -> T {
    body.epsilon_radius2_km2() / semi_latus_rectum(body, p_theta).squared()
}

/// The modified angular momentum κ and its derivatives. They depend on Θ₀ and N₀ alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precession<T> {
    /// κ² − Θ₀².
    pub kappa2_minus_p_theta2: T,
    /// κ².
    pub kappa2: T,
    pub kappa: T,
    /// Δ_θ − 1, where Δ_θ = ∂κ/∂Θ₀.
    pub delta_theta_minus_one: T,
    /// Δ_ν = ∂κ/∂N₀.
    pub delta_nu: T,
}

impl<T: Real> Precession<T> {
    /// The κ of an orbit with this small parameter [`eta`], p_θ = Θ₀ and c = N₀/Θ₀.
    #[inline(always)]
    pub fn new(eta: T, p_theta: T, c: T) -> Self {
        // κ = k Θ₀, with k² = 1 + η (3c² − 1)/2
        let k2_minus_one = eta * (3.0 * c * c - 1.0) / 2.0;
        let k = (1.0 + k2_minus_one).sqrt();
        let k_minus_one = k2_minus_one / (k + 1.0);
        Self {
            kappa2_minus_p_theta2: p_theta.squared() * k2_minus_one,
            kappa2: p_theta.mul_add(p_theta, p_theta.squared() * k2_minus_one),
            kappa: k * p_theta,
            // Δ_θ = [1 + η (1 − 6c²)/2]/k
            delta_theta_minus_one: (eta * (1.0 - 6.0 * c * c) / 2.0 - k_minus_one) / k,
            // Δ_ν = 3ηc/(2k)
            delta_nu: 1.5 * (eta * c) / k,
        }
    }

    /// The conic of the radial motion at the energy K₀.
    #[inline(always)]
    pub fn conic(&self, body: &Body, k0: T, conics: Conics) -> Conic<T> {
        Conic::new(body, k0, self.kappa, self.kappa2, conics)
    }
}

impl Precession<f64> {
    /// Refuses a `conic` of this κ that does not exist, or is not of a kind that was asked for.
    pub fn check_orbit_exists(&self, conic: &Conic<f64>) -> Result<(), Error> {
        if self.kappa2 <= 0.0 {
            Err(Error::NoPericentre(self.kappa2))
        } else if conic.k0 <= 0.0 && !conic.is_ellipse {
            Err(Error::NotHyperbolic(conic.k0))
        } else if (conic.b + conic.n + conic.e_minus_one + conic.e_sqrt_mu_a).is_finite() {
            Ok(())
        } else {
            Err(Error::NotFinite(0.0))
        }
    }
}
