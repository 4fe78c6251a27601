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

/// Coefficients have up to 37 bits through order 4, and 52 with the higher zonals.
/// Their products with cleared denominators need more.
pub(super) type Rational = num_rational::Ratio<i128>;

/// q · n/d, not reduced. `Ratio`'s own operators would wrap in a release build.
pub(super) fn scaled(q: Rational, n: i128, d: i128) -> Rational {
    Rational::new_raw(q.numer().strict_mul(n), q.denom().strict_mul(d))
}

pub(super) fn to_f64(q: Rational) -> f64 {
    *q.numer() as f64 / *q.denom() as f64
}

fn lcm(a: i128, b: i128) -> i128 {
    if a.strict_rem(b) == 0 { a } else { a.strict_div(a.gcd(&b)).strict_mul(b.strict_abs()) }
}

/// i^i z^a z̄^b e^{ikθ} f^m c^j u^l. In a series the power `i` is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial {
    pub a: i8,
    pub b: i8,
    pub k: i8,
    pub m: i8,
    pub j: i8,
    pub l: i8,
    pub i: i8,
}

impl std::hash::Hash for Monomial {
    /// One word, since hashing is most of the cost of a product.
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(bytemuck::cast([self.a, self.b, self.k, self.m, self.j, self.i, self.l, 0]));
    }
}

pub(super) const ONE: Monomial = Monomial { a: 0, b: 0, k: 0, m: 0, j: 0, l: 0, i: 0 };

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

    fn inverse(self) -> Self {
        let [a, b, k, m, j, l] = [self.a, self.b, self.k, self.m, self.j, self.l].map(i8::strict_neg);
        Self { a, b, k, m, j, l, i: self.i.strict_mul(3) }
    }
}

/// Terms in the order of their monomials, none zero: equal series are equal values.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Series(Vec<(Monomial, Rational)>);

/// Adds up like terms, with i² = −1.
fn gather(terms: impl Iterator<Item = (Monomial, i128)>) -> impl Iterator<Item = (Monomial, i128)> {
    let mut sums = FxHashMap::<Monomial, i128>::default();
    terms.for_each(|(monomial, n)| {
        let sum = sums.entry(Monomial { i: monomial.i & 1, ..monomial }).or_default();
        *sum = if monomial.i & 2 == 0 { sum.strict_add(n) } else { sum.strict_sub(n) };
    });
    sums.into_iter()
}

impl FromIterator<(Monomial, Rational)> for Series {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let (denominator, numerators) = clear_denominators(&terms.into_iter().collect::<Vec<_>>());
        Self::over(numerators.into_iter(), denominator)
    }
}

/// The common denominator, and the terms times it: integers add up far faster than fractions.
fn clear_denominators(terms: &[(Monomial, Rational)]) -> (i128, Vec<(Monomial, i128)>) {
    let common = terms.iter().fold(1, |common, (_, q)| lcm(common, *q.denom()));
    let numerator = |q: &Rational| q.numer().strict_mul(common.strict_div(*q.denom()));
    (common, terms.iter().map(|(monomial, q)| (*monomial, numerator(q))).collect())
}

impl Series {
    fn over(numerators: impl Iterator<Item = (Monomial, i128)>, denominator: i128) -> Self {
        let mut terms: Vec<_> = gather(numerators)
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

    pub fn of(monomial: Monomial) -> Self {
        Self::from_iter([(monomial, 1.into())])
    }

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

    /// ∂/∂x = ∂/∂z + ∂/∂z̄, with ∂f/∂z = −i/(2z) and ∂f/∂z̄ = i/(2z̄).
    pub fn d_x(&self) -> Self {
        self.d_z(0).chain(self.d_conjugate(0)).collect()
    }

    /// ∂/∂y = i ∂/∂z + i³ ∂/∂z̄.
    pub fn d_y(&self) -> Self {
        self.d_z(1).chain(self.d_conjugate(3)).collect()
    }

    /// i^i ∂/∂z.
    fn d_z(&self, i: i8) -> impl Iterator<Item = (Monomial, Rational)> {
        let of_f = Monomial { a: -1, m: -1, i: i.strict_add(1), ..ONE };
        self.weighted(Monomial { a: -1, i, ..ONE }, |term| (term.a, 1))
            .chain(self.weighted(of_f, |term| (term.m.strict_neg(), 2)))
    }

    /// i^i ∂/∂z̄.
    fn d_conjugate(&self, i: i8) -> impl Iterator<Item = (Monomial, Rational)> {
        self.weighted(Monomial { b: -1, i, ..ONE }, |term| (term.b, 1))
            .chain(self.weighted(Monomial { b: -1, m: -1, i: i.strict_add(1), ..ONE }, |term| (term.m, 2)))
    }

    /// ∂/∂θ.
    pub fn d_theta(&self) -> Self {
        self.weighted(Monomial { i: 1, ..ONE }, |term| (term.k, 1)).collect()
    }

    /// ∂/∂c, or ∂/∂s in a series that is written in s. There ∂u/∂s = 10 s u².
    pub fn d_inclination(&self) -> Self {
        let of_u = self.weighted(Monomial { j: 1, l: 1, ..ONE }, |term| (term.l.strict_mul(10), 1));
        let terms = self.weighted(Monomial { j: -1, ..ONE }, |term| (term.j, 1)).chain(of_u);
        terms.filter(|(_, q)| *q.numer() != 0).collect()
    }

    /// The same function, with every s² u replaced by (4u − 1)/5. Equal functions then have equal series.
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
            self = self.terms().filter(|(term, _)| !is_mixed(*term)).chain(with_u).chain(without_u).collect();
        }
    }

    /// Solves D w = self, with no added constant, where D = ∂θ + x ∂y − y ∂x.
    ///
    /// D multiplies z^a z̄^b e^{ikθ} by iω, with ω = a − b + k, and D f = 1.
    pub fn integral(&self) -> Self {
        let mut terms = Vec::new();
        for (mut monomial, mut q) in self.terms() {
            let omega = i128::from(monomial.frequency());
            if omega == 0 {
                let m = monomial.m.strict_add(1);
                terms.push((Monomial { m, ..monomial }, scaled(q, 1, m.into())));
                continue;
            }
            // By parts: ∫ f^m E = f^m E/(iω) − m/(iω) ∫ f^(m−1) E
            while monomial.m >= 0 {
                (monomial.i, q) = (monomial.i.strict_add(3), scaled(q, 1, omega).reduced());
                terms.push((monomial, q));
                q = scaled(q, monomial.m.strict_neg().into(), 1);
                monomial.m = monomial.m.strict_sub(1);
            }
        }
        terms.into_iter().collect()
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
        let lowest = degrees(self).into_iter().min().unwrap_or(0).strict_add(width);
        let (mut quotient, mut rest) = (Self::default(), self.clone());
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
        let cleared: Vec<_> = pairs
            .iter()
            .map(|(left, right)| (clear_denominators(&left.0), clear_denominators(&right.0)))
            .collect();
        let common = cleared.iter().fold(1, |common, (left, right)| lcm(common, left.0.strict_mul(right.0)));
        let products = cleared.iter().flat_map(|(left, right)| {
            let scale = common.strict_div(left.0.strict_mul(right.0));
            let terms = left.1.iter().map(move |&(u, p)| (u, p.strict_mul(scale)));
            terms.flat_map(move |(u, p)| right.1.iter().map(move |&(v, q)| (u.times(v), p.strict_mul(q))))
        });
        Self::over(products, common)
    }

    /// The resonant terms of Σ left · right. It is much faster than the whole sum, since only opposite frequencies meet.
    pub fn resonant_sum_of_products(pairs: &[(&Self, &Self)]) -> Self {
        let mut parts = Vec::new();
        for (left, right) in pairs {
            for omega in left.terms().map(|(term, _)| term.frequency()).collect::<BTreeSet<_>>() {
                let of = |series: &Self, omega| series.part(|term| term.frequency() == omega);
                parts.push((of(left, omega), of(right, omega.strict_neg())));
            }
        }
        Self::sum_of_products(&parts.iter().map(|(left, right)| (left, right)).collect::<Vec<_>>())
    }
}

/// An operator for every mix of owned and borrowed operands.
macro_rules! operator {
    ($name:ident, $method:ident, |$left:ident, $right:ident| $body:expr) => {
        operator!(Series, $name, $method, |$left, $right| $body);
        operator!(&Series, $name, $method, |$left, $right| $body);
    };
    ($type:ty, $name:ident, $method:ident, |$left:ident, $right:ident| $body:expr) => {
        impl<R: std::borrow::Borrow<Series>> $name<R> for $type {
            type Output = Series;

            fn $method(self, other: R) -> Series {
                let ($left, $right): (&Series, &Series) = (&self, other.borrow());
                $body
            }
        }
    };
}

operator!(Add, add, |left, right| left.terms().chain(right.terms()).collect());
operator!(Sub, sub, |left, right| left + -right);
operator!(Mul, mul, |left, right| Series::sum_of_products(&[(left, right)]));

impl<S: std::borrow::Borrow<Self>> std::iter::Sum<S> for Series {
    fn sum<I: Iterator<Item = S>>(series: I) -> Self {
        series.flat_map(|series| series.borrow().0.clone()).collect()
    }
}

impl Neg for &Series {
    type Output = Series;

    fn neg(self) -> Series {
        Series(self.terms().map(|(monomial, q)| (monomial, scaled(q, -1, 1))).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overflow_stops_the_derivation() {
        let (large, power) = (Series::ratio(1 << 126, 1), Series::of(Monomial { a: 100, ..ONE }));
        let (tiny, other) = (Series::ratio(1, 1 << 100), Series::ratio(1, 3_i128.pow(50)));
        assert!(std::panic::catch_unwind(|| &large + &large).is_err());
        assert!(std::panic::catch_unwind(|| &large * &large).is_err());
        assert!(std::panic::catch_unwind(|| &tiny + &other).is_err());
        assert!(std::panic::catch_unwind(|| &power * &power).is_err());
        assert!(std::panic::catch_unwind(|| (&large * &power).d_x()).is_err());
        assert!(std::panic::catch_unwind(|| (Series::ratio(1, 1 << 126) * &power).integral()).is_err());
    }
}
