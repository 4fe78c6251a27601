//! Case files and built cases: their keys, and their refusals.

mod bound_orbits;
mod builder;
mod gravity_files;
mod high_degrees;
mod orbit_forms;
mod radii;
mod refusals;
mod robustness;
mod zonals;
