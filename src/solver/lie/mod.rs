//! The three changes of variables, each in a folder:
//!
//! | Folder | From | To |
//! |---|---|---|
//! | `transform` | the Main Problem | an intermediary |
//! | `zonal` | the zonal problem | the Main Problem |
//! | `secular` | the zonal problem | the secular theory's Hamiltonian |
//!
//! All three derive their series in the exact arithmetic of `algebra`. The last two derive only a generator, and `flow`
//! moves a state by it. The files beside this one serve all three when their series are evaluated.

mod algebra;
mod flow;
mod memo;
mod planar;
mod powers;
mod secular;
mod transform;
mod weights;
mod workspace;
mod zonal;

pub use algebra::formula::Formula;
pub(super) use planar::eccentricity_vector;
pub(super) use secular::{KappaArguments, LONG_PERIOD_AMPLITUDES, SecularSum, SecularTables};
pub use secular::{SecularTerm, SecularTransform};
pub use transform::{Direction, Transform, Variable};
pub(super) use transform::{ManyOrbits, OneState, Summation};
pub(super) use workspace::Workspace;
pub use zonal::{ZonalStep, ZonalTerm};

use super::{Error, LARGEST_RATIO, MAX_ORDER};

/// Refuses an `eccentricity` that is too small for series in this `parameter`, since they divide by it.
fn check_eccentricity(eccentricity: f64, parameter: f64) -> Result<(), Error> {
    if parameter > LARGEST_RATIO * eccentricity {
        return Err(Error::NearlyCircular { eccentricity, least: parameter / LARGEST_RATIO });
    }
    Ok(())
}
