//! The three changes of variables: from the Main Problem to an intermediary, from the zonal
//! problem to the Main Problem, and from the zonal problem to the secular theory's Hamiltonian.
//!
//! `derivation.rs` finds the first one's series in the exact arithmetic of `series.rs` and `bracket.rs`, and
//! `formula.rs` prints them. `table.rs` rounds them to `f64`, `sum.rs` adds them up, and `map.rs` applies the
//! result to a state. `zonal` and `secular` derive the generators of the other two, and `flow` moves a state by any generator.

mod bracket;
#[cfg(test)]
mod checks;
mod derivation;
mod flow;
mod formula;
mod harmonic;
mod map;
mod memo;
mod planar;
mod powers;
mod product;
mod secular;
mod series;
mod sum;
mod table;
mod transform;
mod validity;
mod weights;
mod workspace;
mod zonal;

pub use formula::Formula;
pub(super) use planar::eccentricity_vector;
pub(super) use secular::{LONG_PERIOD_AMPLITUDES, SecularSum, Tables};
pub use secular::{SecularTerm, SecularTransform};
pub(super) use sum::{ManyOrbits, OneState, Summation};
pub use transform::{Direction, Transform, Variable};
pub(super) use validity::LARGEST_RATIO;
pub(super) use workspace::Workspace;
pub use zonal::{ZonalStep, ZonalTerm};

/// The highest order in J2 to which the series are derived.
pub const MAX_ORDER: usize = 4;
