//! The factors by which a table's series are multiplied: a product of zonals, times (Rₑ/p)^σ, times a power of u = 1/d.

use super::algebra::product::Product;
use super::algebra::series::PoissonSeries;
use crate::arithmetic::Real;
use crate::orbit::Body;

/// u = 1/d, with d = 4 − 5s².
#[inline(always)]
pub(super) fn over_d<T: Real>(s2: T) -> T {
    1.0 / (4.0 - 5.0 * s2)
}

/// The weights of one table, in one list.
#[derive(Debug)]
pub(super) struct Weights {
    /// The products, sorted by σ.
    products: Vec<ProductWeights>,
    /// How many weights all products have together.
    pub count: usize,
}

/// The weights of one product, which are those for u⁰, u¹, …
#[derive(Debug)]
struct ProductWeights {
    product: Product,
    /// The product's power of Rₑ/p.
    sigma: usize,
    count: usize,
}

/// A product's series, with the place of its weights.
pub(super) struct WeightedSeries<'a> {
    pub series: &'a PoissonSeries,
    /// The product's power of Rₑ/p.
    pub sigma: usize,
    /// The place of the weight for u⁰. Those for u¹, u², … follow it.
    pub first_weight: usize,
}

impl Weights {
    /// The weights that these `terms` need, and each term's series with the place of its weights.
    pub fn new<'a>(
        terms: impl Iterator<Item = (Product, &'a PoissonSeries)>,
    ) -> (Self, Vec<WeightedSeries<'a>>) {
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by_key(|(product, _)| product.sigma());

        let mut weights = Self { products: Vec::new(), count: 0 };
        let mut weighted = Vec::new();
        for (product, series) in terms {
            let sigma = product.sigma();
            let highest_power_of_u = series.terms().map(|(term, _)| term.l as usize).max().unwrap_or(0);
            let count = highest_power_of_u + 1;
            weighted.push(WeightedSeries { series, sigma, first_weight: weights.count });
            weights.products.push(ProductWeights { product, sigma, count });
            weights.count += count;
        }
        (weights, weighted)
    }

    /// Whether any weight has a power of u.
    #[inline(always)]
    pub fn divide_by_d(&self) -> bool {
        self.count > self.products.len()
    }

    /// Writes the `values` of the weights for this body, Rₑ/p and u.
    #[inline(always)]
    pub fn fill<T: Real>(&self, values: &mut [T], body: &Body, radius_over_p: T, u: T) {
        // `power` is Rₑ/p to the `exponent`.
        let mut power = radius_over_p;
        let mut exponent = 1;
        let mut first = 0;
        for ProductWeights { product, sigma, count } in &self.products {
            while exponent < *sigma {
                power = power * radius_over_p;
                exponent += 1;
            }
            let mut weight = product.value(body) * power;
            for value in &mut values[first..first + count] {
                *value = weight;
                weight = weight * u;
            }
            first += count;
        }
    }
}
