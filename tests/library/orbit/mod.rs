//! The typed forms of an orbit, and Kepler's equation.

mod kepler_equation;
mod typed_forms;
