//! The equations of motion and their integrators, against which the theories are measured.
//!
//! The Main Problem has J2 alone, and the zonal problem all of a body's zonals. Both are integrated in
//! Cartesian coordinates, and share no formula with the solver.
//! Deprit's intermediary is integrated in polar-nodal variables, so it shares the solver's
//! conversions between those and the Cartesian state. The rival intermediaries are integrated in Cartesian coordinates.
//!
//! Times are seconds from the initial state, on either side of it.

mod approach;
mod batch;
mod dop853;
mod equations;
mod job;
mod leg;
mod path;
mod rivals;
mod taylor;
mod trajectory;

use std::ops::RangeInclusive;

pub(crate) use approach::closest_approach;
pub(crate) use batch::TwoRuns;
pub(crate) use dop853::end_state;
pub(crate) use job::{IntegrationJob, Watch};
pub(crate) use taylor::{Escape, escape};
pub use trajectory::Trajectory;

pub(crate) use crate::orbit::limits::IMPACT_RADII;
use crate::orbit::{self, limits::MAX_REVOLUTIONS};
use crate::text::rounded;

/// The tolerances that Dop853 can meet in `f64`, and at which its error control still works.
pub const TOLERANCES: RangeInclusive<f64> = 1e-15..=1e-3;

/// How the Main Problem or the zonal problem is integrated.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// Dormand and Prince's method of order 8, from `ode_solvers`, in `f64`.
    Dop853 {
        /// The error allowed in a step, within [`TOLERANCES`].
        tolerance: f64,
    },
    /// An adaptive Taylor method in double-double arithmetic, good to 1e-22 of a flyby's radius, and to 1e-20 over 500 revolutions.
    Taylor,
}

impl Method {
    /// The name in case files and reports.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Dop853 { .. } => "dop853",
            Self::Taylor => "taylor",
        }
    }
}

/// Why an integration gives no state.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The initial state, a time or the tolerance is not valid.
    #[error(transparent)]
    Orbit(#[from] orbit::Error),
    /// The arc passes below 0.9 of the body's radius, where the zonal field has no meaning.
    #[error(
        "the arc passes below {IMPACT_RADII} of the body's radius (to {radius_km:.1} km from the centre, or less)"
    )]
    Impact {
        /// A distance that the arc reaches.
        radius_km: f64,
    },
    /// The steps became too small or too many.
    #[error("the integration stalls at t = {} s, where the steps that it needs are too small", rounded(*.t_s, 7))]
    Stalled {
        /// The time reached.
        t_s: f64,
    },
    /// A state was asked for at a time that was not integrated.
    #[error("t = {t_s:?} s is outside the integrated span")]
    OutsideSpan {
        /// The time.
        t_s: f64,
    },
    /// The arc comes as near to the centre as the circle on which Vinti's potential is singular.
    #[error(
        "the arc passes inside the focal circle of Vinti's potential, whose radius Rₑ √J2 is {radius_km:.1} km"
    )]
    FocalCircle {
        /// The radius of the circle.
        radius_km: f64,
    },
    /// The span holds more than 100,000 revolutions of a bound orbit.
    #[error("the arc has {:.0} revolutions, but the limit is {MAX_REVOLUTIONS}", revolutions.ceil())]
    TooLong {
        /// The number of revolutions.
        revolutions: f64,
    },
    /// The study that the integration is a part of was cancelled, or the work was [interrupted](crate::interruptible).
    #[error("the integration was cancelled")]
    Cancelled,
}
