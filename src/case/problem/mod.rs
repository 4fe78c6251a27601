//! The numbers of a body and an orbit, and the problem that they pose: a body, a state and its kind.
//!
//! Nothing here reads TOML. A sweep changes the numbers, and poses the problem of each cell in the same way.

pub(super) mod fault;
mod forms;
pub(super) mod keys;
pub(super) mod parameters;
