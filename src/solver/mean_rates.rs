//! How fast the angles of a bound orbit advance, on average.

use serde::Serialize;

/// The mean rates of a bound orbit's three angles, from [`Theory::mean_rates`](super::Theory::mean_rates).
///
/// A rate is `None` if its angle has no meaning. A frozen orbit has no mean anomaly and no argument of periapsis,
/// and an equatorial one has no node and no argument of periapsis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeanRates {
    /// The rate of the mean anomaly.
    pub mean_anomaly_deg_day: Option<f64>,
    /// The rate of the argument of periapsis.
    pub argument_of_periapsis_deg_day: Option<f64>,
    /// The rate of the ascending node.
    pub node_deg_day: Option<f64>,
}

/// A rate in radians a second, in degrees a day of 86,400 s.
pub(super) fn in_deg_day(rate_rad_s: f64) -> f64 {
    rate_rad_s.to_degrees() * 86_400.0
}
