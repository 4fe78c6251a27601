//! The change of variables between the Main Problem and Deprit's intermediary.
//!
//! `derivation.rs` finds its series in the exact arithmetic of `series.rs`, and `formula.rs` prints
//! them. `table.rs` rounds them to `f64`, `sum.rs` adds them up, and `map.rs` applies the result to a state.

mod derivation;
mod formula;
mod harmonic;
mod map;
mod powers;
mod series;
mod sum;
mod table;
mod transform;

pub use formula::Formula;
pub(super) use sum::{ManyOrbits, OneState, Summation};
pub use transform::{Direction, Transform, Variable};

/// The highest order in J2 to which the series are derived.
pub const MAX_ORDER: usize = 4;
