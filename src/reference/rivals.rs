//! Hamilton's equations of the intermediaries that are integrated in Cartesian coordinates.
//!
//! `orbit/intermediary.rs` has the Hamiltonians, and a test differentiates them to check these equations.

use nalgebra::Vector6;

use super::equations::Equations;
use crate::orbit::{Body, Intermediary, State, Vector3};

/// The equations of any rival intermediary. They are one type so that Dop853 is compiled once for all.
#[derive(Clone, Copy, Debug)]
pub(super) struct RivalEquations {
    mu: f64,
    potential: RivalPotential,
}

/// What a rival keeps of the J2 term.
#[derive(Clone, Copy, Debug)]
enum RivalPotential {
    /// An intermediary of Deprit's family, with its a₀, a₁, b₀ and b₁, each times ε μ Rₑ²/4.
    Family([f64; 4]),
    /// Vinti's potential, with the radius k = Rₑ √J2 of the focal circle.
    Vinti(f64),
}

impl RivalEquations {
    /// The equations of an `intermediary` of Deprit's family.
    pub fn of_family(body: &Body, intermediary: Intermediary) -> Self {
        let mu = body.mu_km3_s2();
        let strength = body.epsilon_radius2_km2() * mu / 4.0;
        let weights = intermediary.weights().map(|weight| strength * f64::from(weight));
        Self { mu, potential: RivalPotential::Family(weights) }
    }

    /// The equations of the motion in Vinti's potential.
    pub fn vinti(body: &Body, focal_radius_km: f64) -> Self {
        Self { mu: body.mu_km3_s2(), potential: RivalPotential::Vinti(focal_radius_km) }
    }
}

/// The rates of the position r and of the momentum v, in an intermediary of Deprit's family.
fn family_rates(mu: f64, [a0, a1, b0, b1]: [f64; 4], state: &State) -> [Vector3<f64>; 2] {
    let State { position_km: r, velocity_km_s: v } = *state;
    let h = r.cross(&v);
    let over_r2 = 1.0 / r.norm_squared();
    let over_r3 = over_r2 * over_r2.sqrt();
    let over_theta2 = 1.0 / h.norm_squared();
    let over_p_r2 = mu * over_theta2 * over_r2;
    let s2 = h.xy().norm_squared() * over_theta2;
    let u = r.z * r.z * over_r2;

    // ε K₁ = A (2 − 3s²) + 3B (s² − 2u),  with u = z²/r²,  A = a₀/(pr²) + a₁/r³,  B = b₀/(pr²) + b₁/r³
    let a = a0 * over_p_r2 + a1 * over_r3;
    let b = b0 * over_p_r2 + b1 * over_r3;
    let radial = 2.0 - 3.0 * s2;
    let periodic = 3.0 * (s2 - 2.0 * u);
    // The terms of ε K₁ in 1/r² and in 1/r³.
    let square = (a0 * radial + b0 * periodic) * over_p_r2;
    let cube = (a1 * radial + b1 * periodic) * over_r3;

    // ε K₁ depends on h = r × v through p and s². Its gradient ω in h turns both vectors.
    let h_xy = Vector3::new(h.x, h.y, 0.0);
    let omega = 2.0 * over_theta2 * (3.0 * (b - a) * (h_xy - s2 * h) - square * h);
    // The gradient of ε K₁ in r, at a fixed h.
    let gradient = -over_r2 * ((2.0 * square + 3.0 * cube) * r + 12.0 * b * (r.z * Vector3::z() - u * r));
    [v + omega.cross(&r), omega.cross(&v) - gradient - mu * over_r3 * r]
}

/// The acceleration in Vinti's potential, which is the real part of that of a point mass at z = ik.
fn vinti_acceleration(mu: f64, k: f64, r: Vector3<f64>) -> Vector3<f64> {
    // The distance from that point is ρ − iσ, and Δ = ρ² + σ².
    let excess = r.norm_squared() - k * k;
    let delta = (excess * excess + 4.0 * k * k * r.z * r.z).sqrt();
    let rho = (0.5 * (excess + delta)).sqrt();
    let sigma = k * r.z / rho;
    // r̈ = −μ Re[(r − ik ẑ)(ρ + iσ)³]/Δ³
    let re = rho * (rho * rho - 3.0 * sigma * sigma);
    let im = sigma * (3.0 * rho * rho - sigma * sigma);
    -mu / delta.powi(3) * (re * r + k * im * Vector3::z())
}

impl Equations<6> for RivalEquations {
    #[inline]
    fn derivative(&self, y: &Vector6<f64>) -> Vector6<f64> {
        let state = self.state(y);
        let [r_rate, v_rate] = match self.potential {
            RivalPotential::Family(weights) => family_rates(self.mu, weights, &state),
            RivalPotential::Vinti(k) => {
                [state.velocity_km_s, vinti_acceleration(self.mu, k, state.position_km)]
            }
        };
        State::new(r_rate, v_rate).to_array().into()
    }

    #[inline]
    fn state(&self, y: &Vector6<f64>) -> State {
        State::from_array((*y).into())
    }

    fn has_hit(&self, y: &Vector6<f64>) -> bool {
        match self.potential {
            // An intermediary's orbit is not the spacecraft's, so the body's surface does not stop it.
            RivalPotential::Family(_) => false,
            // The force is infinite on the focal circle. Without the margin, the steps would stall just outside it.
            RivalPotential::Vinti(k) => y.xyz().norm_squared() <= 1.000_001 * k * k,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Intermediary::{Aksnes, Cid, Deprit, Kepler, Sterne};

    #[test]
    fn the_equations_are_the_derivatives_of_the_hamiltonians() {
        // With J2 = 0.3, every term is far above the error of the differences.
        let body = Body::new(1.1, 0.9, 0.3).unwrap();
        let check = |equations: RivalEquations, energy: &dyn Fn(State) -> f64| {
            for y in [
                [0.9, -0.4, 0.7, 0.3, 1.2, -0.8],
                [1.2, 0.5, 0.0, -0.9, -1.3, 0.0],
                [0.0, 0.0, -1.1, 1.4, 0.0, 0.2],
            ] {
                let y = Vector6::from(y);
                let slope = |i: usize| {
                    let at = |step: f64| energy(equations.state(&(y + Vector6::ith(i, step))));
                    (at(1e-5) - at(-1e-5)) / 2e-5
                };
                let expected = Vector6::from_fn(|i, _| if i < 3 { slope(i + 3) } else { -slope(i - 3) });
                assert!((equations.derivative(&y) - expected).norm() < 1e-9, "{equations:?} at {y:?}");
            }
        };
        for each in [Kepler, Deprit, Cid, Sterne, Aksnes] {
            check(RivalEquations::of_family(&body, each), &|state| {
                state.intermediary_energy_km2_s2(&body, each)
            });
        }
        check(RivalEquations::vinti(&body, 0.9 * 0.3_f64.sqrt()), &|state| state.vinti_energy_km2_s2(&body));
    }
}
