//! The two changes of variables: from the Main Problem to an intermediary, and from the zonal
//! problem to the Main Problem.
//!
//! `derivation.rs` finds the first one's series in the exact arithmetic of `series.rs` and `bracket.rs`, and
//! `formula.rs` prints them. `table.rs` rounds them to `f64`, `sum.rs` adds them up, and `map.rs` applies the
//! result to a state. `zonal` derives the generator of the second, and `flow` moves a state by any generator.

mod bracket;
mod derivation;
mod flow;
mod formula;
mod harmonic;
mod map;
mod memo;
mod planar;
mod powers;
mod series;
mod sum;
mod table;
mod transform;
mod validity;
mod workspace;
mod zonal;

pub use formula::Formula;
pub(super) use sum::{ManyOrbits, OneState, Summation};
pub use transform::{Direction, Transform, Variable};
pub(super) use validity::LARGEST_RATIO;
pub use zonal::{ZonalStep, ZonalTerm};

/// The highest order in J2 to which the series are derived.
pub const MAX_ORDER: usize = 4;
