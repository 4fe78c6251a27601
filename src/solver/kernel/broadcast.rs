//! Copies one orbit into every lane of a vector, so that the lanes can take different times on it.

use crate::arithmetic::{Complex, Real};
use crate::orbit::conic::Conic;
use crate::orbit::nodal::Nodal;
use crate::solver::intermediary::Orbit;
use crate::solver::precession::Precession;

pub(super) trait Broadcast {
    type InLanes<T>;

    /// The same value in every lane of `like`.
    fn broadcast<T: Real>(&self, like: T) -> Self::InLanes<T>;
}

impl Broadcast for f64 {
    type InLanes<T> = T;

    #[inline(always)]
    fn broadcast<T: Real>(&self, like: T) -> T {
        like.constant(*self)
    }
}

impl Broadcast for bool {
    type InLanes<T> = Self;

    #[inline(always)]
    fn broadcast<T: Real>(&self, _: T) -> Self {
        *self
    }
}

macro_rules! field_by_field {
    ($name:ident: $($field:ident),*) => {
        impl Broadcast for $name<f64> {
            type InLanes<T> = $name<T>;

            #[inline(always)]
            fn broadcast<T: Real>(&self, like: T) -> $name<T> {
                $name { $($field: self.$field.broadcast(like)),* }
            }
        }
    };
}

field_by_field!(Complex: re, im);
field_by_field!(Nodal: r, theta, nu, p_r, p_theta, c, s);
field_by_field!(Precession: kappa2_minus_p_theta2, kappa2, kappa, delta_theta_minus_one, delta_nu);
field_by_field!(Conic: is_ellipse, k0, a, b, e, e_minus_one, n, speed, e_sqrt_mu_a);
field_by_field!(Orbit: precession, conic, start, m0, f0, theta_minus_f);
