//! Exact checks. They substitute the maps by Taylor's theorem, so they use no Poisson bracket.

use super::*;
use Intermediary::{Aksnes, Cid, Deprit, Kepler, Sterne};

/// The terms of orders 0 to 4 in ε.
type Expansion = [PoissonSeries; MAX_ORDER + 1];

/// The change of each of r, R, θ, ν and Θ under exp(`sign` · L).
fn map(target: Intermediary, sign: i128) -> [Expansion; 5] {
    let orders: Vec<_> = (1..=MAX_ORDER).map(|n| TransformOrder::get(target, n).corrections(sign)).collect();
    std::array::from_fn(|q| {
        std::array::from_fn(|n| if n == 0 { PoissonSeries::default() } else { orders[n - 1][q].clone() })
    })
}

/// Adds A(q + δ) to `sum`, for A = εⁿ Θ^α a. `weight` is the product of the δ taken so far.
fn substitute(
    sum: &mut Expansion,
    a: &PoissonSeries,
    alpha: i128,
    n: usize,
    weight: &Expansion,
    depth: usize,
    delta: &[Expansion; 5],
) {
    for order in n..=MAX_ORDER {
        sum[order] = &sum[order] + a * &weight[order - n];
    }
    if n + depth == MAX_ORDER {
        return;
    }
    let gradient = Gradient::new(a, alpha, Cosine);
    let partials = [
        (0, -&(p_over_r_squared() * gradient.x)),
        (1, gradient.y),
        (2, gradient.theta),
        (4, gradient.momentum),
    ];
    for (q, partial) in partials {
        let next: Expansion = std::array::from_fn(|order| {
            let pairs: Vec<_> = (0..order)
                .filter(|_| order + n <= MAX_ORDER)
                .map(|i| (&weight[i], &delta[q][order - i]))
                .collect();
            PoissonSeries::sum_of_products(&pairs) * PoissonSeries::ratio(1, depth as i128 + 1)
        });
        substitute(sum, &partial, alpha - DIMENSIONS[q], n, &next, depth + 1, delta);
    }
}

/// A(q + δ), where `function` has the orders of A = Θ^α Σ εⁿ Θ^(−4n) aₙ.
fn compose(function: &[PoissonSeries], alpha: i128, delta: &[Expansion; 5]) -> Expansion {
    let mut sum = Expansion::default();
    let one: Expansion = std::array::from_fn(|n| number(if n == 0 { 1 } else { 0 }));
    for (n, a) in function.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        substitute(&mut sum, a, alpha - 4 * n as i128, n, &one, 0, delta);
    }
    sum
}

#[test]
fn each_transform_gives_exactly_its_intermediary_through_order_4() {
    // The Hamiltonians are written out here, so that the rows of weights are tested too.
    let q = number(1) + x();
    let radial = p_over_r_squared() * (number(3) * c() * c() - number(1)) * PoissonSeries::ratio(1, 4);
    let periodic = p_over_r_squared() * s2() * cos_2theta() * PoissonSeries::ratio(3, 4);
    let main_problem = [kepler(), &q * (&radial + &periodic)];
    let zero = PoissonSeries::default;
    for (target, k1) in [
        (Kepler, zero()),
        (Deprit, radial.clone()),
        (Cid, &q * &radial),
        (Sterne, &q * &radial + &periodic),
        (Aksnes, &radial + &periodic),
    ] {
        let expected = [kepler(), k1, zero(), zero(), zero()];
        assert!(compose(&main_problem, -2, &map(target, 1)) == expected, "{target:?}");
        for (order, expected) in TransformOrder::through(target, MAX_ORDER).iter().zip(&expected[1..]) {
            assert_eq!(&exponential(&order.hamiltonian, 1), expected);
        }
    }
}

#[test]
fn direct_and_inverse_compose_to_the_identity_through_order_4() {
    // Kepler's generator is the one that has a power of f from the first order on.
    for (target, sign) in [(Deprit, 1), (Deprit, -1), (Kepler, 1)] {
        let first = map(target, sign);
        let second = map(target, -sign);
        for q in 0..5 {
            let back = compose(&second[q], DIMENSIONS[q], &first);
            for n in 1..=MAX_ORDER {
                assert!(!first[q][n].is_zero());
                assert!((&first[q][n] + &back[n]).is_zero(), "{target:?}, variable {q}, order {n}");
            }
        }
    }
}

#[test]
fn the_first_generator_is_the_known_one() {
    let sin_2theta = cos_2theta().d_theta() * PoissonSeries::ratio(-1, 2);
    let w1 = (number(3) * c() * c() - number(1)) * y() * PoissonSeries::ratio(1, 4)
        + s2()
            * ((number(3) + number(4) * x()) * sin_2theta - number(2) * y() * cos_2theta())
            * PoissonSeries::ratio(1, 8);
    assert_eq!(TransformOrder::get(Deprit, 1).generator(), &w1);
}

#[test]
fn the_series_have_the_sizes_that_a_separate_implementation_found() {
    let expected = [
        (16, [6, 24, 14, 8, 12]),
        (87, [67, 235, 139, 59, 96]),
        (550, [408, 970, 668, 416, 540]),
        (2095, [1704, 3269, 2403, 1578, 1933]),
    ];
    for (n, sizes) in (1..).zip(expected) {
        let order = TransformOrder::get(Deprit, n);
        assert_eq!(
            (order.generator().terms().count(), order.corrections(1).map(|series| series.terms().count())),
            sizes
        );
    }
    for (target, sizes) in [
        (Kepler, [18, 153, 902, 3119]),
        (Cid, [12, 90, 550, 2105]),
        (Sterne, [8, 90, 548, 2103]),
        (Aksnes, [12, 86, 548, 2095]),
    ] {
        assert_eq!([1, 2, 3, 4].map(|n| TransformOrder::get(target, n).generator().terms().count()), sizes);
    }
}

#[test]
fn the_largest_coefficient_has_37_bits() {
    let terms = map(Deprit, 1)
        .into_iter()
        .chain(map(Deprit, -1))
        .flatten()
        .flat_map(|series| series.terms().collect::<Vec<_>>());
    assert_eq!(terms.map(|(_, q)| q.numer().abs().max(*q.denom()).ilog2() + 1).max(), Some(37));
}

#[test]
fn an_inexact_division_is_refused() {
    assert_eq!((p_over_r_squared() * y()).divided(&p_over_r_squared(), |term| term.a), Some(y()));
    assert_eq!((p_over_r_squared() + y()).divided(&p_over_r_squared(), |term| term.a), None);
}
