//! For the exact tests: a bracket in ξ and χ, and the zonals, written apart from those that the derivations use.

use super::bracket::{number, p_over_r_squared, x, y};
use super::series::{Monomial, ONE, PoissonSeries};

/// Θ^α times a series.
pub(in crate::solver::lie) type Function = (i128, PoissonSeries);

fn s_to_the(j: i8) -> PoissonSeries {
    PoissonSeries::monomial(Monomial { j, ..ONE })
}

fn cos_theta() -> PoissonSeries {
    (PoissonSeries::monomial(Monomial { k: 1, ..ONE }) + PoissonSeries::monomial(Monomial { k: -1, ..ONE }))
        * PoissonSeries::ratio(1, 2)
}

fn sin_theta() -> PoissonSeries {
    -&cos_theta().d_theta()
}

/// The derivatives by ξ = s sin θ and χ = s cos θ.
fn by_pole(a: &PoissonSeries) -> [PoissonSeries; 2] {
    let by_s = a.d_inclination();
    let by_arc = a.d_theta() * s_to_the(-1);
    [sin_theta() * &by_s + cos_theta() * &by_arc, cos_theta() * by_s - sin_theta() * by_arc]
}

/// {A, B}, without its power of Θ.
pub(in crate::solver::lie) fn bracket((alpha, a): &Function, (beta, b): &Function) -> PoissonSeries {
    let g = |power: i128, a: &PoissonSeries| {
        number(power) * a + number(2) * (number(1) + x()) * a.d_x() + y() * a.d_y()
    };
    let [a_xi, a_chi] = by_pole(a);
    let [b_xi, b_chi] = by_pole(b);
    p_over_r_squared() * (a.d_y() * b.d_x() - a.d_x() * b.d_y()) + a.d_theta() * g(*beta, b)
        - g(*alpha, a) * b.d_theta()
        + (number(1) - s_to_the(2)) * (a_xi * b_chi - a_chi * b_xi)
}

/// Zₙ, with Pₙ from Rodrigues' formula.
pub(in crate::solver::lie) fn z(n: usize) -> Function {
    let power = |base: &PoissonSeries, n: usize| (0..n).fold(number(1), |product, _| product * base);
    let xi = s_to_the(1) * sin_theta();
    let mut legendre = power(&(&xi * &xi - number(1)), n);
    for k in 1..=n {
        let [by_xi, _] = by_pole(&legendre);
        legendre = by_xi * PoissonSeries::ratio(1, 2 * k as i128);
    }
    (-2 * n as i128 - 2, power(&(number(1) + x()), n + 1) * legendre)
}

/// H₀.
pub(in crate::solver::lie) fn kepler() -> Function {
    (-2, (x() * x() + y() * y() - number(1)) * PoissonSeries::ratio(1, 2))
}
