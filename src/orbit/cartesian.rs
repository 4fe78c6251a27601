//! The Cartesian state in lanes. Its r × v and two-body energy are correct to rounding, even where their terms cancel.
//!
//! `a.mul_add(b, -(a * b))` is exactly the rounding error of the product ab. The functions for those two keep
//! such errors as numbers of their own, and add them last.

use pulp::Simd;

use crate::arithmetic::{Double, Lanes, Real, Vector, plus_scaled};

/// x, y, z, vx, vy, vz.
pub(crate) type Cartesian<T> = [T; 6];

/// The position r of a state.
#[inline(always)]
pub(crate) fn position<T: Real>(&[x, y, z, ..]: &Cartesian<T>) -> Vector<T> {
    Vector { x, y, z }
}

/// The velocity v of a state.
#[inline(always)]
pub(crate) fn velocity<T: Real>(&[.., x, y, z]: &Cartesian<T>) -> Vector<T> {
    Vector { x, y, z }
}

/// The state with the position `r` and the velocity `v`.
#[inline(always)]
pub(crate) fn joined<T: Real>(r: Vector<T>, v: Vector<T>) -> Cartesian<T> {
    [r.x, r.y, r.z, v.x, v.y, v.z]
}

/// Whether the states in all lanes are finite.
#[inline(always)]
pub(crate) fn all_finite<T: Real>([x, y, z, vx, vy, vz]: &Cartesian<T>) -> bool {
    ((*x + *y + *z) + (*vx + *vy + *vz)).abs().all_less(f64::INFINITY)
}

/// The state in one lane.
#[inline(always)]
pub(crate) fn lane<S: Simd, const N: usize>(states: &Cartesian<Lanes<S, N>>, index: usize) -> Cartesian<f64> {
    let mut state = [0.0; 6];
    for component in 0..6 {
        state[component] = states[component].values()[index];
    }
    state
}

/// r × v. Far from the body the two are almost parallel, so each component is a small difference.
#[inline(always)]
pub(crate) fn angular_momentum<T: Real>(state: &Cartesian<T>) -> Vector<T> {
    let [x, y, z, vx, vy, vz] = *state;
    Vector::new(determinant(y, vz, z, vy), determinant(z, vx, x, vz), determinant(x, vy, y, vx))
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
    let (difference, correction) = energy_and_correction(mu, state);
    difference.high + correction
}

/// H₀ = v²/2 − μ/r, to 32 digits of its terms.
#[inline(always)]
pub(crate) fn extended_kepler_energy<T: Real>(mu: f64, state: &Cartesian<T>) -> Double<T> {
    let (difference, correction) = energy_and_correction(mu, state);
    Double::sum(difference.high, difference.low + correction)
}

/// The difference of the rounded v²/2 and μ/r, and what their rounding has lost.
#[inline(always)]
fn energy_and_correction<T: Real>(mu: f64, state: &Cartesian<T>) -> (Double<T>, T) {
    let [x, y, z, vx, vy, vz] = *state;
    let (r2, r2_error) = sum_of_squares(x, y, z);
    let (v2, v2_error) = sum_of_squares(vx, vy, vz);
    let r = r2.sqrt();
    let over_r = 1.0 / r;
    let r_error = ((-r).mul_add(r, r2) + r2_error) * (0.5 * over_r);
    let potential = mu * over_r;
    let potential_error = ((-potential).mul_add(r, mu) - potential * r_error) * over_r;
    (Double::sum(0.5 * v2, -potential), 0.5 * v2_error - potential_error)
}

/// x² + y² + z² and its rounding error.
#[inline(always)]
fn sum_of_squares<T: Real>(x: T, y: T, z: T) -> (T, T) {
    let xx = x * x;
    let yy = y * y;
    let zz = z * z;
    let partial = Double::sum(xx, yy);
    let sum = Double::sum(partial.high, zz);
    let error = (x.mul_add(x, -xx) + y.mul_add(y, -yy)) + (z.mul_add(z, -zz) + (partial.low + sum.low));
    (sum.high, error)
}

/// What a small `change` of a `state` adds to H₀, with no cancellation.
#[inline(always)]
pub(crate) fn kepler_energy_change<T: Real>(mu: f64, state: &Cartesian<T>, change: &Cartesian<T>) -> T {
    // δ(a²)/2 = δa · (a + δa/2)
    let halfway = plus_scaled(state, 0.5, change);
    let half_r2_change = position(change).dot(position(&halfway));
    let half_v2_change = velocity(change).dot(velocity(&halfway));

    let r2 = position(state).dot(position(state));
    let r = r2.sqrt();
    let new_r = (r2 + 2.0 * half_r2_change).sqrt();
    // 1/r − 1/r′ = δ(r²)/(r r′ (r + r′))
    half_v2_change + 2.0 * mu * half_r2_change / (r * new_r * (r + new_r))
}
