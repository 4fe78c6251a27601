//! The intermediaries: Hamiltonians that keep a part of the J2 term, so that they can be solved.

use super::{Body, State};

/// An intermediary H = H₀ + ε K₁ of the family in Deprit (1981), equations 57, 63, 65 and 66.
///
/// With p = Θ²/μ and q = p/r, each is one row of four [`weights`](Self::weights) in
///
/// ```text
/// K₁ = μ Rₑ² [(a₀ + a₁q)(3c² − 1) + (b₀ + b₁q) 3s² cos 2θ]/(4pr²)
/// ```
///
/// The row (0, 1, 0, 1) would be the Main Problem itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Intermediary {
    /// The two-body problem, which keeps nothing of J2.
    Kepler,
    /// Deprit's radial intermediary, which Floría solves.
    Deprit,
    /// Cid and Lahulla's radial intermediary. On the equator it is the Main Problem.
    Cid,
    /// Sterne's intermediary. On the equator it is the Main Problem.
    Sterne,
    /// Aksnes's intermediary. On the equator it is Deprit's.
    Aksnes,
}

/// (a₀, a₁, b₀, b₁) for each intermediary, in the order of the variants of [`Intermediary`].
const ROWS: &[[i8; 4]] = &[[0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]];

impl Intermediary {
    /// How many intermediaries there are.
    pub(crate) const COUNT: usize = ROWS.len();

    /// The weights (a₀, a₁, b₀, b₁) in the intermediary's K₁.
    pub fn weights(self) -> [i8; 4] {
        ROWS[self as usize]
    }
}

impl State {
    /// The Hamiltonian of an `intermediary`, with the velocity taken as its momentum.
    pub fn intermediary_energy_km2_s2(&self, body: &Body, intermediary: Intermediary) -> f64 {
        let [a0, a1, b0, b1] = intermediary.weights().map(f64::from);
        let h = self.angular_momentum_km2_s();
        let r = self.position_km.norm();
        let p = h.norm_squared() / body.mu_km3_s2();
        let q = p / r;
        let s2 = h.xy().norm_squared() / h.norm_squared();
        // s² cos 2θ = s² − 2z²/r², which needs no node.
        let s2_cos_2theta = s2 - 2.0 * (self.position_km.z / r).powi(2);
        let bracket = (a0 + a1 * q) * (2.0 - 3.0 * s2) + (b0 + b1 * q) * 3.0 * s2_cos_2theta;
        self.kepler_energy_km2_s2(body)
            + body.epsilon_radius2_km2() * body.mu_km3_s2() * bracket / (4.0 * p * r * r)
    }

    /// The energy in Vinti's potential, which has the body's J2 exactly and J4 = −J2². It needs J2 ≥ 0.
    pub fn vinti_energy_km2_s2(&self, body: &Body) -> f64 {
        // V = −μ √[(r² − k² + Δ)/2]/Δ,  Δ = √[(r² − k²)² + 4k²z²],  k² = J2 Rₑ²
        let k2 = -body.epsilon_radius2_km2();
        let excess = self.position_km.norm_squared() - k2;
        let delta = excess.hypot(2.0 * k2.sqrt() * self.position_km.z);
        0.5 * self.velocity_km_s.norm_squared() - body.mu_km3_s2() * (0.5 * (excess + delta)).sqrt() / delta
    }
}
