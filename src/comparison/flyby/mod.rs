//! What needs a single periapsis and two asymptotes: how errors grow there, and the errors in the encounter.

mod approach;
pub(crate) mod asymptotes;
mod encounter;
mod limit;
mod passage;

use serde::Serialize;

pub(crate) use approach::{Approach, ApproachErrors};
pub(crate) use asymptotes::{AsymptoteErrors, Asymptotes};
pub(super) use encounter::Encounter;
pub(super) use passage::Passage;

/// A theory's closest approach and asymptotes minus the reference's.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct FlybyErrors {
    #[serde(flatten)]
    pub approach: ApproachErrors,
    #[serde(flatten)]
    pub asymptotes: AsymptoteErrors,
}
