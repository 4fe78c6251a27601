//! The closed forms and `variation`, called directly.

mod any_conic;
mod brouwer;
mod properties;
mod secular;
mod transform;
mod variation;
mod zonal_step;
