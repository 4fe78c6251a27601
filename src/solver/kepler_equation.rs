//! The generalized Kepler equation M = e sinh F − F.

use super::Error;
use super::elementary::{asinh, rough_inverse_cbrt, sinh_excess};
use crate::orbit::real::Real;
use crate::orbit::{finite, positive};

/// Solves M = e sinh F − F for the hyperbolic anomaly F, in a fixed number of steps.
///
/// It takes e − 1, which near e = 1 has more digits than e. F is good to a few ulp for e − 1
/// from 1e-12 to 1e6 and |M| up to 1e12.
///
/// # Errors
/// Unless e − 1 is positive and M is finite, or if they are so extreme that the solution overflows.
pub fn solve_kepler(eccentricity_minus_one: f64, mean_anomaly: f64) -> Result<f64, Error> {
    let excess = positive("e − 1", eccentricity_minus_one)?;
    Ok(finite("the hyperbolic anomaly", anomaly(excess, finite("the mean anomaly", mean_anomaly)?))?)
}

/// F from e − 1 and M.
#[inline(always)]
pub(super) fn anomaly<T: Real>(excess: T, mean_anomaly: T) -> T {
    let (e, m) = (excess.plus(1.0), mean_anomaly.abs());
    let s = starter(e, excess, m);
    // F = 3 asinh s, so sinh F = 3s + 4s³ and cosh F = (1 + 4s²) √(1 + s²).
    let s2 = s * s;
    let root = s.mul_add(s, s.constant(1.0)).sqrt();
    let start = asinh(s, root).times(3.0);
    let (sinh, cosh) = (s * s2.affine(4.0, 3.0), root * s2.affine(4.0, 1.0));

    // g(δ) = e sinh(F + δ) − (F + δ) − M and its derivatives at δ = 0, none with cancellation.
    let g0 = excess.mul_add(sinh, -m) + sinh_excess(start, sinh);
    let (g2, g3) = (e * sinh, e * cosh);
    let g1 = g2.mul_add(sinh / cosh.plus(1.0), excess);

    // The root of g is δ = u + b₂u² + … with u = −g/g′ (Lagrange's reversion), and |u| < 0.02.
    let inverse = g1.recip();
    let (p, q) = (g2 * inverse, g3 * inverse);
    let (p2, u) = (p * p, -g0 * inverse);
    let u2 = u * u;
    let b3 = p2.mul_add(p.constant(0.5), q.times(-1.0 / 6.0));
    let d = b3.mul_add(u, p.times(-0.5)).mul_add(u2, u);

    // One step of Newton's method on the Taylor series of g/g′ ends it.
    let d2 = d * d;
    let cosh_excess = (d2 * d2).mul_add(d2.affine(1.0 / 720.0, 1.0 / 24.0), d2.times(0.5));
    let sinh_excess = d2 * d * d2.mul_add(d2.affine(1.0 / 5040.0, 1.0 / 120.0), d.constant(1.0 / 6.0));
    let value = p.mul_add(cosh_excess, q.mul_add(sinh_excess, d - u));
    let slope = q.mul_add(cosh_excess, p.mul_add(d + sinh_excess, d.constant(1.0)));
    (start + (d - value / slope)).times_sign_of(mean_anomaly)
}

/// An estimate of s = sinh(F/3), from the cubic that asinh s ≈ s − s³/6 gives (Mikkola 1987,
/// doi 10.1007/BF01235850).
#[inline(always)]
fn starter<T: Real>(e: T, excess: T, m: T) -> T {
    // s³ + 3αs = 2β, solved as 2β/(z² + α + α²/z²) with z³ = β + √(β² + α³).
    let scale = e.affine(4.0, 0.5).recip();
    let (alpha, beta) = (excess * scale, m * scale.times(0.5));
    let cube = beta + beta.mul_add(beta, alpha * alpha * alpha).sqrt();
    let inverse = rough_inverse_cbrt(cube);
    let (top, bottom) = (beta + beta, (alpha * alpha).mul_add(inverse, cube).mul_add(inverse, alpha));
    // Mikkola's fitted correction, 0.071 s⁵/[(1 + 0.45 s²)(1 + 4s²) e], formed while s is divided out.
    let (top2, s) = (top * top, top / bottom);
    let factors = bottom.mul_add(bottom, top2.times(0.45)) * bottom.mul_add(bottom, top2.times(4.0));
    s.mul_add((top2 * top2).times(0.071) / e / factors, s)
}

/// M from e − 1, sinh F and cosh F, as (e − 1) sinh F + (sinh F − F).
#[inline(always)]
pub(super) fn mean_anomaly<T: Real>(excess: T, sinh: T, cosh: T) -> T {
    let size = sinh.abs();
    let anomaly = asinh(size, cosh);
    let tail = sinh_excess(anomaly, size);
    // sinh F − F ≈ F³/6 would triple the rounding of F. What sinh F misses by shows that rounding, to first order.
    let tail = ((size - anomaly) - tail).mul_add(cosh.plus(-1.0) / cosh, tail);
    excess.mul_add(size, tail).times_sign_of(sinh)
}
