//! The generator V that turns the zonal problem M + Σ Jₙ Zₙ into the Main Problem M, term by term.
//!
//! In the units of `algebra/bracket.rs`, Zₙ = Θ^(−2n−2) (1 + x)ⁿ⁺¹ Pₙ(s sin θ), and M = H₀ + J2 Z₂. V is a sum over
//! products of zonal coefficients. A product whose degrees add up to σ has the term Θ^(1−2σ) v.

use crate::orbit::Body;
use crate::solver::lie::algebra::bracket::Inclination::Sine;
use crate::solver::lie::algebra::bracket::{BracketWith, Gradient, without_p_over_r_squared, zonal};
use crate::solver::lie::algebra::product::Product;
use crate::solver::lie::algebra::series::PoissonSeries;
use crate::solver::lie::flow::{FrameFlow, GeneratorTable};
use crate::solver::lie::memo::Memo;

/// From order 4 on, a product is left out if its degrees add up to more than this.
const LARGEST_SIGMA: usize = 10;

/// Every rising list of degrees from `least` on whose product has this `order`. J2 has order 1, and a higher zonal 2.
fn degree_lists(order: usize, least: usize) -> Vec<Vec<usize>> {
    if order == 0 {
        return vec![Vec::new()];
    }
    let mut lists = Vec::new();
    for first in least..=Body::MAX_DEGREE {
        let order_of_first = if first == 2 { 1 } else { 2 };
        if order_of_first <= order {
            for rest in degree_lists(order - order_of_first, first) {
                lists.push([vec![first], rest].concat());
            }
        }
    }
    lists
}

/// The degrees of each product through `highest_order` whose zonals the body has. Products of J2 alone belong to the Main Problem.
pub(super) fn products(body: &Body, highest_order: usize) -> Vec<Vec<usize>> {
    let mut products = Vec::new();
    for order in 2..=highest_order {
        for degrees in degree_lists(order, 2) {
            let is_left_out = order >= 4 && degrees.iter().sum::<usize>() > LARGEST_SIGMA;
            let has_higher_zonal = degrees.iter().any(|&n| n > 2);
            let is_zero = degrees.iter().any(|&n| body.zonal(n) == 0.0);
            if has_higher_zonal && !is_left_out && !is_zero {
                products.push(degrees);
            }
        }
    }
    products
}

/// The generator V of the zonal step.
pub(super) struct ZonalGenerator {
    /// The series v for the degrees of each product, derived when it is first needed.
    series: Memo<Vec<usize>, PoissonSeries>,
}

/// The generator that the theories share.
pub(super) static GENERATOR: ZonalGenerator = ZonalGenerator::new();

impl ZonalGenerator {
    /// A generator of which nothing is derived yet.
    pub const fn new() -> Self {
        Self { series: Memo::new() }
    }

    /// v, for the product with these `degrees`.
    pub fn series(&self, degrees: &[usize]) -> &PoissonSeries {
        self.series.get(degrees.to_vec(), || self.derive(degrees))
    }

    /// The flow through `order`. An Euler step leaves out the square of V, which is of order 4.
    pub fn flow(&self, body: &Body, order: usize) -> FrameFlow {
        let generator = self.table(body, order);
        let leading = if order >= 4 { Some(self.table(body, 2)) } else { None };
        FrameFlow { generator, leading }
    }

    /// The terms through `order` that the body has, rounded to `f64`.
    fn table(&self, body: &Body, order: usize) -> GeneratorTable {
        let products = products(body, order);
        GeneratorTable::new(
            products.iter().map(|degrees| (Product::from_degrees(degrees), self.series(degrees))),
        )
    }

    /// Solves for the v of the product with these `degrees`.
    fn derive(&self, degrees: &[usize]) -> PoissonSeries {
        // (1 + x)² D v is Zₙ, or a bracket with a term of a lower order.
        let d_v = match *degrees {
            [n] => without_p_over_r_squared(&zonal(n)),
            [2, ref rest @ ..] => self.bracket(2, rest),
            [n, m] if n == m => self.bracket(n, &[n]) * PoissonSeries::ratio(1, 2),
            [n, m] => (self.bracket(n, &[m]) + self.bracket(m, &[n])) * PoissonSeries::ratio(1, 2),
            _ => unreachable!("there is no other kind of product through order 4"),
        };
        d_v.integral()
    }

    /// {Zₙ, V}/(1 + x)², for the term V of the product with these `degrees`.
    fn bracket(&self, n: usize, degrees: &[usize]) -> PoissonSeries {
        let beta = 1 - 2 * degrees.iter().sum::<usize>() as i128;
        // {Zₙ, V} = {V, −Zₙ}. In that form (1 + x)² can be divided out of Zₙ, which has far fewer terms than the result.
        let of_minus_zonal = Gradient::new(&-&zonal(n), -2 * n as i128 - 2, Sine);
        let with_zonal = BracketWith::new(&of_minus_zonal).without_p_over_r_squared();
        with_zonal.applied_to(&Gradient::new(self.series(degrees), beta, Sine))
    }
}

#[cfg(test)]
mod tests;
