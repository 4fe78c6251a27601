//! The transform of the secular theory: its series as the library offers them, and as the theory evaluates them.
//!
//! `derivation.rs` finds the series, `flow` follows the generator, and `kappa.rs` adds up the terms of κ².

mod derivation;
mod kappa;

use std::ops::RangeInclusive;

pub(in crate::solver) use kappa::{KappaArguments, SecularSum};

use super::algebra::bracket::Inclination::Sine;
use super::algebra::product::{Product, set_of_zonals};
use super::algebra::series::PoissonSeries;
use super::flow::{CartesianFlow, GeneratorTable};
use super::memo::Memo;
use super::workspace::Workspace;
use super::{Formula, MAX_ORDER};
use crate::arithmetic::Dispatch;
use crate::orbit::Body;
use crate::orbit::cartesian::Cartesian;
use crate::solver::Error;
use derivation::Derivation;
use kappa::KappaTable;

/// The higher zonals have terms through this order of the generator.
const ZONAL_ORDER: usize = 3;

/// At the critical inclination, the terms of w₁ with 1/d are at most e/d times these: for J2, and for J3/J2 to J6/J2.
pub(in crate::solver) const LONG_PERIOD_AMPLITUDES: [f64; 5] = [0.05, 0.0, 0.05, 0.98, 0.55];

/// The derivation that the theories share.
static DERIVATION: Derivation = Derivation::new();

/// The series of [`Secular`](crate::solver::Secular), cut at one order: the generator W of its Lie transform, and the κ of its Hamiltonian
///
/// K = H₀ + (κ² − Θ²)/(2r²).
///
/// Both are sums over products of J2 to J6, in which each Jₙ goes with (Rₑ/p)ⁿ. A higher zonal counts as of order 2 in J2.
/// Order N has W through order N, and κ through order N + 1. What order 4 adds has J2 alone.
/// Each term is derived in exact rational arithmetic when a body first needs it.
///
/// ```
/// use oblate::orbit::Body;
/// use oblate::solver::SecularTransform;
///
/// let earth = Body::preset_with_zonals("earth").expect("a preset").cut_at(3);
/// let transform = SecularTransform::of_order(1)?;
/// assert_eq!(transform.kappa(&earth)[0].formula.to_string(), "(-1/2 + 3/4*s^2)");
/// assert_eq!(transform.generator(&earth)[1].name(), "J3/J2");
/// # Ok::<(), oblate::solver::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SecularTransform {
    pub(crate) order: usize,
}

/// One term of the secular theory: a product of zonals, each with its (Rₑ/p)ⁿ, times a series.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SecularTerm {
    /// The power of J2. Long-period terms, such as that of J3/J2, can make it negative.
    pub j2_power: i32,
    /// The degree of each higher zonal in the product.
    pub degrees: Vec<usize>,
    /// The term's series, in s = sin I and d = 4 − 5s².
    pub formula: Formula,
}

impl SecularTerm {
    fn new(Product { j2, higher }: Product, formula: Formula) -> Self {
        Self { j2_power: j2, degrees: higher, formula }
    }

    /// The product as text, such as `J2^2 J4` or `J3 J5/J2^2`.
    pub fn name(&self) -> String {
        let j2 = if self.j2_power.abs() == 1 { "J2".into() } else { format!("J2^{}", self.j2_power.abs()) };
        let higher = self.degrees.iter().map(|n| format!("J{n}")).collect::<Vec<_>>().join(" ");
        match self.j2_power {
            ..0 => format!("{higher}/{j2}"),
            0 => higher,
            _ => format!("{j2} {higher}").trim_end().to_owned(),
        }
    }
}

/// The series of one order and one set of zonals, rounded to `f64`.
pub(in crate::solver) struct SecularTables {
    flow: CartesianFlow,
    kappa: KappaTable,
}

impl SecularTransform {
    /// The highest degree of a zonal in the series.
    pub const MAX_DEGREE: usize = 6;

    /// The series through J2^`order`.
    ///
    /// # Errors
    /// If the order is above [`MAX_ORDER`].
    pub fn of_order(order: usize) -> Result<Self, Error> {
        if order <= MAX_ORDER { Ok(Self { order }) } else { Err(Error::Order(order)) }
    }

    /// The terms of W/Θ that this body's zonals have, from the lowest order up.
    pub fn generator(&self, body: &Body) -> Vec<SecularTerm> {
        let term = |(product, w)| SecularTerm::new(product, Formula::new(w, Sine));
        self.generator_series(&DERIVATION, body).into_iter().map(term).collect()
    }

    /// The terms of (κ²/Θ² − 1)/2 that this body's zonals have, from the lowest order up.
    ///
    /// They are polynomials in ê = 1 + 2KΘ²/μ², which is nearly e².
    pub fn kappa(&self, body: &Body) -> Vec<SecularTerm> {
        let term = |(product, k)| SecularTerm::new(product, Formula::in_e_hat(k));
        self.kappa_series(&DERIVATION, body).into_iter().map(term).collect()
    }

    /// The highest degree of a zonal in the terms that this order adds to the one below.
    pub(crate) fn degree(self) -> usize {
        if self.order <= ZONAL_ORDER { Self::MAX_DEGREE } else { 2 }
    }

    /// Repeats all the work of the first use, so that it can be timed.
    pub(crate) fn derive_again(order: usize, body: &Body) {
        std::hint::black_box(Self { order }.derive_tables(&Derivation::new(), body));
    }

    /// The rounded series. They are made on first use, and serve every body that has the same set of zonals.
    pub(in crate::solver) fn tables(self, body: &Body) -> &'static SecularTables {
        static TABLES: Memo<(usize, usize), SecularTables> = Memo::new();
        let key = (self.order, set_of_zonals(body, Self::MAX_DEGREE));
        TABLES.get(key, || self.derive_tables(&DERIVATION, body))
    }

    /// Derives the series that the body needs, and rounds them.
    fn derive_tables(self, derivation: &Derivation, body: &Body) -> SecularTables {
        let w = self.generator_series(derivation, body);
        let k = self.kappa_series(derivation, body);
        let table = |orders: RangeInclusive<usize>| {
            let terms = w.iter().filter(|(product, _)| orders.contains(&product.order()));
            GeneratorTable::new(terms.map(|(product, w)| (product.clone(), w)))
        };
        let flow = match self.order {
            ..=1 => CartesianFlow::Euler(table(1..=1)),
            2 => CartesianFlow::Midpoint(table(1..=2)),
            _ => CartesianFlow::RungeKutta { leading: table(1..=2), rest: table(3..=MAX_ORDER) },
        };
        SecularTables { flow, kappa: KappaTable::new(k.iter().map(|(product, k)| (product.clone(), k))) }
    }

    /// Each product that the body has in W, with its series.
    fn generator_series(self, derivation: &Derivation, body: &Body) -> Vec<(Product, PoissonSeries)> {
        let products = (1..=self.order).flat_map(|order| products(body, order, Self { order }.degree()));
        nonzero(products, |product| derivation.w(product))
    }

    /// Each product that the body has in S = (κ²/Θ² − 1)/2, with its series.
    fn kappa_series(self, derivation: &Derivation, body: &Body) -> Vec<(Product, PoissonSeries)> {
        let products = (0..=self.order).flat_map(|order| products(body, order + 1, Self { order }.degree()));
        // A product with as many higher zonals as its order has only long-period terms.
        let with_secular_terms = products.filter(|product| product.higher.len() < product.order());
        nonzero(with_secular_terms, |product| derivation.k(product))
    }
}

/// The products of this `order` whose zonals the body has, through this `degree`. Each order can bring one more higher zonal, divided by J2.
fn products(body: &Body, order: usize, degree: usize) -> Vec<Product> {
    if body.j2() == 0.0 {
        return Vec::new();
    }
    // The lists of higher zonals so far. Each further degree is appended to each list as often as the order allows, or less.
    let mut lists = vec![Vec::new()];
    for n in (3..=degree).filter(|&n| body.zonal(n) != 0.0) {
        let mut longer = Vec::new();
        for list in &lists {
            for count in 0..=order - list.len() {
                longer.push([list.clone(), vec![n; count]].concat());
            }
        }
        lists = longer;
    }
    lists.sort_by_key(|list| (list.len(), list.clone()));
    lists.into_iter().map(|higher| Product::of_order(order, higher)).collect()
}

/// Each of the `products` with its `series`, unless that is 0.
fn nonzero(
    products: impl Iterator<Item = Product>,
    series: impl Fn(&Product) -> PoissonSeries,
) -> Vec<(Product, PoissonSeries)> {
    let terms = products.map(|product| (product.clone(), series(&product)));
    terms.filter(|(_, series)| !series.is_zero()).collect()
}

impl SecularTables {
    /// What the flow of `sign` · W adds to a `state`. That of −W leads from the osculating state to the mean one.
    #[inline(always)]
    pub fn change<T: Dispatch>(
        &self,
        body: &Body,
        sign: f64,
        state: &Cartesian<T>,
        workspace: &mut Workspace<T>,
    ) -> Cartesian<T> {
        self.flow.change(body, sign, state, workspace)
    }

    /// S = (κ²/Θ² − 1)/2 at this Rₑ/p, ê and s².
    #[inline(always)]
    pub fn secular_sum<T: Dispatch>(
        &self,
        body: &Body,
        arguments: KappaArguments<T>,
        workspace: &mut Workspace<T>,
    ) -> SecularSum<T> {
        self.kappa.sum(body, arguments, workspace)
    }
}
