//! Copies one orbit into every lane of a vector, so that the lanes can take different times on it.

use crate::arithmetic::{Complex, Double, Real};
use crate::orbit::conic::Conic;
use crate::orbit::nodal::Nodal;
use crate::solver::Chain;
use crate::solver::brouwer::{BrouwerForm, BrouwerOrbit, ClassicalElements, MeanRates};
use crate::solver::closed_form::ClosedForm;
use crate::solver::intermediary::IntermediaryOrbit;
use crate::solver::lie::{ManyOrbits, Summation};
use crate::solver::precession::Precession;
use crate::solver::secular::{MeanOrbit, SecularChain};

/// A closed form whose orbit can be copied into every lane.
pub(super) trait InLanes: ClosedForm {
    /// The `orbit` in every lane of `like`, and the fastest way to add up the series along it.
    fn in_lanes<T: Real>(self, orbit: &Self::Orbit<f64>, like: T) -> (Self::Orbit<T>, impl Summation<T>);
}

impl InLanes for Chain<'_> {
    #[inline(always)]
    fn in_lanes<T: Real>(
        self,
        orbit: &IntermediaryOrbit<f64>,
        like: T,
    ) -> (IntermediaryOrbit<T>, impl Summation<T>) {
        (orbit.broadcast(like), self.transform.direct.on_one_orbit(self.body, &orbit.start, like))
    }
}

impl InLanes for SecularChain<'_> {
    #[inline(always)]
    fn in_lanes<T: Real>(self, orbit: &MeanOrbit<f64>, like: T) -> (MeanOrbit<T>, impl Summation<T>) {
        // A flow can evaluate nothing in advance, so one orbit is summed as many are.
        (orbit.broadcast(like), ManyOrbits::new(like))
    }
}

impl InLanes for BrouwerForm<'_> {
    #[inline(always)]
    fn in_lanes<T: Real>(self, orbit: &BrouwerOrbit<f64>, like: T) -> (BrouwerOrbit<T>, impl Summation<T>) {
        // The formulas are written out, and sum no series.
        (orbit.broadcast(like), ManyOrbits::new(like))
    }
}

/// A value of one orbit, which can be copied into every lane.
trait Broadcast {
    /// The type of the value, with numbers of the type `T` in place of each `f64`.
    type Copies<T>;

    /// This value in every lane of `like`.
    fn broadcast<T: Real>(&self, like: T) -> Self::Copies<T>;
}

impl Broadcast for f64 {
    type Copies<T> = T;

    #[inline(always)]
    fn broadcast<T: Real>(&self, like: T) -> T {
        like.constant(*self)
    }
}

impl Broadcast for bool {
    type Copies<T> = Self;

    #[inline(always)]
    fn broadcast<T: Real>(&self, _: T) -> Self {
        *self
    }
}

/// Implements [`Broadcast`] for a struct, by copying each of its fields.
macro_rules! field_by_field {
    ($name:ident: $($field:ident),*) => {
        impl Broadcast for $name<f64> {
            type Copies<T> = $name<T>;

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
field_by_field!(Conic: is_ellipse, k0, a, b, e, e_minus_one, n, sqrt_2k0, e_sqrt_mu_a);
field_by_field!(IntermediaryOrbit: precession, conic, start, m0, f0, theta_minus_f);
field_by_field!(Double: high, low);
field_by_field!(MeanOrbit: orbit, kappa_k, n);
field_by_field!(ClassicalElements: a, e, sin_half_i, h, g, l);
field_by_field!(MeanRates: l_dot, g_dot, h_dot);
field_by_field!(BrouwerOrbit: mean, rates, y_sign);
