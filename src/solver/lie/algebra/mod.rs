//! The exact algebra in which every series is derived.
//!
//! `series.rs` has the series and their arithmetic, `calculus.rs` their derivatives and integrals, and `bracket.rs` the Poisson
//! bracket. `product.rs` has the products of zonals that multiply them. `harmonic.rs` rewrites a series in sines and cosines,
//! and `formula.rs` prints it.

pub(super) mod bracket;
mod calculus;
#[cfg(test)]
pub(super) mod checks;
pub(super) mod formula;
pub(super) mod harmonic;
pub(super) mod product;
pub(super) mod series;
