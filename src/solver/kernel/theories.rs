//! `impl Theory` for each public type of a closed form. Each only hands its calls on to `compiled.rs`.

use crate::orbit::conic::Conics;
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};
use crate::solver::brouwer::BrouwerForm;
use crate::solver::chain::Chain;
use crate::solver::floria::ChainOrbit;
use crate::solver::secular::SecularChain;
use crate::solver::{
    AnyConic, Brouwer, Error, Floria, Jacobi, Kepler, MAX_ORDER, Secular, SecularTransform, Theory,
    TransformedKepler,
};

/// A theory that is the paper's solution inside a [`Chain`]: `Floria`, `Kepler` or `TransformedKepler`.
///
/// They differ only in the two constants. Their calls here take the `conics` that are to be served.
pub(crate) trait ChainTheory: Theory + Sized {
    /// The intermediary that the chain leads to.
    const TARGET: Intermediary;
    /// The order of the chain in J2.
    const ORDER: usize;

    /// Wraps an `orbit` that was started with those constants.
    fn from_orbit(orbit: ChainOrbit) -> Self;

    /// The theory's changes of variables for this `body`.
    fn chain(conics: Conics, body: &Body) -> Chain<'_> {
        const { assert!(Self::ORDER <= MAX_ORDER, "the order is above MAX_ORDER") };
        Chain::new(body, Self::TARGET, Self::ORDER, conics)
    }

    /// [`Theory::new`], for these `conics`.
    fn start_on(conics: Conics, body: &Body, state: &State) -> Result<Self, Error> {
        let core = Self::chain(conics, body).run_start(state)?;
        Ok(Self::from_orbit(ChainOrbit { body: *body, target: Self::TARGET, order: Self::ORDER, core }))
    }

    /// [`Theory::end_state`], for these `conics`.
    fn end_state_on(conics: Conics, body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Self::chain(conics, body).run_end_state(state, t_s)
    }

    /// [`Theory::end_states`], for these `conics`.
    fn end_states_on(conics: Conics, body: &Body, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Self::chain(conics, body).run_end_states(starts)
    }
}

impl ChainOrbit {
    /// The chain around this orbit. On a hyperbola it need not count revolutions, which is faster.
    fn chain(&self) -> Chain<'_> {
        let conics = if self.core.conic.is_ellipse { Conics::All } else { Conics::Hyperbolas };
        Chain::new(&self.body, self.target, self.order, conics)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.chain().run_state_at(&self.core, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.chain().run_states_at(&self.core, times_s)
    }

    fn asymptote(&self, side: Side) -> Option<Asymptote> {
        self.chain().asymptote(&self.core, side)
    }
}

impl Chain<'_> {
    /// The Jacobi-type variables of the intermediary's orbit through an `osculating` state.
    pub fn jacobi(self, osculating: &State) -> Result<Jacobi, Error> {
        Ok(self.run_start(osculating)?.jacobi_at_start())
    }
}

impl<const ORDER: usize> ChainTheory for Floria<ORDER> {
    const TARGET: Intermediary = Intermediary::Deprit;
    const ORDER: usize = ORDER;

    fn from_orbit(orbit: ChainOrbit) -> Self {
        Self(orbit)
    }
}

impl<const ORDER: usize> Theory for Floria<ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::start_on(Conics::Hyperbolas, body, state)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.0.states_at(times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Self::end_state_on(Conics::Hyperbolas, body, state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Self::end_states_on(Conics::Hyperbolas, body, flybys)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.0.asymptote(side)
    }
}

impl<const ORDER: usize> ChainTheory for TransformedKepler<ORDER> {
    const TARGET: Intermediary = Intermediary::Kepler;
    const ORDER: usize = ORDER;

    fn from_orbit(orbit: ChainOrbit) -> Self {
        Self(orbit)
    }
}

impl<const ORDER: usize> Theory for TransformedKepler<ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::start_on(Conics::Hyperbolas, body, state)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.0.states_at(times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Self::end_state_on(Conics::Hyperbolas, body, state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Self::end_states_on(Conics::Hyperbolas, body, flybys)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.0.asymptote(side)
    }
}

impl ChainTheory for Kepler {
    const TARGET: Intermediary = Intermediary::Kepler;
    const ORDER: usize = 0;

    fn from_orbit(orbit: ChainOrbit) -> Self {
        Self(orbit)
    }
}

impl Theory for Kepler {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::start_on(Conics::Hyperbolas, body, state)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.0.states_at(times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Self::end_state_on(Conics::Hyperbolas, body, state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Self::end_states_on(Conics::Hyperbolas, body, flybys)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.0.asymptote(side)
    }
}

/// `T` is [`Floria`], [`Kepler`] or [`TransformedKepler`].
impl<T: ChainTheory> Theory for AnyConic<T> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        T::start_on(Conics::All, body, state).map(Self)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.0.states_at(times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        T::end_state_on(Conics::All, body, state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        T::end_states_on(Conics::All, body, flybys)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.0.exact_asymptote(side)
    }
}

impl<const ORDER: usize> Secular<ORDER> {
    /// The theory's changes of variables for this `body`.
    fn chain(body: &Body) -> SecularChain<'_> {
        const { assert!(0 < ORDER && ORDER <= MAX_ORDER, "the order is not from 1 to MAX_ORDER") };
        SecularChain { body, transform: SecularTransform { order: ORDER } }
    }
}

impl<const ORDER: usize> Theory for Secular<ORDER> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Ok(Self { body: *body, orbit: Self::chain(body).run_start(state)? })
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Self::chain(&self.body).run_state_at(&self.orbit, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        Self::chain(&self.body).run_states_at(&self.orbit, times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        Self::chain(body).run_end_state(state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        Self::chain(body).run_end_states(flybys)
    }
}

impl Theory for Brouwer {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Ok(Self { body: *body, orbit: BrouwerForm { body }.run_start(state)? })
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        BrouwerForm { body: &self.body }.run_state_at(&self.orbit, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        BrouwerForm { body: &self.body }.run_states_at(&self.orbit, times_s)
    }

    fn end_state(body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        BrouwerForm { body }.run_end_state(state, t_s)
    }

    fn end_states(body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        BrouwerForm { body }.run_end_states(flybys)
    }
}
