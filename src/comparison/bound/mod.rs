//! What needs a period: how errors grow over many revolutions, their envelopes, and their drift along the track.

mod drift;
mod ellipse;
mod error_model;
mod laps;
mod lead;
mod metrics;
mod peaks;
mod periodic;
mod plausible;
mod probes;

use serde::Serialize;

pub(super) use error_model::BoundErrorModel;
pub(super) use metrics::BoundMetrics;

use super::scoring::Measured;

/// A theory's position error on a bound orbit, split into a steady drift along the track and the rest.
///
/// Both are absent unless the error is known over two whole revolutions, and is under a tenth of the radius for most of each.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct BoundErrors {
    /// The slope against time of the error along the velocity, averaged over each revolution. It is positive if the theory runs ahead.
    pub along_track_drift_m_day: Option<Measured>,
    /// The largest position error that is left when the theory's clock is set, and its rate adjusted, to make that least.
    /// It never exceeds the theory's largest position error.
    pub periodic_error_m: Option<Measured>,
    /// If the error grew too large to be split, the time up to which the drift and the periodic error were measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fitted_until_s: Option<f64>,
    /// Whether the rows are too sparse for the floor of the periodic error to cover what they miss.
    #[serde(skip)]
    pub(crate) may_miss_peak: bool,
    /// Always written as null, so that a program which reads a flyby's metrics finds their key.
    flyby: Option<()>,
}
