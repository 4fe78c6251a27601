//! The closed forms, `variation` and `torus`, called directly.

mod any_conic;
mod brouwer;
mod properties;
mod secular;
mod torus;
mod transform;
mod variation;
mod zonal_step;
