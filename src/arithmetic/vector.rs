//! Sums and products of vectors, over any [`Real`].

use super::real::Real;

#[inline(always)]
pub(crate) fn dot<T: Real>([x, y, z]: [T; 3], [u, v, w]: [T; 3]) -> T {
    x.mul_add(u, y.mul_add(v, z * w))
}

#[inline(always)]
pub(crate) fn cross<T: Real>([x, y, z]: [T; 3], [u, v, w]: [T; 3]) -> [T; 3] {
    [y * w - z * v, z * u - x * w, x * v - y * u]
}

/// `factor` · a.
#[inline(always)]
pub(crate) fn times<T: Real>(factor: T, [x, y, z]: [T; 3]) -> [T; 3] {
    [factor * x, factor * y, factor * z]
}

/// a + `factor` · b.
#[inline(always)]
pub(crate) fn plus<T: Real, const N: usize>(a: &[T; N], factor: f64, b: &[T; N]) -> [T; N] {
    let mut sum = *a;
    for index in 0..N {
        sum[index] = b[index].mul_add(factor, a[index]);
    }
    sum
}
