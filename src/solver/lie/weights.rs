//! The factors by which a table's series are multiplied: a product of zonals, times (Rₑ/p)^σ, times a power of u = 1/d.

use super::product::Product;
use super::series::Series;
use crate::arithmetic::Real;
use crate::orbit::Body;

/// u = 1/d, with d = 4 − 5s².
#[inline(always)]
pub(super) fn over_d<T: Real>(s2: T) -> T {
    1.0 / (4.0 - 5.0 * s2)
}

/// Each product with its σ and the number of its weights, which are those for u⁰, u¹, … The list is sorted by σ.
#[derive(Debug)]
pub(super) struct Weights {
    products: Vec<(Product, usize, usize)>,
    pub count: usize,
}

/// A product's series, with its σ and the place of its first weight.
pub(super) struct Weighted<'a> {
    pub series: &'a Series,
    pub sigma: usize,
    pub first: usize,
}

impl Weights {
    pub fn new<'a>(terms: impl Iterator<Item = (Product, &'a Series)>) -> (Self, Vec<Weighted<'a>>) {
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by_key(|(product, _)| product.sigma());
        let (mut weights, mut weighted) = (Self { products: Vec::new(), count: 0 }, Vec::new());
        for (product, series) in terms {
            let (sigma, count) =
                (product.sigma(), series.terms().map(|(term, _)| term.l as usize + 1).max().unwrap_or(1));
            weighted.push(Weighted { series, sigma, first: weights.count });
            weights.products.push((product, sigma, count));
            weights.count += count;
        }
        (weights, weighted)
    }

    /// Whether any has a power of u.
    #[inline(always)]
    pub fn divide_by_d(&self) -> bool {
        self.count > self.products.len()
    }

    /// Writes their `values` for this body, Rₑ/p and u.
    #[inline(always)]
    pub fn fill<T: Real>(&self, values: &mut [T], body: &Body, radius_over_p: T, u: T) {
        let (mut power, mut exponent, mut first) = (radius_over_p, 1, 0);
        for (product, sigma, count) in &self.products {
            while exponent < *sigma {
                (power, exponent) = (power * radius_over_p, exponent + 1);
            }
            let mut weight = product.value(body) * power;
            for value in &mut values[first..first + count] {
                (*value, weight) = (weight, weight * u);
            }
            first += count;
        }
    }
}
