//! Studies over a grid of orbits.

mod externals;
mod metrics;
mod rankings;
mod statistics;
mod zonal_scale;
