//! Somebody else's ephemeris or theory, on the nominal orbit or in a cell: its score, and the signs that it misleads.
//!
//! Each kind of sign has a module. [`mismatch`] looks for gross causes of an error, such as other units. [`convention`] and
//! [`rounding`] look for slight ones. [`coverage`] looks for the times that the rows leave out.

mod assessment;
mod convention;
pub(crate) mod coverage;
mod function;
pub(super) mod mismatch;
mod rounding;
mod score;

pub(super) use assessment::Assessment;
pub(super) use function::{check_function, rows_of_function};
pub(super) use rounding::start_rounding_warning;
pub(super) use score::{conversion_floor, final_row};
