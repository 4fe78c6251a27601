//! The integrators, and the floors that say how far they may be off.

mod bound_floors;
mod flyby_floors;
mod long_arcs;
