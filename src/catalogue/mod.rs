//! Every theory of this crate by name, with its family, its order and its source.
//!
//! [`Model::named`](crate::Model::named) finds one, and [`models`] lists them all. Each serves every orbit that its theory can.
//!
//! A flyby compares the first six by default, and a bound orbit `kepler`, `floria`, `floria-1` and the `secular` family.
//! Any other runs only where `[compare]` or `[fit]` names it, so a new entry changes no stored case.
//! No other part knows a theory by its name: each asks its `Listing`.

mod advice;
mod concern;
mod integrated;
mod listing;
mod lookup;
mod series;
mod sources;
mod superseded;
mod theories;
mod warnings;

pub(crate) use concern::{BrouwerConcern, Concern, LARGE_PARAMETER, RoughConic, SeriesInUse};
pub(crate) use integrated::{Integrated, IntegrationSettings, as_refusal};
pub(crate) use listing::{Integration, Listing, Solution, Start};
pub(crate) use lookup::called_here;
pub use lookup::{UnknownTheory, models};
pub use series::{NoSeries, Series};
#[doc(hidden)]
pub use superseded::{all, on_any_conic};
pub(crate) use theories::{
    DEFAULT_COUNT, DEPRIT, LISTINGS, MAIN_PROBLEM, ZONAL_PROBLEM, main_problem, paper,
};
pub use warnings::Warnings;
