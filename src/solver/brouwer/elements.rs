//! The elements of a prograde ellipse: the classical ones, in which the formulas are written, and regular ones, in which they are added up.

use crate::arithmetic::elementary::{arg, exp_i};
use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::orbit::cartesian::Cartesian;
use crate::orbit::conic::{Conic, Conics};
use crate::orbit::nodal::Nodal;

/// Below this length, a vector of [`RegularElements`] has no direction. Any angle will then do.
const NO_DIRECTION: f64 = 1e-100;

/// The classical elements. At e = 0 only l + g has a meaning, and at I = 0 only g + h.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct ClassicalElements<T> {
    pub a: T,
    pub e: T,
    /// sin(I/2).
    pub sin_half_i: T,
    /// The longitude of the node.
    pub h: T,
    /// The argument of periapsis.
    pub g: T,
    /// The mean anomaly.
    pub l: T,
}

/// Elements that change smoothly through e = 0 and I = 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct RegularElements<T> {
    pub a: T,
    /// The mean longitude l + g + h.
    pub longitude: T,
    /// e exp(i(g + h)).
    pub periapsis: Complex<T>,
    /// sin(I/2) exp(ih).
    pub node: Complex<T>,
}

impl<T: Real> ClassicalElements<T> {
    /// η² = 1 − e².
    #[inline(always)]
    pub(super) fn eta2(&self) -> T {
        (1.0 - self.e) * (1.0 + self.e)
    }

    /// cos(I/2).
    #[inline(always)]
    pub(super) fn cos_half_i(&self) -> T {
        (1.0 - self.sin_half_i.squared()).sqrt()
    }

    /// c = cos I.
    #[inline(always)]
    pub(super) fn c(&self) -> T {
        1.0 - 2.0 * self.sin_half_i.squared()
    }

    /// s = sin I.
    #[inline(always)]
    pub(super) fn s(&self) -> T {
        2.0 * self.sin_half_i * self.cos_half_i()
    }

    /// The state on the two-body ellipse that has these elements.
    #[inline(always)]
    pub(super) fn to_state(self, body: &Body) -> Cartesian<T> {
        let ellipse = Conic::ellipse(body, self.a, self.e);
        let point = ellipse.at_mean_anomaly(self.l);
        let state = Nodal {
            r: point.r,
            theta: exp_i(self.g) * point.exp_if,
            nu: exp_i(self.h),
            p_r: point.p_r,
            // Θ = b √(μ/a)
            p_theta: ellipse.b * ellipse.sqrt_2k0,
            c: self.c(),
            s: self.s(),
        };
        state.to_cartesian()
    }
}

impl<T: Real> RegularElements<T> {
    /// The osculating elements of a prograde `state`, whose `two_body_energy` is negative.
    #[inline(always)]
    pub fn of_state(body: &Body, state: &Nodal<T>, two_body_energy: T) -> Self {
        let conic = Conic::new(body, two_body_energy, state.p_theta, state.p_theta.squared(), Conics::All);
        // Saying so here leaves the hyperbola out of the compiled code.
        let conic = Conic { is_ellipse: true, ..conic };
        let (ellipse, l, point) = conic.locate(body, state.r, state.p_r, state.r.constant(0.0));
        // g + h = θ + ν − f
        let to_periapsis = state.theta * state.nu * point.exp_if.conj();
        // sin(I/2) = s/√(2 (1 + c))
        let sin_half_i = state.s / (2.0 * (1.0 + state.c)).sqrt();
        Self {
            a: ellipse.a,
            longitude: l + arg(to_periapsis),
            periapsis: to_periapsis.scaled(ellipse.e),
            node: state.nu.scaled(sin_half_i),
        }
    }

    #[inline(always)]
    pub fn to_classical(self) -> ClassicalElements<T> {
        let e = self.periapsis.norm();
        let sin_half_i = self.node.norm();
        let g_plus_h = e.if_less(NO_DIRECTION, 0.0, arg(self.periapsis));
        let h = sin_half_i.if_less(NO_DIRECTION, 0.0, arg(self.node));
        ClassicalElements { a: self.a, e, sin_half_i, h, g: g_plus_h - h, l: self.longitude - g_plus_h }
    }

    /// These elements plus `factor` times the `other`, number by number.
    #[inline(always)]
    pub fn plus_scaled(&self, factor: T, other: &Self) -> Self {
        Self {
            a: self.a + factor * other.a,
            longitude: self.longitude + factor * other.longitude,
            periapsis: self.periapsis + other.periapsis.scaled(factor),
            node: self.node + other.node.scaled(factor),
        }
    }
}
