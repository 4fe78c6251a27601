//! What the three studies share: the reference's arc, its floor, the scores against it, and warnings.

mod arc;
pub(super) mod convergence;
pub(super) mod excess_speed;
mod floor;
mod named;
mod outcome;
mod prediction;
mod rounding;
mod score;
pub(super) mod sensitivity;

pub(super) use arc::{ReferenceArc, start_state};
pub(super) use floor::{DOP853_NOISE, Floor};
pub(super) use named::Named;
pub(super) use outcome::Outcome;
pub(super) use prediction::{Prediction, Started};
pub(super) use rounding::{CLOSED_FORM_ROUNDING, STATE_ROUNDING};
pub use score::Score;
pub(crate) use score::{Measured, SampleError};
