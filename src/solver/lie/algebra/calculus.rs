//! The derivatives and the integral of a series.

#![deny(clippy::arithmetic_side_effects)]

use super::series::{Monomial, ONE, PoissonSeries, Rational, scaled};

impl PoissonSeries {
    /// ∂/∂x = ∂/∂z + ∂/∂z̄.
    pub fn d_x(&self) -> Self {
        self.d_z(0).chain(self.d_conjugate(0)).collect()
    }

    /// ∂/∂y = i ∂/∂z + i³ ∂/∂z̄.
    pub fn d_y(&self) -> Self {
        self.d_z(1).chain(self.d_conjugate(3)).collect()
    }

    /// The terms of ∂/∂z, times this power of i.
    fn d_z(&self, power_of_i: i8) -> impl Iterator<Item = (Monomial, Rational)> {
        let of_z = self.weighted(Monomial { a: -1, i: power_of_i, ..ONE }, |term| (term.a, 1));
        // ∂f/∂z = −i/(2z)
        let factor = Monomial { a: -1, m: -1, i: power_of_i.strict_add(1), ..ONE };
        let of_f = self.weighted(factor, |term| (term.m.strict_neg(), 2));
        of_z.chain(of_f)
    }

    /// The terms of ∂/∂z̄, times this power of i.
    fn d_conjugate(&self, power_of_i: i8) -> impl Iterator<Item = (Monomial, Rational)> {
        let of_conjugate = self.weighted(Monomial { b: -1, i: power_of_i, ..ONE }, |term| (term.b, 1));
        // ∂f/∂z̄ = i/(2z̄)
        let factor = Monomial { b: -1, m: -1, i: power_of_i.strict_add(1), ..ONE };
        let of_f = self.weighted(factor, |term| (term.m, 2));
        of_conjugate.chain(of_f)
    }

    /// ∂/∂θ.
    pub fn d_theta(&self) -> Self {
        self.weighted(Monomial { i: 1, ..ONE }, |term| (term.k, 1)).collect()
    }

    /// ∂/∂c, or ∂/∂s in a series that is written in s.
    pub fn d_inclination(&self) -> Self {
        let of_power = self.weighted(Monomial { j: -1, ..ONE }, |term| (term.j, 1));
        // ∂u/∂s = 10 s u²
        let of_u = self.weighted(Monomial { j: 1, l: 1, ..ONE }, |term| (term.l.strict_mul(10), 1));
        of_power.chain(of_u).filter(|(_, q)| *q.numer() != 0).collect()
    }

    /// Solves D w = self, with no added constant, where D = ∂θ + x ∂y − y ∂x.
    ///
    /// D multiplies z^a z̄^b e^{ikθ} by iω, with ω = a − b + k, and D f = 1.
    pub fn integral(&self) -> Self {
        let mut terms = Vec::new();
        for (mut monomial, mut q) in self.terms() {
            let omega = i128::from(monomial.frequency());
            if omega == 0 {
                // ∫ f^m = f^(m+1)/(m + 1)
                let m = monomial.m.strict_add(1);
                terms.push((Monomial { m, ..monomial }, scaled(q, 1, m.into())));
                continue;
            }
            // By parts: ∫ f^m E = f^m E/(iω) − m/(iω) ∫ f^(m−1) E, and 1/i = i³
            while monomial.m >= 0 {
                monomial.i = monomial.i.strict_add(3);
                q = scaled(q, 1, omega).reduced();
                terms.push((monomial, q));
                q = scaled(q, monomial.m.strict_neg().into(), 1);
                monomial.m = monomial.m.strict_sub(1);
            }
        }
        terms.into_iter().collect()
    }
}
