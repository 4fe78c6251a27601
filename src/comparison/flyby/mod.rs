//! What needs a single periapsis and two asymptotes: how errors grow there, and the errors in the encounter.

mod approach;
mod asymptotes;
mod departure;
mod difference;
mod error_model;
mod estimate;
mod metrics;

use serde::Serialize;

pub use approach::{Approach, ApproachErrors};
pub use asymptotes::{AsymptoteErrors, AsymptoteSummary, Asymptotes, SideErrors};
pub(super) use departure::Departure;
pub(super) use error_model::FlybyErrorModel;
pub(super) use metrics::FlybyMetrics;

/// A theory's closest approach and asymptotes minus the reference's.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct FlybyErrors {
    /// The errors in the closest approach.
    #[serde(flatten)]
    pub approach: ApproachErrors,
    /// The errors in the asymptotes.
    #[serde(flatten)]
    pub asymptotes: AsymptoteErrors,
}
