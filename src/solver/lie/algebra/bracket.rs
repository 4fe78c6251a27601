//! The Poisson bracket of two series.
//!
//! Units μ = Rₑ = 1, with p = Θ², x = p/r − 1 and y = pR/Θ. A function is Θ^α times a [`PoissonSeries`].

use super::series::{Monomial, ONE, PoissonSeries};

/// The constant n.
pub(in crate::solver::lie) fn number(n: i128) -> PoissonSeries {
    PoissonSeries::ratio(n, 1)
}

/// x = (z + z̄)/2.
pub(in crate::solver::lie) fn x() -> PoissonSeries {
    (PoissonSeries::monomial(Monomial { a: 1, ..ONE }) + PoissonSeries::monomial(Monomial { b: 1, ..ONE }))
        * PoissonSeries::ratio(1, 2)
}

/// y = i (z̄ − z)/2.
pub(in crate::solver::lie) fn y() -> PoissonSeries {
    (PoissonSeries::monomial(Monomial { b: 1, i: 1, ..ONE })
        - PoissonSeries::monomial(Monomial { a: 1, i: 1, ..ONE }))
        * PoissonSeries::ratio(1, 2)
}

/// (1 + x)² = (p/r)².
pub(in crate::solver::lie) fn p_over_r_squared() -> PoissonSeries {
    (number(1) + x()) * (number(1) + x())
}

/// The exact quotient by (1 + x)². It panics if there is a remainder.
pub(in crate::solver::lie) fn without_p_over_r_squared(series: &PoissonSeries) -> PoissonSeries {
    series.divided(&p_over_r_squared(), |term| term.a).expect("the series has the factor (1 + x)²")
}

/// Zₙ = (1 + x)ⁿ⁺¹ Pₙ(s sin θ). The Hamiltonian has the term Jₙ Θ^(−2n−2) Zₙ.
pub(in crate::solver::lie) fn zonal(degree: usize) -> PoissonSeries {
    // The sine of the latitude is ξ = s sin θ = i s (e^{−iθ} − e^{iθ})/2.
    let i_s_exp = |k| PoissonSeries::monomial(Monomial { k, j: 1, i: 1, ..ONE });
    let xi = (i_s_exp(-1) - i_s_exp(1)) * PoissonSeries::ratio(1, 2);
    let p_over_r = number(1) + x();

    // Pₙ₋₁, Pₙ and (1 + x)ⁿ⁺¹, from n = 0 on
    let mut lower = PoissonSeries::default();
    let mut legendre = number(1);
    let mut radial = p_over_r.clone();
    for n in 1..=degree as i128 {
        // n Pₙ = (2n − 1) ξ Pₙ₋₁ − (n − 1) Pₙ₋₂
        let next =
            &xi * &legendre * PoissonSeries::ratio(2 * n - 1, n) - lower * PoissonSeries::ratio(n - 1, n);
        lower = legendre;
        legendre = next;
        radial = radial * &p_over_r;
    }
    radial * legendre
}

/// The function of the inclination whose powers a series holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver::lie) enum Inclination {
    /// c = cos I, for J2.
    Cosine,
    /// s = sin I, for the higher zonals. An odd zonal has odd powers of s, which cannot be written as polynomials in c.
    Sine,
}

impl Inclination {
    /// Θ times the derivative of c or s by Θ, at a fixed N: −c, or c²/s = 1/s − s.
    fn by_ln_p_theta(self) -> PoissonSeries {
        let power = |j| PoissonSeries::monomial(Monomial { j, ..ONE });
        match self {
            Self::Cosine => -&power(1),
            Self::Sine => power(-1) - power(1),
        }
    }
}

/// The partial derivatives of A = Θ^α a in polar-nodal variables, each without its power of Θ.
pub(in crate::solver::lie) struct Gradient {
    /// a_x. Then ∂A/∂r = −(1 + x)² a_x.
    pub x: PoissonSeries,
    /// ∂A/∂R = a_y.
    pub y: PoissonSeries,
    /// ∂A/∂θ = a_θ.
    pub theta: PoissonSeries,
    /// ∂A/∂Θ = E_α(a) = α a + 2(1 + x) a_x + y a_y − c a_c. In s, the last term is c² a_s/s.
    pub momentum: PoissonSeries,
}

impl Gradient {
    /// The gradient of Θ^`alpha` `a`, where `a` holds powers of this function of the `inclination`.
    pub fn new(a: &PoissonSeries, alpha: i128, inclination: Inclination) -> Self {
        let a_x = a.d_x();
        let a_y = a.d_y();
        let momentum = PoissonSeries::sum_of_products(&[
            (&number(alpha), a),
            (&(number(2) * (number(1) + x())), &a_x),
            (&y(), &a_y),
            (&inclination.by_ln_p_theta(), &a.d_inclination()),
        ]);
        Self { x: a_x, y: a_y, theta: a.d_theta(), momentum }
    }
}

/// The bracket with one function B = Θ^β b on its right:
///
/// {A, B} = Θ^(α+β−1) [(1 + x)² (a_y b_x − a_x b_y) + a_θ E_β(b) − E_α(a) b_θ]
pub(in crate::solver::lie) struct BracketWith {
    /// The factor of a_x.
    of_x: PoissonSeries,
    /// The factor of a_y.
    of_y: PoissonSeries,
    /// The factor of a_θ.
    of_theta: PoissonSeries,
    /// The factor of E_α(a).
    of_momentum: PoissonSeries,
}

impl BracketWith {
    /// The bracket with the function B whose gradient is `b`.
    pub fn new(b: &Gradient) -> Self {
        Self {
            of_x: -&(p_over_r_squared() * &b.y),
            of_y: p_over_r_squared() * &b.x,
            of_theta: b.momentum.clone(),
            of_momentum: -&b.theta,
        }
    }

    /// The bracket divided by (1 + x)². B must have the factor (1 + x)³.
    pub fn without_p_over_r_squared(&self) -> Self {
        Self {
            of_x: without_p_over_r_squared(&self.of_x),
            of_y: without_p_over_r_squared(&self.of_y),
            of_theta: without_p_over_r_squared(&self.of_theta),
            of_momentum: without_p_over_r_squared(&self.of_momentum),
        }
    }

    /// {A, B} without its power of Θ, for the function A whose gradient is `a`.
    pub fn applied_to(&self, a: &Gradient) -> PoissonSeries {
        PoissonSeries::sum_of_products(&self.products(a))
    }

    /// The four products that add up to {A, B}.
    pub fn products<'a>(&'a self, a: &'a Gradient) -> [(&'a PoissonSeries, &'a PoissonSeries); 4] {
        [(&a.x, &self.of_x), (&a.y, &self.of_y), (&a.theta, &self.of_theta), (&a.momentum, &self.of_momentum)]
    }
}
