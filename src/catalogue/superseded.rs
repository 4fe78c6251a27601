//! Released calls that the documentation hides. They keep working, but `models` and `Model::named` do their job.
//!
//! `all` and `Model::built_in` are traps, since their models refuse a bound orbit. The other two only undo that.

use super::listing::Solution;
use super::lookup::models;
use super::theories::{DEFAULT_COUNT, LISTINGS};
use crate::orbit::conic::Conics;
use crate::solver::Model;

/// The intermediaries and their transforms, for hyperbolas only. [`models`] has every theory, on any conic.
#[doc(hidden)]
pub fn all() -> Vec<Model> {
    let intermediaries = LISTINGS
        .iter()
        .filter(|listing| matches!(listing.solution, Solution::ClosedForm(..) | Solution::Integrated(_)));
    intermediaries.map(|listing| listing.model.clone().serving(Conics::Hyperbolas)).collect()
}

/// Every theory on any conic, as [`models`] gives them.
#[doc(hidden)]
pub fn on_any_conic() -> Vec<Model> {
    models()
}

impl Model {
    /// Makes a model from [`all`] or [`built_in`](Self::built_in) serve bound orbits too. Any other stays as it is.
    #[doc(hidden)]
    #[must_use]
    pub fn on_any_conic(&self) -> Self {
        self.clone().serving(Conics::All)
    }

    /// `kepler`, `floria` and `floria-1` to `floria-4`, for hyperbolas only. [`Model::named`] gives each on any conic.
    #[doc(hidden)]
    pub fn built_in() -> Vec<Self> {
        all().into_iter().take(DEFAULT_COUNT).collect()
    }
}
