//! Kepler's equation, and the two-body orbit, bare or inside a transform of its own.

use super::Error;
use super::floria::ChainOrbit;
use crate::orbit::kepler_equation::hyperbolic_anomaly;
use crate::orbit::{finite, positive};

/// Solves M = e sinh F − F for the hyperbolic anomaly F, in a fixed number of steps.
///
/// It takes e − 1, which near e = 1 has more digits than e. F is good to a few ulp for e − 1
/// from 1e-12 to 1e6 and |M| up to 1e12.
///
/// # Errors
/// Unless e − 1 is positive and M is finite, or if they are so extreme that the solution overflows.
pub fn solve_kepler(eccentricity_minus_one: f64, mean_anomaly: f64) -> Result<f64, Error> {
    let e_minus_one = positive("e − 1", eccentricity_minus_one)?;
    let anomaly = hyperbolic_anomaly(e_minus_one, finite("the mean anomaly", mean_anomaly)?);
    Ok(finite("the hyperbolic anomaly", anomaly)?)
}

/// The theory `kepler`: the osculating hyperbola, which ignores J2 and every higher zonal.
///
/// [`AnyConic`](super::AnyConic) serves bound orbits too.
#[derive(Clone, Debug)]
pub struct Kepler(pub(super) ChainOrbit);

/// The theories `kepler-1` to `kepler-4`: the same chain as [`Floria`](super::Floria) of this `ORDER`, with no intermediary.
///
/// Their [`Transform`](super::Transform) removes all of J2, so the orbit inside it is Kepler's hyperbola.
/// Beside `Floria`, they show what the intermediary gains.
#[derive(Clone, Debug)]
pub struct TransformedKepler<const ORDER: usize>(pub(super) ChainOrbit);
