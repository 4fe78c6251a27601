//! The change of variables between the zonal problem and the Main Problem.
//!
//! `generator.rs` derives its one series, and `table.rs` rounds that to `f64`. `sum.rs` adds up its gradient
//! with the polynomials of `pole.rs`, and `flow.rs` moves a state by it. `step.rs` is the interface.

mod flow;
mod generator;
mod pole;
mod step;
mod sum;
mod table;

pub use step::{ZonalStep, ZonalTerm};
