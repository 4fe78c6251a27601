//! What `kernel` needs of a closed form, to run it on one number or in vector lanes.

use super::Error;
use super::lie::Summation;
use crate::arithmetic::Dispatch;
use crate::orbit::State;
use crate::orbit::cartesian::Cartesian;

/// The formulas of one theory for one body. An implementation marks each function `#[inline(always)]`.
pub(super) trait ClosedForm: Copy {
    /// The constants of one orbit in each lane.
    type Orbit<T>;

    /// The orbit through the osculating state at t = 0. A lane that has failed makes it `None`, or has states that are NaN.
    fn orbit<T: Dispatch>(
        self,
        start: &Cartesian<T>,
        summation: &mut impl Summation<T>,
    ) -> Option<Self::Orbit<T>>;

    /// The orbit through one osculating state, or the reason why there is none.
    fn checked_orbit(self, start: &State) -> Result<Self::Orbit<f64>, Error>;

    /// The osculating state at time t.
    fn state_at<T: Dispatch>(
        self,
        orbit: &Self::Orbit<T>,
        t: T,
        summation: &mut impl Summation<T>,
    ) -> Cartesian<T>;
}
