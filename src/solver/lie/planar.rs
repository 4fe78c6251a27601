//! What the changes of variables share: they move r, R and Θ, and their series are functions of z.

use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use crate::solver::precession::semi_latus_rectum;

/// z = x + iy = e exp(if), with x = p/r − 1 and y = pR/Θ = RΘ/μ.
#[inline(always)]
pub(in crate::solver) fn eccentricity_vector<T: Real>(body: &Body, r: T, p_r: T, p_theta: T) -> Complex<T> {
    Complex { re: semi_latus_rectum(body, p_theta) / r - 1.0, im: p_r * (p_theta * body.mu_km3_s2().recip()) }
}

/// δr, δR and δΘ.
#[derive(Clone, Copy)]
pub(super) struct PlanarChange<T> {
    pub r: T,
    pub p_r: T,
    pub p_theta: T,
}

impl<T: Real> PlanarChange<T> {
    /// H₀ after this change of a `state` whose two-body energy is `h0`.
    #[inline(always)]
    pub fn energy_after(&self, body: &Body, state: &Nodal<T>, h0: T) -> T {
        // H₀ is near zero for e near 1, so its change is formed from the corrections, with u = Θ/r:
        // δH₀ = δR (R + δR/2) + δu (u + δu/2) + μ δr/(r r′)
        let mu = body.mu_km3_s2();
        let new_r = state.r + self.r;
        let u = state.p_theta / state.r;
        let delta_u = (self.p_theta - u * self.r) / new_r;
        let delta_h0 = self.p_r * (state.p_r + self.p_r / 2.0)
            + delta_u * (u + delta_u / 2.0)
            + mu * self.r / (state.r * new_r);
        h0 + delta_h0
    }
}
