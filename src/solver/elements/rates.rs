//! How the slow elements vary in a zonal field, in the symbols of `mod.rs`.
//!
//! Nothing here is singular on a circle, a parabola, the equator or an asymptote.

use super::{OrbitConstants, SlowElements, TimeElement};
use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;

/// u = r²U/κ² = Σ Jₙ (Rₑ/p)ⁿ qⁿ⁻¹ Pₙ(ξ), and its derivatives.
pub(super) struct ZonalPerturbation<T> {
    pub u: T,
    /// u_q = ∂u/∂q.
    pub by_q: T,
    /// u_ξ = ∂u/∂ξ.
    by_xi: T,
}

impl<T: Real> ZonalPerturbation<T> {
    /// The perturbation at this Rₑ/p, Rₑ/r and sine ξ of the latitude.
    #[inline(always)]
    pub fn new(body: &Body, radius_over_p: T, radius_over_r: T, xi: T) -> Self {
        // Pₙ₋₁ and Pₙ, and their derivatives, from n = 2 on
        let mut lower = xi;
        let mut legendre = (1.5 * xi).mul_add(xi, -0.5);
        let mut lower_slope = xi.constant(1.0);
        let mut slope = 3.0 * xi;

        // The sums are without their common factors, so that `power` is (Rₑ/r)ⁿ⁻².
        let mut power = radius_over_r;
        let mut sum = body.j2() * legendre;
        let mut by_q = sum;
        let mut by_xi = body.j2() * slope;
        let higher_zonals = &body.zonals()[1..];
        for index in 0..higher_zonals.len() {
            let j = higher_zonals[index];
            let factors = DEGREE_FACTORS[index];

            // P′ₙ = P′ₙ₋₂ + (2n − 1) Pₙ₋₁
            let next_slope = legendre.mul_add(factors.two_n_minus_one, lower_slope);
            lower_slope = slope;
            slope = next_slope;

            // n Pₙ = (2n − 1) ξ Pₙ₋₁ − (n − 1) Pₙ₋₂
            let next = legendre.mul_add(factors.of_previous * xi, factors.of_second_previous * lower);
            lower = legendre;
            legendre = next;

            let term = power * legendre;
            sum = term.mul_add(j, sum);
            by_q = term.mul_add(factors.n_minus_one * j, by_q);
            by_xi = (power * j).mul_add(slope, by_xi);
            power = power * radius_over_r;
        }
        let common = radius_over_p * radius_over_r;
        Self { u: common * sum, by_q: radius_over_p.squared() * by_q, by_xi: common * by_xi }
    }
}

/// The numbers that the term of one degree n needs.
#[derive(Clone, Copy)]
struct DegreeFactors {
    two_n_minus_one: f64,
    n_minus_one: f64,
    /// (2n − 1)/n, the factor of ξ Pₙ₋₁ in Pₙ.
    of_previous: f64,
    /// −(n − 1)/n, the factor of Pₙ₋₂ in Pₙ.
    of_second_previous: f64,
}

impl DegreeFactors {
    const fn new(n: f64) -> Self {
        Self {
            two_n_minus_one: 2.0 * n - 1.0,
            n_minus_one: n - 1.0,
            of_previous: (2.0 * n - 1.0) / n,
            of_second_previous: (1.0 - n) / n,
        }
    }
}

/// The factors of each degree from n = 3 on.
static DEGREE_FACTORS: [DegreeFactors; Body::MAX_FIELD_DEGREE - 2] = {
    let mut table = [DegreeFactors::new(3.0); _];
    let mut index = 0;
    while index < table.len() {
        table[index] = DegreeFactors::new(index as f64 + 3.0);
        index += 1;
    }
    table
};

/// The rates at one point, with two numbers that tell whether the motion there is safe to follow.
pub(in crate::solver) struct RatesAtPoint<T> {
    /// The derivatives of the elements by τ.
    pub rates: SlowElements<T>,
    /// Rₑ/r.
    pub radius_over_r: T,
    /// u = r²U/κ².
    pub u: T,
}

impl OrbitConstants<'_> {
    /// The rates of the `elements` at the anomaly τ. The rate of the time is left at 0 unless the caller `needs_time`.
    #[inline(always)]
    pub fn rates<T: Real>(
        &self,
        elements: &SlowElements<T>,
        exp_i_tau: Complex<T>,
        needs_time: bool,
    ) -> RatesAtPoint<T> {
        let SlowElements { p, frame: [w, i, j, k], .. } = *elements;
        let Complex { re: cos_tau, im: sin_tau } = exp_i_tau;
        let z = elements.z * exp_i_tau;
        let q = 1.0 + z.re;

        // The pole in the axes of Q is (2 half_pole_x, 2 half_pole_y, c).
        let half_pole_x = i.mul_add(k, -(w * j));
        let half_pole_y = j.mul_add(k, w * i);
        let c = i.mul_add(i, j * j).mul_add(-2.0, 1.0);
        let xi = 2.0 * half_pole_x.mul_add(cos_tau, half_pole_y * sin_tau);

        let radius_over_p = self.body.radius_km() / p;
        let radius_over_r = radius_over_p * q;
        let u = ZonalPerturbation::new(self.body, radius_over_p, radius_over_r, xi);

        // (1 + z)² e^{−iτ}
        let square = Complex { re: q.mul_add(q, -z.im.squared()), im: 2.0 * q * z.im } * exp_i_tau.conj();

        // ω/2 = (a, b, spin), with ω = (−u_ξ c cos τ/ρ, −u_ξ c sin τ/ρ, ρ − 1) and ρ = √(1 − 2u)
        let rho = u.u.mul_add(-2.0, 1.0).sqrt();
        // The spin (ρ − 1)/2 is formed as −u/(1 + ρ), since the difference would lose the digits of u.
        // So 1/ρ and 1/(1 + ρ) are both needed, and one division by their product gives the two.
        let over_product = 1.0 / rho.mul_add(rho, rho);
        let tilt = -0.5 * c * u.by_xi * (1.0 + rho) * over_product;
        let a = tilt * cos_tau;
        let b = tilt * sin_tau;
        let spin = -u.u * rho * over_product;

        let rates = SlowElements {
            // dp/dτ = −2 p y u_q
            p: -2.0 * p * z.im * u.by_q,
            // dZ/dτ = i u_q (1 + z)² e^{−iτ}
            z: Complex { re: -u.by_q * square.im, im: u.by_q * square.re },
            // dQ/dτ = Q ω/2
            frame: [
                -i.mul_add(a, j.mul_add(b, k * spin)),
                w.mul_add(a, (-k).mul_add(b, j * spin)),
                w.mul_add(b, k.mul_add(a, -i * spin)),
                i.mul_add(b, (-j).mul_add(a, w * spin)),
            ],
            time: if needs_time { u.by_q * self.time_factor(p, z) } else { p.constant(0.0) },
        };
        RatesAtPoint { rates, radius_over_r, u: u.u }
    }

    /// The rate of the time element, over u_q.
    #[inline(always)]
    fn time_factor<T: Real>(&self, p: T, z: Complex<T>) -> T {
        let over_mu = self.body.mu_km3_s2().recip();
        match self.time_element {
            // −√(p³/μ) x/e²
            TimeElement::Pericentre => -p * (p * over_mu).sqrt() * z.re / z.norm_squared(),
            // [2 + x (2 + β²/(1 + β))]/n, with β² = 1 − e² = −2Kp/μ
            TimeElement::Epoch => {
                let beta2 = -2.0 * self.energy * over_mu * p;
                z.re.mul_add(2.0 + beta2 / (1.0 + beta2.sqrt()), 2.0) * self.n.recip()
            }
        }
    }
}
