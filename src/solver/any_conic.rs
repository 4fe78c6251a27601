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

impl<const ORDER: usize> AnyConic<Floria<ORDER>> {
    /// The Jacobi-type variables of the intermediary's orbit at t = 0. On an ellipse, Q_K counts from the nearest pericentre.
    pub fn jacobi(&self) -> AnyConic<Jacobi> {
        AnyConic(self.0.jacobi())
    }

    /// The subsidiary quantities of the intermediary's orbit. For a small e they have twice the digits that its Jacobi-type variables would give.
    pub fn subsidiary(&self) -> Subsidiary {
        let Self(Floria(orbit)) = self;
        Subsidiary::new(&orbit.body, &orbit.core.precession, &orbit.core.conic)
    }
}

impl AnyConic<Jacobi> {
    /// The Jacobi-type variables of a Cartesian `state` on any conic. On an ellipse, Q_K counts from the nearest pericentre.
    ///
    /// # Errors
    /// If the state is not valid, or κ² is not positive.
    pub fn from_cartesian(body: &Body, state: &State) -> Result<Self, Error> {
        Jacobi::from_cartesian_on(body, state, Conics::All).map(Self)
    }

    /// The polar-nodal state that these variables describe.
    ///
    /// # Errors
    /// If a number is not finite, κ² is not positive, or K₀ is below that of the circular orbit.
    pub fn to_polar_nodal(&self, body: &Body) -> Result<PolarNodal, Error> {
        self.0.polar_nodal_on(body, Conics::All)
    }

    /// The subsidiary quantities of the conic, such as a, e and κ.
    ///
    /// # Errors
    /// If a number is not finite, κ² is not positive, or K₀ is below that of the circular orbit.
    pub fn subsidiary(&self, body: &Body) -> Result<Subsidiary, Error> {
        self.0.subsidiary_on(body, Conics::All)
    }

    /// The Delaunay-type variables of the same state. On an ellipse L = √(μa), which is positive.
    ///
    /// # Errors
    /// If a number is not finite, κ² is not positive, or K₀ is below that of the circular orbit.
    pub fn to_delaunay(&self, body: &Body) -> Result<Delaunay, Error> {
        self.0.delaunay_on(body, Conics::All)
    }

    /// The Jacobi-type variables of a Delaunay-type `set`. The sign of L tells the conic.
    ///
    /// # Errors
    /// If L is 0, or the set describes no orbit.
    pub fn from_delaunay(body: &Body, set: &Delaunay) -> Result<Self, Error> {
        Jacobi::from_delaunay_on(body, set, Conics::All).map(Self)
    }
}
