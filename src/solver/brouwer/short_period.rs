//! The short-period terms, which follow the anomaly. They are those of J2 alone, at the first order.

use super::corrections::Corrections;
use super::elements::ClassicalElements;
use super::symbols::Symbols;
use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::orbit::conic::Conic;

/// The short-period terms at the `mean` elements, whose exp(ig) has this value.
#[inline(always)]
pub(super) fn corrections<T: Real>(
    body: &Body,
    mean: &ClassicalElements<T>,
    symbols: &Symbols<T>,
    exp_ig: Complex<T>,
) -> Corrections<T> {
    let Symbols { e, eta, c, s, sin_half_i, y, .. } = *symbols;
    let eta2 = eta.squared();
    let eta3 = eta2 * eta;
    let c2 = c.squared();
    let s2 = s.squared();
    let three_c2_minus_one = 3.0 * c2 - 1.0;

    let point = Conic::ellipse(body, mean.a, e).at_mean_anomaly(mean.l);
    let Complex { re: cos_f, im: sin_f } = point.exp_if;
    // Cⱼ + iSⱼ = exp(i(2g + jf))
    let first = exp_ig * exp_ig * point.exp_if;
    let second = first * point.exp_if;
    let third = second * point.exp_if;
    let Complex { re: cos_1, im: sin_1 } = first;
    let Complex { re: cos_2, im: sin_2 } = second;
    let Complex { re: cos_3, im: sin_3 } = third;

    // q = a/r
    let q = mean.a / point.r;
    let q3 = q.squared() * q;
    // Q = q²η² + q
    let big_q = q.squared() * eta2 + q;
    // w = 3 cos f + 3e cos² f + e² cos³ f
    let w = cos_f * (3.0 + 3.0 * e * cos_f + (e * cos_f).squared());
    // φ = f − l + e sin f
    let phi = point.f - mean.l + e * sin_f;
    // Z = 3S₂ + 3eS₁ + eS₃
    let big_z = 3.0 * sin_2 + 3.0 * e * sin_1 + e * sin_3;
    // X = 2 (3c² − 1)(Q + 1) sin f + 3s² [(1 − Q) S₁ + (Q + 1/3) S₃]
    let big_x = 2.0 * three_c2_minus_one * (big_q + 1.0) * sin_f
        + 3.0 * s2 * ((1.0 - big_q) * sin_1 + (big_q + 1.0 / 3.0) * sin_3);

    // δa = a y η⁴ [(3c² − 1)(q³ − η⁻³) + 3s² q³ C₂]
    let bracket = three_c2_minus_one * (q3 - 1.0 / eta3) + 3.0 * s2 * q3 * cos_2;
    let delta_a = mean.a * y * eta2.squared() * bracket;
    // δe = (y/2) [(3c² − 1)(eη + e/(1 + η) + w) + 3s² (e + w) C₂ − η² s² (3C₁ + C₃)]
    let bracket = three_c2_minus_one * (e * eta + e / (1.0 + eta) + w) + 3.0 * s2 * (e + w) * cos_2
        - eta2 * s2 * (3.0 * cos_1 + cos_3);
    let delta_e = 0.5 * y * bracket;
    // δI = (y/2) c s (3C₂ + 3eC₁ + eC₃)
    let delta_i = 0.5 * y * c * s * (3.0 * cos_2 + 3.0 * e * cos_1 + e * cos_3);
    // e δl = −y η³ X/4
    let e_delta_l = -0.25 * y * eta3 * big_x;
    // δh = −(y/2) c (6φ − Z)
    let delta_h = -0.5 * y * c * (6.0 * phi - big_z);
    // δ(l + g + h) = (y/4) [η² e X/(1 + η) + 6 (5c² − 1) φ + (3 − 5c²) Z] + δh
    let bracket = eta2 * e / (1.0 + eta) * big_x + 6.0 * (5.0 * c2 - 1.0) * phi + (3.0 - 5.0 * c2) * big_z;
    let delta_longitude = 0.25 * y * bracket + delta_h;

    Corrections {
        delta_a,
        delta_e,
        delta_i,
        e_delta_l,
        sin_half_i_delta_h: sin_half_i * delta_h,
        delta_longitude,
    }
}
