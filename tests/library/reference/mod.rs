//! The integrators, and the floors that say how far they may be off.

mod bound_floors;
mod flyby_floors;
mod high_degrees;
mod long_arcs;
