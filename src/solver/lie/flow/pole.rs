//! The functions s^j cos kθ and s^j sin kθ, for j − k even and not negative.
//!
//! They are polynomials of degree j in the pole's components ξ = s sin θ and χ = s cos θ, so their
//! derivatives by those two are regular on the equator, where θ has no meaning.

use crate::arithmetic::{Complex, Real};

/// The number of functions below degree j. That degree has j + 1.
#[inline]
pub(super) fn count_below(j: usize) -> usize {
    j * (j + 1) / 2
}

/// Where a function stands in the list: by degree, then by k, with the cosine first.
pub(super) fn place(j: i8, k: i8, is_sine: bool) -> usize {
    assert!(k <= j && (j - k) % 2 == 0, "the series is a polynomial in ξ and χ");
    // Within a degree, cos kθ is at k − 1 and sin kθ at k. For k = 0 there is only the cosine, at 0.
    let within_degree = if is_sine { k as usize } else { (k as usize).saturating_sub(1) };
    count_below(j as usize) + within_degree
}

/// Lists all functions through `degree`, each as its value, its derivative by ξ, and that by χ.
#[inline(always)]
pub(super) fn fill<T: Real>(functions: &mut [[T; 3]], degree: usize, xi: T, chi: T) {
    let zero = xi.constant(0.0);
    let one = xi.constant(1.0);
    let s2 = xi.mul_add(xi, chi * chi);
    let twice_xi = xi + xi;
    let twice_chi = chi + chi;
    // w = χ + iξ = s e^{iθ}
    let w = Complex { re: chi, im: xi };

    let mut power = Complex { re: one, im: zero };
    functions[0] = [one, zero, zero];
    for j in 1..degree + 1 {
        // Those with k < j are s² times the functions two degrees below.
        let first = count_below(j);
        for index in 0..j - 1 {
            let [value, by_xi, by_chi] = functions[count_below(j - 2) + index];
            functions[first + index] =
                [s2 * value, s2.mul_add(by_xi, twice_xi * value), s2.mul_add(by_chi, twice_chi * value)];
        }
        // Those with k = j are the parts of w^j. Its derivative by χ is j w^(j−1), and that by ξ is i times this.
        let slope = Complex { re: j as f64 * power.re, im: j as f64 * power.im };
        power = power * w;
        functions[first + j - 1] = [power.re, -slope.im, slope.re];
        functions[first + j] = [power.im, slope.re, slope.im];
    }
}
