//! The uniform part of the mean anomaly, to 32 digits.
//!
//! If the energy were off by one part in 1e16, the body would lag by about that part of the distance that it has flown.
//! Near the parabola the body passes its pericentre so fast that even the rounding of the first mean anomaly would show there.

use crate::arithmetic::elementary::{plus_turns, turns};
use crate::arithmetic::{Double, Real};
use crate::orbit::cartesian::extended_kepler_energy;
use crate::orbit::conic::extended_mean_motion;
use crate::orbit::{Body, State, Vector3};
use crate::solver::elements::{Instant, OrbitConstants, TimeElement};

/// The phase plus nt.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// The mean motion n.
    n: Double,
    /// −n times the time element at the start.
    phase: Double,
}

impl Clock {
    /// The clock of the bound orbit that has these `constants`, this `start` and this [`energy`].
    #[inline(always)]
    pub fn new(constants: &OrbitConstants, start: &State, energy: Double) -> Self {
        let mu = constants.body.mu_km3_s2();
        let n = extended_mean_motion(mu, energy);
        if constants.time_element == TimeElement::Epoch {
            return Self { n, phase: Double::new(constants.phase) };
        }

        // e sin E = r·v √(−2K)/μ,  e cos E = 1 + 2Kr/μ
        let minus_twice_energy = energy.scaled(-2.0);
        let e_sin = (dot(start.position_km, start.velocity_km_s) * minus_twice_energy.sqrt()).over(mu);
        let e_cos = Double::new(1.0) - (distance(start) * minus_twice_energy).over(mu);
        // The phase is M = E − e sin E. Its rounded value gives an estimate E₀, and then e sin(E − E₀) gives the rest.
        let estimate = constants.phase + e_sin.high;
        let (cos, sin) = Double::cos_and_sin(estimate);
        let rest = (e_sin * cos - e_cos * sin).high / constants.first_conic.e;
        Self { n, phase: Double::sum(estimate, rest) - e_sin }
    }

    /// The time `t`, with the whole revolutions taken out before the anomaly is rounded.
    #[inline(always)]
    pub fn instant<T: Real>(&self, t: T) -> Instant<T> {
        let in_lanes = |number: Double| Double { high: t.constant(number.high), low: t.constant(number.low) };
        let anomaly = in_lanes(self.n).times(t) + in_lanes(self.phase);
        let turns = turns(anomaly.high);
        Instant { t, turns, uniform_anomaly: plus_turns(anomaly.high, -turns) + anomaly.low }
    }
}

/// The energy K of a `state` in the body's whole field. Near the parabola, the zonals' potential can be the larger part of it.
#[inline(always)]
pub(super) fn energy(body: &Body, state: &State) -> Double {
    let over_r = distance(state).recip();
    let xi = over_r.times(state.position_km.z);
    let ratio = over_r.times(body.radius_km());

    // U = (μ/r) Σ Jₙ (Rₑ/r)ⁿ Pₙ(ξ), with Pₙ₋₁, Pₙ and (Rₑ/r)ⁿ from n = 1 on
    let mut lower = Double::new(1.0);
    let mut legendre = xi;
    let mut power = ratio;
    let mut sum = Double::new(0.0);
    for (n, &zonal) in (2_u32..).map(f64::from).zip(body.zonals()) {
        // n Pₙ = (2n − 1) ξ Pₙ₋₁ − (n − 1) Pₙ₋₂
        let next = ((xi * legendre).times(2.0 * n - 1.0) - lower.times(n - 1.0)).over(n);
        lower = legendre;
        legendre = next;
        power = power * ratio;
        sum = sum + (power * legendre).times(zonal);
    }
    extended_kepler_energy(body.mu_km3_s2(), &state.to_array()) + (sum * over_r).times(body.mu_km3_s2())
}

/// The distance r of a `state`.
#[inline(always)]
fn distance(state: &State) -> Double {
    dot(state.position_km, state.position_km).sqrt()
}

/// The scalar product of two vectors.
#[inline(always)]
fn dot(one: Vector3<f64>, other: Vector3<f64>) -> Double {
    let product = |axis: usize| Double::new(one[axis]).times(other[axis]);
    product(0) + product(1) + product(2)
}
