//! Bodies, states and the conversions between charts.
//!
//! The frame is inertial and centred on the body, with z along the pole. Units are km, s and
//! radians. Each form of an orbit converts to a [`State`]: [`Keplerian`], [`BPlane`], [`Elements`] and [`PolarNodal`].
//! An equatorial orbit has no node: ν is then 0, and θ is measured from the x axis.

mod asymptote;
mod b_plane;
mod body;
pub(crate) mod cartesian;
pub(crate) mod conic;
pub(crate) mod crossing;
mod elements;
mod intermediary;
pub(crate) mod kepler_equation;
mod keplerian;
pub(crate) mod limits;
pub(crate) mod nodal;
mod polar_nodal;
mod presets;
mod state;

pub use asymptote::{Asymptote, Side};
pub(crate) use asymptote::{b_plane_axes, direction, is_polar};
pub use b_plane::BPlane;
pub use body::Body;
pub use elements::Elements;
pub use intermediary::Intermediary;
pub use keplerian::{Keplerian, Phase, Shape, Size};
pub use nalgebra::Vector3;
pub use polar_nodal::{AngularMomentum, PolarNodal};
pub use state::State;

/// Why numbers describe no body or no orbit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is not finite, or is outside its range.
    #[error("{name} is {value:?}, but must be {allowed}")]
    OutOfRange {
        /// The quantity.
        name: &'static str,
        /// The quantity's value.
        value: f64,
        /// The values that the quantity may take.
        allowed: &'static str,
    },
    /// Position and velocity are parallel, so there is no orbital plane.
    #[error("the angular momentum is zero: the position and the velocity must be non-zero and not parallel")]
    ZeroAngularMomentum,
    /// The hyperbola has no point at this true anomaly.
    #[error(
        "a true anomaly of {:.4}° is beyond the asymptote: it must lie strictly between ±{:.4}°",
        anomaly_rad.to_degrees(),
        limit_rad.to_degrees()
    )]
    BeyondAsymptote {
        /// The true anomaly.
        anomaly_rad: f64,
        /// The true anomaly of the asymptote, arccos(−1/e).
        limit_rad: f64,
    },
    /// A place on a parabola is given by a mean anomaly.
    #[error("a parabola has no mean anomaly")]
    NoMeanAnomaly,
    /// The numbers are each valid, but together give no conic.
    #[error("{reason}")]
    Degenerate {
        /// The quantity that is most likely at fault.
        name: &'static str,
        /// What is wrong.
        reason: String,
    },
}

impl Error {
    fn degenerate(name: &'static str, reason: impl Into<String>) -> Self {
        Self::Degenerate { name, reason: reason.into() }
    }
}

/// The `value`, if it is finite and its condition `holds`. An error gives its `name` and what is `allowed`.
fn require(name: &'static str, value: f64, holds: bool, allowed: &'static str) -> Result<f64, Error> {
    if value.is_finite() && holds { Ok(value) } else { Err(Error::OutOfRange { name, value, allowed }) }
}

/// The `value`, if it is finite. An error calls it `name`.
pub(crate) fn finite(name: &'static str, value: f64) -> Result<f64, Error> {
    require(name, value, true, "finite")
}

/// The `value`, if it is positive and finite. An error calls it `name`.
pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    require(name, value, value > 0.0, "positive and finite")
}
