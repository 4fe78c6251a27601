//! Applies one direction of the transform to a state.

use super::sum::{Arguments, OneOrbit, Summation};
use super::table::SeriesTable;
use crate::orbit::Body;
use crate::orbit::complex::Complex;
use crate::orbit::nodal::Nodal;
use crate::orbit::real::Real;
use crate::solver::conic::{eta, semi_latus_rectum};
use crate::solver::elementary::exp_i;

/// exp(L) or exp(−L), cut at one order.
#[derive(Debug)]
pub(in crate::solver) struct Map(pub(super) SeriesTable);

/// What a map adds to each variable. N does not change.
pub(super) struct Corrections<T> {
    r: T,
    p_r: T,
    pub theta: T,
    pub nu: T,
    /// d = δΘ/(Θ s²).
    d: T,
}

impl Map {
    /// The image of a state whose node has first been advanced by `nu_change`.
    #[inline(always)]
    pub fn apply<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        nu_change: T,
        summation: &mut impl Summation<T>,
    ) -> Nodal<T> {
        if self.0.order == 0 {
            return Nodal { nu: state.nu * exp_i(nu_change), ..*state };
        }
        // The series do not depend on ν, so one rotation serves for both changes of the node.
        let delta = self.corrections(body, state, summation);
        Corrections { nu: delta.nu + nu_change, ..delta }.added_to(state)
    }

    /// The image of a state whose two-body energy is `h0`, and the image's two-body energy.
    ///
    /// The series divide by e, so they could turn a near-circular orbit into a false hyperbola.
    /// To prevent that, the image's energy is NaN if the state has e < 1/2.
    #[inline(always)]
    pub fn apply_with_energy<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        h0: T,
        summation: &mut impl Summation<T>,
    ) -> (Nodal<T>, T) {
        if self.0.order == 0 {
            return (*state, h0);
        }
        let delta = self.corrections(body, state, summation);
        let image = delta.added_to(state);
        // H₀ is near zero for e near 1, so its change is formed from the corrections, with u = Θ/r:
        // δH₀ = δR (R + δR/2) + δu (u + δu/2) + μ δr/(r r′)
        let mu = body.mu_km3_s2();
        let u = state.p_theta / state.r;
        let delta_u = (state.p_theta * (state.s.squared() * delta.d) - u * delta.r) / image.r;
        let delta_h0 = delta.p_r * (state.p_r + delta.p_r / 2.0)
            + delta_u * (u + delta_u / 2.0)
            + mu * delta.r / (state.r * image.r);
        // e² = 1 + 2H₀Θ²/μ²
        let e2 = 1.0 + h0 * state.p_theta.squared() * (2.0 / (mu * mu));
        (image, e2.if_less(0.25, f64::NAN, h0 + delta_h0))
    }

    #[inline(always)]
    pub(super) fn corrections<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        summation: &mut impl Summation<T>,
    ) -> Corrections<T> {
        let Nodal { r, theta, p_r, p_theta, c, .. } = *state;
        let p = semi_latus_rectum(body, p_theta);
        // z = x + iy, with x = p/r − 1 and y = pR/Θ = RΘ/μ
        let z = Complex { re: p / r - 1.0, im: p_r * (p_theta * body.mu_km3_s2().recip()) };
        let arguments = Arguments { eta: eta(body, p_theta), c2: c * c, z, theta };
        // The series are δr/p, δR r²/(pΘ), d, δθ and δν/c.
        let [of_r, of_p_r, d, of_theta, of_nu] = summation.sum(&self.0, &arguments);
        Corrections { r: of_r * p, p_r: of_p_r * (p_theta / r * (p / r)), theta: of_theta, nu: of_nu * c, d }
    }

    /// A summation of this map's series for many states, which all have the Θ and N of `state`.
    #[inline(always)]
    pub fn on_one_orbit<T: Real>(&self, body: &Body, state: &Nodal<f64>, like: T) -> OneOrbit<T> {
        OneOrbit::new(&self.0, eta(body, state.p_theta), state.c * state.c, like)
    }
}

impl<T: Real> Corrections<T> {
    /// The corrected state. Its r is NaN where the new r or Θ would not be positive.
    #[inline(always)]
    pub fn added_to(&self, state: &Nodal<T>) -> Nodal<T> {
        let Nodal { r, theta, nu, p_r, p_theta, c, s } = *state;
        // Θ′ = Θ (1 + s²d) and N′ = N. So c′ = c/(1 + s²d) and s′ = s √(1 + 2d + s²d²)/(1 + s²d),
        // which leaves an equatorial orbit exactly equatorial.
        let s2d = s * s * self.d;
        let over_ratio = 1.0 / (1.0 + s2d);
        let r = r + self.r;
        Nodal {
            r: (-r).if_less(0.0, (-s2d).if_less(1.0, r, f64::NAN), f64::NAN),
            theta: theta * exp_i(self.theta),
            nu: nu * exp_i(self.nu),
            p_r: p_r + self.p_r,
            p_theta: p_theta + p_theta * s2d,
            c: c * over_ratio,
            s: s * (1.0 + self.d * (2.0 + s2d)).sqrt() * over_ratio,
        }
    }
}
