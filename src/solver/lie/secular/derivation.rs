//! The Lie transform from the zonal problem to K = H₀ + q² Θ⁻² S(ê), with q = 1 + x and ê = 1 + 2KΘ².
//!
//! In the units of `algebra/bracket.rs`, everything is a sum over [`Product`]s of zonals, whose degrees add up to σ. A product has the term
//! Θ^(1−2σ) w in the generator W, and a polynomial in ê times Θ^(−2σ) in S. They satisfy exp(L) H = K, where L A = {A, W}.
//!
//! A monomial z^a z̄^b e^{ikθ} turns ω = a − b + k times in a revolution. Those that exp(L) H has for one product are of three kinds:
//!
//! | Kind | Depends on | Goes to |
//! |---|---|---|
//! | Short-period, with ω ≠ 0 | the anomaly | the product's own w, by integration |
//! | Long-period, with ω = 0 and k ≠ 0 | the argument of periapsis | the w of the product over J2, with a factor u = 1/d, where d = 4 − 5s² |
//! | Secular, with a = b and k = 0 | no angle | the product's term of S |
//!
//! Every term of a Hamiltonian but H₀ has the factor q², and is held here without it.
//! Each series is derived when it is first needed, from those of its product's factors.

use crate::solver::lie::algebra::bracket::Inclination::Sine;
use crate::solver::lie::algebra::bracket::{
    BracketWith, Gradient, number, p_over_r_squared, without_p_over_r_squared, x, zonal,
};
use crate::solver::lie::algebra::product::Product;
use crate::solver::lie::algebra::series::{Monomial, ONE, PoissonSeries};
use crate::solver::lie::memo::Memo;

/// How much of a product's Lie terms is computed.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// Only the resonant terms, and without the long-period terms of the order just below, which are found from them.
    Resonant,
    /// Every term.
    Whole,
}

/// One product's part of Lᵐ H/m!, for one m.
struct LieTerm {
    series: PoissonSeries,
    gradient: Gradient,
}

impl LieTerm {
    fn new(series: PoissonSeries, product: &Product) -> Self {
        // Θ^(−2−2σ) q² = Θ^(2−2σ)/r²
        Self { gradient: Gradient::new(&series, 2 - 2 * product.sigma() as i128, Sine), series }
    }
}

/// The short-period or the long-period part of one product's w.
struct GeneratorPart {
    w: PoissonSeries,
    bracket: BracketWith,
    /// r² {1/r², W} = −2q w_y.
    of_radius: PoissonSeries,
}

impl GeneratorPart {
    fn new(w: PoissonSeries, product: &Product) -> Self {
        let gradient = Gradient::new(&w, 1 - 2 * product.sigma() as i128, Sine);
        let of_radius = number(-2) * (number(1) + x()) * &gradient.y;
        Self { w, bracket: BracketWith::new(&gradient), of_radius }
    }

    /// The products that add up to r² {A/r², W} = {A, W} + A r² {1/r², W}.
    fn products<'a>(
        &'a self,
        a: &'a LieTerm,
    ) -> impl Iterator<Item = (&'a PoissonSeries, &'a PoissonSeries)> {
        self.bracket.products(&a.gradient).into_iter().chain([(&a.series, &self.of_radius)])
    }
}

/// What removing one product's short-period terms leaves.
struct Averaged {
    generator: GeneratorPart,
    /// The product's part of Lᵐ H/m!, for m from 0 to the product's order.
    lie_terms: Vec<LieTerm>,
}

/// The series of every product that have been derived so far.
pub(super) struct Derivation {
    resonant: Memo<Product, PoissonSeries>,
    long_period: Memo<Product, GeneratorPart>,
    averaged: Memo<Product, Averaged>,
}

impl Derivation {
    pub const fn new() -> Self {
        Self { resonant: Memo::new(), long_period: Memo::new(), averaged: Memo::new() }
    }

    /// The product's term of the generator.
    pub fn w(&self, product: &Product) -> PoissonSeries {
        &self.averaged(product).generator.w + &self.long_period(product).w
    }

    /// The product's term of S, with z z̄ standing for ê.
    pub fn k(&self, product: &Product) -> PoissonSeries {
        self.resonant(product).part(|term| term.k == 0)
    }

    /// The long-period and the secular terms, before the first are cancelled.
    fn resonant(&self, product: &Product) -> &PoissonSeries {
        self.resonant.get(product.clone(), || {
            let terms = self.known_lie_terms(product, Extent::Resonant);
            let known = terms.iter().sum::<PoissonSeries>() - self.shift_of_e_hat(product);
            known.part(|term| term.frequency() == 0)
        })
    }

    /// The long-period part of the product's w.
    ///
    /// J2 turns the periapsis at a rate that is proportional to d. So a long-period term A of this w adds −(3/4) i k d A to
    /// the resonant terms of J2 times the product. It is chosen to cancel them.
    fn long_period(&self, product: &Product) -> &GeneratorPart {
        self.long_period.get(product.clone(), || {
            let next = Product { j2: product.j2 + 1, ..product.clone() };
            let unwanted = self.resonant(&next).part(|term| term.k != 0);
            // 4/(3 i k d) = 4 i³ u/(3k)
            let w: PoissonSeries =
                unwanted.weighted(Monomial { l: 1, i: 3, ..ONE }, |term| (4, 3 * term.k)).collect();
            GeneratorPart::new(w.in_partial_fractions(), product)
        })
    }

    /// The short-period part of the product's w, and the Lie terms that it completes.
    fn averaged(&self, product: &Product) -> &Averaged {
        self.averaged.get(product.clone(), || {
            let mut terms = self.known_lie_terms(product, Extent::Whole);
            // {H₀, W} = −q² D w takes away all that K does not have.
            let d_w = terms.iter().sum::<PoissonSeries>() - self.hamiltonian(product);
            terms[1] = &terms[1] - &d_w;
            Averaged {
                generator: GeneratorPart::new(d_w.integral(), product),
                lie_terms: terms.into_iter().map(|term| LieTerm::new(term, product)).collect(),
            }
        })
    }

    /// The product's parts of Lᵐ H/m! for m from 0 on, without {H₀, W}. Each comes from Lᵐ⁺¹H/(m + 1)! = {LᵐH/m!, W}/(m + 1).
    fn known_lie_terms(&self, product: &Product, extent: Extent) -> Vec<PoissonSeries> {
        // For each m, the pairs of series whose products add up to {LᵐH/m!, W}.
        let mut pairs_by_m = vec![Vec::new(); product.order()];
        for (left, right) in product.proper_splits() {
            let mut parts_of_w = Vec::new();
            if extent == Extent::Whole || left.order() > 1 {
                parts_of_w.push(self.long_period(&right));
            }
            parts_of_w.push(&self.averaged(&right).generator);
            for generator in parts_of_w {
                for (m, term) in self.averaged(&left).lie_terms.iter().enumerate() {
                    pairs_by_m[m].extend(generator.products(term));
                }
            }
        }

        // H itself has a term only for a single zonal.
        let in_hamiltonian = match (product.j2, &product.higher[..]) {
            (1, []) => without_p_over_r_squared(&zonal(2)),
            (0, &[n]) => without_p_over_r_squared(&zonal(n)),
            _ => PoissonSeries::default(),
        };
        let mut terms = vec![in_hamiltonian];
        for (m, pairs) in (0..).zip(&pairs_by_m) {
            let bracket = match extent {
                Extent::Resonant => PoissonSeries::resonant_sum_of_products(pairs),
                Extent::Whole => PoissonSeries::sum_of_products(pairs),
            };
            terms.push(bracket.in_partial_fractions() * PoissonSeries::ratio(1, m + 1));
        }
        terms
    }

    /// The product's part of S, as a function of the state.
    fn hamiltonian(&self, product: &Product) -> PoissonSeries {
        self.k(product) + self.shift_of_e_hat(product)
    }

    /// What the lower terms of S add to this product's, because ê = z z̄ + 2q² S is not quite z z̄.
    fn shift_of_e_hat(&self, product: &Product) -> PoissonSeries {
        product
            .proper_splits()
            .map(|(left, right)| self.expanded(&self.k(&left), &right))
            .sum::<PoissonSeries>()
            .in_partial_fractions()
    }

    /// One product's part of a `polynomial` g(ê).
    ///
    /// Write g = Σ εⁿ gₙ and ê = Σ εᵐ êₘ, order by order. The derivative by ε then gives n gₙ = Σ m êₘ g′ₙ₋ₘ.
    fn expanded(&self, polynomial: &PoissonSeries, product: &Product) -> PoissonSeries {
        if product.order() == 0 || polynomial.is_zero() {
            return polynomial.clone();
        }
        let slope: PoissonSeries =
            polynomial.weighted(Monomial { a: -1, b: -1, ..ONE }, |term| (term.a, 1)).collect();
        let term = |(left, right): (Product, Product)| {
            let share = PoissonSeries::ratio(2 * left.order() as i128, product.order() as i128);
            share * p_over_r_squared() * self.hamiltonian(&left) * self.expanded(&slope, &right)
        };
        product.splits().into_iter().filter(|(left, _)| left.order() > 0).map(term).sum()
    }
}

#[cfg(test)]
mod tests;
