//! The Lie transform from the Main Problem to an intermediary, order by order.
//!
//! A function of order n in ε is Θ^(α − 4n) times a [`PoissonSeries`], in the units of `algebra/bracket.rs`. The generator
//! W = Σ εⁿ Θ^(1−4n) wₙ satisfies exp(L) M = H, where L A = {A, W}. `docs/theories/floria-n.md` states the equation for wₙ.
//! M = H₀ + εM₁ is the Main Problem, and H = H₀ + εK₁ the intermediary, which is the transform's target.
//!
//! The method is the Lie series of Hori (1966), Publications of the Astronomical Society of Japan 18, 287.
//! The intermediaries are from Deprit (1981), Celestial Mechanics 24, 111–153.

use crate::orbit::Intermediary;
use crate::solver::lie::MAX_ORDER;
use crate::solver::lie::algebra::bracket::Inclination::Cosine;
use crate::solver::lie::algebra::bracket::{
    BracketWith, Gradient, number, p_over_r_squared, without_p_over_r_squared, x, y,
};
use crate::solver::lie::algebra::series::{Monomial, ONE, PoissonSeries, scaled};
use crate::solver::lie::memo::Derived;

/// c = cos I.
fn c() -> PoissonSeries {
    PoissonSeries::monomial(Monomial { j: 1, ..ONE })
}

/// s² = 1 − c².
fn s2() -> PoissonSeries {
    number(1) - c() * c()
}

/// cos 2θ.
fn cos_2theta() -> PoissonSeries {
    (PoissonSeries::monomial(Monomial { k: 2, ..ONE }) + PoissonSeries::monomial(Monomial { k: -2, ..ONE }))
        * PoissonSeries::ratio(1, 2)
}

/// H₀ = Θ⁻² (z z̄ − 1)/2.
fn kepler() -> PoissonSeries {
    (x() * x() + y() * y() - number(1)) * PoissonSeries::ratio(1, 2)
}

/// The row of [`first_order`] that gives the Main Problem's M₁.
const MAIN_PROBLEM: [i8; 4] = [0, 1, 0, 1];

/// K₁ = Θ⁻⁶ q² [(a₀ + a₁q)(3c² − 1) + (b₀ + b₁q) 3s² cos 2θ]/4, with q = 1 + x.
fn first_order(weights: [i8; 4]) -> PoissonSeries {
    let [a0, a1, b0, b1] = weights.map(|weight| number(weight.into()));
    let q = number(1) + x();
    let bracket = (a0 + a1 * &q) * (number(3) * c() * c() - number(1))
        + (b0 + b1 * &q) * number(3) * s2() * cos_2theta();
    p_over_r_squared() * bracket * PoissonSeries::ratio(1, 4)
}

/// One order of the generator.
struct GeneratorOfOrder {
    w: PoissonSeries,
    gradient: Gradient,
    bracket: BracketWith,
}

impl GeneratorOfOrder {
    fn new(w: PoissonSeries, order: usize) -> Self {
        let gradient = Gradient::new(&w, 1 - 4 * order as i128, Cosine);
        Self { bracket: BracketWith::new(&gradient), w, gradient }
    }

    /// {q, W} for q = r, R, θ, ν, Θ: ∂W/∂R, −∂W/∂r, ∂W/∂Θ, ∂W/∂N, −∂W/∂θ.
    fn flow(&self) -> [PoissonSeries; 5] {
        let Gradient { x, y, theta, momentum } = &self.gradient;
        [y.clone(), p_over_r_squared() * x, momentum.clone(), self.w.d_inclination(), -theta]
    }
}

/// The power α of Θ in H₀.
const KEPLER_DIMENSION: i128 = -2;

/// The power α of Θ in r, R, θ, ν and Θ.
const DIMENSIONS: [i128; 5] = [2, -1, 0, 0, 1];

/// Everything of one order n in ε.
pub(super) struct TransformOrder {
    generator: GeneratorOfOrder,
    /// The order-n part of Lᵏ M/k!, for k from 0 to n.
    hamiltonian: Vec<PoissonSeries>,
    /// The order-n part of Lᵏ q/k! for k from 0 to n, for each of q = r, R, θ, ν, Θ.
    variables: [Vec<PoissonSeries>; 5],
}

/// The order-n parts of Lᵏ A/k! for k from 0 to n, as far as the orders `below` n determine them.
///
/// Each comes from Lᵏ⁺¹A/(k + 1)! = {LᵏA/k!, W}/(k + 1). The caller adds the one that needs wₙ, which is
/// {A₀, Wₙ}. `lower_terms` gives A's parts at a lower order, and `alpha` is the power of Θ in A₀.
fn lie_terms(
    below: &[&TransformOrder],
    alpha: i128,
    lower_terms: impl Fn(&TransformOrder) -> &[PoissonSeries],
) -> Vec<PoissonSeries> {
    let n = below.len() + 1;
    let mut terms = vec![PoissonSeries::default(); n + 1];
    for lower in 1..n {
        for (k, a) in lower_terms(below[lower - 1]).iter().enumerate() {
            let gradient = Gradient::new(a, alpha - 4 * lower as i128, Cosine);
            let bracket = below[n - lower - 1].generator.bracket.applied_to(&gradient);
            terms[k + 1] = &terms[k + 1] + bracket * PoissonSeries::ratio(1, k as i128 + 1);
        }
    }
    terms
}

/// Σ signᵏ termsₖ: one order of exp(±L) A.
fn exponential(terms: &[PoissonSeries], sign: i128) -> PoissonSeries {
    let mut signed = Vec::new();
    for (k, series) in (0..).zip(terms) {
        signed.extend(series.terms().map(|(monomial, q)| (monomial, scaled(q, sign.pow(k), 1))));
    }
    signed.into_iter().collect()
}

impl TransformOrder {
    /// Order n, from 1 to [`MAX_ORDER`], of the transform to `target`. It is derived on first use.
    pub fn get(target: Intermediary, n: usize) -> &'static Self {
        static ORDERS: [[Derived<TransformOrder>; MAX_ORDER]; Intermediary::COUNT] =
            [const { [const { Derived::new() }; _] }; _];
        ORDERS[target as usize][n - 1].get(|| Self::derive(target, &Self::through(target, n - 1)))
    }

    /// The orders 1 to n.
    pub fn through(target: Intermediary, n: usize) -> Vec<&'static Self> {
        (1..=n).map(|n| Self::get(target, n)).collect()
    }

    /// The order that follows those `below`.
    pub fn derive(target: Intermediary, below: &[&Self]) -> Self {
        let n = below.len() + 1;
        let mut hamiltonian = lie_terms(below, KEPLER_DIMENSION, |order| &order.hamiltonian);
        // The order-n part of H, which has no order above the first.
        let mut kept = PoissonSeries::default();
        if n == 1 {
            hamiltonian[0] = first_order(MAIN_PROBLEM);
            kept = first_order(target.weights());
        }

        // (1 + x)² D wₙ = (order n of exp(L) M without wₙ) − (order n of H)
        let known = exponential(&hamiltonian, 1) - kept;
        let generator = GeneratorOfOrder::new(without_p_over_r_squared(&known).integral(), n);
        // {H₀, Wₙ} completes L M.
        let of_kepler = generator.bracket.applied_to(&Gradient::new(&kepler(), KEPLER_DIMENSION, Cosine));
        hamiltonian[1] = &hamiltonian[1] + of_kepler;

        let flow = generator.flow();
        let variables = std::array::from_fn(|q| {
            let mut terms = lie_terms(below, DIMENSIONS[q], |order| &order.variables[q]);
            terms[1] = flow[q].clone();
            terms
        });
        Self { generator, hamiltonian, variables }
    }

    /// The generator's series wₙ.
    pub fn generator(&self) -> &PoissonSeries {
        &self.generator.w
    }

    /// The order-n terms of δr/p, δR p/Θ, δθ, δν and δΘ/Θ under exp(sign · L).
    pub fn corrections(&self, sign: i128) -> [PoissonSeries; 5] {
        self.variables.each_ref().map(|terms| exponential(terms, sign))
    }

    /// The [`corrections`](Self::corrections) without their common factors: (1 + x)² in δR,
    /// s² in δΘ and c in δν. That leaves fewer terms, all even in c.
    ///
    /// They come in the order of `SeriesTable`: r, R, Θ, θ, ν.
    pub fn reduced_corrections(&self, sign: i128) -> [PoissonSeries; 5] {
        let [r, radial, theta, node, momentum] = self.corrections(sign);
        let radial = without_p_over_r_squared(&radial);
        let node = node * PoissonSeries::monomial(Monomial { j: -1, ..ONE });
        let d = momentum.divided(&s2(), |term| term.j).expect("δΘ has the factor s²");
        [r, radial, d, theta, node]
    }
}

#[cfg(test)]
mod tests;
