//! The change of variables between the zonal problem and the Main Problem.
//!
//! `generator.rs` derives its one series, and `table.rs` rounds that to `f64`. `sum.rs` adds up its gradient
//! with `pole.rs` and `matrix.rs`, and `flow.rs` moves a state by it. `step.rs` is the interface.

mod flow;
mod generator;
mod matrix;
mod pole;
mod step;
mod sum;
mod table;

pub use step::{ZonalStep, ZonalTerm};
