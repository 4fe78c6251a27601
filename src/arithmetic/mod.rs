//! Numbers on which a formula is written once: one `f64`, or a few vector registers of them.

mod complex;
mod dispatch;
mod double;
pub(crate) mod elementary;
mod lanes;
mod real;
pub(crate) mod row;
mod vector;

pub(crate) use complex::Complex;
pub(crate) use dispatch::{Dispatch, with_widest_instructions};
pub(crate) use double::Double;
pub(crate) use lanes::Lanes;
pub(crate) use real::Real;
pub(crate) use vector::{Vector, plus_scaled, sum_of};

/// Every set of instructions that this processor has. The public tests reach only the widest.
#[cfg(test)]
pub(crate) fn instruction_sets() -> Vec<pulp::Arch> {
    let mut sets = vec![pulp::Arch::Scalar, pulp::Arch::new()];
    #[cfg(target_arch = "x86_64")]
    sets.extend(pulp::x86::V3::try_new().map(pulp::Arch::V3));
    sets
}
