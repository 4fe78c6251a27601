//! Vectors over any [`Real`]. Unlike `nalgebra`'s, their operations are always inlined, as vector lanes need.

use std::ops::{Add, Mul, Neg};

use super::real::Real;

/// A vector in space. A factor stands on its right: `a + b * factor`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector<T> {
    pub x: T,
    pub y: T,
    pub z: T,
}

impl<T: Real> Vector<T> {
    #[inline(always)]
    pub fn new(x: T, y: T, z: T) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> T {
        self.x.mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    #[inline(always)]
    pub fn norm(self) -> T {
        self.dot(self).sqrt()
    }

    #[inline(always)]
    pub fn to_array(self) -> [T; 3] {
        [self.x, self.y, self.z]
    }
}

impl<T: Real> Add for Vector<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl<T: Real> Mul<T> for Vector<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self { x: factor * self.x, y: factor * self.y, z: factor * self.z }
    }
}

impl<T: Real> Neg for Vector<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { x: -self.x, y: -self.y, z: -self.z }
    }
}

/// a + b, for two lists of numbers such as a state and its change.
#[inline(always)]
pub(crate) fn sum_of<T: Real, const N: usize>(a: &[T; N], b: &[T; N]) -> [T; N] {
    let mut sum = *a;
    for index in 0..N {
        sum[index] = a[index] + b[index];
    }
    sum
}

/// a + `factor` · b, for two lists of numbers. Each element is rounded once.
#[inline(always)]
pub(crate) fn plus_scaled<T: Real, const N: usize>(a: &[T; N], factor: f64, b: &[T; N]) -> [T; N] {
    let mut sum = *a;
    for index in 0..N {
        sum[index] = b[index].mul_add(factor, a[index]);
    }
    sum
}
