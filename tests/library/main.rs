//! Tests of the library, without the report and the command.

mod architecture;
mod asymptotes;
mod bound;
mod builder;
mod cells;
mod charts;
// It reads `cells.csv`, which the report writes.
#[cfg(feature = "report")]
mod combinations;
mod comparison;
mod control;
mod direct_calls;
mod docs;
mod ephemerides;
mod floors;
mod formats;
mod forms;
mod frames;
mod functions;
mod kepler_equation;
mod metrics;
mod properties;
mod radii;
mod rankings;
mod refusals;
mod results;
mod rivals;
mod robustness;
mod samples;
mod series;
mod snapshots;
mod support;
mod sweeps;
mod tables;
mod transform;
mod truth;
mod unread;
mod variation;
mod writers;
mod zonal_cases;
mod zonal_scale;
mod zonal_step;
