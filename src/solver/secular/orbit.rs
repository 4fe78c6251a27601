//! The paper's solution, for a κ that depends on the energy K as well as on Θ and N:
//!
//! ```text
//! E − e sin E = M(0) + n [t + κ_K (f − f(0))]        θ = θ(0) + κ_Θ (f − f(0))        ν = ν(0) + κ_N (f − f(0))
//! ```
//!
//! A subscript is a partial derivative. So κ_Θ and κ_N are the paper's Δ_θ and Δ_ν, and only κ_K is new.

use crate::arithmetic::elementary::{exp_i, plus_turns, turns};
use crate::arithmetic::{Dispatch, Double, Real};
use crate::orbit::Body;
use crate::orbit::conic::{Conic, ConicPoint, Conics, extended_mean_motion, starting_branch};
use crate::orbit::nodal::Nodal;
use crate::solver::intermediary::IntermediaryOrbit;
use crate::solver::lie::{KappaArguments, SecularSum, SecularTables, Workspace};
use crate::solver::precession::{Precession, semi_latus_rectum};

/// The motion of the mean state.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct MeanOrbit<T> {
    pub orbit: IntermediaryOrbit<T>,
    /// κ_K = ∂κ/∂K.
    pub kappa_k: T,
    /// n, to 32 digits. Its rounding to `f64` would outweigh the error of order 4 after a few revolutions.
    pub n: Double<T>,
}

impl<T: Dispatch> MeanOrbit<T> {
    /// The orbit of the true `energy` K through a `mean` state, whose two-body energy is K − `excess`.
    #[inline(always)]
    pub fn through(
        body: &Body,
        tables: &SecularTables,
        mean: &Nodal<T>,
        energy: Double<T>,
        excess: T,
        workspace: &mut Workspace<T>,
    ) -> Self {
        let mu = body.mu_km3_s2();
        let p = semi_latus_rectum(body, mean.p_theta);
        let c = mean.c;
        // ê − 1 = 2KΘ²/μ²
        let e_hat_minus_one = 2.0 / mu * energy.high * p;
        let arguments = KappaArguments {
            radius_over_p: body.radius_km() / p,
            e_hat: 1.0 + e_hat_minus_one,
            s2: mean.s.squared(),
        };
        let SecularSum { value, by_ln_p_theta, by_e_hat, by_s2 } =
            tables.secular_sum(body, arguments, workspace);

        // κ = k Θ, with k² = 1 + 2S. Θ enters S through Rₑ/p, through ê and through s² = 1 − N²/Θ².
        let k = (1.0 + 2.0 * value).sqrt();
        let total_by_ln_p_theta = by_ln_p_theta + 2.0 * e_hat_minus_one * by_e_hat + 2.0 * c * c * by_s2;
        let start = with_true_energy(body, mean, value, excess);
        let precession = Precession {
            kappa2_minus_p_theta2: 2.0 * value * start.p_theta.squared(),
            kappa2: (k * start.p_theta).squared(),
            kappa: k * start.p_theta,
            delta_theta_minus_one: 2.0 * value / (k + 1.0) + total_by_ln_p_theta / k,
            delta_nu: -2.0 * c * by_s2 / k,
        };
        let conic = precession.conic(body, energy.high, Conics::All);
        Self {
            orbit: IntermediaryOrbit::on(body, precession, conic, &start, starting_branch(start.p_r)),
            kappa_k: 2.0 / mu * p * mean.p_theta * by_e_hat / k,
            n: extended_mean_motion(mu, energy),
        }
    }

    /// The mean state at time t.
    #[inline(always)]
    pub fn at_time(&self, t: T) -> Nodal<T> {
        let IntermediaryOrbit { m0, f0, precession, .. } = &self.orbit;
        // Saying so here leaves the hyperbola out of the compiled code.
        let conic = Conic { is_ellipse: true, ..self.orbit.conic };
        let advance = self.n.times(t);
        let n_kappa_k = self.n.high * self.kappa_k;

        // The whole revolutions are taken out of M(0) + nt before it is rounded.
        let whole_turns = turns(advance.high + *m0);
        let m = (plus_turns(advance.high, -whole_turns) + *m0) + advance.low;

        // The last term of Kepler's equation is δ = n κ_K (f − f(0)). At first, f is taken to grow as M does.
        let delta = n_kappa_k * advance.high / (1.0 - n_kappa_k);
        let first = conic.at_mean_anomaly(m + delta);
        // That is off by O(J2²), and one step of Newton's method leaves O(J2⁶). It needs n df/dM = κ/r².
        let residual = n_kappa_k * (plus_turns(first.f, whole_turns) - *f0) - delta;
        let delta = delta + residual / (1.0 - self.kappa_k * precession.kappa / first.r.squared());
        let point = conic.at_mean_anomaly(m + delta);

        let motion = self.orbit.at_point(ConicPoint { f: plus_turns(point.f, whole_turns), ..point });
        Nodal { nu: motion.state.nu * exp_i(motion.nu_change), ..motion.state }
    }
}

/// The `mean` state, moved so that its Hamiltonian H₀ + Θ² S/r² is the true energy K = H₀ + `excess`.
///
/// The two differ by what the series leave out, and the conic of K and κ would not pass through the state as it is.
/// On a circle it is best to scale the whole orbit, which keeps e. Near the parabola that would change the size by a large factor,
/// and it is best to change only the speed. So scaling makes up the share 1 − e² of the difference, and the speed the rest.
#[inline(always)]
fn with_true_energy<T: Real>(body: &Body, mean: &Nodal<T>, secular_sum: T, excess: T) -> Nodal<T> {
    let mu = body.mu_km3_s2();
    let speed_across2 = (mean.p_theta / mean.r).squared();
    let missing = excess - speed_across2 * secular_sum;
    // δa/a = 2a δK/μ, and a (1 − e²) = p
    let stretch = 2.0 / mu * semi_latus_rectum(body, mean.p_theta) * missing;
    let r = mean.r * (1.0 + stretch);
    // The potential energy has gained μ stretch/r. The kinetic energy is (R² + κ²/r²)/2.
    let kinetic = 0.5 * mean.p_r.squared() + (0.5 + secular_sum) * speed_across2;
    let speed_factor = (1.0 + (missing - mu * stretch / r) / kinetic).sqrt();
    Nodal { r, p_r: mean.p_r * speed_factor, p_theta: mean.p_theta * (1.0 + stretch) * speed_factor, ..*mean }
}
