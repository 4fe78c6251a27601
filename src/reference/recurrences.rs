//! The Taylor coefficients of the acceleration in a zonal field, from those of the position.
//!
//! ```text
//! r̈ = −μ {r/r³ + k [(1/r⁵ − 5z²/r⁷) r + 2z ẑ/r⁵] − Σ Jₙ (Aₙ₊₁ r − Rₑ Aₙ ẑ)}
//! ```
//!
//! Here k = 3 J2 Rₑ²/2, the sum is over the higher zonals, and Aₙ = Rₑⁿ⁻¹ P′ₙ(z/r)/rⁿ⁺². Nothing is
//! divided by the cosine of the latitude, so the poles are ordinary points.
//!
//! Each quantity is kept as the list of its coefficients. Coefficient i of a product, a quotient or a power
//! follows from the coefficients up to i of its operands.

use qd::Quad;

use crate::orbit::Body;

/// Coefficient i of a product.
fn product(left: &[Quad], right: &[Quad], i: usize) -> Quad {
    left[..=i].iter().zip(right[..=i].iter().rev()).fold(Quad::ZERO, |sum, (a, b)| sum + *a * *b)
}

/// The next coefficient of the quotient q = numerator/denominator. `inverse` is 1/denominator₀.
fn quotient(numerator: Quad, denominator: &[Quad], q: &[Quad], inverse: Quad) -> Quad {
    let i = q.len();
    if i == 0 { numerator * inverse } else { (numerator - product(&denominator[1..], q, i - 1)) * inverse }
}

/// The coefficients so far of every quantity in the acceleration.
pub(super) struct Field<'a> {
    body: &'a Body,
    k: Quad,
    z2: Vec<Quad>,
    r2: Vec<Quad>,
    /// 1/r² at the start of the step.
    inverse: Quad,
    /// r⁻³, r⁻⁵ and r⁻⁷.
    p3: Vec<Quad>,
    p5: Vec<Quad>,
    p7: Vec<Quad>,
    /// What multiplies x and y, and what multiplies z.
    xy_factor: Vec<Quad>,
    z_factor: Vec<Quad>,
    /// A₃, A₄, …, or nothing if there is no higher zonal.
    legendre: Vec<Vec<Quad>>,
}

impl<'a> Field<'a> {
    pub fn new(body: &'a Body, order: usize) -> Self {
        let radius = Quad::from(body.radius_km());
        let k = Quad::from(1.5) * Quad::from(body.j2()) * radius * radius;
        let [z2, r2, p3, p5, p7, xy_factor, z_factor] = [(); 7].map(|()| Vec::with_capacity(order));
        let count = if body.degree() > 2 { body.degree() - 1 } else { 0 };
        let legendre = (0..count).map(|_| Vec::with_capacity(order)).collect();
        Self { body, k, z2, r2, inverse: Quad::ZERO, p3, p5, p7, xy_factor, z_factor, legendre }
    }

    /// The next coefficient of −r̈/μ. The `position` must be known at least as far.
    pub fn next(&mut self, [x, y, z]: &[Vec<Quad>; 3]) -> [Quad; 3] {
        let Self { z2, r2, inverse, p3, p5, p7, .. } = self;
        let i = r2.len();
        z2.push(product(z, z, i));
        r2.push(product(x, x, i) + product(y, y, i) + z2[i]);
        // From r² ṗ₃ = −(3/2) p₃ d(r²)/dt:  i r²₀ p₃ᵢ = Σⱼ (j/2 − 3i/2) r²ᵢ₋ⱼ p₃ⱼ
        p3.push(if i == 0 {
            *inverse = r2[0].recip();
            *inverse * inverse.sqrt()
        } else {
            let weighted = (0..i).map(|j| Quad::from(0.5 * j as f64 - 1.5 * i as f64) * r2[i - j] * p3[j]);
            weighted.fold(Quad::ZERO, |sum, term| sum + term) * *inverse / Quad::from(i as f64)
        });
        p5.push(quotient(p3[i], r2, p5, *inverse));
        p7.push(quotient(p5[i], r2, p7, *inverse));
        let oblateness = p5[i] - Quad::from(5.0) * product(z2, p7, i);

        let mut radial = p3[i] + self.k * oblateness;
        let mut polar = Quad::ZERO;
        if self.body.degree() > 2 {
            self.extend_legendre(z, oblateness);
            for (n, j) in self.body.higher_zonals() {
                radial -= Quad::from(j) * self.legendre[n - 2][i];
                polar += Quad::from(j) * self.legendre[n - 3][i];
            }
        }
        self.xy_factor.push(radial);
        self.z_factor.push(radial + Quad::from(2.0) * self.k * self.p5[i]);
        [
            product(x, &self.xy_factor, i),
            product(y, &self.xy_factor, i),
            product(z, &self.z_factor, i) + Quad::from(self.body.radius_km()) * polar,
        ]
    }

    /// Adds a coefficient to each Aₙ, given that of the `oblateness` 1/r⁵ − 5z²/r⁷.
    fn extend_legendre(&mut self, z: &[Quad], oblateness: Quad) {
        let (radius, i) = (Quad::from(self.body.radius_km()), self.legendre[0].len());
        // A₂ = 3 Rₑ z/r⁵,  A₃ = −(3/2) Rₑ² (1/r⁵ − 5z²/r⁷)
        let mut lower = Quad::from(3.0) * radius * product(z, &self.p5, i);
        self.legendre[0].push(Quad::from(-1.5) * radius * radius * oblateness);
        for degree in 3..=self.body.degree() {
            // n r² Aₙ₊₁ = Rₑ [(2n + 1) z Aₙ − (n + 1) Rₑ Aₙ₋₁]
            let (n, own) = (degree as f64, &self.legendre[degree - 3]);
            let bracket =
                Quad::from(2.0 * n + 1.0) * product(z, own, i) - Quad::from(n + 1.0) * radius * lower;
            lower = own[i];
            let next = &mut self.legendre[degree - 2];
            next.push(quotient(radius * bracket / Quad::from(n), &self.r2, next, self.inverse));
        }
    }
}
