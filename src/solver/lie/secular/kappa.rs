//! The series of κ² = Θ² (1 + 2S), rounded to `f64`, and its sum.

use crate::arithmetic::Real;
use crate::orbit::Body;
use crate::solver::lie::product::Product;
use crate::solver::lie::series::{Series, to_f64};
use crate::solver::lie::weights::{Weighted, Weights, over_d};
use crate::solver::lie::workspace::{Workspace, parts};

/// A coefficient, times one of the weights, times a power of ê and one of s².
struct Term {
    coefficient: f64,
    weight: usize,
    e_hat: usize,
    s2: usize,
    /// The weight's powers of Rₑ/p and of u = 1/(4 − 5s²).
    sigma: f64,
    over_d: f64,
}

pub(super) struct KappaTable {
    weights: Weights,
    terms: Vec<Term>,
    /// How many powers of ê and of s² there are, from the power 0 on.
    powers: usize,
}

/// S and its derivatives.
pub(in crate::solver) struct SecularSum<T> {
    pub value: T,
    /// By ln Θ, as far as Θ enters through Rₑ/p.
    pub by_ln_p_theta: T,
    pub by_e_hat: T,
    pub by_s2: T,
}

impl KappaTable {
    /// From each product and its k.
    pub fn new<'a>(terms: impl Iterator<Item = (Product, &'a Series)>) -> Self {
        let (weights, weighted) = Weights::new(terms);
        let mut terms = Vec::new();
        for Weighted { series, sigma, first } in weighted {
            terms.extend(series.terms().map(|(monomial, q)| Term {
                coefficient: to_f64(q),
                weight: first + monomial.l as usize,
                e_hat: monomial.a as usize,
                s2: monomial.j as usize / 2,
                sigma: sigma as f64,
                over_d: monomial.l.into(),
            }));
        }
        Self {
            weights,
            powers: terms.iter().map(|term| term.e_hat.max(term.s2)).fold(0, usize::max) + 1,
            terms,
        }
    }

    /// At this Rₑ/p, ê and s².
    #[inline(always)]
    pub fn sum<T: Real>(
        &self,
        body: &Body,
        [radius_over_p, e_hat, s2]: [T; 3],
        workspace: &mut Workspace<T>,
    ) -> SecularSum<T> {
        let zero = s2.constant(0.0);
        let lengths = [self.weights.count, 2 * self.powers, 2 * self.powers];
        let [weights, of_e_hat, of_s2] = parts(&mut workspace.numbers, lengths, zero);
        let u = if self.weights.divide_by_d() { over_d(s2) } else { zero };
        self.weights.fill(weights, body, radius_over_p, u);
        let (of_e_hat, of_s2) = (powers_and_slopes(of_e_hat, e_hat), powers_and_slopes(of_s2, s2));

        let [mut value, mut by_ln_ratio, mut by_ln_u, mut by_e_hat, mut by_s2] = [zero; 5];
        for term in &self.terms {
            let ([e_power, e_slope], [s_power, s_slope]) = (of_e_hat[term.e_hat], of_s2[term.s2]);
            let factor = term.coefficient * weights[term.weight];
            let whole = factor * e_power * s_power;
            value = value + whole;
            by_ln_ratio = whole.mul_add(term.sigma, by_ln_ratio);
            by_ln_u = whole.mul_add(term.over_d, by_ln_u);
            by_e_hat = (factor * e_slope).mul_add(s_power, by_e_hat);
            by_s2 = (factor * e_power).mul_add(s_slope, by_s2);
        }
        // Rₑ/p goes as Θ⁻², and ∂ ln u/∂s² = 5u.
        SecularSum { value, by_ln_p_theta: -2.0 * by_ln_ratio, by_e_hat, by_s2: by_s2 + 5.0 * u * by_ln_u }
    }
}

/// Fills the `room` with xⁿ and its derivative, for n from 0 on.
#[inline(always)]
fn powers_and_slopes<T: Real>(room: &mut [T], x: T) -> &[[T; 2]] {
    let pairs = room.as_chunks_mut().0;
    let (mut power, mut slope) = (x.constant(1.0), x.constant(0.0));
    for pair in &mut *pairs {
        *pair = [power, slope];
        (power, slope) = (power * x, slope.mul_add(x, power));
    }
    pairs
}
