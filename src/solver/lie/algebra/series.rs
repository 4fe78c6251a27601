//! Poisson series with exact coefficients: finite sums of q · z^a z̄^b e^{ikθ} f^m c^j u^l.
//!
//! z = x + iy and f = arg z; a, b and k may be negative, and q is rational or i times a rational.
//! In the series of the higher zonals and of the secular theory, s = sin I takes the place of c = cos I.
//! Only the secular theory has powers of u = 1/d, where d = 4 − 5s² is 0 at the critical inclination.
//!
//! Integers are combined only by the `strict_*` methods, which panic on overflow in every build.

#![deny(clippy::arithmetic_side_effects)]

use std::collections::BTreeSet;
use std::ops::{Add, Mul, Neg, Sub};

use num_integer::Integer;
use rustc_hash::FxHashMap;

/// An exact coefficient. Those of a series have up to 37 bits through order 4, and 52 with the higher zonals.
/// Their products with cleared denominators need more.
pub(in crate::solver::lie) type Rational = num_rational::Ratio<i128>;

/// q · n/d, not reduced. `Ratio`'s own operators would wrap in a release build.
pub(in crate::solver::lie) fn scaled(q: Rational, n: i128, d: i128) -> Rational {
    Rational::new_raw(q.numer().strict_mul(n), q.denom().strict_mul(d))
}

/// q, rounded.
pub(in crate::solver::lie) fn to_f64(q: Rational) -> f64 {
    *q.numer() as f64 / *q.denom() as f64
}

/// The least common multiple. `num_integer`'s would wrap in a release build.
fn lcm(a: i128, b: i128) -> i128 {
    if a.strict_rem(b) == 0 { a } else { a.strict_div(a.gcd(&b)).strict_mul(b.strict_abs()) }
}

/// i^i z^a z̄^b e^{ikθ} f^m c^j u^l. In a series the power `i` is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::solver::lie) struct Monomial {
    /// The power of z.
    pub a: i8,
    /// The power of z̄.
    pub b: i8,
    /// The power of e^{iθ}.
    pub k: i8,
    /// The power of f.
    pub m: i8,
    /// The power of c, or of s.
    pub j: i8,
    /// The power of u.
    pub l: i8,
    /// The power of the imaginary unit.
    pub i: i8,
}

impl std::hash::Hash for Monomial {
    /// Hashes one word, since hashing is most of the cost of a product.
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(bytemuck::cast([self.a, self.b, self.k, self.m, self.j, self.i, self.l, 0]));
    }
}

/// The monomial 1, whose exponents are all 0.
pub(in crate::solver::lie) const ONE: Monomial = Monomial { a: 0, b: 0, k: 0, m: 0, j: 0, l: 0, i: 0 };

impl Monomial {
    /// The product: exponents add.
    fn times(self, other: Self) -> Self {
        Self {
            a: self.a.strict_add(other.a),
            b: self.b.strict_add(other.b),
            k: self.k.strict_add(other.k),
            m: self.m.strict_add(other.m),
            j: self.j.strict_add(other.j),
            l: self.l.strict_add(other.l),
            i: self.i.strict_add(other.i),
        }
    }

    /// ω = a − b + k: how often its angle turns in one revolution. A *resonant* monomial has ω = 0.
    pub fn frequency(self) -> i8 {
        self.a.strict_sub(self.b).strict_add(self.k)
    }

    /// 1 over the monomial, with 1/i = i³.
    fn inverse(self) -> Self {
        let [a, b, k, m, j, l] = [self.a, self.b, self.k, self.m, self.j, self.l].map(i8::strict_neg);
        Self { a, b, k, m, j, l, i: self.i.strict_mul(3) }
    }
}

/// A sum of terms, each a monomial with its coefficient.
///
/// The terms are in the order of their monomials, and none is zero. So equal series are equal values.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::solver::lie) struct PoissonSeries(Vec<(Monomial, Rational)>);

/// Adds up like terms, with i² = −1.
fn add_like_terms(terms: impl Iterator<Item = (Monomial, i128)>) -> impl Iterator<Item = (Monomial, i128)> {
    let mut sums = FxHashMap::<Monomial, i128>::default();
    // On the nested iterators of a product, `for_each` is faster than a `for` loop.
    terms.for_each(|(monomial, n)| {
        let has_i_squared = monomial.i & 2 != 0;
        let sum = sums.entry(Monomial { i: monomial.i & 1, ..monomial }).or_default();
        *sum = if has_i_squared { sum.strict_sub(n) } else { sum.strict_add(n) };
    });
    sums.into_iter()
}

impl FromIterator<(Monomial, Rational)> for PoissonSeries {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let cleared = OverDenominator::new(&terms.into_iter().collect::<Vec<_>>());
        Self::from_numerators(cleared.numerators.into_iter(), cleared.denominator)
    }
}

/// Terms over their common denominator: integers add up far faster than fractions.
struct OverDenominator {
    numerators: Vec<(Monomial, i128)>,
    denominator: i128,
}

impl OverDenominator {
    fn new(terms: &[(Monomial, Rational)]) -> Self {
        let denominator = terms.iter().fold(1, |common, (_, q)| lcm(common, *q.denom()));
        let numerator = |q: &Rational| q.numer().strict_mul(denominator.strict_div(*q.denom()));
        Self {
            numerators: terms.iter().map(|(monomial, q)| (*monomial, numerator(q))).collect(),
            denominator,
        }
    }
}

impl PoissonSeries {
    /// The sum of the `numerators`, over one `denominator`.
    fn from_numerators(numerators: impl Iterator<Item = (Monomial, i128)>, denominator: i128) -> Self {
        let mut terms: Vec<_> = add_like_terms(numerators)
            .filter(|(_, n)| *n != 0)
            .map(|(monomial, n)| (monomial, Rational::new(n, denominator)))
            .collect();
        terms.sort_unstable_by_key(|(monomial, _)| *monomial);
        Self(terms)
    }

    /// The constant n/d.
    pub fn ratio(n: i128, d: i128) -> Self {
        Self::from_iter([(ONE, Rational::new(n, d))])
    }

    /// One `monomial`, with the coefficient 1.
    pub fn monomial(monomial: Monomial) -> Self {
        Self::from_iter([(monomial, 1.into())])
    }

    /// Each monomial with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (Monomial, Rational)> {
        self.0.iter().copied()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The terms whose monomials pass this test.
    pub fn part(&self, is_kept: impl Fn(Monomial) -> bool) -> Self {
        Self(self.terms().filter(|(monomial, _)| is_kept(*monomial)).collect())
    }

    /// Multiplies each term by `factor` and by n/d, where (n, d) depends on the term's monomial.
    pub fn weighted(
        &self,
        factor: Monomial,
        weight: impl Fn(Monomial) -> (i8, i8),
    ) -> impl Iterator<Item = (Monomial, Rational)> {
        self.terms().map(move |(monomial, q)| {
            let (n, d) = weight(monomial);
            (monomial.times(factor), scaled(q, n.into(), d.into()))
        })
    }

    /// The series with every s² u replaced by (4u − 1)/5. Equal functions then have equal series.
    ///
    /// The factor s^|k| stays with e^{ikθ}, since only the two together are regular on the equator.
    pub fn in_partial_fractions(mut self) -> Self {
        let is_mixed = |term: Monomial| term.l > 0 && term.j > term.k.strict_abs();
        loop {
            let mixed = self.part(is_mixed);
            if mixed.is_zero() {
                return self;
            }
            let with_u = mixed.weighted(Monomial { j: -2, ..ONE }, |_| (4, 5));
            let without_u = mixed.weighted(Monomial { j: -2, l: -1, ..ONE }, |_| (-1, 5));
            let unmixed = self.terms().filter(|(term, _)| !is_mixed(*term));
            self = unmixed.chain(with_u).chain(without_u).collect();
        }
    }

    /// The exact quotient, by long division in the variable whose exponent is `degree`.
    ///
    /// `None` if there is a remainder. The divisor's highest power must stand in one term.
    pub fn divided(&self, divisor: &Self, degree: impl Fn(&Monomial) -> i8) -> Option<Self> {
        let (lead, q) = divisor.terms().max_by_key(|(monomial, _)| degree(monomial))?;
        let over_lead = Self::from_iter([(lead.inverse(), q.recip())]);
        let degrees =
            |series: &Self| series.terms().map(|(monomial, _)| degree(&monomial)).collect::<Vec<_>>();
        let width = degree(&lead).strict_sub(degrees(divisor).into_iter().min()?);
        // What is left below this degree is a remainder.
        let lowest = degrees(self).into_iter().min().unwrap_or(0).strict_add(width);

        let mut quotient = Self::default();
        let mut rest = self.clone();
        while let Some(top) = degrees(&rest).into_iter().max() {
            if top < lowest {
                return None;
            }
            let part = rest.part(|monomial| degree(&monomial) == top) * &over_lead;
            rest = rest - &part * divisor;
            quotient = quotient + part;
        }
        Some(quotient)
    }

    /// Σ left · right.
    pub fn sum_of_products(pairs: &[(&Self, &Self)]) -> Self {
        let clear = |series: &Self| OverDenominator::new(&series.0);
        let cleared: Vec<_> = pairs.iter().map(|(left, right)| (clear(left), clear(right))).collect();
        let denominators = cleared.iter().map(|(left, right)| left.denominator.strict_mul(right.denominator));
        let common = denominators.fold(1, lcm);

        let products = cleared.iter().flat_map(|(left, right)| {
            let scale = common.strict_div(left.denominator.strict_mul(right.denominator));
            let scaled_left = left.numerators.iter().map(move |&(u, p)| (u, p.strict_mul(scale)));
            scaled_left.flat_map(move |(u, p)| {
                right.numerators.iter().map(move |&(v, q)| (u.times(v), p.strict_mul(q)))
            })
        });
        Self::from_numerators(products, common)
    }

    /// The resonant terms of Σ left · right. It is much faster than the whole sum, since only opposite frequencies meet.
    pub fn resonant_sum_of_products(pairs: &[(&Self, &Self)]) -> Self {
        let of_frequency = |series: &Self, omega| series.part(|term| term.frequency() == omega);
        let mut opposites = Vec::new();
        for (left, right) in pairs {
            let frequencies: BTreeSet<_> = left.terms().map(|(term, _)| term.frequency()).collect();
            for omega in frequencies {
                opposites.push((of_frequency(left, omega), of_frequency(right, omega.strict_neg())));
            }
        }
        Self::sum_of_products(&opposites.iter().map(|(left, right)| (left, right)).collect::<Vec<_>>())
    }
}

/// An operator for every mix of owned and borrowed operands.
macro_rules! operator {
    ($name:ident, $method:ident, |$left:ident, $right:ident| $body:expr) => {
        operator!(PoissonSeries, $name, $method, |$left, $right| $body);
        operator!(&PoissonSeries, $name, $method, |$left, $right| $body);
    };
    ($type:ty, $name:ident, $method:ident, |$left:ident, $right:ident| $body:expr) => {
        impl<R: std::borrow::Borrow<PoissonSeries>> $name<R> for $type {
            type Output = PoissonSeries;

            fn $method(self, other: R) -> PoissonSeries {
                let $left: &PoissonSeries = &self;
                let $right: &PoissonSeries = other.borrow();
                $body
            }
        }
    };
}

operator!(Add, add, |left, right| left.terms().chain(right.terms()).collect());
operator!(Sub, sub, |left, right| left + -right);
operator!(Mul, mul, |left, right| PoissonSeries::sum_of_products(&[(left, right)]));

impl<S: std::borrow::Borrow<Self>> std::iter::Sum<S> for PoissonSeries {
    fn sum<I: Iterator<Item = S>>(series: I) -> Self {
        series.flat_map(|series| series.borrow().0.clone()).collect()
    }
}

impl Neg for &PoissonSeries {
    type Output = PoissonSeries;

    fn neg(self) -> PoissonSeries {
        PoissonSeries(self.terms().map(|(monomial, q)| (monomial, scaled(q, -1, 1))).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overflow_stops_the_derivation() {
        let large = PoissonSeries::ratio(1 << 126, 1);
        let power = PoissonSeries::monomial(Monomial { a: 100, ..ONE });
        let tiny = PoissonSeries::ratio(1, 1 << 100);
        let other = PoissonSeries::ratio(1, 3_i128.pow(50));
        assert!(std::panic::catch_unwind(|| &large + &large).is_err());
        assert!(std::panic::catch_unwind(|| &large * &large).is_err());
        assert!(std::panic::catch_unwind(|| &tiny + &other).is_err());
        assert!(std::panic::catch_unwind(|| &power * &power).is_err());
        assert!(std::panic::catch_unwind(|| (&large * &power).d_x()).is_err());
        assert!(
            std::panic::catch_unwind(|| (PoissonSeries::ratio(1, 1 << 126) * &power).integral()).is_err()
        );
    }
}
