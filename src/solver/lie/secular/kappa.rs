//! The series of κ² = Θ² (1 + 2S), rounded to `f64`, and its sum.

use crate::arithmetic::Real;
use crate::orbit::Body;
use crate::solver::lie::algebra::product::Product;
use crate::solver::lie::algebra::series::{PoissonSeries, to_f64};
use crate::solver::lie::weights::{WeightedSeries, Weights, over_d};
use crate::solver::lie::workspace::{Workspace, scratch_slices};

/// A coefficient, times one of the weights, times a power of ê and one of s².
struct KappaTerm {
    coefficient: f64,
    /// The place of the weight.
    weight: usize,
    e_hat_power: usize,
    s2_power: usize,
    /// The weight's power of Rₑ/p.
    sigma: f64,
    /// The weight's power of u = 1/(4 − 5s²).
    over_d: f64,
}

/// The terms of S. They serve every body, since the values of the Jₙ enter only when they are summed.
pub(super) struct KappaTable {
    weights: Weights,
    terms: Vec<KappaTerm>,
    /// How many powers of ê and of s² there are, from the power 0 on.
    powers: usize,
}

/// What S is a function of.
pub(in crate::solver) struct KappaArguments<T> {
    /// Rₑ/p.
    pub radius_over_p: T,
    /// ê = 1 + 2KΘ²/μ².
    pub e_hat: T,
    /// sin² I.
    pub s2: T,
}

/// S and its derivatives.
pub(in crate::solver) struct SecularSum<T> {
    pub value: T,
    /// ∂S/∂ ln Θ, as far as Θ enters through Rₑ/p.
    pub by_ln_p_theta: T,
    /// ∂S/∂ê.
    pub by_e_hat: T,
    /// ∂S/∂s².
    pub by_s2: T,
}

impl KappaTable {
    /// The table of each product with its series in S.
    pub fn new<'a>(terms: impl Iterator<Item = (Product, &'a PoissonSeries)>) -> Self {
        let (weights, weighted) = Weights::new(terms);
        let mut terms = Vec::new();
        for WeightedSeries { series, sigma, first_weight } in weighted {
            terms.extend(series.terms().map(|(monomial, q)| KappaTerm {
                coefficient: to_f64(q),
                weight: first_weight + monomial.l as usize,
                e_hat_power: monomial.a as usize,
                s2_power: monomial.j as usize / 2,
                sigma: sigma as f64,
                over_d: monomial.l.into(),
            }));
        }
        let highest_power = terms.iter().map(|term| term.e_hat_power.max(term.s2_power)).max().unwrap_or(0);
        Self { weights, terms, powers: highest_power + 1 }
    }

    /// S and its derivatives, at this Rₑ/p, ê and s².
    #[inline(always)]
    pub fn sum<T: Real>(
        &self,
        body: &Body,
        KappaArguments { radius_over_p, e_hat, s2 }: KappaArguments<T>,
        workspace: &mut Workspace<T>,
    ) -> SecularSum<T> {
        let zero = s2.constant(0.0);
        let lengths = [self.weights.count, 2 * self.powers, 2 * self.powers];
        let [weights, of_e_hat, of_s2] = scratch_slices(&mut workspace.numbers, lengths, zero);
        let u = if self.weights.divide_by_d() { over_d(s2) } else { zero };
        self.weights.fill(weights, body, radius_over_p, u);
        let of_e_hat = powers_and_slopes(of_e_hat, e_hat);
        let of_s2 = powers_and_slopes(of_s2, s2);

        let mut value = zero;
        let mut by_ln_ratio = zero;
        let mut by_ln_u = zero;
        let mut by_e_hat = zero;
        let mut by_s2 = zero;
        for term in &self.terms {
            let [e_power, e_slope] = of_e_hat[term.e_hat_power];
            let [s_power, s_slope] = of_s2[term.s2_power];
            let factor = term.coefficient * weights[term.weight];
            let summand = factor * e_power * s_power;
            value = value + summand;
            by_ln_ratio = summand.mul_add(term.sigma, by_ln_ratio);
            by_ln_u = summand.mul_add(term.over_d, by_ln_u);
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
    let (pairs, _) = room.as_chunks_mut();
    let mut power = x.constant(1.0);
    let mut slope = x.constant(0.0);
    for pair in &mut *pairs {
        *pair = [power, slope];
        slope = slope.mul_add(x, power);
        power = power * x;
    }
    pairs
}
