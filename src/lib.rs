//! x
pub mod orbit;
pub mod solver;
