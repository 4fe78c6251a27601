//! Elementary functions on any [`Real`], good to a few ulp.
//!
//! `pulp` has none, and the platform's are scalar and differ between systems. Each is a Taylor
//! series on a reduced argument, economized where it is long. A lane's result never depends on the other lanes.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2, TAU};

use super::{Complex, Real};

/// 2⁵². From there on the `f64` are whole numbers, so adding it rounds to an integer.
const TWO_POW_52: f64 = (1_u64 << 52) as f64;

/// sign^(k+1)/(first + 2k)! for k = 0, 1, …
const fn factorial_series<const N: usize>(first: usize, sign: f64) -> [f64; N] {
    let mut terms = [0.0; N];
    let mut k = 0;
    let mut n = 1;
    let mut factorial = 1.0;
    let mut signed = sign;
    while k < N {
        while n < first + 2 * k {
            n += 1;
            factorial *= n as f64;
        }
        terms[k] = signed / factorial;
        signed *= sign;
        k += 1;
    }
    terms
}

/// sign^(k+1)/(3 + 2k) for k = 0, 1, …
const fn odd_series<const N: usize>(sign: f64) -> [f64; N] {
    let mut terms = [0.0; N];
    let mut k = 0;
    let mut signed = sign;
    while k < N {
        terms[k] = signed / (3 + 2 * k) as f64;
        signed *= sign;
        k += 1;
    }
    terms
}

/// Shortens a polynomial to `M` terms, with almost the same values on [0, `end`]. Each highest power is cancelled by a
/// multiple of a Chebyshev polynomial, which changes the values least (Chebyshev economization).
const fn economized<const N: usize, const M: usize>(mut terms: [f64; N], end: f64) -> [f64; M] {
    let mut n = N - 1;
    while n >= M {
        // The coefficients of Tₙ(2x/end − 1), from the highest down, scaled to cancel the term in xⁿ.
        let mut k = n;
        let mut coefficient = terms[n];
        while k > 0 {
            coefficient *= -end * (k * (2 * k - 1)) as f64 / (2 * (n + k - 1) * (n - k + 1)) as f64;
            k -= 1;
            terms[k] -= coefficient;
        }
        n -= 1;
    }
    *terms.first_chunk().unwrap()
}

/// (sinh x − x)/x³, as a series in x².
const SINH: [f64; 12] = factorial_series(3, 1.0);
/// (sin x − x)/x³, as a series in x².
const SIN: [f64; 12] = factorial_series(3, -1.0);
/// (atan x − x)/x³, as a series in x², which after the reduction is at most tan²(π/8).
const ATAN: [f64; 12] = economized::<24, _>(odd_series(-1.0), 0.1716);
/// (atanh x − x)/x³, as a series in x², which after the reduction is at most tan⁴(π/8).
const ATANH: [f64; 8] = economized::<12, _>(odd_series(1.0), 0.0295);

/// Σ aₖ xᵏ, four terms at a time (Estrin), which shortens the chain of dependent operations.
/// N must be a multiple of 4.
#[inline(always)]
fn polynomial<T: Real, const N: usize>(x: T, a: &[f64; N]) -> T {
    const { assert!(N.is_multiple_of(4)) };
    let x2 = x * x;
    let x4 = x2 * x2;
    let mut sum = x.mul_add(a[N - 1], a[N - 2]).mul_add(x2, x.mul_add(a[N - 3], a[N - 4]));
    for block in (0..N / 4 - 1).rev() {
        let k = 4 * block;
        sum = sum.mul_add(x4, x.mul_add(a[k + 3], a[k + 2]).mul_add(x2, x.mul_add(a[k + 1], a[k])));
    }
    sum
}

/// The nearest integer, for |x| < 2⁵¹.
#[inline(always)]
fn round<T: Real>(x: T) -> T {
    (x + 1.5 * TWO_POW_52) - 1.5 * TWO_POW_52
}

/// What rounding π/2 to `f64` leaves over.
const FRAC_PI_2_REST: f64 = 6.123_233_995_736_766e-17;

/// The whole number of turns that is nearest to an `angle`.
#[inline(always)]
pub(crate) fn turns<T: Real>(angle: T) -> T {
    round(angle * (1.0 / TAU))
}

/// The `angle` plus so many whole `turns`. 2π is added in two parts, so that a small sum keeps its digits.
#[inline(always)]
pub(crate) fn plus_turns<T: Real>(angle: T, turns: T) -> T {
    turns.mul_add(4.0 * FRAC_PI_2_REST, turns.mul_add(TAU, angle))
}

/// e^{ix} = cos x + i sin x.
#[inline(always)]
pub(crate) fn exp_i<T: Real>(x: T) -> Complex<T> {
    // Corrections are nearly always below this, and then the series to x⁹ is enough.
    const SMALL: f64 = 0.08;
    let small = exp_i_series::<T, 4>(x);
    if x.abs().all_less(SMALL) {
        return small;
    }

    // x = quadrants · π/2 + reduced. π/2 is subtracted in two parts, so that `reduced` keeps its digits.
    let quadrants = round(x * FRAC_2_PI);
    let reduced = quadrants.mul_add(-FRAC_PI_2, x);
    let reduced = quadrants.mul_add(-FRAC_PI_2_REST, reduced);
    // For q from −2 to 2, i^q = (1 − |q|) + i q (2 − |q|).
    let q = quadrants - 4.0 * round(0.25 * quadrants);
    let large = exp_i_series::<T, 8>(reduced) * Complex { re: 1.0 - q.abs(), im: q * (2.0 - q.abs()) };
    Complex { re: x.abs().if_less(SMALL, small.re, large.re), im: x.abs().if_less(SMALL, small.im, large.im) }
}

/// e^{ix} for |x| up to 1.6, as the square of e^{ix/2}. It takes half the work of [`exp_i`], and is off by up to 5e-16.
#[inline(always)]
pub(crate) fn rough_exp_i<T: Real>(x: T) -> Complex<T> {
    let Complex { re: cos, im: sin } = exp_i_series::<T, 8>(0.5 * x);
    Complex { re: sin.squared().mul_add(-2.0, 1.0), im: 2.0 * sin * cos }
}

/// cos x + i sin x from N + 1 terms of each. N = 8 is enough for |x| ≤ π/4.
#[inline(always)]
fn exp_i_series<T: Real, const N: usize>(x: T) -> Complex<T> {
    let x2 = x * x;
    Complex {
        re: polynomial(x2, &const { factorial_series::<N>(2, -1.0) }).mul_add(x2, 1.0),
        im: polynomial(x2, &const { factorial_series::<N>(3, -1.0) }).mul_add(x2 * x, x),
    }
}

/// arg z for z ≠ 0, from −π to π.
#[inline(always)]
pub(crate) fn arg<T: Real>(z: Complex<T>) -> T {
    let angle = atan_ratio(z.im.abs(), z.re.abs());
    z.re.if_less(0.0, PI - angle, angle).times_sign_of(z.im)
}

/// atan(y/x) for x, y ≥ 0, not both 0.
#[inline(always)]
pub(crate) fn atan_ratio<T: Real>(y: T, x: T) -> T {
    // Turn (x, y) back by 0, π/4 or π/2, to within π/8 of the x axis.
    let low = (SQRT_2 - 1.0) * x;
    let high = (SQRT_2 + 1.0) * x;
    let turned_y = y.if_less(low, y, y.if_less(high, y - x, -x));
    let turned_x = y.if_less(low, x, y.if_less(high, y + x, y));
    let turn = y.if_less(low, 0.0, y.if_less(high, FRAC_PI_4, FRAC_PI_2));

    let t = turned_y / turned_x;
    let t2 = t * t;
    polynomial(t2, &ATAN).mul_add(t2 * t, t + turn)
}

/// asinh s for s ≥ 0, given the `root` √(1 + s²).
#[inline(always)]
pub(crate) fn asinh<T: Real>(s: T, root: T) -> T {
    // s + √(1 + s²) = 2ᵏ m with √½ ≤ m < √2, and ln m = 2 atanh u with u = (m − 1)/(m + 1).
    let w = s + root;
    let scaled = SQRT_2 * w;
    let (k, power) = scaled.binade();
    // For k = 0, u = s/(1 + √(1 + s²)), which does not cancel.
    let u = scaled.if_less(2.0, s, w - power) / scaled.if_less(2.0, root + 1.0, w + power);
    let u2 = u * u;
    let twice_u = u + u;
    k.mul_add(LN_2, polynomial(u2, &ATANH).mul_add(u2 * twice_u, twice_u))
}

/// sinh x for |x| up to 18.
#[inline(always)]
pub(crate) fn sinh<T: Real>(x: T) -> T {
    let ninth = x * (1.0 / 9.0);
    let square = ninth * ninth;
    let of_ninth = polynomial(square, &SINH).mul_add(square * ninth, ninth);
    // sinh 3x = sinh x (3 + 4 sinh² x)
    let of_third = of_ninth * of_ninth.squared().mul_add(4.0, 3.0);
    of_third * of_third.squared().mul_add(4.0, 3.0)
}

/// sinh x − x for x ≥ 0 without cancellation, given sinh x.
#[inline(always)]
pub(crate) fn sinh_minus_x<T: Real>(x: T, sinh: T) -> T {
    let is_large = (-x).all_less(-2.0);
    if is_large {
        return sinh - x;
    }
    let x2 = x * x;
    x.if_less(2.0, polynomial(x2, &SINH) * (x2 * x), sinh - x)
}

/// x − sin x for x ≥ 0 without cancellation, given sin x.
#[inline(always)]
pub(crate) fn x_minus_sin<T: Real>(x: T, sin: T) -> T {
    let x2 = x * x;
    x.if_less(2.0, -polynomial(x2, &SIN) * (x2 * x), x - sin)
}

/// 1/∛x for x > 0, to 2.5e-3 only.
#[inline(always)]
pub(crate) fn rough_inverse_cbrt<T: Real>(x: T) -> T {
    // The bits of an f64, read as an integer, are nearly linear in log₂ x. So a constant minus a third of
    // them is 1/∛x to 3.5 %. The constant restores the exponent's bias, and its 0.066 centres the error.
    const BIAS: u64 = ((1364.0 - 0.066) * TWO_POW_52) as u64;
    let y = x.map_bits(|bits| BIAS.wrapping_sub((bits >> 32) * 0x5555_5555));
    // Newton's step y (4 − x y³)/3 needs no division.
    (x * y).mul_add(-(y * y), 4.0) * (y * (1.0 / 3.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decades(from: f64, to: f64) -> impl Iterator<Item = f64> {
        (0..=20_000).map(move |i| 10_f64.powf(from + (to - from) * f64::from(i) / 2e4))
    }

    fn assert_close(ours: f64, exact: f64, tolerance: f64) {
        assert!((ours - exact).abs() <= tolerance * exact.abs(), "{ours:e} is not {exact:e}");
    }

    #[test]
    fn circular_functions_match_the_platform() {
        for x in decades(-20.0, 4.0).flat_map(|x| [x, -x]) {
            let z = exp_i(x);
            assert_close(z.re, x.cos(), 5e-16);
            assert_close(z.im, x.sin(), 5e-16);
            assert_close(arg(z), z.im.atan2(z.re), 7e-16);
        }
    }

    #[test]
    fn hyperbolic_functions_match_double_double() {
        for x in decades(-4.0, 2.0) {
            let exp = qd::Quad::from(x).exp();
            let sinh = exp.sub_accurate(exp.recip()) * qd::Quad::from(0.5);
            assert_close(asinh(sinh.0, sinh.0.hypot(1.0)), x, 9e-16);
            assert_close(sinh_minus_x(x, sinh.0), sinh.sub_accurate(x.into()).0, 7e-16);
        }
    }

    #[test]
    fn the_rough_exponential_keeps_its_promise() {
        for x in decades(-5.0, 1.6_f64.log10()) {
            let z = rough_exp_i(x);
            assert!((z.re - x.cos()).hypot(z.im - x.sin()) < 5e-16, "{x}");
        }
    }

    #[test]
    fn the_hyperbolic_sine_matches_the_platform() {
        for x in decades(-20.0, 1.25).flat_map(|x| [x, -x]) {
            assert_close(sinh(x), x.sinh(), 1e-14);
        }
    }

    #[test]
    fn the_rough_cube_root_keeps_its_promise() {
        for x in decades(-200.0, 200.0) {
            assert_close(rough_inverse_cbrt(x), x.cbrt().recip(), 2.5e-3);
        }
    }
}
