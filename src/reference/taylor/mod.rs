//! An adaptive Taylor integrator of a zonal field in double-double arithmetic.
//!
//! Each step expands the position in a Taylor series. The coefficients follow one from another by
//! the formulas in `recurrences.rs`, and the last two set the step's length. Several arcs are
//! expanded at once, in vector lanes, each with steps of its own.
//! For the method see Biscani and Izzo (2021), doi 10.1093/mnras/stab1032.

mod escape;
mod integrator;
mod polynomial;
mod recurrences;

pub(crate) use escape::{Escape, escape};
pub(super) use integrator::Taylor;

use crate::arithmetic::Double;
use crate::orbit::State;

/// The degree of a step's polynomial.
const ORDER: usize = 32;

/// The size of the last terms of a step, relative to the distance.
const TRUNCATION: f64 = 1e-30;

/// The terms of a step fall about geometrically. So from this degree on they are under 1e-15 of the distance,
/// and `f64` sums them to less than the truncation.
const PRECISE_TERMS: usize = ORDER / 2;

/// The most steps of a flyby.
const MAX_STEPS: usize = 20_000;

/// x, y, z, vx, vy and vz, in double-double.
type PreciseState = [Double; 6];

/// A precise `state`, rounded to `f64`.
fn to_state(state: &PreciseState) -> State {
    State::from_array(state.map(|value| value.high))
}
