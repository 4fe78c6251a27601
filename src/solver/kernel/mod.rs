//! Implements `Theory` for the closed forms of `floria.rs`, `kepler.rs`, `secular` and `brouwer`.
//!
//! There is no formula here. Each form is compiled once for each set of vector instructions, and a
//! call takes the widest set that the processor has. All give the same numbers.
//!
//! A call goes from an `impl Theory` in `theories.rs`, through `compiled.rs`, to the loop in `calls.rs`.

mod broadcast;
mod calls;
mod compiled;
mod theories;

pub(crate) use theories::ChainTheory;
