//! What needs a single periapsis and two asymptotes: how errors grow there, and the errors in the encounter.

mod approach;
mod asymptotes;
mod departure;
mod encounter;
mod limit;
mod passage;

use serde::Serialize;

pub use approach::{Approach, ApproachErrors};
pub use asymptotes::{AsymptoteErrors, AsymptoteSummary, Asymptotes, SideErrors};
pub(super) use departure::Departure;
pub(super) use encounter::Encounter;
pub(super) use passage::Passage;

/// A theory's closest approach and asymptotes minus the reference's.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct FlybyErrors {
    /// In the closest approach.
    #[serde(flatten)]
    pub approach: ApproachErrors,
    /// In the asymptotes.
    #[serde(flatten)]
    pub asymptotes: AsymptoteErrors,
}
