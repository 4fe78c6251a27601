//! How Floría's constants vary in a zonal field.
//!
//! With the potential U = (μ/r) Σ Jₙ (Rₑ/r)ⁿ Pₙ(ξ), the energy K is constant, and κ² = Θ² + 2r²U makes the radial motion
//! the paper's conic at every instant. Here p = κ²/μ, z = x + iy = p/r − 1 + iκR/μ and q = 1 + x. The anomaly τ has
//! dτ = κ dt/r², and is 0 at the start. Nothing below is singular on a circle, a parabola, the equator or an asymptote.

use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;

/// The slow variables. Each changes by O(J2) in a radian.
#[derive(Clone, Copy, Debug)]
pub(super) struct Elements<T> {
    pub p: T,
    /// Z = z e^{−iτ}. Its argument is −ϖ, where ϖ is the τ of pericentre.
    pub z: Complex<T>,
    /// The unit quaternion Q of the orbital frame, turned back by τ about its normal. The real part is first.
    pub frame: [T; 4],
    /// How much the [`TimeElement`] has changed since the start.
    pub time: T,
}

/// How many numbers they are. The time is the last, and no rate depends on it.
pub(super) const COUNT: usize = 8;

impl<T: Copy> Elements<T> {
    #[inline(always)]
    pub fn from_array([p, re, im, w, x, y, z, time]: [T; COUNT]) -> Self {
        Self { p, z: Complex { re, im }, frame: [w, x, y, z], time }
    }

    #[inline(always)]
    pub fn to_array(self) -> [T; COUNT] {
        let Self { p, z: Complex { re, im }, frame: [w, x, y, z], time } = self;
        [p, re, im, w, x, y, z, time]
    }
}

impl Elements<f64> {
    /// The same in every lane of `like`.
    #[inline(always)]
    pub fn in_lanes<T: Real>(self, like: T) -> Elements<T> {
        let (own, mut values) = (self.to_array(), [like; COUNT]);
        for index in 0..COUNT {
            values[index] = like.constant(own[index]);
        }
        Elements::from_array(values)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TimeElement {
    /// The time of pericentre t₀. It has no meaning on a circle.
    Pericentre,
    /// σ = t₀ − ϖ/n. It has none on a parabola.
    Epoch,
}

/// What does not vary along an orbit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constants {
    pub body: Body,
    /// K.
    pub energy: f64,
    pub n: f64,
    pub time_element: TimeElement,
    /// −n times the time element at the start.
    pub phase: f64,
}

/// u = r²U/κ² = Σ Jₙ (Rₑ/p)ⁿ qⁿ⁻¹ Pₙ(ξ), and its derivatives.
pub(super) struct Perturbation<T> {
    pub u: T,
    by_q: T,
    by_xi: T,
}

impl<T: Real> Perturbation<T> {
    /// From Rₑ/p, Rₑ/r and the sine of the latitude.
    #[inline(always)]
    pub fn new(body: &Body, radius_over_p: T, radius_over_r: T, xi: T) -> Self {
        // Pₙ₋₁ and Pₙ, and their derivatives, from n = 2 on
        let (mut lower, mut legendre) = (xi, (1.5 * xi).mul_add(xi, -0.5));
        let (mut lower_slope, mut slope) = (xi.constant(1.0), 3.0 * xi);
        // The sums are without their common factors, so that `power` is (Rₑ/r)ⁿ⁻².
        let (mut power, mut sum, mut by_xi) = (radius_over_r, body.j2() * legendre, body.j2() * slope);
        let mut by_q = sum;
        for n in 3..body.degree() + 1 {
            let (j, [odd, below, ahead, behind]) = (body.zonal(n), RECURRENCE[n - 3]);
            // P′ₙ = P′ₙ₋₂ + (2n − 1) Pₙ₋₁,  n Pₙ = (2n − 1) ξ Pₙ₋₁ − (n − 1) Pₙ₋₂
            (lower_slope, slope) = (slope, legendre.mul_add(odd, lower_slope));
            (lower, legendre) = (legendre, legendre.mul_add(ahead * xi, behind * lower));
            let term = power * legendre;
            (sum, by_q) = (term.mul_add(j, sum), term.mul_add(below * j, by_q));
            by_xi = (power * j).mul_add(slope, by_xi);
            power = power * radius_over_r;
        }
        let common = radius_over_p * radius_over_r;
        Self { u: common * sum, by_q: radius_over_p.squared() * by_q, by_xi: common * by_xi }
    }

    /// ρ = Θ/κ.
    #[inline(always)]
    pub fn rho(&self) -> T {
        self.u.mul_add(-2.0, 1.0).sqrt()
    }
}

/// 2n − 1, n − 1, (2n − 1)/n and −(n − 1)/n, from n = 3 on.
const RECURRENCE: [[f64; 4]; Body::MAX_DEGREE - 2] = {
    let (mut table, mut index) = ([[0.0; 4]; _], 0);
    while index < Body::MAX_DEGREE - 2 {
        let n = index as f64 + 3.0;
        table[index] = [2.0 * n - 1.0, n - 1.0, (2.0 * n - 1.0) / n, (1.0 - n) / n];
        index += 1;
    }
    table
};

impl Constants {
    /// The derivatives of the `elements` by τ, where e^{iτ} is `turn`, and Rₑ/r and u there. The time's is 0 unless it `is_timed`.
    #[inline(always)]
    pub fn rates<T: Real>(
        &self,
        elements: &Elements<T>,
        turn: Complex<T>,
        is_timed: bool,
    ) -> (Elements<T>, T, T) {
        let (Elements { p, frame: [w, i, j, k], .. }, z) = (*elements, elements.z * turn);
        // The pole in the axes of Q is (pole_x, pole_y, c).
        let (pole_x, pole_y) = (i.mul_add(k, -(w * j)), j.mul_add(k, w * i));
        let (xi, c) =
            (2.0 * pole_x.mul_add(turn.re, pole_y * turn.im), i.mul_add(i, j * j).mul_add(-2.0, 1.0));
        let (radius_over_p, q) = (self.body.radius_km() / p, 1.0 + z.re);
        let radius_over_r = radius_over_p * q;
        let u = Perturbation::new(&self.body, radius_over_p, radius_over_r, xi);

        // dZ/dτ = i u_q (1 + z)² e^{−iτ}
        let square = Complex { re: q.mul_add(q, -z.im.squared()), im: 2.0 * q * z.im } * turn.conj();
        // dQ/dτ = Q ω/2, with ω = (−u_ξ c cos τ/ρ, −u_ξ c sin τ/ρ, ρ − 1). These three are ω/2.
        let rho = u.rho();
        let tilt = -0.5 * c * u.by_xi / rho;
        let (a, b, spin) = (tilt * turn.re, tilt * turn.im, rho.mul_add(0.5, -0.5));
        let rates = Elements {
            // dp/dτ = −2 p y u_q
            p: -2.0 * p * z.im * u.by_q,
            z: Complex { re: -u.by_q * square.im, im: u.by_q * square.re },
            frame: [
                -i.mul_add(a, j.mul_add(b, k * spin)),
                w.mul_add(a, (-k).mul_add(b, j * spin)),
                w.mul_add(b, k.mul_add(a, -i * spin)),
                i.mul_add(b, (-j).mul_add(a, w * spin)),
            ],
            time: if is_timed { u.by_q * self.time_factor(p, z) } else { p.constant(0.0) },
        };
        (rates, radius_over_r, u.u)
    }

    /// The rate of the time element, over u_q.
    #[inline(always)]
    fn time_factor<T: Real>(&self, p: T, z: Complex<T>) -> T {
        let over_mu = self.body.mu_km3_s2().recip();
        match self.time_element {
            // −√(p³/μ) x/e²
            TimeElement::Pericentre => -p * (p * over_mu).sqrt() * z.re / z.re.mul_add(z.re, z.im.squared()),
            // [2 + x (2 + β²/(1 + β))]/n, with β² = 1 − e² = −2Kp/μ
            TimeElement::Epoch => {
                let beta2 = -2.0 * self.energy * over_mu * p;
                z.re.mul_add(2.0 + beta2 / (1.0 + beta2.sqrt()), 2.0) * self.n.recip()
            }
        }
    }
}
