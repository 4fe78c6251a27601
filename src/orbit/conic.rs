//! Kepler's hyperbola of the energy K₀ and the angular momentum κ, in the symbols of Floría (1994).
//!
//! Near e = 1 the printed formulas subtract almost equal numbers. Here e − 1 and cosh F − 1 are each
//! computed directly, and kept as numbers of their own.

use super::Body;
use super::kepler_equation::{hyperbolic_anomaly, mean_anomaly};
use crate::arithmetic::elementary::atan_ratio;
use crate::arithmetic::{Complex, Real};

/// It is NaN unless K₀ and κ² are positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conic<T> {
    pub k0: T,
    pub a: T,
    /// b = a √(e² − 1).
    pub b: T,
    pub e: T,
    pub e_minus_one: T,
    pub n: T,
    /// v∞ = √(2K₀).
    pub v_infinity: T,
    /// e √(μa).
    pub e_sqrt_mu_a: T,
}

/// A point of the hyperbola.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point<T> {
    pub r: T,
    pub p_r: T,
    /// The true anomaly.
    pub f: T,
    /// e^{if}.
    pub exp_if: Complex<T>,
}

impl<T: Real> Conic<T> {
    #[inline(always)]
    pub fn new(body: &Body, k0: T, kappa: T, kappa2: T) -> Self {
        let mu = body.mu_km3_s2();
        let (a, v_infinity) = (mu / (2.0 * k0), (2.0 * k0).sqrt());
        // e² = 1 + 2K₀κ²/μ²
        let e2_minus_one = 2.0 * k0 * kappa2 * (mu * mu).recip();
        let e = (1.0 + e2_minus_one).sqrt();
        Self {
            k0,
            a,
            b: kappa / v_infinity,
            e,
            e_minus_one: e2_minus_one / (e + 1.0),
            // μ = n²a³ = v∞² a
            n: v_infinity / a,
            v_infinity,
            e_sqrt_mu_a: e * (mu / v_infinity),
        }
    }

    /// The mean anomaly M and the point that have this r and p_r.
    #[inline(always)]
    pub fn locate(&self, body: &Body, r: T, p_r: T) -> (T, Point<T>) {
        let r_over_mu = r / body.mu_km3_s2();
        // sinh F = r p_r/(e √(μa)) gives the sign of F, which the paper's cosh F = (a + r)/(ae) cannot.
        let sinh = r_over_mu * p_r * self.v_infinity / self.e;
        let cosh = (2.0 * r_over_mu * self.k0 + 1.0) / self.e;
        (mean_anomaly(self.e_minus_one, sinh, cosh), self.at_sinh(sinh))
    }

    /// The point at the mean anomaly M = e sinh F − F.
    #[inline(always)]
    pub fn at_mean_anomaly(&self, m: T) -> Point<T> {
        // Evaluating sinh F would magnify the rounding of F. Kepler's equation gives it as (M + F)/e.
        self.at_sinh((m + hyperbolic_anomaly(self.e_minus_one, m)) * (1.0 / self.e))
    }

    /// The point at which sinh F has this value.
    #[inline(always)]
    pub fn at_sinh(&self, sinh: T) -> Point<T> {
        let Self { a, b, e, e_minus_one, .. } = *self;
        let cosh_plus_one = sinh.mul_add(sinh, 1.0).sqrt() + 1.0;
        let cosh_minus_one = sinh.squared() / cosh_plus_one;
        // r = a (e cosh F − 1)
        let r = a * e.mul_add(cosh_minus_one, e_minus_one);
        let over_r = 1.0 / r;
        // tan(f/2) = b sinh F/[a (e − 1)(cosh F + 1)]
        let f = 2.0 * atan_ratio(b * sinh.abs(), a * e_minus_one * cosh_plus_one);
        Point {
            r,
            // p_r = e √(μa) sinh F/r
            p_r: self.e_sqrt_mu_a * sinh * over_r,
            f: f.times_sign_of(sinh),
            // r cos f = a (e − cosh F),  r sin f = b sinh F
            exp_if: Complex { re: a * (e_minus_one - cosh_minus_one) * over_r, im: b * sinh * over_r },
        }
    }
}
