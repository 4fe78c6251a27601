//! The Poisson bracket of two series.
//!
//! Units μ = Rₑ = 1, with p = Θ², x = p/r − 1 and y = pR/Θ. A function is Θ^α times a [`Series`].

use super::series::{Monomial, ONE, Series};

pub(super) fn number(n: i128) -> Series {
    Series::ratio(n, 1)
}

/// x = (z + z̄)/2.
pub(super) fn x() -> Series {
    (Series::of(Monomial { a: 1, ..ONE }) + Series::of(Monomial { b: 1, ..ONE })) * Series::ratio(1, 2)
}

/// y = i (z̄ − z)/2.
pub(super) fn y() -> Series {
    (Series::of(Monomial { b: 1, i: 1, ..ONE }) - Series::of(Monomial { a: 1, i: 1, ..ONE }))
        * Series::ratio(1, 2)
}

/// (1 + x)² = (p/r)².
pub(super) fn p_over_r_squared() -> Series {
    (number(1) + x()) * (number(1) + x())
}

/// The exact quotient by (1 + x)². It panics if there is a remainder.
pub(super) fn without_p_over_r_squared(series: &Series) -> Series {
    series.divided(&p_over_r_squared(), |term| term.a).expect("the series has the factor (1 + x)²")
}

/// Zₙ = (1 + x)ⁿ⁺¹ Pₙ(s sin θ). The Hamiltonian has the term Jₙ Θ^(−2n−2) Zₙ.
pub(super) fn zonal(degree: usize) -> Series {
    // The sine of the latitude is ξ = s sin θ = i s (e^{−iθ} − e^{iθ})/2.
    let half = |k, sign| Series::of(Monomial { k, j: 1, i: 1, ..ONE }) * Series::ratio(sign, 2);
    let (xi, p_over_r) = (half(-1, 1) + half(1, -1), number(1) + x());
    // n Pₙ = (2n − 1) ξ Pₙ₋₁ − (n − 1) Pₙ₋₂
    let (mut lower, mut legendre, mut radial) = (Series::default(), number(1), p_over_r.clone());
    for n in 1..=degree as i128 {
        let next = &xi * &legendre * Series::ratio(2 * n - 1, n) - lower * Series::ratio(n - 1, n);
        (lower, legendre, radial) = (legendre, next, radial * &p_over_r);
    }
    radial * legendre
}

/// The function of the inclination whose powers a series holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Inclination {
    /// c = cos I, for J2.
    Cosine,
    /// s = sin I, for the higher zonals. An odd zonal has odd powers of s, which cannot be written as polynomials in c.
    Sine,
}

impl Inclination {
    /// Θ times the derivative of c or s by Θ, at a fixed N: −c, or c²/s = 1/s − s.
    fn rate(self) -> Series {
        let power = |j| Series::of(Monomial { j, ..ONE });
        match self {
            Self::Cosine => -&power(1),
            Self::Sine => power(-1) - power(1),
        }
    }
}

/// The partial derivatives of A = Θ^α a in polar-nodal variables, each without its power of Θ.
pub(super) struct Gradient {
    /// a_x. Then ∂A/∂r = −(1 + x)² a_x.
    pub x: Series,
    /// ∂A/∂R = a_y.
    pub y: Series,
    /// ∂A/∂θ = a_θ.
    pub theta: Series,
    /// ∂A/∂Θ = E_α(a) = α a + 2(1 + x) a_x + y a_y − c a_c. In s, the last term is c² a_s/s.
    pub momentum: Series,
}

impl Gradient {
    pub fn new(a: &Series, alpha: i128, inclination: Inclination) -> Self {
        let (a_x, a_y) = (a.d_x(), a.d_y());
        let momentum = Series::sum_of_products(&[
            (&number(alpha), a),
            (&(number(2) * (number(1) + x())), &a_x),
            (&y(), &a_y),
            (&inclination.rate(), &a.d_inclination()),
        ]);
        Self { x: a_x, y: a_y, theta: a.d_theta(), momentum }
    }
}

/// The bracket with one function B = Θ^β b on its right:
///
/// {A, B} = Θ^(α+β−1) [(1 + x)² (a_y b_x − a_x b_y) + a_θ E_β(b) − E_α(a) b_θ]
///
/// It holds the factors of a_x, a_y, a_θ and E_α(a).
pub(super) struct BracketWith([Series; 4]);

impl BracketWith {
    pub fn new(b: &Gradient) -> Self {
        Self([-&(p_over_r_squared() * &b.y), p_over_r_squared() * &b.x, b.momentum.clone(), -&b.theta])
    }

    /// The same bracket divided by (1 + x)². B must have the factor (1 + x)³.
    pub fn without_p_over_r_squared(&self) -> Self {
        Self(self.0.each_ref().map(without_p_over_r_squared))
    }

    /// {A, B}, without its power of Θ.
    pub fn of(&self, a: &Gradient) -> Series {
        Series::sum_of_products(&self.products(a))
    }

    /// The four products that it is the sum of.
    pub fn products<'a>(&'a self, a: &'a Gradient) -> [(&'a Series, &'a Series); 4] {
        let [of_x, of_y, of_theta, of_momentum] = &self.0;
        [(&a.x, of_x), (&a.y, of_y), (&a.theta, of_theta), (&a.momentum, of_momentum)]
    }
}
