//! The long-period terms, which follow the argument of periapsis g.
//!
//! Each comes from one term G b (es)ᵐ w of a generator. G is the angular momentum, w is sin 2g, cos g or cos 3g, and b goes as G^−P.
//! They are divided by the rate at which J2 turns the periapsis: so by y, and by D = 1 − 5c².

use super::corrections::Corrections;
use super::symbols::Symbols;
use crate::arithmetic::{Complex, Real};

/// The sum of the long-period terms, where exp(ig) has this value. J2 must not be 0.
#[inline(always)]
pub(super) fn corrections<T: Real>(symbols: &Symbols<T>, exp_ig: Complex<T>) -> Corrections<T> {
    let Symbols { e, c, s, y, y3, y4, y5, .. } = *symbols;
    let zero = e.constant(0.0);
    let one = e.constant(1.0);
    let c2 = c.squared();
    let c4 = c2.squared();
    let over_y = 1.0 / y;
    let over_d = 1.0 / (1.0 - 5.0 * c2);
    let c_over_d2 = c * over_d.squared();
    let exp_2ig = exp_ig * exp_ig;
    let exp_3ig = exp_2ig * exp_ig;

    // b = y (1 − 15c²)/(16D) − 5 (y₄/y)(1 − 7c²)/(24D)
    let j2_factor = 1.0 / 16.0 * y;
    let j4_factor = -5.0 / 24.0 * y4 * over_y;
    let of_j2_and_j4 = GeneratorTerm {
        m: 2.0,
        p: 4.0,
        b: (j2_factor * (1.0 - 15.0 * c2) + j4_factor * (1.0 - 7.0 * c2)) * over_d,
        b_by_c: -(20.0 * j2_factor + 4.0 * j4_factor) * c_over_d2,
        b_by_e2: zero,
        power: e * s,
        w: exp_2ig.im,
        w_by_g: 2.0 * exp_2ig.re,
    };

    // b = −y₃/(4y)
    let of_j3 = GeneratorTerm {
        m: 1.0,
        p: 2.0,
        b: -0.25 * y3 * over_y,
        b_by_c: zero,
        b_by_e2: zero,
        power: one,
        w: exp_ig.re,
        w_by_g: -exp_ig.im,
    };

    // b = −5 (y₅/y)(4 + 3e²)(1 − 14c² + 21c⁴)/(64D)
    let factor = -5.0 / 64.0 * y5 * over_y;
    let in_e = 4.0 + 3.0 * e.squared();
    let in_c = (1.0 - 14.0 * c2 + 21.0 * c4) * over_d;
    let of_j5_in_g = GeneratorTerm {
        m: 1.0,
        p: 6.0,
        b: factor * in_e * in_c,
        b_by_c: -6.0 * factor * in_e * (3.0 - 14.0 * c2 + 35.0 * c4) * c_over_d2,
        b_by_e2: 3.0 * factor * in_c,
        power: one,
        w: exp_ig.re,
        w_by_g: -exp_ig.im,
    };

    // b = 35 (y₅/y)(1 − 9c²)/(1152D)
    let factor = 35.0 / 1152.0 * y5 * over_y;
    let of_j5_in_3g = GeneratorTerm {
        m: 3.0,
        p: 6.0,
        b: factor * (1.0 - 9.0 * c2) * over_d,
        b_by_c: -8.0 * factor * c_over_d2,
        b_by_e2: zero,
        power: (e * s).squared(),
        w: exp_3ig.re,
        w_by_g: -3.0 * exp_3ig.im,
    };

    of_j2_and_j4.corrections(symbols)
        + of_j3.corrections(symbols)
        + of_j5_in_g.corrections(symbols)
        + of_j5_in_3g.corrections(symbols)
}

/// One term G b (es)ᵐ w of the generator. The derivatives of b are at fixed y, y₃, y₄ and y₅.
struct GeneratorTerm<T> {
    /// The multiple of g in w.
    m: f64,
    /// P, where b goes as G^−P.
    p: f64,
    b: T,
    /// ∂b/∂c.
    b_by_c: T,
    /// ∂b/∂e².
    b_by_e2: T,
    /// L = (es)ᵐ⁻¹.
    power: T,
    w: T,
    /// w′ = dw/dg.
    w_by_g: T,
}

impl<T: Real> GeneratorTerm<T> {
    /// What this term adds to the elements.
    #[inline(always)]
    fn corrections(&self, symbols: &Symbols<T>) -> Corrections<T> {
        let Self { m, p, b, b_by_c, b_by_e2, power, w, w_by_g } = *self;
        let Symbols { e, eta, c, s, cos_half_i, .. } = *symbols;
        let eta2 = eta.squared();
        // X = L s (m b + 2e² ∂b/∂e²)
        let big_x = power * s * (m * b + 2.0 * e.squared() * b_by_e2);
        // Y = L e (s² ∂b/∂c − m c b)
        let big_y = power * e * (s.squared() * b_by_c - m * c * b);
        Corrections {
            delta_a: e.constant(0.0),
            // δe = η² L s b w′
            delta_e: eta2 * power * s * b * w_by_g,
            // δI = −c L e b w′
            delta_i: -c * power * e * b * w_by_g,
            // e δl = η³ X w
            e_delta_l: eta2 * eta * big_x * w,
            // sin(I/2) δh = Y w/(2 cos(I/2))
            sin_half_i_delta_h: big_y * w * (0.5 / cos_half_i),
            // δ(l + g + h) = w [(1 − P) b L e s − η² e X/(1 + η) + s Y/(1 + c)]
            delta_longitude: w
                * ((1.0 - p) * b * power * e * s - eta2 * e / (1.0 + eta) * big_x + s / (1.0 + c) * big_y),
        }
    }
}
