//! The polar-nodal state as the solver uses it, and its conversions from and to the Cartesian one.

use super::cartesian::{Cartesian, angular_momentum, joined, position, velocity};
use crate::arithmetic::{Complex, Real, Vector};

/// The paper's (r, θ, ν; p_r, p_θ, p_ν). The angles are complex numbers, and p_ν = p_θ cos I.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nodal<T> {
    pub r: T,
    /// e^{iθ}.
    pub theta: Complex<T>,
    /// e^{iν}.
    pub nu: Complex<T>,
    /// The radial velocity, also called R.
    pub p_r: T,
    /// The angular momentum, also called Θ.
    pub p_theta: T,
    /// cos I.
    pub c: T,
    /// sin I. It is kept too, because √(1 − c²) would destroy a small inclination.
    pub s: T,
}

/// Below this hx² + hy², or s², the squares underflow, and the orbit counts as equatorial.
pub(crate) const EQUATORIAL: f64 = 1e-290;

impl<T: Real> Nodal<T> {
    #[inline(always)]
    pub fn from_cartesian(state: &Cartesian<T>) -> Self {
        let Vector { x, y, z } = position(state);
        let Vector { x: hx, y: hy, z: hz } = angular_momentum(state);
        let r = position(state).norm();
        let h_xy2 = hx.mul_add(hx, hy * hy);
        let h_xy = h_xy2.sqrt();
        let p_theta = hz.mul_add(hz, h_xy2).sqrt();

        // The node lies along ẑ × h, or along x̂ for an equatorial orbit.
        let nu = Complex {
            re: h_xy2.if_less(EQUATORIAL, 1.0, -hy / h_xy),
            im: h_xy2.if_less(EQUATORIAL, 0.0, hx / h_xy),
        };
        // r Θ s e^{iθ} = (ẑ × h) · r + i z Θ, or r e^{iθ} = x ± iy for an equatorial orbit.
        let length = h_xy2.if_less(EQUATORIAL, r, r * h_xy);
        let theta = Complex {
            re: h_xy2.if_less(EQUATORIAL, x, y.mul_add(hx, -(x * hy))) / length,
            im: h_xy2.if_less(EQUATORIAL, y.times_sign_of(hz), z * p_theta) / length,
        };
        Self {
            r,
            theta,
            nu,
            p_r: position(state).dot(velocity(state)) / r,
            p_theta,
            c: hz / p_theta,
            s: h_xy / p_theta,
        }
    }

    #[inline(always)]
    pub fn to_cartesian(self) -> Cartesian<T> {
        let Self { r, theta, p_r, p_theta, .. } = self;
        // In the orbital plane, with x along the node: the position is r e^{iθ}, the velocity (R + iΘ/r) e^{iθ}.
        let position = self.to_space(Complex { re: r * theta.re, im: r * theta.im });
        let velocity = self.to_space(Complex { re: p_r, im: p_theta / r } * theta);
        joined(position, velocity)
    }

    /// Tilts a vector of the orbital plane by I about the node, and turns it by ν about the pole.
    #[inline(always)]
    fn to_space(self, planar: Complex<T>) -> Vector<T> {
        let equatorial = Complex { re: planar.re, im: planar.im * self.c } * self.nu;
        Vector::new(equatorial.re, equatorial.im, planar.im * self.s)
    }

    /// Whether Θ is well above the rounding of r × v in every lane. It is a quick form of `State::check`.
    #[inline(always)]
    pub fn has_plane(&self) -> bool {
        let noise = 4.0 * f64::EPSILON * (self.r * self.p_r).abs();
        (noise - self.p_theta).all_less(0.0)
    }
}
