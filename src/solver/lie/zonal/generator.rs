//! The generator V that turns the zonal problem M + Σ Jₙ Zₙ into the Main Problem M, term by term.
//!
//! In the units of `bracket.rs`, Zₙ = Θ^(−2n−2) (1 + x)ⁿ⁺¹ Pₙ(s sin θ), and M = H₀ + J2 Z₂. V is a sum over
//! products of zonal coefficients. A product whose degrees add up to σ has the term Θ^(1−2σ) v.

use crate::orbit::Body;
use crate::solver::lie::bracket::Inclination::Sine;
use crate::solver::lie::bracket::{BracketWith, Gradient, without_p_over_r_squared, zonal};
use crate::solver::lie::flow::{Flow, Table};
use crate::solver::lie::memo::Memo;
use crate::solver::lie::product::Product;
use crate::solver::lie::series::Series;

/// From order 4 on, a product is left out if its degrees add up to more than this.
const LARGEST_SIGMA: usize = 10;

/// Every rising list of degrees from `least` on whose product has this `order`. J2 has order 1, and a higher zonal 2.
fn of_order(order: usize, least: usize) -> Vec<Vec<usize>> {
    let starting_with = |n: usize| {
        let rests = order.checked_sub(if n == 2 { 1 } else { 2 }).map(|rest| of_order(rest, n));
        rests.into_iter().flatten().map(move |rest| [vec![n], rest].concat())
    };
    if order == 0 { vec![Vec::new()] } else { (least..=Body::MAX_DEGREE).flat_map(starting_with).collect() }
}

/// The products through `order` whose zonals the body has. Those of J2 alone belong to the Main Problem.
pub(super) fn products(body: &Body, order: usize) -> impl Iterator<Item = Vec<usize>> {
    let kept = |order: usize| {
        let is_kept = move |degrees: &Vec<usize>| order < 4 || degrees.iter().sum::<usize>() <= LARGEST_SIGMA;
        of_order(order, 2).into_iter().filter(is_kept)
    };
    let is_used =
        |degrees: &Vec<usize>| degrees.last() > Some(&2) && degrees.iter().all(|&n| body.zonal(n) != 0.0);
    (2..=order).flat_map(kept).filter(is_used)
}

/// The series v of each product, derived when it is first needed.
pub(super) struct Generator(pub Memo<Vec<usize>, Series>);

/// The one that the theories share.
pub(super) static GENERATOR: Generator = Generator(Memo::new());

impl Generator {
    /// v, for the product with these `degrees`.
    pub fn series(&self, degrees: &[usize]) -> &Series {
        self.0.get(degrees.to_vec(), || self.derive(degrees))
    }

    /// The flow through `order`. An Euler step leaves out the square of V, which is of order 4.
    pub fn flow(&self, body: &Body, order: usize) -> Flow {
        let table = |order| {
            Table::new(products(body, order).map(|degrees| (Product::of(&degrees), self.series(&degrees))))
        };
        Flow { generator: table(order), leading: (order >= 4).then(|| table(2)) }
    }

    fn derive(&self, degrees: &[usize]) -> Series {
        // (1 + x)² D v is Zₙ, or a bracket with a term of a lower order.
        let d_v = match *degrees {
            [n] => without_p_over_r_squared(&zonal(n)),
            [2, ref rest @ ..] => self.bracket(2, rest),
            [n, m] if n == m => self.bracket(n, &[n]) * Series::ratio(1, 2),
            [n, m] => (self.bracket(n, &[m]) + self.bracket(m, &[n])) * Series::ratio(1, 2),
            _ => unreachable!("there is no other kind of product through order 4"),
        };
        d_v.integral()
    }

    /// {Zₙ, V}/(1 + x)², for the term V of the product with these `degrees`.
    fn bracket(&self, n: usize, degrees: &[usize]) -> Series {
        let beta = 1 - 2 * degrees.iter().sum::<usize>() as i128;
        // {Zₙ, V} = {V, −Zₙ}. In that form (1 + x)² can be divided out of Zₙ, which has far fewer terms than the result.
        let with_zonal = BracketWith::new(&Gradient::new(&-&zonal(n), -2 * n as i128 - 2, Sine));
        with_zonal.without_p_over_r_squared().of(&Gradient::new(self.series(degrees), beta, Sine))
    }
}

#[cfg(test)]
mod tests;
