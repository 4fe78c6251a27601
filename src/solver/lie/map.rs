//! Evaluates one direction of the transform.

use super::sum::{Coefficients, Folded, Powers, Weights};
use super::table::Table;
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use crate::orbit::real::{Phasor, Real};
use crate::solver::conic::small_parameter;
use crate::solver::elementary::cis;

/// exp(L) or exp(−L), cut at one order.
#[derive(Debug)]
pub(in crate::solver) struct Map(pub(super) Table);

/// The change of a state under a map.
pub(in crate::solver) struct Shift<T> {
    r: T,
    radial: T,
    pub theta: T,
    pub node: T,
    /// δΘ/(Θ s²).
    d: T,
}

impl Map {
    #[inline(always)]
    pub fn is_identity(&self) -> bool {
        self.0.order == 0
    }

    #[inline(always)]
    pub fn folded(&self, body: &Body, state: &Nodal<f64>) -> Folded {
        Folded::new(&self.0, &Weights::new(body, state))
    }

    #[inline(always)]
    pub fn shift<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        coefficients: &impl Coefficients<T>,
        powers: &mut Powers<T>,
    ) -> Shift<T> {
        let (p, _) = small_parameter(body, state.momentum);
        // z = (p/r − 1) + i pR/Θ
        let parallax = p / state.r;
        let z = Phasor {
            re: parallax.plus(-1.0),
            im: state.radial * state.momentum.times(1.0 / body.mu_km3_s2()),
        };
        let speed = state.momentum / state.r * parallax;
        let [r, radial, d, theta, node] = powers.sum(&self.0, z, state.theta, coefficients);
        Shift { r: r * p, radial: radial * speed, theta, node: node * state.c, d }
    }
}

impl<T: Real> Shift<T> {
    /// The shifted state. Its r is NaN where the shift is too large to leave a state.
    #[inline(always)]
    pub fn apply(&self, state: &Nodal<T>) -> Nodal<T> {
        // Θ′ = Θ (1 + s²d) and N′ = N, so s′ = s √(1 + 2d + s²d²)/(1 + s²d): equatorial stays equatorial.
        let growth = state.s * state.s * self.d;
        let scale = growth.plus(1.0);
        let inverse = scale.recip();
        let r = state.r + self.r;
        let (zero, nan) = (r.constant(0.0), r.constant(f64::NAN));
        Nodal {
            r: zero.if_less(r, zero.if_less(scale, r, nan), nan),
            radial: state.radial + self.radial,
            theta: state.theta * cis(self.theta),
            node: state.node * cis(self.node),
            momentum: state.momentum.mul_add(growth, state.momentum),
            c: state.c * inverse,
            s: state.s * self.d.mul_add(growth.plus(2.0), r.constant(1.0)).sqrt() * inverse,
        }
    }

    /// H₀(after) − H₀(before), from the increments, so that an energy near zero keeps its digits.
    #[inline(always)]
    pub fn kepler_energy_change(&self, body: &Body, before: &Nodal<T>, after: &Nodal<T>) -> T {
        // With u = Θ/r:  δR (R + δR/2) + δu (u + δu/2) + μ δr/(r r′)
        let u = before.momentum / before.r;
        let du = (before.momentum * (before.s * before.s * self.d) - u * self.r) / after.r;
        let potential = self.r.times(body.mu_km3_s2()) / (before.r * after.r);
        self.radial.mul_add(before.radial + self.radial.times(0.5), du.mul_add(u + du.times(0.5), potential))
    }
}
