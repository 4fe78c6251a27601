//! What a study measures only on a bound orbit.

mod drift;
mod externals;
