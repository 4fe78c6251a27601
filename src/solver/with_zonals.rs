//! Any theory of the Main Problem, extended to a body's J3 to J12.

use super::{Error, MAX_ORDER, Revolutions, Theory, ZonalStep};
use crate::orbit::{Body, State};

/// The theory `T` of the Main Problem, inside the [`ZonalStep`] of this `ORDER`:
///
/// ```text
/// osculating state → flow of −V → T, with J2 alone → flow of +V → osculating state
/// ```
///
/// The orbit may be bound, if it is eccentric enough for the step. Its revolutions are then counted from the time.
///
/// ```
/// use oblate::orbit::{Body, State};
/// use oblate::solver::{Floria, Theory, WithZonals};
///
/// let earth = Body::preset_with_zonals("earth").expect("a preset").cut_at(4);
/// let start = State::new([50_058.2, 290_870.5, 122_727.0], [-1.026_07, -6.505_60, -2.457_23]);
/// // Your own theory goes in place of `Floria<3>`, which takes the same step by itself.
/// let wrapped = WithZonals::<Floria<3>, 3>::end_state(&earth, &start, 86_400.0)?;
/// let built_in = Floria::<3>::end_state(&earth, &start, 86_400.0)?;
/// assert!((wrapped.position_km - built_in.position_km).norm() < 1e-8);
/// # Ok::<(), oblate::solver::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithZonals<T, const ORDER: usize> {
    body: Body,
    inner: T,
    revolutions: Revolutions,
}

impl<T: Theory, const ORDER: usize> WithZonals<T, ORDER> {
    const STEP: ZonalStep = {
        assert!(ORDER <= MAX_ORDER, "the order is above MAX_ORDER");
        ZonalStep { order: ORDER }
    };

    /// Starts a theory that has settings from the osculating `state`: `start` takes the place of `T::new`.
    ///
    /// # Errors
    /// If the step does not hold at this state, or `start` fails.
    pub fn around(
        body: &Body,
        state: &State,
        start: impl FnOnce(&Body, &State) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        let revolutions = Revolutions::new(body, state);
        let main_problem = Self::STEP.checked(body, -1.0, state, revolutions.branch(0.0, state))?;
        Ok(Self { body: *body, inner: start(&body.cut_at(2), &main_problem)?, revolutions })
    }

    /// From the inner theory's state at `t_s` to the osculating one.
    fn osculating(&self, t_s: f64, main_problem: &State) -> Result<State, Error> {
        Self::STEP.checked(&self.body, 1.0, main_problem, self.revolutions.branch(t_s, main_problem))
    }
}

impl<T: Theory, const ORDER: usize> Theory for WithZonals<T, ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::around(body, state, T::new)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.osculating(t_s, &self.inner.state_at(t_s)?)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let states = self.inner.states_at(times_s)?;
        times_s.iter().zip(&states).map(|(&t_s, state)| self.osculating(t_s, state)).collect()
    }
}
