//! The functions of the mean a, e and I that all of the formulas use.

use super::elements::ClassicalElements;
use crate::arithmetic::Real;
use crate::orbit::Body;

/// The shape and the tilt of the mean orbit, and the small parameter of each zonal on it.
#[derive(Clone, Copy)]
pub(super) struct Symbols<T> {
    pub e: T,
    /// η = √(1 − e²).
    pub eta: T,
    /// cos I.
    pub c: T,
    /// sin I.
    pub s: T,
    /// sin(I/2).
    pub sin_half_i: T,
    /// cos(I/2).
    pub cos_half_i: T,
    /// Brouwer's γ₂′.
    pub y: T,
    /// Brouwer's γ₃′.
    pub y3: T,
    /// Brouwer's γ₄′.
    pub y4: T,
    /// Brouwer's γ₅′.
    pub y5: T,
}

impl<T: Real> Symbols<T> {
    #[inline(always)]
    pub fn new(body: &Body, mean: &ClassicalElements<T>) -> Self {
        let eta2 = mean.eta2();
        // k = Rₑ/(aη²)
        let k = body.radius_km() / (mean.a * eta2);
        let k2 = k.squared();
        Self {
            e: mean.e,
            eta: eta2.sqrt(),
            c: mean.c(),
            s: mean.s(),
            sin_half_i: mean.sin_half_i,
            cos_half_i: mean.cos_half_i(),
            // y = J2 k²/2
            y: 0.5 * body.j2() * k2,
            // y₃ = −J3 k³
            y3: -body.zonal(3) * k2 * k,
            // y₄ = −3 J4 k⁴/8
            y4: -3.0 / 8.0 * body.zonal(4) * k2 * k2,
            // y₅ = −J5 k⁵
            y5: -body.zonal(5) * k2 * k2 * k,
        }
    }
}
