//! The generalized Kepler equation M = e sinh F − F.
//!
//! It is solved in three fixed stages, with no loop, so that all lanes of a vector finish together:
//! Mikkola's cubic starter, a series for the correction, and one step of Newton's method.
//!
//! `a.mul_add(b, c)` is ab + c with one rounding. Do not rewrite it with operators: a case's initial
//! state is computed through this file, and the last digits of users' stored results would change.

use crate::arithmetic::Real;
use crate::arithmetic::elementary::{asinh, rough_inverse_cbrt, sinh_minus_x};

/// F from e − 1 and M.
#[inline(always)]
pub(crate) fn hyperbolic_anomaly<T: Real>(e_minus_one: T, mean_anomaly: T) -> T {
    // F is odd in M.
    let (e, m) = (e_minus_one + 1.0, mean_anomaly.abs());

    // The first estimate is F₀ = 3 asinh s. So sinh F₀ = s (3 + 4s²) and cosh F₀ = (1 + 4s²) √(1 + s²).
    let s = starter(e, e_minus_one, m);
    let root = s.mul_add(s, 1.0).sqrt();
    let estimate = 3.0 * asinh(s, root);
    let (sinh, cosh) = (s * s.squared().mul_add(4.0, 3.0), root * s.squared().mul_add(4.0, 1.0));

    // The correction δ is the root of g(δ) = e sinh(F₀ + δ) − (F₀ + δ) − M.
    // g₀ to g₃ are g and its derivatives at δ = 0, each written so that nothing cancels near e = 1.
    let g0 = e_minus_one.mul_add(sinh, -m) + sinh_minus_x(estimate, sinh);
    let (g2, g3) = (e * sinh, e * cosh);
    let g1 = e_minus_one + g2 * (sinh / (cosh + 1.0));
    // Exactly, g(δ)/g₁ = δ − u + p (cosh δ − 1) + q (sinh δ − δ), and |u| < 0.02.
    let over_g1 = 1.0 / g1;
    let (u, p, q) = (-g0 * over_g1, g2 * over_g1, g3 * over_g1);

    // Reverting that series to third order in u gives δ ≈ d.
    let d = u + u * u * (u * (p * p / 2.0 - q * (1.0 / 6.0)) - p / 2.0);

    // Newton's step from d, with the Taylor series of cosh d − 1 and sinh d − d.
    let d2 = d * d;
    let cosh_minus_one = d2 * (1.0 / 2.0 + d2 * (1.0 / 24.0 + d2 * (1.0 / 720.0)));
    let sinh_minus_d = d2 * d * (1.0 / 6.0 + d2 * (1.0 / 120.0 + d2 * (1.0 / 5040.0)));
    let value = (d - u) + q * sinh_minus_d + p * cosh_minus_one;
    let slope = 1.0 + p * (d + sinh_minus_d) + q * cosh_minus_one;
    (estimate + (d - value / slope)).times_sign_of(mean_anomaly)
}

/// An estimate of s = sinh(F/3), from the cubic that asinh s ≈ s − s³/6 gives (Mikkola 1987,
/// doi 10.1007/BF01235850).
#[inline(always)]
fn starter<T: Real>(e: T, e_minus_one: T, m: T) -> T {
    // s³ + 3αs = 2β, with α = (e − 1)/(4e + 1/2) and β = M/(8e + 1)
    let scale = 1.0 / e.mul_add(4.0, 0.5);
    let (alpha, beta) = (e_minus_one * scale, m * (0.5 * scale));
    // Cardano's root, written without a difference: s = 2β/(z² + α + α²/z²), with z³ = β + √(β² + α³).
    let z3 = beta + beta.mul_add(beta, alpha.squared() * alpha).sqrt();
    let over_z = rough_inverse_cbrt(z3);
    let (numerator, denominator) = (2.0 * beta, alpha.squared().mul_add(over_z, z3).mul_add(over_z, alpha));
    let s = numerator / denominator;
    // Mikkola's fitted correction is 0.071 s⁵/[(1 + 0.45 s²)(1 + 4s²) e].
    // It is written in the two parts of s, so that the processor can compute it during the division.
    let numerator2 = numerator.squared();
    let factors = denominator.mul_add(denominator, 0.45 * numerator2)
        * denominator.mul_add(denominator, 4.0 * numerator2);
    s.mul_add(0.071 * numerator2.squared() / e / factors, s)
}

/// M from e − 1, sinh F and cosh F, as (e − 1) sinh F + (sinh F − F).
#[inline(always)]
pub(crate) fn mean_anomaly<T: Real>(e_minus_one: T, signed_sinh: T, cosh: T) -> T {
    let sinh = signed_sinh.abs();
    let anomaly = asinh(sinh, cosh);
    let series = sinh_minus_x(anomaly, sinh);
    // The computed F is off by some δF, and so the series for sinh F − F is off by (cosh F − 1) δF.
    // The given sinh F differs from F + series by cosh F δF, which tells δF and lets us take it out.
    let residual = (sinh - anomaly) - series;
    let sinh_minus_f = series + residual * ((cosh - 1.0) / cosh);
    e_minus_one.mul_add(sinh, sinh_minus_f).times_sign_of(signed_sinh)
}
