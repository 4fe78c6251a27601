//! The Lie transform from the Main Problem to an intermediary: both maps of one order, and their formulas.
//!
//! `derivation.rs` finds the series, `table.rs` rounds them to `f64`, `sum.rs` adds them up, and `map.rs` applies the result to a state.

mod derivation;
mod map;
mod sum;
mod table;

pub(in crate::solver) use sum::{ManyOrbits, OneState, Summation};

use super::algebra::bracket::Inclination::Cosine;
use super::memo::Derived;
use super::{Formula, MAX_ORDER};
use crate::orbit::{Body, Intermediary, PolarNodal};
use crate::solver::Error;
use derivation::TransformOrder;
use map::LieMap;
use table::SeriesTable;

/// The Lie transform that turns the Main Problem into an [`Intermediary`], cut at one order in J2.
///
/// The series are derived in exact rational arithmetic when an order is first used.
///
/// With η = −J2 Rₑ²/p², the term of order n has parts of the size ηⁿ/eⁿ⁻¹. So from order 2 on, the
/// series serve nothing near-circular. They also hold powers of the true anomaly, which is taken here from −π to π, so these
/// maps serve one passage: [`AnyConic`](crate::solver::AnyConic) counts the revolutions. A state is refused if
/// |η| max(e, 1) is above 0.1, or from order 2 on if e is below 10 |η|. The transform to Kepler's
/// Hamiltonian has parts of the size ηⁿ/eⁿ, so for it that limit on e holds from order 1 on.
///
/// ```
/// use oblate::solver::{Direction, Transform, Variable};
///
/// let transform = Transform::of_order(1)?;
/// let first_order = &transform.corrections(Direction::ToOsculating, Variable::Radius)[0];
/// assert_eq!(first_order.to_string(), "(-1/4 + 3/4*c^2)\n+ (-1/4 + 1/4*c^2)*cos(2*theta)");
/// # Ok::<(), oblate::solver::Error>(())
/// ```
#[derive(Debug)]
pub struct Transform {
    pub(in crate::solver) target: Intermediary,
    order: usize,
    pub(in crate::solver) direct: LieMap,
    pub(in crate::solver) inverse: LieMap,
}

/// Which way a [`Transform`] is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The direct map exp(L), from the intermediary's variables.
    ToOsculating,
    /// The inverse map exp(−L), from the osculating variables.
    ToIntermediary,
}

impl Direction {
    /// The sign of L in the map.
    fn sign(self) -> i128 {
        match self {
            Self::ToOsculating => 1,
            Self::ToIntermediary => -1,
        }
    }
}

/// A polar-nodal variable that the [`Transform`] changes. N stays as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// r, whose series give δr/p.
    Radius,
    /// R, whose series give δR p/Θ.
    RadialVelocity,
    /// θ.
    ArgumentOfLatitude,
    /// ν.
    Node,
    /// Θ, whose series give δΘ/Θ.
    AngularMomentum,
}

impl Transform {
    /// The transform to Deprit's intermediary through J2^`order`. Order 0 is the identity.
    ///
    /// # Errors
    /// If the order is above [`MAX_ORDER`].
    pub fn of_order(order: usize) -> Result<&'static Self, Error> {
        Self::with_target(Intermediary::Deprit, order)
    }

    /// The transform to any `target` of the family through J2^`order`. Order 0 is the identity.
    ///
    /// # Errors
    /// If the order is above [`MAX_ORDER`].
    pub fn with_target(target: Intermediary, order: usize) -> Result<&'static Self, Error> {
        if order <= MAX_ORDER { Ok(Self::derived(target, order)) } else { Err(Error::Order(order)) }
    }

    /// The transform of an `order` that is at most [`MAX_ORDER`]. It is derived on first use.
    #[inline]
    pub(in crate::solver) fn derived(target: Intermediary, order: usize) -> &'static Self {
        static TRANSFORMS: [[Derived<Transform>; MAX_ORDER + 1]; Intermediary::COUNT] =
            [const { [const { Derived::new() }; _] }; _];
        TRANSFORMS[target as usize][order]
            .get(|| Self::from_orders(target, &TransformOrder::through(target, order)))
    }

    /// Repeats all the work of the first use, so that it can be timed.
    pub(crate) fn derive_again(target: Intermediary, order: usize) -> Self {
        let mut orders = Vec::new();
        for _ in 0..order {
            orders.push(TransformOrder::derive(target, &orders.iter().collect::<Vec<_>>()));
        }
        Self::from_orders(target, &orders.iter().collect::<Vec<_>>())
    }

    /// The transform that is cut after the last of these `orders`.
    fn from_orders(target: Intermediary, orders: &[&TransformOrder]) -> Self {
        Self {
            target,
            order: orders.len(),
            direct: LieMap { table: SeriesTable::new(orders, 1) },
            inverse: LieMap { table: SeriesTable::new(orders, -1) },
        }
    }

    /// The intermediary's state for an osculating one.
    ///
    /// # Errors
    /// If the state is not valid, or the series does not hold there.
    pub fn to_intermediary(&self, body: &Body, osculating: &PolarNodal) -> Result<PolarNodal, Error> {
        self.inverse.checked(body, osculating, 0.0)
    }

    /// The osculating state for one of the intermediary.
    ///
    /// # Errors
    /// If the state is not valid, or the series does not hold there.
    pub fn to_osculating(&self, body: &Body, intermediary: &PolarNodal) -> Result<PolarNodal, Error> {
        self.direct.checked(body, intermediary, 0.0)
    }

    /// Whether the series have a negative power of e.
    #[inline(always)]
    pub(in crate::solver) fn divides_by_e(&self) -> bool {
        self.direct.table.degrees.divides_by_e()
    }

    /// w₁, w₂, … in the generator W = Θ Σ ηⁿ wₙ, where η = −J2 Rₑ²/p².
    pub fn generators(&self) -> Vec<Formula> {
        (1..=self.order)
            .map(|n| Formula::new(TransformOrder::get(self.target, n).generator().clone(), Cosine))
            .collect()
    }

    /// The factors of η, η², … in the change of `variable`, as functions of the state that is mapped.
    pub fn corrections(&self, direction: Direction, variable: Variable) -> Vec<Formula> {
        let of_order =
            |n| TransformOrder::get(self.target, n).corrections(direction.sign())[variable as usize].clone();
        (1..=self.order).map(|n| Formula::new(of_order(n), Cosine)).collect()
    }
}
