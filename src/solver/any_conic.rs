//! The closed forms and the paper's variables on an ellipse, as well as on a hyperbola.

use super::{Delaunay, Error, Floria, Jacobi, Subsidiary};
use crate::orbit::conic::Conics;
use crate::orbit::{Body, PolarNodal, State};

/// [`Floria`], [`Kepler`](super::Kepler), [`TransformedKepler`](super::TransformedKepler) or [`Jacobi`] for any energy:
/// on an ellipse, the parabola or a hyperbola. By themselves those return [`Error::NotHyperbolic`] for a bound orbit.
///
/// `Kepler`, `Floria<0>` and `Floria<1>` serve any ellipse. The series of the others divide by the eccentricity, so they
/// return [`Error::NearlyCircular`] where that is too small. Their error grows as a power of the number of revolutions.
///
/// ```
/// use oblate::{AnyConic, Body, Floria, Method, State, Theory, Trajectory};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let molniya = State::new([577.4, -3274.6, -6650.2], [9.456_7, 1.667_5, 0.0]);
/// let week = 7.0 * 86_400.0;
///
/// assert!(Floria::<4>::new(&earth, &molniya).is_err());
/// let closed = AnyConic::<Floria<4>>::end_state(&earth, &molniya, week)?;
/// let truth = Trajectory::main_problem(&earth, &molniya, &[week], Method::Taylor)?.state_at(week)?;
/// assert!((closed.position_km - truth.position_km).norm() < 1e-7); // a tenth of a millimetre
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AnyConic<T>(pub T);

impl<T> AnyConic<T> {
    pub(super) fn inner(&self) -> &T {
        &self.0
    }
}

impl<const ORDER: usize> AnyConic<Floria<ORDER>> {
    /// The Jacobi-type variables of the intermediary's orbit at t = 0. On an ellipse, Q_K counts from the nearest pericentre.
    pub fn jacobi(&self) -> AnyConic<Jacobi> {
        AnyConic(self.0.jacobi())
    }

    /// Their subsidiary quantities. Those of the variables alone have only half the digits of a small e.
    pub fn subsidiary(&self) -> Subsidiary {
        Subsidiary::new(&self.0.body, &self.0.orbit.precession, &self.0.orbit.conic)
    }
}

impl AnyConic<Jacobi> {
    /// As [`Jacobi::from_cartesian`]. On an ellipse, Q_K counts from the nearest pericentre.
    ///
    /// # Errors
    /// If the state is not valid, or κ² is not positive.
    pub fn from_cartesian(body: &Body, state: &State) -> Result<Self, Error> {
        Jacobi::of_cartesian(body, state, Conics::All).map(Self)
    }

    /// As [`Jacobi::to_polar_nodal`].
    ///
    /// # Errors
    /// If a number is not finite, κ² is not positive, or K₀ is below that of the circular orbit.
    pub fn to_polar_nodal(&self, body: &Body) -> Result<PolarNodal, Error> {
        self.0.state_on(Conics::All, body)
    }

    /// As [`Jacobi::hyperbola`].
    ///
    /// # Errors
    /// As [`to_polar_nodal`](Self::to_polar_nodal).
    pub fn subsidiary(&self, body: &Body) -> Result<Subsidiary, Error> {
        self.0.subsidiary_on(Conics::All, body)
    }

    /// As [`Jacobi::to_delaunay`]. On an ellipse L = √(μa), which is positive.
    ///
    /// # Errors
    /// As [`to_polar_nodal`](Self::to_polar_nodal).
    pub fn to_delaunay(&self, body: &Body) -> Result<Delaunay, Error> {
        self.0.delaunay_on(Conics::All, body)
    }

    /// As [`Jacobi::from_delaunay`]. The sign of L tells the conic.
    ///
    /// # Errors
    /// If L is 0, or as [`to_polar_nodal`](Self::to_polar_nodal).
    pub fn from_delaunay(body: &Body, set: &Delaunay) -> Result<Self, Error> {
        Jacobi::of_delaunay(body, set, Conics::All).map(Self)
    }
}
