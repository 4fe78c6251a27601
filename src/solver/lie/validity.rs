//! Where the series of a change of variables hold.

use crate::solver::Error;

/// The ratio of one order's terms to those of the order before grows with the small parameter, such as
/// |η| max(e, 1), and with that parameter over e. A state is not mapped where either is above this.
pub(in crate::solver) const LARGEST_RATIO: f64 = 0.1;

/// Refuses an `eccentricity` that is too small for series in this `parameter`, since they divide by it.
pub(super) fn check_eccentricity(eccentricity: f64, parameter: f64) -> Result<(), Error> {
    if parameter > LARGEST_RATIO * eccentricity {
        return Err(Error::NearlyCircular { eccentricity, least: parameter / LARGEST_RATIO });
    }
    Ok(())
}
