//! What holds on an arc of any orbit: the reference, its floor, and the scores of a theory against it.
//!
//! An [`OrbitSetup`] is an orbit and its span. It makes a [`ReferenceArc`], which is the true motion at some times.
//! A [`Runner`] flies a theory over that arc, and gives a [`TheoryRun`] with its [`Score`].

pub(super) mod convergence;
mod fitted;
mod floor;
mod outcome;
mod reference;
mod rounding;
mod runner;
mod score;
mod setup;
mod theory_run;
pub(super) mod two_body;

pub(super) use fitted::{FittedStart, WindowSamples};
pub(super) use floor::{DOP853_NOISE, Floor, Scale};
pub(super) use outcome::Outcome;
pub(super) use reference::ReferenceArc;
pub(super) use rounding::{CLOSED_FORM_ROUNDING, STATE_ROUNDING, StateRounding};
pub(super) use runner::{Attempt, Runner};
pub use score::{Measured, SampleError, Score};
pub(super) use setup::OrbitSetup;
pub(super) use theory_run::{Probed, StartedTheory, TheoryRun};

use crate::case::Problem;
use crate::ephemeris::StateVector;
use crate::orbit::{State, Vector3};

/// How errors grow, and how time is measured, on one kind of orbit. Times count as those of the `arc` do.
pub(super) trait ErrorModel: Sync {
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
    /// Times from t = 0, inside the samples' span, at which the nominal orbit is looked at besides the samples.
    /// These *probes* are close together, so they show what sparse samples hide.
    fn probes(&self, setup: &OrbitSetup) -> Vec<f64>;
    /// Why the times of the `arc` are too few to find the largest error, if they are. The words follow "since they".
    fn undersampled(&self, arc: &ReferenceArc) -> Option<&'static str>;
    /// The size beyond which an error no longer grows in proportion to its cause.
    fn saturation_km(&self, problem: &Problem) -> f64;
    /// The time of periapsis, if the orbit has only one and the samples' span contains it.
    fn periapsis_s(&self, arc: &ReferenceArc) -> Option<f64>;
    /// How long after `t` the osculating conic passes `position`, if it does.
    fn time_shift(&self, arc: &ReferenceArc, position: &Vector3<f64>, t: f64) -> Option<f64>;
    /// How far an honest theory may have drifted in this `vector` of the sample with this `index`, if it ignores J2 or worse.
    fn honest_miss(&self, arc: &ReferenceArc, index: usize, vector: StateVector) -> f64;
    /// How far an honest theory may start from the true state, as a fraction of that state.
    fn honest_start(&self, arc: &ReferenceArc) -> f64;
    /// Why a `state` at the sample with this `index` cannot be on the orbit at all, if that shows where the miss does not.
    fn why_off_orbit(
        &self,
        arc: &ReferenceArc,
        index: usize,
        state: &State,
        has_velocity: bool,
    ) -> Option<&'static str>;
    /// A warning, if the orbit is not the one that the case's numbers suggest.
    fn warning(&self, problem: &Problem) -> Option<String>;
}
