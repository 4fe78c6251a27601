//! Exact checks. They expand exp(L) H and K by their definitions, with whole series and another bracket.

use std::collections::BTreeMap;

use super::*;
use crate::orbit::Body;
use crate::solver::SecularTransform;
use crate::solver::lie::algebra::checks::{bracket, kepler, z};
use crate::solver::lie::algebra::series::to_f64;
use crate::solver::lie::secular::{DERIVATION, LONG_PERIOD_AMPLITUDES};

/// A sum over products of zonals.
type Sum = BTreeMap<Product, PoissonSeries>;

fn earth(degree: usize) -> Body {
    Body::preset_with_zonals("earth").unwrap().cut_at(degree)
}

fn add(sum: &mut Sum, terms: impl IntoIterator<Item = (Product, PoissonSeries)>) {
    for (product, series) in terms {
        let total = sum.entry(product).or_default();
        *total = (&*total + series).in_partial_fractions();
    }
    sum.retain(|_, series| !series.is_zero());
}

/// Every term of one sum with every term of the other, through this `order`.
fn combined(
    a: &Sum,
    b: &Sum,
    order: usize,
    join: impl Fn((&Product, &PoissonSeries), (&Product, &PoissonSeries)) -> PoissonSeries,
) -> Sum {
    let mut sum = Sum::new();
    for (left, right) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
        let (left_product, _) = left;
        let (right_product, _) = right;
        let mut higher = [&left_product.higher[..], &right_product.higher].concat();
        higher.sort_unstable();
        let product = Product { j2: left_product.j2 + right_product.j2, higher };
        if product.order() <= order {
            add(&mut sum, [(product, join(left, right))]);
        }
    }
    sum
}

/// exp(L) H through this `order`.
fn transformed(body: &Body, w: &Sum, order: usize) -> Sum {
    let mut term: Sum = (2..=6)
        .filter(|&n| body.zonal(n) != 0.0)
        .map(|n| (Product::from_degrees(&[n]), z(n).1))
        .chain([(Product::from_degrees(&[]), kepler().1)])
        .collect();
    let mut sum = term.clone();
    for k in 1..=order {
        term = combined(&term, w, order, |(left, a), (right, b)| {
            let alpha = -2 - 2 * left.sigma() as i128;
            let beta = 1 - 2 * right.sigma() as i128;
            bracket(&(alpha, a.clone()), &(beta, b.clone())) * PoissonSeries::ratio(1, k as i128)
        });
        add(&mut sum, term.clone());
    }
    sum
}

/// The K that solves K = H₀ + q² S(1 + 2K). Each round of the iteration gains two orders.
fn hamiltonian(k: &Sum, order: usize) -> Sum {
    let times = |a: &Sum, b: &Sum| combined(a, b, order, |(_, a), (_, b)| a * b);
    let constant = |series| Sum::from([(Product::from_degrees(&[]), series)]);
    let mut energy = constant(kepler().1);
    for _ in 0..order.div_ceil(2) {
        let mut e_hat = times(&constant(number(2)), &energy);
        add(&mut e_hat, constant(number(1)));
        // Horner's rule
        let mut sum = Sum::new();
        for power in (0..8).rev() {
            sum = times(&sum, &e_hat);
            let coefficient = |k: &PoissonSeries| {
                k.part(|term| term.a == power)
                    * PoissonSeries::monomial(Monomial { a: -power, b: -power, ..ONE })
            };
            add(&mut sum, k.iter().map(|(product, k)| (product.clone(), coefficient(k))));
        }
        energy = times(&constant(p_over_r_squared()), &sum);
        add(&mut energy, constant(kepler().1));
    }
    energy
}

#[test]
fn the_transform_gives_exactly_its_hamiltonian() {
    // Order 3 with all of J2 to J6 would take half a minute.
    for (body, order) in
        [(earth(2), 4), (earth(4), 3), (earth(2).with_zonal(5, 1e-7).unwrap(), 3), (earth(6), 2)]
    {
        let transform = SecularTransform { order };
        let w = transform.generator_series(&DERIVATION, &body);
        let k = transform.kappa_series(&DERIVATION, &body);
        assert!(
            w.iter().flat_map(|(_, w)| w.terms()).all(|(term, _)| term.m == 0 && term.a.min(term.b) >= 0)
        );
        let mut rest = transformed(&body, &Sum::from_iter(w), order + 1);
        add(
            &mut rest,
            hamiltonian(&Sum::from_iter(k), order + 1).into_iter().map(|(product, k)| (product, -&k)),
        );
        // Only short-period terms of the next order are left.
        assert!(!rest.is_empty());
        for (product, series) in rest {
            assert_eq!(product.order(), order + 1, "{product:?}");
            assert!(
                without_p_over_r_squared(&series).terms().all(|(term, _)| term.frequency() != 0),
                "{product:?}"
            );
        }
    }
}

/// Deprit (1981), table II: k₁ = −M₁₀₀, and k₂ = (M₂₀₀ + e² M₂₁₀)/2.
#[test]
fn the_first_two_secular_terms_are_deprits() {
    let term =
        |a, j, n, d| PoissonSeries::monomial(Monomial { a, b: a, j, ..ONE }) * PoissonSeries::ratio(n, d);
    assert_eq!(DERIVATION.k(&Product::from_degrees(&[2])), term(0, 2, 3, 4) + term(0, 0, -1, 2));
    let circular = term(0, 0, -5, 8) + term(0, 2, 21, 16) + term(0, 4, -21, 32);
    let eccentric = term(1, 0, -3, 16) + term(1, 2, 3, 16) + term(1, 4, 15, 128);
    assert_eq!(DERIVATION.k(&Product::from_degrees(&[2, 2])), circular + eccentric);
}

#[test]
fn the_series_have_the_sizes_that_a_separate_implementation_found() {
    let expected: [(usize, &[usize], &[usize]); 3] = [
        (2, &[14, 134, 682, 2018], &[2, 6, 15, 28, 50]),
        (4, &[20, 376, 3110], &[2, 12, 46, 138]),
        (6, &[52, 1670, 20948], &[2, 24, 160]),
    ];
    for (degree, in_w, in_k) in expected {
        let body = earth(degree);
        let transform = SecularTransform { order: in_w.len() };
        for (terms, expected) in [
            (transform.generator_series(&DERIVATION, &body), in_w),
            (transform.kappa_series(&DERIVATION, &body), in_k),
        ] {
            let mut counts = [0; 6];
            for (product, series) in terms {
                counts[product.order()] += series.terms().count();
            }
            assert_eq!(&counts[1..=expected.len()], expected);
        }
    }
}

#[test]
fn the_limits_have_the_amplitudes_of_the_long_period_terms() {
    let first_order = SecularTransform { order: 1 }.generator_series(&DERIVATION, &earth(6));
    for ((_, w), listed) in first_order.iter().zip(LONG_PERIOD_AMPLITUDES) {
        let singular = w.part(|term| term.l == 1);
        let amplitude: f64 =
            singular.terms().map(|(term, q)| to_f64(q).abs() * 0.8_f64.sqrt().powi(term.j.into())).sum();
        assert!((-1e-15..0.01).contains(&(listed - amplitude)), "{amplitude}");
    }
}

#[test]
fn only_the_order_and_the_degrees_in_use_are_derived() {
    let derivation = Derivation::new();
    let body = earth(2).with_zonal(4, 1e-6).unwrap().with_zonal(8, 1e-6).unwrap();
    SecularTransform { order: 1 }.derive_tables(&derivation, &body);
    let is_derived = |degrees: &[usize]| {
        !derivation.resonant.get(Product::from_degrees(degrees), PoissonSeries::default).is_zero()
    };
    assert!(is_derived(&[2, 2]) && is_derived(&[4]));
    assert!(![&[2, 2, 2][..], &[2, 4], &[3], &[6], &[8]].into_iter().any(is_derived));
}
