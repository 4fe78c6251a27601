//! Other programs' files of states, in and out. None of this knows what a case is.
//!
//! - [`formats`] has one module for each format, and [`File`], which tells them apart.
//! - [`request`] is what a reader is told, and [`trajectory`] is what it returns.
//! - [`dated`] is what the formats with dates and segments share.
//! - [`notation`] knows how any file writes a number, a unit or the name of a body.

mod dated;
mod formats;
mod notation;
mod request;
mod trajectory;

pub use formats::{Column, state_columns, time_unit_s};
pub(crate) use formats::{File, write_oem};
pub(crate) use notation::{number, units};
pub(crate) use request::{Request, SweepCells, TableKeys, Window};
pub(crate) use trajectory::{Ephemeris, StateVector, fits_f32, single_precision};
