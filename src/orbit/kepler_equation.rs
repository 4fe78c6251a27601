//! Kepler's equation: M = e sinh F − F on a hyperbola, and M = E − e sin E on an ellipse.
//!
//! Each is solved in three fixed stages, with no loop, so that all lanes of a vector finish together:
//! Mikkola's cubic starter, a series for the correction, and one step of Newton's method.
//!
//! `a.mul_add(b, c)` is ab + c with one rounding. Do not rewrite it with operators: a case's initial
//! state is computed through this file, and the last digits of users' stored results would change.

use crate::arithmetic::elementary::{asinh, exp_i, rough_inverse_cbrt, sinh_minus_x, x_minus_sin};
use crate::arithmetic::{Complex, Real};

/// The hyperbolic anomaly F, from e − 1 and M.
#[inline(always)]
pub(crate) fn hyperbolic_anomaly<T: Real>(e_minus_one: T, mean_anomaly: T) -> T {
    // F is odd in M.
    let m = mean_anomaly.abs();
    let e = e_minus_one + 1.0;

    // The first estimate is F₀ = 3 asinh s. So sinh F₀ = s (3 + 4s²) and cosh F₀ = (1 + 4s²) √(1 + s²).
    let s = hyperbolic_starter(e, e_minus_one, m);
    let root = s.mul_add(s, 1.0).sqrt();
    let estimate = 3.0 * asinh(s, root);
    let sinh = s * s.squared().mul_add(4.0, 3.0);
    let cosh = root * s.squared().mul_add(4.0, 1.0);

    // The correction δ is the root of g(δ) = e sinh(F₀ + δ) − (F₀ + δ) − M.
    // g₀ to g₃ are g and its derivatives at δ = 0, each written so that nothing cancels near e = 1.
    let g0 = e_minus_one.mul_add(sinh, -m) + sinh_minus_x(estimate, sinh);
    let g2 = e * sinh;
    let g3 = e * cosh;
    let g1 = e_minus_one + g2 * (sinh / (cosh + 1.0));
    (estimate + correction([g0, g1, g2, g3], 1.0)).times_sign_of(mean_anomaly)
}

/// e^{iE/2} from e, 1 − e and an M from −π to π. The half angle gives both sin E and 1 − cos E with no cancellation.
#[inline(always)]
pub(crate) fn half_eccentric_anomaly<T: Real>(e: T, one_minus_e: T, mean_anomaly: T) -> Complex<T> {
    let m = mean_anomaly.abs();
    let estimate = rough_eccentric_anomaly(e, one_minus_e, m);
    let half_angle = exp_i(0.5 * estimate);
    let sin = 2.0 * half_angle.re * half_angle.im;
    let one_minus_cos = 2.0 * half_angle.im.squared();

    // The correction δ is the root of g(δ) = (E₀ + δ) − e sin(E₀ + δ) − M. g₀ to g₃ are g and its derivatives at δ = 0.
    let g0 = one_minus_e.mul_add(sin, -m) + x_minus_sin(estimate, sin);
    let g1 = e.mul_add(one_minus_cos, one_minus_e);
    let g2 = e * sin;
    let g3 = e * (1.0 - one_minus_cos);
    let half_angle = half_angle * exp_i(0.5 * correction([g0, g1, g2, g3], -1.0));
    Complex { re: half_angle.re, im: half_angle.im.times_sign_of(mean_anomaly) }
}

/// The first estimate of E, from e, 1 − e and an M from 0 to π. It is good to a few thousandths.
#[inline(always)]
pub(crate) fn rough_eccentric_anomaly<T: Real>(e: T, one_minus_e: T, m: T) -> T {
    // E₀ = M + e sin E, with sin E = s (3 − 4s²) and Mikkola's fitted correction to s.
    let (numerator, denominator) = cubic_root(e, one_minus_e, m);
    let s = numerator / denominator;
    let s = s - 0.078 * s.squared().squared() * s / (1.0 + e);
    m + e * s * (3.0 - 4.0 * s.squared())
}

/// The first estimate of sinh F, from e, e − 1 and an M from 0 on. It is good to a few thousandths of its size.
#[inline(always)]
pub(crate) fn rough_hyperbolic_sine<T: Real>(e: T, e_minus_one: T, m: T) -> T {
    let s = hyperbolic_starter(e, e_minus_one, m);
    s * s.squared().mul_add(4.0, 3.0)
}

/// The small root δ of g, from its value and three derivatives at 0. The `sign` is 1 on a hyperbola and −1 on an ellipse.
#[inline(always)]
fn correction<T: Real>([g0, g1, g2, g3]: [T; 4], sign: f64) -> T {
    // Exactly, g(δ)/g₁ = δ − u + p (cosh δ − 1) + q (sinh δ − δ), and |u| < 0.03.
    // On an ellipse the two brackets are 1 − cos δ and δ − sin δ, whose series differ only in every other sign.
    let over_g1 = 1.0 / g1;
    let u = -g0 * over_g1;
    let p = g2 * over_g1;
    let q = g3 * over_g1;

    // Reverting that series to third order in u gives δ ≈ d.
    let d = u + u * u * (u * (p * p / 2.0 - q * (1.0 / 6.0)) - p / 2.0);

    // Newton's step from d, with the Taylor series of the brackets.
    let d2 = d * d;
    let even = d2 * (1.0 / 2.0 + d2 * (sign / 24.0 + d2 * (1.0 / 720.0)));
    let odd = d2 * d * (1.0 / 6.0 + d2 * (sign / 120.0 + d2 * (1.0 / 5040.0)));
    let value = (d - u) + q * odd + p * even;
    let slope = 1.0 + p * (d + sign * odd) + q * even;
    d - value / slope
}

/// The numerator and the denominator of an estimate of s = sinh(F/3), or of s = sin(E/3). It is the root of the cubic
/// that asinh s ≈ s − s³/6 gives, or asin s ≈ s + s³/6 (Mikkola 1987, doi 10.1007/BF01235850). The `gap` is |e − 1|.
#[inline(always)]
fn cubic_root<T: Real>(e: T, gap: T, m: T) -> (T, T) {
    // s³ + 3αs = 2β, with α = |e − 1|/(4e + 1/2) and β = M/(8e + 1)
    let scale = 1.0 / e.mul_add(4.0, 0.5);
    let alpha = gap * scale;
    let beta = m * (0.5 * scale);
    // Cardano's root, written without a difference: s = 2β/(z² + α + α²/z²), with z³ = β + √(β² + α³).
    let z3 = beta + beta.mul_add(beta, alpha.squared() * alpha).sqrt();
    let over_z = rough_inverse_cbrt(z3);
    (2.0 * beta, alpha.squared().mul_add(over_z, z3).mul_add(over_z, alpha))
}

/// An estimate of s = sinh(F/3): the [cubic's root](cubic_root), with a correction.
#[inline(always)]
fn hyperbolic_starter<T: Real>(e: T, e_minus_one: T, m: T) -> T {
    let (numerator, denominator) = cubic_root(e, e_minus_one, m);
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
pub(crate) fn hyperbolic_mean_anomaly<T: Real>(e_minus_one: T, signed_sinh: T, cosh: T) -> T {
    let sinh = signed_sinh.abs();
    let anomaly = asinh(sinh, cosh);
    let series = sinh_minus_x(anomaly, sinh);
    // The computed F is off by some δF, and so the series for sinh F − F is off by (cosh F − 1) δF.
    // The given sinh F differs from F + series by cosh F δF, which tells δF and lets us take it out.
    let residual = (sinh - anomaly) - series;
    let sinh_minus_f = series + residual * ((cosh - 1.0) / cosh);
    e_minus_one.mul_add(sinh, sinh_minus_f).times_sign_of(signed_sinh)
}

/// M from 1 − e, E and sin E, as (1 − e) sin E + (E − sin E).
#[inline(always)]
pub(crate) fn elliptic_mean_anomaly<T: Real>(one_minus_e: T, anomaly: T, sin: T) -> T {
    one_minus_e.mul_add(sin.abs(), x_minus_sin(anomaly.abs(), sin.abs())).times_sign_of(anomaly)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use qd::Quad;

    use super::*;

    #[test]
    fn the_eccentric_anomaly_is_good_to_a_few_ulp_from_the_circle_to_the_parabola() {
        let gaps = (0..=40).map(|k| f64::from(k) / 40.0).skip(1).chain((2..=40).map(|k| 0.1_f64.powi(k)));
        for gap in gaps {
            let anomalies =
                (1..=400).map(|k| PI * f64::from(k) / 400.0).chain((4..48).map(|k| 0.3_f64.powi(k)));
            for anomaly in anomalies {
                // E − sin E from its series, in double-double.
                let x = Quad::from(anomaly);
                let mut rest = Quad::ZERO;
                let mut term = -x;
                for n in 1..30 {
                    term = -term * x * x / Quad::from(f64::from(2 * n * (2 * n + 1)));
                    rest = rest.add_accurate(term);
                }
                let m = (Quad::from(gap) * x.sub_accurate(rest)).add_accurate(rest).0;
                let found = 2.0 * half_eccentric_anomaly(1.0 - gap, gap, -m).angle();
                assert!(
                    (found + anomaly).abs() < 8e-16 * anomaly,
                    "1 − e = {gap:e}, E = {anomaly:e}: {found:e}"
                );
            }
        }
    }
}
