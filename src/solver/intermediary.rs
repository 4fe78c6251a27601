//! The paper's solution of Deprit's intermediary (its section 3):
//!
//! ```text
//! n Q_K = e sinh F − F        r = a (e cosh F − 1)        θ = Q_Θ + Δ_θ f        ν = Q_N + Δ_ν f
//! ```
//!
//! On an ellipse, n Q_K = E − e sin E and r = a (1 − e cos E), and f gains 2π with each revolution.
//!
//! Q_K grows as t does, and p_θ and p_ν are constant. The angles are counted here from their values
//! at t = 0, so that Q_Θ and Q_N drop out and t = 0 gives back the start.

use super::precession::Precession;
use crate::arithmetic::elementary::exp_i;
use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::orbit::conic::{Conic, ConicPoint, Conics};
use crate::orbit::nodal::Nodal;

/// An orbit of the intermediary.
#[derive(Clone, Copy, Debug)]
pub(super) struct IntermediaryOrbit<T> {
    pub precession: Precession<T>,
    pub conic: Conic<T>,
    /// The state at t = 0.
    pub start: Nodal<T>,
    /// The mean anomaly n Q_K at t = 0.
    pub m0: T,
    /// The true anomaly at t = 0.
    pub f0: T,
    /// θ − f at t = 0, as e^{i(θ − f)}.
    pub theta_minus_f: Complex<T>,
}

/// The state at one time, and how far θ and ν have turned since t = 0.
pub(super) struct IntermediaryMotion<T> {
    /// The state, whose ν is still that of t = 0. The direct map adds `nu_change` together with its own correction to ν.
    pub state: Nodal<T>,
    /// The true anomaly, with its whole revolutions.
    pub f: T,
    /// θ − θ(0), which is not wrapped.
    pub theta_change: T,
    /// ν − ν(0).
    pub nu_change: T,
}

impl<T: Real> IntermediaryOrbit<T> {
    /// The orbit through `start`, whose two-body energy H₀ is given because it needs all its digits.
    /// `eta` is the small parameter η. On an ellipse, f starts on this `branch`.
    #[inline(always)]
    pub fn through(body: &Body, eta: T, start: &Nodal<T>, h0: T, conics: Conics, branch: T) -> Self {
        let precession = Precession::new(eta, start.p_theta, start.c);
        // K₀ = H₀ + (κ² − Θ₀²)/(2r²)
        let k0 = h0 + precession.kappa2_minus_p_theta2 / (2.0 * start.r.squared());
        Self::on(body, precession, precession.conic(body, k0, conics), start, branch)
    }

    /// The orbit through `start`, for any κ and the `conic` that goes with it.
    #[inline(always)]
    pub fn on(body: &Body, precession: Precession<T>, conic: Conic<T>, start: &Nodal<T>, branch: T) -> Self {
        let (conic, m0, point) = conic.locate(body, start.r, start.p_r, branch);
        let theta_minus_f = start.theta * point.exp_if.conj();
        Self { precession, conic, start: *start, m0, f0: point.f, theta_minus_f }
    }

    /// The orbit on `conic` that is at its pericentre `start` at t = 0.
    pub fn from_pericentre(precession: Precession<T>, conic: Conic<T>, start: &Nodal<T>) -> Self {
        let zero = start.r.constant(0.0);
        Self { precession, conic, start: *start, m0: zero, f0: zero, theta_minus_f: start.theta }
    }

    /// The motion from t = 0 to the time `t`.
    #[inline(always)]
    pub fn at_time(&self, t: T) -> IntermediaryMotion<T> {
        // Near the pericentre M(0) and nt nearly cancel, so M = M(0) + nt is formed with a single rounding.
        self.at_point(self.conic.at_mean_anomaly(self.conic.n.mul_add(t, self.m0)))
    }

    /// The motion from t = 0 to a point of the conic.
    #[inline(always)]
    pub fn at_point(&self, ConicPoint { r, p_r, f, exp_if }: ConicPoint<T>) -> IntermediaryMotion<T> {
        let Precession { delta_theta_minus_one, delta_nu, .. } = self.precession;
        let f_change = f - self.f0;
        // θ = (θ − f at t = 0) + f + (Δ_θ − 1)(f − f(0)). Only the last, small angle needs a sine and a cosine.
        let theta = self.theta_minus_f * exp_if * exp_i(delta_theta_minus_one * f_change);
        IntermediaryMotion {
            state: Nodal { r, p_r, theta, ..self.start },
            f,
            theta_change: f_change + delta_theta_minus_one * f_change,
            nu_change: delta_nu * f_change,
        }
    }
}
