//! Tests of the library, without the report and the command.

mod charts;
mod comparison;
mod docs;
mod ephemerides;
mod kepler_equation;
mod properties;
mod refusals;
mod robustness;
mod snapshots;
mod support;
mod sweeps;
mod transform;
mod truth;
