//! Any theory of the Main Problem, extended to a body's higher zonals.

use super::{Error, MAX_ORDER, Theory, ZonalStep};
use crate::orbit::{Body, State};

/// The theory `T` of the Main Problem, inside the [`ZonalStep`] of this `ORDER`:
///
/// ```text
/// osculating state → flow of −V → T, with J2 alone → flow of +V → osculating state
/// ```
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
}

impl<T: Theory, const ORDER: usize> WithZonals<T, ORDER> {
    const STEP: ZonalStep = {
        assert!(ORDER <= MAX_ORDER, "the order is above MAX_ORDER");
        ZonalStep { order: ORDER }
    };

    /// As [`Theory::new`], for a theory with settings: `start` takes the place of `T::new`.
    ///
    /// # Errors
    /// If the step does not hold at this state, or `start` fails.
    pub fn around(
        body: &Body,
        state: &State,
        start: impl FnOnce(&Body, &State) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        Ok(Self { body: *body, inner: start(&body.cut_at(2), &Self::STEP.to_main_problem(body, state)?)? })
    }
}

impl<T: Theory, const ORDER: usize> Theory for WithZonals<T, ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::around(body, state, T::new)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Self::STEP.to_osculating(&self.body, &self.inner.state_at(t_s)?)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.inner
            .states_at(times_s)?
            .iter()
            .map(|state| Self::STEP.to_osculating(&self.body, state))
            .collect()
    }
}
