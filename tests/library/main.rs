//! Tests of the library, without the report and the command.

// The tests of each part of `src/`.
mod case;
mod catalogue;
mod comparison;
mod ephemeris;
mod frame;
mod orbit;
mod reference;
mod solver;

// The tests of the whole.
mod architecture;
// It reads `cells.csv`, which the report writes.
#[cfg(feature = "report")]
mod combinations;
mod docs;
mod snapshots;
mod truth;

mod support;
