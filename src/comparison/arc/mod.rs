//! What holds on an arc of any orbit: the reference, its floor, and the scores of a theory against it.

pub(super) mod convergence;
mod flight;
mod floor;
mod named;
mod outcome;
mod prediction;
mod reference;
mod rounding;
mod score;
pub(super) mod two_body;

pub(super) use flight::Flight;
pub(super) use floor::{DOP853_NOISE, Floor, Scale};
pub use named::Named;
pub(super) use outcome::Outcome;
pub(super) use prediction::{Prediction, Started, Watched};
pub(super) use reference::ReferenceArc;
pub(super) use rounding::{CLOSED_FORM_ROUNDING, STATE_ROUNDING, StateRounding};
pub use score::{Measured, SampleError, Score};

use crate::case::Problem;
use crate::orbit::{State, Vector3};

/// What the harness must know of a kind of orbit, in a cell too. Times are those of the `arc`.
pub(super) trait Motion {
    /// The sizes that the errors of an integration are proportional to.
    fn scale(&self, arc: &ReferenceArc) -> Scale;
    /// A closed form's rounding at the `state` of time `t`.
    fn rounding(&self, arc: &ReferenceArc, t: f64, state: &State) -> StateRounding;
    /// The error that two runs of Dop853 can share, so that their difference does not show it.
    fn shared_error_km(&self, arc: &ReferenceArc) -> f64;
    /// The few times at which an error of the start has moved the state most.
    fn sensitive_times(&self, arc: &ReferenceArc) -> Vec<f64>;
    /// About ∫ v/r dt up to time `t`, from any origin: the number of local time scales r/v that pass.
    fn time_scales_until(&self, arc: &ReferenceArc, t: f64) -> f64;
    /// Times at which a curve along the samples' span can be drawn smoothly.
    fn track_times(&self, arc: &ReferenceArc) -> Vec<f64>;
    /// The time of periapsis, if the orbit has only one and the samples' span contains it.
    fn periapsis_s(&self, arc: &ReferenceArc) -> Option<f64>;
    /// How long after `t` the osculating conic passes `position`, if it does.
    fn time_shift(&self, arc: &ReferenceArc, position: &Vector3<f64>, t: f64) -> Option<f64>;
    /// A warning, if the orbit is not the one that the case's numbers suggest.
    fn warning(&self, problem: &Problem) -> Option<String>;
}
