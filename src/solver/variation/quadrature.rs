//! Integrals of the polynomial through a function's values at the Gauss nodes of −1 ≤ x ≤ 1.

#![expect(
    clippy::needless_range_loop,
    reason = "`zip` is not always inlined, and a call empties the vector registers"
)]

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use pulp::Simd;

use crate::arithmetic::Real;
use crate::arithmetic::row::{Row, RowLanes};

/// How many nodes a panel has. A [`Row`] holds a number for each node, or for each Legendre polynomial.
pub(super) const NODES: usize = Row::LENGTH;

/// The nodes, and the matrices that act on a polynomial's values there or on its Legendre coefficients.
///
/// Row j of a matrix is its result for the input whose number j is 1, and whose others are 0.
pub(super) struct Quadrature {
    pub nodes: Row,
    /// From the values to the Legendre coefficients.
    pub to_legendre: [Row; NODES],
    /// From the values to the integral from −1 to each node.
    pub to_integrals: [Row; NODES],
    /// From the values to the coefficients of the powers of x. It loses five digits.
    pub to_powers: [Row; NODES],
    /// From the Legendre coefficients to the mean from −1 to x, in powers of x. If those coefficients fall fast, it loses no digit.
    pub legendre_to_mean: [Row; NODES],
    /// From the Legendre coefficients to the integral from −1 to each node of the half up to 0, in that half's own x.
    pub legendre_to_first_half: [Row; NODES],
    /// From the Legendre coefficients to the integral from 1 to each node of the half back to 0, in that half's own x.
    pub legendre_to_second_half: [Row; NODES],
}

/// Gauss's rule of [`NODES`] nodes, computed on first use.
pub(super) static GAUSS: LazyLock<Quadrature> = LazyLock::new(|| {
    // The nodes are the roots of P₁₆, whose slope there is 16 P₁₅/(1 − x²). Newton's method finds them.
    let slope = |x: f64| NODES as f64 * legendre(x)[NODES - 1] / (1.0 - x * x);
    let root = |j: usize| {
        let guess = -(PI * (j as f64 + 0.75) / (NODES as f64 + 0.5)).cos();
        (0..8).fold(guess, |x, _| x - legendre(x)[NODES] / slope(x))
    };
    let nodes: [f64; NODES] = from_fn(root);
    // aₖ = (k + 1/2) Σ wⱼ Pₖ(xⱼ) f(xⱼ), with the weights wⱼ = 2/[(1 − x²) P′₁₆²]
    let to_legendre = nodes.map(|x| {
        let weight = 2.0 / ((1.0 - x * x) * slope(x).powi(2));
        Row(from_fn(|k| (k as f64 + 0.5) * weight * legendre(x)[k]))
    });
    let to_integrals = to_legendre.map(|series| Row(nodes.map(|x| integrals(&[series], x)[0])));
    let in_powers = legendre_in_powers();
    let to_powers = to_legendre
        .map(|Row(series)| Row(from_fn(|power| (0..NODES).map(|k| series[k] * in_powers[k][power]).sum())));
    let legendre_to_mean = in_powers.map(mean_in_powers);

    let legendre_to_first_half: [Row; NODES] = from_fn(|k| {
        let series = Row(from_fn(|degree| if degree == k { 1.0 } else { 0.0 }));
        Row(nodes.map(|x| 2.0 * integrals(&[series], 0.5 * (x - 1.0))[0]))
    });
    // Pₖ(−x) = (−1)ᵏ Pₖ(x)
    let legendre_to_second_half =
        from_fn(|k| Row(legendre_to_first_half[k].0.map(|value| if k % 2 == 0 { value } else { -value })));
    Quadrature {
        nodes: Row(nodes),
        to_legendre,
        to_integrals,
        to_powers,
        legendre_to_mean,
        legendre_to_first_half,
        legendre_to_second_half,
    }
});

/// The coefficients of the powers of x in each of P₀ to P₁₅.
fn legendre_in_powers() -> [[f64; NODES]; NODES] {
    let mut table = [[0.0; NODES]; NODES];
    table[0][0] = 1.0;
    table[1][1] = 1.0;
    for k in 1..NODES - 1 {
        // (k + 1) Pₖ₊₁ = (2k + 1) x Pₖ − k Pₖ₋₁
        for power in 0..NODES {
            let times_x = if power == 0 { 0.0 } else { table[k][power - 1] };
            table[k + 1][power] =
                ((2 * k + 1) as f64 * times_x - k as f64 * table[k - 1][power]) / (k + 1) as f64;
        }
    }
    table
}

/// The mean from −1 to x of the polynomial with these `coefficients` of the powers of x, in that form too.
fn mean_in_powers(coefficients: [f64; NODES]) -> Row {
    // The integral is divided by x + 1, from its highest power down.
    let mut mean = Row::ZERO;
    let mut of_higher_power = 0.0;
    for power in (0..NODES).rev() {
        mean.0[power] = coefficients[power] / (power + 1) as f64 - of_higher_power;
        of_higher_power = mean.0[power];
    }
    mean
}

/// P₀(x) to P₁₆(x).
fn legendre(x: f64) -> [f64; NODES + 1] {
    let mut values = [x; NODES + 1];
    values[0] = 1.0;
    for k in 1..NODES {
        values[k + 1] = next_legendre(k, x, values[k], values[k - 1]);
    }
    values
}

/// Pₖ₊₁ from the `current` Pₖ and the `lower` Pₖ₋₁, by (k + 1) Pₖ₊₁ = (2k + 1) x Pₖ − k Pₖ₋₁.
#[inline(always)]
fn next_legendre<T: Real>(k: usize, x: T, current: T, lower: T) -> T {
    let ratio = FRACTIONS[k].k_over_k_plus_one;
    current.mul_add((1.0 + ratio) * x, -ratio * lower)
}

/// The quotients that the Legendre polynomial of one degree k needs.
#[derive(Clone, Copy)]
struct Fractions {
    k_over_k_plus_one: f64,
    over_two_k_plus_one: f64,
}

/// The quotients for each degree k from 0 on.
const FRACTIONS: [Fractions; NODES] = {
    let mut table = [Fractions { k_over_k_plus_one: 0.0, over_two_k_plus_one: 0.0 }; _];
    let mut k = 0;
    while k < NODES {
        table[k].k_over_k_plus_one = k as f64 / (k + 1) as f64;
        table[k].over_two_k_plus_one = 1.0 / (2 * k + 1) as f64;
        k += 1;
    }
    table
};

/// The integral of each Legendre `series` from −1 to x.
#[inline(always)]
pub(super) fn integrals<T: Real, const N: usize>(series: &[Row; N], x: T) -> [T; N] {
    // ∫ P₀ = x + 1
    let mut sums = [x; N];
    for index in 0..N {
        sums[index] = (x + 1.0) * series[index].0[0];
    }

    let mut lower = x.constant(1.0);
    let mut current = x;
    for k in 1..NODES {
        let next = next_legendre(k, x, current, lower);
        // ∫ Pₖ = (Pₖ₊₁ − Pₖ₋₁)/(2k + 1)
        let integral = (next - lower) * FRACTIONS[k].over_two_k_plus_one;
        for index in 0..N {
            sums[index] = integral.mul_add(series[index].0[k], sums[index]);
        }
        lower = current;
        current = next;
    }
    sums
}

/// Applies a `matrix` to the first `N` `functions`. Gives one `chunk` of each result.
#[inline(always)]
pub(super) fn apply<S: Simd, const N: usize, const COUNT: usize>(
    simd: S,
    matrix: &[Row; NODES],
    functions: &[Row; COUNT],
    chunk: usize,
) -> [RowLanes<S>; N] {
    let mut sums = [RowLanes::splat(simd, 0.0); N];
    for node in 0..NODES {
        let row = matrix[node].load(simd, chunk);
        for index in 0..N {
            sums[index] = row.mul_add(functions[index].0[node], sums[index]);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrices_in_powers_give_back_the_polynomial_and_its_mean() {
        for k in 0..NODES {
            let series = Row(from_fn(|degree| f64::from(degree == k)));
            for (node, x) in GAUSS.nodes.0.into_iter().enumerate() {
                let [integral] = integrals(&[series], x);
                assert!(((x + 1.0) * GAUSS.legendre_to_mean[k].polynomial(x) - integral).abs() < 1e-11);
                assert!((GAUSS.to_powers[k].polynomial(x) - f64::from(node == k)).abs() < 1e-10);
            }
        }
    }

    #[test]
    fn every_power_through_the_fifteenth_is_integrated_exactly() {
        for power in 0..NODES as i32 {
            let values = [Row(GAUSS.nodes.0.map(|x| x.powi(power)))];
            for (place, x) in GAUSS.nodes.0.into_iter().enumerate() {
                let [lanes] = apply(pulp::Scalar, &GAUSS.to_integrals, &values, place / 2);
                let exact = (x.powi(power + 1) - (-1_f64).powi(power + 1)) / f64::from(power + 1);
                assert!((lanes.values()[place % 2] - exact).abs() < 2e-15, "x^{power} to {x}");
            }
        }
    }
}
