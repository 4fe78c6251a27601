//! r × v and the two-body energy, correct to rounding even where their terms cancel.
//!
//! `a.mul_add(b, -(a * b))` is exactly the rounding error of the product ab. These functions keep
//! such errors as numbers of their own, and add them last.

use crate::arithmetic::{Double, Real};

/// x, y, z, vx, vy, vz.
pub(crate) type Cartesian<T> = [T; 6];

/// r × v. Far from the body the two are almost parallel, so each component is a small difference.
#[inline(always)]
pub(crate) fn angular_momentum<T: Real>(state: &Cartesian<T>) -> [T; 3] {
    let [x, y, z, vx, vy, vz] = *state;
    [determinant(y, vz, z, vy), determinant(z, vx, x, vz), determinant(x, vy, y, vx)]
}

/// ab − cd to 1.5 ulp (Kahan's algorithm).
#[inline(always)]
fn determinant<T: Real>(a: T, b: T, c: T, d: T) -> T {
    let product = c * d;
    a.mul_add(b, -product) - c.mul_add(d, -product)
}

/// H₀ = v²/2 − μ/r, whose terms cancel near e = 1.
#[inline(always)]
pub(crate) fn kepler_energy<T: Real>(mu: f64, state: &Cartesian<T>) -> T {
    let [x, y, z, vx, vy, vz] = *state;
    let (r2, r2_error) = sum_of_squares(x, y, z);
    let (v2, v2_error) = sum_of_squares(vx, vy, vz);
    let r = r2.sqrt();
    let over_r = 1.0 / r;
    let r_error = ((-r).mul_add(r, r2) + r2_error) * (0.5 * over_r);
    let potential = mu * over_r;
    let potential_error = ((-potential).mul_add(r, mu) - potential * r_error) * over_r;
    (0.5 * v2 - potential) + (0.5 * v2_error - potential_error)
}

/// x² + y² + z² and its rounding error.
#[inline(always)]
fn sum_of_squares<T: Real>(x: T, y: T, z: T) -> (T, T) {
    let (xx, yy, zz) = (x * x, y * y, z * z);
    let partial = Double::sum(xx, yy);
    let sum = Double::sum(partial.high, zz);
    (sum.high, (x.mul_add(x, -xx) + y.mul_add(y, -yy)) + (z.mul_add(z, -zz) + (partial.low + sum.low)))
}
