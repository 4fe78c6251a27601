//! What the periodic terms add to the mean elements.

use std::ops::Add;

use crate::arithmetic::Real;

/// Lyddane's six combinations. They stay finite at e = 0 and I = 0, where δl, δg and δh do not.
#[derive(Clone, Copy)]
pub(super) struct Corrections<T> {
    pub delta_a: T,
    pub delta_e: T,
    pub delta_i: T,
    /// e δl.
    pub e_delta_l: T,
    /// sin(I/2) δh.
    pub sin_half_i_delta_h: T,
    /// δ(l + g + h).
    pub delta_longitude: T,
}

impl<T: Real> Add for Corrections<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            delta_a: self.delta_a + other.delta_a,
            delta_e: self.delta_e + other.delta_e,
            delta_i: self.delta_i + other.delta_i,
            e_delta_l: self.e_delta_l + other.e_delta_l,
            sin_half_i_delta_h: self.sin_half_i_delta_h + other.sin_half_i_delta_h,
            delta_longitude: self.delta_longitude + other.delta_longitude,
        }
    }
}
